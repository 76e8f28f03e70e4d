"""Limits, checkpoints and clusters: nothing is lost, and nothing is counted twice."""

import json
import os
import random
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import distributed
import psutil
import pytest
from helpers.command import COMMAND, DATASETS, run
from helpers.interruption import interrupted
from helpers.oracle import same

import closurekit as ck
from closurekit.engine import tuning
from closurekit.engine.runtime.cluster import connected
from closurekit.engine.runtime.partial_count import PartialCount

T4 = 3_161_965_550  # OEIS A215650


def subsemigroups(name):
    return ck.Algebra.read(DATASETS / name).subalgebras()


def test_a_limit_reports_a_lower_bound():
    text = "p cnf 80 400\n" + "".join(
        " ".join(str(-x) for x in random.Random(i).sample(range(1, 81), 6)) + " 0\n" for i in range(400)
    )
    done = run("horn", "count", "-", "--time-limit", "2", input=text, status=3)
    assert not done.stdout
    assert 0 < int(re.search(r"at least (\d+) \(a lower bound", done.stderr)[1]) < 2**80


def test_progress():
    reports = []
    with ck.settings(threads=1, progress=reports.append):
        assert subsemigroups("T4.csv").count() == T4
    for values, top in (([r.share for r in reports], 1), ([r.found for r in reports], T4)):
        assert values == sorted(values)
        assert 0 < values[-1] <= top


def test_a_killed_count_resumes(tmp_path):
    path, pick, totals = tmp_path / "state.json", random.Random(1), []
    line = [
        "algebra",
        "count",
        DATASETS / "T4.csv",
        "--up-to",
        "automorphisms",
        "--threads",
        "1",
        "--checkpoint",
        path,
    ]
    for _ in range(3):
        before = json.loads(path.read_text())["total"] if path.exists() else []
        process = subprocess.Popen([*COMMAND, *line], stdout=subprocess.DEVNULL)
        while process.poll() is None and not (
            path.exists() and json.loads(path.read_text())["total"] != before
        ):
            time.sleep(0.02)
        time.sleep(pick.random() / 3)
        process.kill()
        process.wait()
        totals.append(int(json.loads(path.read_text())["total"][0], 16))
    assert totals == sorted(totals)
    assert totals[0] < totals[-1]
    assert run(*line).stdout == "132069776\n"  # OEIS A215651


def test_other_checkpoints_are_refused(tmp_path):
    path = tmp_path / "state.json"
    family = subsemigroups("T3.csv")
    assert family.count(checkpoint=path) == family.count(checkpoint=path) == 1299
    with pytest.raises(ck.InputError, match="another input"):
        family.count_by_size(checkpoint=path)
    for text in (path.read_text().replace(hex(1299), hex(1300)), path.read_text()[:40]):
        path.write_text(text)
        with pytest.raises(ck.InputError, match="damaged"):
            family.count(checkpoint=path)
        assert path.read_text() == text


def test_a_cluster_survives_the_death_of_a_worker():
    with ck.settings(threads=2), connected("local") as client:
        client.wait_for_workers(2)
        workers = list(client.run(os.getpid).values())
        for pid in [os.getpid(), *workers]:
            listening = [c for c in psutil.Process(pid).net_connections() if c.status == psutil.CONN_LISTEN]
            assert {connection.laddr.ip for connection in listening} == {"127.0.0.1"}

        def kill_one(progress):
            if 0 < progress.found < T4 and len(workers) == 2:
                os.kill(workers.pop(), signal.SIGKILL)

        with ck.settings(progress=kill_one):
            assert subsemigroups("T4.csv").count(cluster=client) == T4
        assert len(workers) == 1


def test_part_files(tmp_path):
    family = subsemigroups("T3.csv")
    context = ck.Context.read(DATASETS / "numbers.cxt").intents()
    with ck.settings(threads=2), connected("local") as client:
        assert context.count(cluster=client.scheduler.address) == 14
        family.write_parts(tmp_path / "members", cluster=client, format="jsonl", part_size=400)
        family.write_parts(tmp_path / "rows", cluster=client, rows=True, part_size=100)
    for name in ("members", "rows"):
        same(ck.Family.read(tmp_path / name), family)
        manifest = json.loads((tmp_path / name / "manifest.json").read_text())
        assert sorted(os.listdir(tmp_path / name)) == [
            "manifest.json",
            *(part["file"] for part in manifest["parts"]),
        ]
        assert len(manifest["parts"]) > 2
    (tmp_path / "rows" / "part-00001.csv").unlink()
    with pytest.raises(ck.InputError, match="part-00001"):
        ck.Family.read(tmp_path / "rows")


