"""One question for every record of one or more files."""

import csv
import io
import json
import signal
import subprocess
import time

import pandas as pd
import pytest
from helpers.command import COMMAND, DATASETS, heard_on_a_terminal, output, run

TABLES = "[[0,1],[1,0]]\n[[0,0],[1,1]]\n[[0,1],[1]]\n[[0]]\n"  # the second has no identity, the third a gap
ENDLESS = "FullTransformationMonoid(5)"


def objects(text):
    return list(map(json.loads, text.splitlines()))


@pytest.fixture
def tables(tmp_path):
    (path := tmp_path / "tables.g").write_text(TABLES)
    return path


@pytest.mark.parametrize(
    ("verb", "key", "first", "last"),
    [
        ("count", "count", 2, 1),
        ("count --by-size", "by_size", [0, 1, 1], [0, 1]),
        ("count --by rank", "by_rank", {"0": 1, "1": 1}, {"0": 1}),
        ("probability --chance 1/3", "probability", "1/3", "1/3"),
        ("structure", "moebius", -1, 1),
    ],
)
def test_a_record_that_fails_does_not_stop_the_rest(tables, verb, key, first, last):
    done = run("algebra", *verb.split(), tables, "--of", "submonoids", "--json", status=2)
    found = objects(done.stdout)
    assert [(x["record"], x["name"], x.get(key)) for x in found] == [
        (number, f"tables {number}", answer) for number, answer in enumerate([first, None, None, last], 1)
    ]
    assert ["error" in x for x in found] == [False, True, True, False]
    assert "identity" in found[1]["error"] and "line 3" in found[2]["error"]
    assert "identity" in done.stderr and "2 of 4" in done.stderr


@pytest.mark.parametrize("format", ["csv", "parquet", "xlsx"])
def test_several_files_give_one_table(tables, tmp_path, format):
    path, read = tmp_path / f"t.{format}", getattr(pd, f"read_{format.replace('xlsx', 'excel')}")
    run("algebra", "count", "T3.csv", "missing.csv", tables, "-o", path, status=2)
    found = read(path)
    assert list(found.columns) == ["name", "count", "record", "file", "number_in_file", "error"]
    assert list(found["count"].fillna(0)) == [1299, 0, 3, 4, 0, 2]
    assert list(found["error"].isna()) == [True, False, True, True, False, True]
    assert (list(found["record"]), list(found["number_in_file"])) == ([1, 2, 3, 4, 5, 6], [1, 1, 1, 2, 3, 4])


def test_a_pipe_gets_a_line_for_each_record(tables):
    lines = run("algebra", "count", tables, status=2).stdout.splitlines()
    assert [line.partition(":")[0] for line in lines] == ["3", "4", "error", "2"]


def test_a_good_record_beside_a_bad_one_can_be_chosen(tables):
    assert output("algebra list", tables, "--record", "4") == output(
        "algebra list", tables, "--record", "tables 4"
    )
    assert "line 3" in run("algebra", "list", tables, "--record", "3", status=2).stderr


@pytest.mark.parametrize(
    ("line", "text", "counts"),
    [
        ("algebra count", "Group((1,2));\nGroup(Transformation([1,1]));\nSymmetricGroup(3);", [3, None, 7]),
        ("algebra count", "[ [[1,1],[1,2]], [[1,1],[1,3]], [[1,2],[2,1]] ]", [4, None, 3]),
        ("algebra count", "interpretation(2,[],[function(f(_),[0])]).\ninterpretation(1,[],[]).", [None, 2]),
        ("complex fvector --from graph6", "A_\nA~~\nBw", [4, None, 7]),
    ],
)
def test_a_record_that_cannot_be_read(line, text, counts):
    done = run(*line.split(), "-", "--json", input=text, status=2)
    assert [x.get("count") for x in objects(done.stdout)] == counts


def test_which_lattices_of_congruences_are_modular():
    """The left-zero semigroup of order 4 has all 15 partitions, and the four-group the diamond."""
    zero, group = [[a] * 4 for a in range(4)], [[a ^ b for b in range(4)] for a in range(4)]
    text = output("algebra structure - --of congruences", input=f"{zero}\n{group}\n")
    found = [
        (row["modular"], row["distributive"], row["moebius"]) for row in csv.DictReader(io.StringIO(text))
    ]
    assert found == [("false", "false", "-6"), ("true", "false", "2")]


def test_the_facts_of_several_files():
    found = pd.read_csv(io.StringIO(output("algebra info T3.csv S4.csv --format csv")))
    assert (list(found["elements"]), list(found["identity"])) == ([27, 24], [123, 1234])


def test_each_file_has_its_own_weights(tmp_path):
    for name, weight in (("a", 3), ("b", 5)):
        (tmp_path / f"{name}.cnf").write_text(f"p cnf 1 0\nc p weight 1 {weight} 0\nc p weight -1 1 0\n")
    done = run("horn", "count", tmp_path / "a.cnf", "paper.cnf", tmp_path / "b.cnf", "--json")
    assert [x["count"] for x in objects(done.stdout)] == [4, 49, 6]
    assert "not used" not in done.stderr


def test_a_time_limit_keeps_the_finished_lines(tmp_path):
    path = tmp_path / "t.xlsx"
    run("algebra", "count", "T3.csv", ENDLESS, "S4.csv", "--time-limit", "4", "-o", path, status=3)
    found = pd.read_excel(path)
    assert list(found["count"].fillna(0)) == [1299, 0, 0]
    assert all("time limit" in error for error in found["error"][1:])


@pytest.mark.posix
def test_each_line_comes_at_once_and_outlives_an_interruption():
    line = [*COMMAND, "algebra", "count", "T3.csv", "S4.csv", "Z12.csv", ENDLESS, "T3.csv", "--json"]
    with subprocess.Popen(line, cwd=DATASETS, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert [json.loads(process.stdout.readline())["count"] for _ in range(3)] == [1299, 31, 7]
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert [x["error"][:11] for x in objects(process.stdout.read())] == ["interrupted"] * 2
            assert process.wait() == 130
        finally:
            process.kill()


@pytest.mark.posix
def test_a_terminal_hears_where_automorphisms_merge_conjugacy_classes():
    for n, merges in ((5, False), (6, True)):
        words = f"algebra count SymmetricGroup({n}) --of subgroups --up-to automorphisms".split()
        assert ("--up-to conjugacy" in heard_on_a_terminal(*words)) == merges
    assert run(*words).stderr == ""
