"""The verb estimate, and counts that are verified or do not end."""

import csv
import hashlib
import json
import re
import subprocess
import sys

import pytest
from helpers.command import DATASETS, output, run

import closurekit as ck

NUMBER = r"\d\.\d\de\d+"


@pytest.fixture(scope="module")
def boolean_lattice(tmp_path_factory):
    path = tmp_path_factory.mktemp("poset") / "cube.txt"
    path.write_text("".join(f"{x} {x | 1 << k}\n" for x in range(512) for k in range(9) if not x >> k & 1))
    return path


def test_no_estimate_looks_like_a_count(boolean_lattice):
    assert re.fullmatch(
        rf"about {NUMBER}\D.*at least {NUMBER} .*\n", output("poset estimate --seconds 1", boolean_lattice)
    )
    found = json.loads(output("poset estimate --seconds 1 --json", boolean_lattice))
    assert list(found) == ["name", "estimate", "low", "high", "at_least", "is_exact"]
    assert re.fullmatch(NUMBER, found["estimate"]) and not found["is_exact"]
    rows = list(csv.DictReader(output("poset estimate --seconds 2 --by-size", boolean_lattice).splitlines()))
    assert [row["size"] for row in rows] == list(map(str, range(513)))
    assert all(re.fullmatch(f"({NUMBER})?", row["estimate"]) for row in rows if row["is_exact"] == "false")


def test_an_exact_count_says_so():
    assert output("algebra estimate T3.csv --min-size 1") == "exactly 1298\n"
    census = list(csv.DictReader(output("algebra estimate T3.csv S4.csv --of subgroups").splitlines()))
    assert [(row["estimate"], row["is_exact"]) for row in census] == [("21", "true"), ("30", "true")]
    assert (
        "--seconds: expected a positive"
        in run("algebra", "estimate", "T3.csv", "--seconds", 0, status=2).stderr
    )


def test_a_count_that_does_not_end_says_what_can_be_had(boolean_lattice):
    done = run("poset", "count", boolean_lattice, "--by-size", "--time-limit", 4, status=3)
    assert not done.stdout
    assert "the verb estimate" in done.stderr
    assert re.search(r"the sizes 0 to \d+ are counted exactly: 1 1 9", done.stderr)


@pytest.mark.parametrize("file", ["T3.csv", "-"])
def test_a_verified_count_has_what_a_paper_needs(file):
    data = (DATASETS / "T3.csv").read_bytes()
    found = json.loads(output(f"algebra count {file} --verify --json", input=data.decode()))
    assert (found["count"], found["version"]) == (1299, ck.__version__)
    assert found["input_sha256"] == hashlib.sha256(data).hexdigest()
    assert found["arguments"] == ["algebra", "count", file, "--verify", "--json"]
    assert found["first_routes"] != found["second_routes"]


def test_each_record_and_each_file_has_its_digest():
    digests = {
        x: hashlib.sha256((DATASETS / x).read_bytes()).hexdigest() for x in ("T3.csv", "S4.csv", "paper.cnf")
    }
    census = map(json.loads, output("algebra count T3.csv S4.csv --verify --by-size --json").splitlines())
    assert [(x["count"], x["input_sha256"]) for x in census] == [
        (1299, digests["T3.csv"]),
        (31, digests["S4.csv"]),
    ]
    joined = json.loads(output("horn count paper.horn --and paper.cnf --verify --json"))
    assert joined["other_sha256"] == {"paper.cnf": digests["paper.cnf"]}


def test_a_disagreement_has_its_own_status_and_no_count(tmp_path):
    broken = (
        "from closurekit.cli.main import main; from closurekit.engine.formulas.component_caching import *;"
        "ComponentCaching.answer = lambda *_: [1300]; main()"
    )
    words = ["algebra", "count", DATASETS / "T3.csv", "--verify", "-o", tmp_path / "count.txt"]
    done = subprocess.run([sys.executable, "-c", broken, *words], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (4, "", [])
    assert "the two counts differ" in done.stderr


@pytest.mark.parametrize("option", ["--checkpoint x.json", "--by rank", "--cluster local"])
def test_what_verify_does_not_take(option):
    assert (
        "--verify takes none of"
        in run("algebra", "count", "T3.csv", "--verify", *option.split(), status=2).stderr
    )