def test_a_checkpoint_belongs_to_the_question_and_not_to_its_wording(tmp_path):
    """The clauses come in another order, the group from other generators, and another route is forced."""
    path = tmp_path / "state.json"
    clauses = [[x, (x + 1) % 12, (x + 3) % 12] for x in range(12)]

    def classes(clauses, step):
        return ck.Hypergraph(clauses).independent_sets().up_to([{x: (x + step) % 12 for x in range(12)}])

    expected = classes(clauses, 1).count(checkpoint=path)
    assert len(json.loads(path.read_text())["terms"]) == 12
    with ck.settings(route="isomorph-rejection"):
        assert classes(clauses[::-1] + clauses[:1], 5).count(checkpoint=path) == expected
    with pytest.raises(ck.InputError, match="another input"):
        classes(clauses, 2).count(checkpoint=path)


@pytest.mark.parametrize("later", [{"route": "row-splitting"}, {"engine": "reference"}, {}])
def test_an_unfinished_count_resumes_on_another_route(tmp_path, later):
    path = tmp_path / "state.json"
    family = ck.Context({g: set(range(11)) - {g % 11, g * g % 13, g % 7} for g in range(150)})

    with interrupted():
        family.intents().count(checkpoint=path)
    state = json.loads(path.read_text())
    assert int(state["total"][0], 16) > 0 and state["pieces"][0][1], "some work is done, and a cube is open"
    with ck.settings(**later):
        assert family.intents().count(checkpoint=path) == len(list(family.intents()))


@contextmanager
def dask_client(**options):
    private = {
        "protocol": "tcp",
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    private["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**private, **options) as cluster, distributed.Client(cluster) as client:
        yield client


def test_threads_of_one_worker_share_a_cache():
    family = ck.Algebra.integers_mod(120, "*").subalgebras()
    with dask_client(n_workers=1, threads_per_worker=4, processes=False, memory_limit=0) as client:
        assert family.count_by_size(cluster=client) == family.count_by_size()


def test_a_cluster_says_what_it_lacks(monkeypatch):
    monkeypatch.setattr(tuning, "WORKER_PATIENCE", 0)
    family = subsemigroups("T3.csv")
    with (
        dask_client(n_workers=0, processes=False) as client,
        pytest.warns(ck.Note, match="no workers"),
        pytest.raises(ck.LimitError),
        ck.settings(time_limit=1.5),
    ):
        family.count(cluster=client)
    with dask_client(n_workers=1, threads_per_worker=1) as client:
        client.run(exec, "import sys; sys.modules['closurekit.engine.runtime.cluster'] = None", {})
        with pytest.raises(ck.InputError, match="needs closurekit"):
            family.count(cluster=client)


def test_a_local_cluster_in_a_script_without_a_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import closurekit as ck\nprint(ck.Algebra.symmetric_group(3).subgroups().count(cluster='local'))"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=100)
    assert done.stdout == "6\n"


@pytest.mark.posix
def test_a_fork_leaves_an_open_iterator_to_the_parent():
    program = """
import closurekit as ck, itertools, os, sys
rows = ck.Algebra.integers_mod(120, "*").subalgebras().rows()
next(rows)
if not (child := os.fork()):
    try:
        sum(1 for _ in rows)
    except RuntimeError as error:
        print("forked" in str(error), ck.Algebra.symmetric_group(3).subgroups().count())
    sys.exit()
print(os.waitpid(child, 0)[1], sum(1 for _ in itertools.islice(rows, 50_000)))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=100)
    assert done.stdout == "True 6\n0 50000\n"


def test_a_checkpoint_that_fails_later_does_not_cost_the_count(tmp_path, monkeypatch):
    (folder := tmp_path / "gone").mkdir()
    finish = PartialCount.finish
    monkeypatch.setattr(PartialCount, "finish", lambda *a, **k: shutil.rmtree(folder) or finish(*a, **k))
    with pytest.warns(ck.Note, match="goes on without"):
        assert subsemigroups("T3.csv").count(checkpoint=folder / "state.json") == 1299


def test_a_hopeless_count_gives_advice(monkeypatch):
    monkeypatch.setattr(tuning, "ADVICE_SECONDS", 0)
    family = ck.Hypergraph([random.Random(i).sample(range(200), 6) for i in range(2000)]).independent_sets()
    with (
        pytest.warns(ck.Note, match="max_size"),
        pytest.raises(ck.LimitError),
        ck.settings(time_limit=2, progress=repr),
    ):
        family.count()
