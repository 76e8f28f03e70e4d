"""Limits of memory and time hold for every question, and end in their exit status."""

import json
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from random import Random
from unittest.mock import Mock

import pyarrow.parquet
import pytest
from helpers import peaks
from helpers.command import COMMAND, ROOT, limited, run

import closurekit as ck
from closurekit.engine.runtime import settings

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads or limits the memory as Linux does")


@on_linux
@pytest.mark.parametrize(("name", "megabytes"), [("long_and_thin", 160), ("hard", 90)])
def test_no_question_goes_far_beyond_its_memory(name, megabytes):
    """Copies of the input and the threads' stacks come on top, and so does an answer: the frequencies of the
    path have 78 MB, which are there twice for a moment."""
    done = subprocess.run(
        [sys.executable, "-P", peaks.__file__, name], capture_output=True, check=True, timeout=300
    )
    rises = json.loads(done.stdout)
    assert list(rises) == list(peaks.QUESTIONS)
    assert rises.pop("frequencies") < megabytes + (160 if name == "long_and_thin" else 0)
    assert {question: rise for question, rise in rises.items() if rise > megabytes} == {}


@on_linux
@pytest.mark.parametrize("megabytes", [150, 250])
def test_a_lack_of_memory_is_status_3(megabytes):
    edges = [(v, v + 1) for v in range(900) if (v + 1) % 30] + [(v, v + 30) for v in range(870)]
    done = run(
        *[
            "hypergraph",
            "count",
            "-",
            "--of",
            "independent-sets",
            "--route",
            "component-caching",
            "--time-limit",
            "20",
        ],
        input="".join(f"{a} {b}\n" for a, b in edges),
        status=3,
        preexec_fn=limited("RLIMIT_AS", megabytes << 20),
    )
    assert not done.stdout


@on_linux
def test_a_thread_that_starts_without_memory_does_not_abort():
    script = ROOT / "tests" / "helpers" / "starved.py"
    done = subprocess.run([sys.executable, "-P", script], capture_output=True, text=True, timeout=300)
    assert set(done.stdout.split()) == {"3"}, done.stderr


WITHOUT_THREADS = """
import threading
from closurekit.cli.main import main
threading.stack_size(1 << 40)
main()
"""


@on_linux
def test_no_room_for_a_thread_of_python_is_status_3(tmp_path):
    """A long list is spelled on several threads."""
    line = [
        "hypergraph",
        "list",
        "-",
        "--of",
        "independent-sets",
        "--threads",
        "2",
        "-o",
        tmp_path / "sets.txt",
    ]
    done = subprocess.run(
        [sys.executable, "-P", "-c", WITHOUT_THREADS, *line],
        input="".join(f"{v} {v + 1}\n" for v in range(27)),
        capture_output=True,
        text=True,
        timeout=120,
        preexec_fn=limited("RLIMIT_AS", 8 << 30),
    )
    assert (done.returncode, done.stderr) == (3, "closurekit: out of memory\n")
    assert not list(tmp_path.iterdir())


@on_linux
@pytest.mark.parametrize("megabytes", [580, 640, 760])
def test_a_long_table_is_read_in_a_small_address_space(megabytes):
    """Arrow aborts in these, or fails with a TypeError."""
    orders = "".join(f"o{line // 5},item{line % 50}\n" for line in range(200_000))
    line = ["context", "count", "-", "--threads", 2]
    done = run(*line, input=f"order,item\n{orders}", preexec_fn=limited("RLIMIT_AS", megabytes << 20))
    assert done.stdout == "12\n"  # ten disjoint baskets, the empty set and all items


@on_linux
def test_a_library_that_finds_no_room_is_a_lack_of_memory(tmp_path):
    for line in f"algebra list T3.csv -o {tmp_path}/x.parquet", "table keys solids.csv":
        assert (
            "out of memory" in run(*line.split(), status=3, preexec_fn=limited("RLIMIT_AS", 60 << 20)).stderr
        )


@pytest.mark.parametrize(
    "error",
    [
        pyarrow.ArrowMemoryError("malloc of size 479360 failed"),
        pyarrow.ArrowException(
            "Unknown error: Failed to launch worker thread: Resource temporarily unavailable"
        ),
    ],
)
def test_a_lack_of_memory_is_not_blamed_on_a_parquet_file(monkeypatch, tmp_path, error):
    pyarrow.parquet.write_table(pyarrow.table({"a": [1, 0], "b": [0, 1]}), tmp_path / "sound.parquet")
    monkeypatch.setattr(pyarrow.parquet.ParquetFile, "read", Mock(side_effect=error))
    with pytest.raises(MemoryError):
        ck.Context.read(tmp_path / "sound.parquet")


