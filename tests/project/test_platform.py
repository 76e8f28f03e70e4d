"""What differs from one operating system to the next. All of this must pass on each."""

import multiprocessing
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from random import Random

import psutil
import pytest
from helpers.command import COMMAND, DATASETS, output, run

import closurekit as ck
from closurekit.core import files
from closurekit.engine import tuning
from closurekit.engine.runtime import settings

PIPES = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)


@pytest.fixture
def hard(tmp_path):
    """The command for a count that never ends."""
    pick = Random(1)
    edges = (pick.sample(range(150), 4) for _ in range(900))
    (tmp_path / "hard.txt").write_text("".join(f"{a} {b} {c} {d}\n" for a, b, c, d in edges))
    return ["hypergraph", "count", str(tmp_path / "hard.txt")]


def test_the_command_has_the_fast_engine():
    assert "native engine" in output("--version")


def test_the_memory_of_the_machine():
    assert settings._physical_memory() == pytest.approx(psutil.virtual_memory().total, rel=0.05)


def test_the_time_limit_ends_a_count(hard):
    assert "time limit" in run(*hard, "--time-limit", "1", status=3).stderr


def test_the_time_limit_ends_a_read_that_waits():
    with subprocess.Popen([*COMMAND, "horn", "count", "-", "--time-limit", "0.1"], **PIPES) as process:
        assert (process.wait(120), process.stderr.read()) == (3, b"closurekit: the time limit was reached\n")


def test_ctrl_c_ends_a_count_and_leaves_its_checkpoint(hard, tmp_path):
    """The signal comes from within, since on Windows only a console can send it from outside."""
    program = """
import os, signal, sys, threading, time
from closurekit.cli.main import main

def press():
    while not os.path.exists(sys.argv[-1]):
        time.sleep(0.05)
    time.sleep(1)
    signal.raise_signal(signal.SIGINT)

threading.Thread(target=press, daemon=True).start()
main()
"""
    words = [*hard, "--checkpoint", str(tmp_path / "state.json")]
    done = subprocess.run([sys.executable, "-P", "-c", program, *words], capture_output=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr[:23]) == (130, b"", b"closurekit: interrupted")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["hard.txt", "state.json"]
    assert "time limit" in run(*words, "--time-limit", "0.5", status=3).stderr


def test_text_is_utf_8_with_plain_line_ends_under_any_code_page(tmp_path):
    (tmp_path / "Übung.horn").write_bytes("α -> ß\r\nß -> α\r\n".encode())
    legacy = os.environ | {"PYTHONUTF8": "0", "PYTHONIOENCODING": "cp437"}

    def command(*words):
        return subprocess.run([*COMMAND, *words], capture_output=True, cwd=tmp_path, env=legacy, timeout=120)

    assert command("horn", "maximal", "Übung.horn").stdout == b"{}\n"
    assert sorted(command("horn", "closure", "Übung.horn", "α").stdout.decode().split(" ")) in (
        ["ß", "α\n"],
        ["ß\n", "α"],
    )
    message = command("horn", "closure", "Übung.horn", "ω").stderr
    assert "ω".encode() in message and b"\r" not in message + command("--help").stdout
    command("horn", "list", "Übung.horn", "-o", "Ausgabe-ω.txt")
    assert b"\r" not in (tmp_path / "Ausgabe-ω.txt").read_bytes()


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen([*COMMAND, "algebra", "list", DATASETS / "T4.csv"], **PIPES) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert (process.wait(120), process.stderr.read()) == (0, b"")


def test_output_may_go_nowhere():
    assert output("algebra list T3.csv --format text -o", os.devnull) == ""


def test_a_writer_removes_the_draft_of_a_killed_run_and_no_other(tmp_path):
    target, abandoned = tmp_path / "x.txt", tmp_path / ".x.txt.0123abcd.part"
    with files.replacing(target) as first:
        first.write(b"first")
        abandoned.touch()
        for draft in tmp_path.iterdir():
            os.utime(draft, (time.time() - 60,) * 2)
        with files.replacing(target) as second:
            second.write(b"second")
        assert target.read_bytes() == b"second" and not abandoned.exists()
    assert [(path, path.read_bytes()) for path in tmp_path.iterdir()] == [(target, b"first")]


def test_a_file_is_replaced_though_a_reader_holds_it_for_a_moment(tmp_path):
    (target := tmp_path / "x.txt").write_text("earlier")
    with open(target) as reader:
        with files.replacing(target) as file:
            file.write(b"later")
            (closing := threading.Timer(0.2, reader.close)).start()
        closing.join()
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(target, "later")]


@pytest.mark.skipif(sys.platform != "win32", reason="other systems replace a file that is open")
def test_a_result_is_kept_if_a_program_holds_its_place(tmp_path):
    (target := tmp_path / "x.txt").write_text("earlier")
    with open(target), pytest.raises(OSError, match="the finished result is in"):
        ck.HornFormula("a").models().write(target)
    assert sorted(path.read_text() for path in tmp_path.iterdir()) in (
        ["earlier", "{}\na\n"],
        ["a\n{}\n", "earlier"],
    )


def test_a_spawned_process_counts_a_family():
    family = ck.Algebra.read(DATASETS / "T3.csv").subalgebras()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(ck.Family.count, family).result(120) == 1299


def test_a_search_for_automorphisms_in_its_own_process(monkeypatch):
    monkeypatch.setattr(tuning, "PROMPT_GRAPH", 0)
    cycle = ck.Hypergraph([(i, (i + 1) % 7) for i in range(7)])
    assert cycle.independent_sets().up_to(cycle.automorphisms()).count_by_size()[:4] == [1, 1, 2, 1]


def test_a_deep_recursion_finds_room_on_its_stack():
    """A path has a Fibonacci number of independent sets."""
    fibonacci, following = 1, 2
    for _ in range(3000):
        fibonacci, following = following, fibonacci + following
    path = ck.Hypergraph([(i, i + 1) for i in range(2999)]).independent_sets()
    with ck.settings(route="and-or-search"):
        assert path.weighted_count({}) == fibonacci
