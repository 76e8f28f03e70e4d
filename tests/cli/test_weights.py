"""The verbs that take weights and chances, in a pipe and on a terminal."""

import json
import os
import subprocess
from contextlib import suppress

import pytest
from helpers.command import COMMAND, output, run

WEIGHTED = "p cnf 2 1\nc p weight 1 0.3 0\nc p weight -1 0.7 0\nc p weight 2 0 0\nc p weight -2 2 0\n1 2 0\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "cuts.txt").write_text("a b\nb c\n")
    (tmp_path / "weights.csv").write_text("element,weight\nb,0.1\n")
    (tmp_path / "chances.txt").write_text("a 0.5\nb 1/3\nc 1\n")
    (tmp_path / "vee.txt").write_text("a b\na c\n")
    (tmp_path / "weighted.cnf").write_text(WEIGHTED)
    return tmp_path


def on_a_terminal(line, folder):
    ours, theirs = os.openpty()
    subprocess.run(
        [*COMMAND, *line.split()], stdout=theirs, stderr=theirs, cwd=folder, check=True, timeout=120
    )
    os.close(theirs)
    shown = b""
    with suppress(OSError):  # the end of a terminal
        while more := os.read(ours, 4096):
            shown += more
    os.close(ours)
    summary, _, rest = shown.decode().partition("\n")
    assert summary.startswith("closurekit: read ")
    return rest


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("hypergraph frequencies cuts.txt", "element,members,share\na,3,3/5\nb,4,4/5\nc,3,3/5\n"),
        ("hypergraph frequencies cuts.txt --size 0", "element,members,share\na,0,\nb,0,\nc,0,\n"),
        (
            "hypergraph frequencies cuts.txt --weights weights.csv --without a",
            "element,members,share\na,0,0\nb,1/5,1\nc,1/10,1/2\n",
        ),
        ("hypergraph count cuts.txt --weights weights.csv", "7/5\n"),
        ("hypergraph probability cuts.txt --chance 0.9", "981/1000\n"),
        ("hypergraph probability cuts.txt --chances chances.txt --format csv", "probability\n2/3\n"),
        ("horn count weighted.cnf", "3/5\n"),
        ("horn count weighted.cnf --unweighted", "3\n"),
        ("horn sample weighted.cnf -n 3", "1\n1\n1\n"),
    ],
)
def test_a_pipe_gets_exact_numbers(folder, line, expected):
    assert output(line, cwd=folder) == expected


def test_json_has_fractions_as_strings(folder):
    first = output("hypergraph frequencies cuts.txt --json", cwd=folder).splitlines()[0]
    assert json.loads(first) == {"element": "a", "members": 3, "share": "3/5"}
    found = output("hypergraph probability cuts.txt --chance 1/2 --json", cwd=folder)
    assert json.loads(found) == {"name": "cuts", "probability": "5/8"}


def test_a_terminal_rounds_only_long_fractions_and_says_so(folder):
    short, exact, long = (
        on_a_terminal(f"hypergraph probability cuts.txt --chance {p}", folder) for p in ("1/2", "0.9", "1/13")
    )
    assert (short.split(), exact.split()) == (["5/8"], ["0.981"])
    assert "0.08238507055" in long  # 181/2197
    assert "rounded" in long


@pytest.mark.parametrize("weight, total", [("12.25", "14.25"), ("1/3", "7/3"), ("9" * 12, f"1{1:012}")])
def test_a_terminal_hears_the_weight_of_the_best_member(folder, weight, total):
    (folder / "prices.txt").write_text(f"b {weight}\n")
    assert f"its weight is {total}\r" in on_a_terminal(
        "hypergraph best cuts.txt --weights prices.txt", folder
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("hypergraph probability cuts.txt", "either --chance P"),
        ("hypergraph probability cuts.txt --chance 1 --chances chances.txt", "either --chance P"),
        ("hypergraph probability cuts.txt --chance -0.5", "from 0 to 1 as a chance; found -0.5"),
        ("hypergraph probability cuts.txt --chance nan", "expected a number"),
        ("hypergraph probability cuts.txt --chances weights.csv", "there is none for"),
        ("poset frequencies vee.txt --up-to automorphisms --explain", "no meaning for classes"),
        ("hypergraph count cuts.txt --weights weights.csv --by-size", "takes none of"),
        ("horn count weighted.cnf --by-size", "--unweighted ignores"),
        ("horn frequencies weighted.cnf --weights weights.csv", "line 2"),
        ("poset frequencies cuts.txt --of antichains --size 9 --plot p.svg", "no shares to draw"),
    ],
)
def test_an_error_names_its_cause(folder, line, message):
    assert message in run(*line.split(), status=2, cwd=folder).stderr
    assert not (folder / "p.svg").exists()


def test_the_chart_has_the_most_frequent_element_first(folder):
    (folder / "cuts.txt").write_text("rare $common$\n$common$ other\n")
    output("hypergraph frequencies cuts.txt --from lines --plot shares.svg", cwd=folder)
    picture = (folder / "shares.svg").read_text()
    assert picture.index("<!-- $common$ -->") < picture.index("<!-- rare -->")
    assert "<!-- 5 transversals -->" in picture


@pytest.mark.parametrize("verb", ["count", "frequencies", "sample", "probability --chance 0.1"])
def test_weighted_questions_are_explained(folder, verb):
    assert "route     diagram" in output(f"horn {verb} weighted.cnf --explain", cwd=folder)