def boolean_context(width):
    return ck.Context({g: set(range(width)) - {g} for g in range(width)})


@pytest.mark.parametrize(
    "frame",
    [
        lambda context: context.intents().to_frame(),
        lambda context: context.lattice().to_frame(),
        lambda context: context.lattice().to_frame(extents=False),
        lambda context: context.supports(context.frequent_sets(min_support=1)),
        lambda context: context.association_rules(basis="all", min_confidence=0).to_frame(),
    ],
)
def test_a_frame_that_cannot_fit_is_refused(monkeypatch, frame):
    monkeypatch.setattr(settings, "total_memory", lambda: 20 << 20)
    assert len(frame(boolean_context(4))) >= 15
    with pytest.raises(ck.LimitError, match="memory"):
        frame(boolean_context(40))


def test_a_context_that_cannot_fit_into_a_frame_is_refused(monkeypatch):
    monkeypatch.setattr(settings, "total_memory", lambda: 1 << 20)
    with pytest.raises(ck.LimitError, match="memory"):
        ck.Context({g: [g] for g in range(1000)}).to_frame()


@pytest.fixture
def matching(tmp_path):
    """Its automorphisms take bliss minutes."""
    (tmp_path / "matching.txt").write_text("".join(f"{i} {i + 1}\n" for i in range(0, 40_000, 2)))
    return ["hypergraph", "count", tmp_path / "matching.txt", "--up-to", "automorphisms"]


def test_the_time_limit_ends_a_search_for_automorphisms(matching):
    assert "time limit" in run(*matching, "--time-limit", "2", status=3).stderr


@pytest.mark.posix
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_search_for_automorphisms(matching, ending):
    import psutil

    with subprocess.Popen([*COMMAND, *matching], stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not (children := psutil.Process(process.pid).children()):
            time.sleep(0.05)
        time.sleep(0.2)
        process.send_signal(ending)
        assert process.wait(60) == 128 + ending
        assert "Traceback" not in process.stderr.read()
    assert not psutil.wait_procs(children, timeout=10)[1]


@pytest.mark.parametrize(
    "build",
    [
        lambda slow: ck.Algebra(lambda a, b: slow(a), range(300)),
        lambda slow: ck.Algebra.from_generators([1], lambda a, b: slow((a + b) % 9000)),
        lambda slow: ck.Poset(range(300), lambda a, b: slow(a <= b)),
        lambda slow: ck.ClosureSystem(range(3000), slow).closed_sets(),
    ],
)
def test_the_time_limit_holds_while_a_function_is_asked(build):
    calls = []

    def slow(value):
        calls.append(time.sleep(0.002))
        return value

    with ck.settings(time_limit=0.2), pytest.raises(ck.LimitError):
        build(slow)
    assert len(calls) < 1000


def test_one_thread_does_not_wait_for_the_count_of_another():
    pick, counting, answered = Random(1), threading.Event(), threading.Event()
    hard = ck.SimplicialComplex.from_nonfaces([pick.sample(range(150), 4) for _ in range(900)])

    def until_answered(_):
        counting.set()
        if answered.is_set():
            raise ck.LimitError("enough")

    def slow():
        with suppress(ck.LimitError), ck.settings(threads=1, time_limit=60, progress=until_answered):
            hard.f_vector()

    (other := threading.Thread(target=slow)).start()
    assert counting.wait(60)
    assert ck.SimplicialComplex([[1, 2, 3]]).f_vector() == (1, 3, 3, 1)
    assert other.is_alive()
    answered.set()
    other.join(120)


def test_draws_do_not_depend_on_earlier_questions():
    def family():
        pick = Random(1)
        edges = [pick.sample(range(64), size) for size in [2] * 256 + [3] * 64]
        return ck.Hypergraph(edges, range(64)).independent_sets()

    weights = {x: 1 + x % 5 for x in range(64)}
    threshold, used = sum(map(weights.get, family().best(weights))) - 3, family()
    used.frequencies({0: 2})
    fresh, later = (
        x.all_best(weights, threshold=threshold).minimal().sample(3, seed=1) for x in (family(), used)
    )
    assert fresh == later


@pytest.mark.kernel
def test_a_deep_search_for_transversals_hands_over():
    path = ck.Hypergraph([(i, i + 1) for i in range(2999)]).independent_sets()
    with ck.settings(memory=1 << 20), pytest.warns(ck.Note, match="minimal transversals needs more"):
        found = next(iter(path.maximal()))
    assert found in path and all({x - 1, x, x + 1} & found for x in range(3000))
