"""No option turns a true statement into a false one, and what was given is used or named in a note."""

import re
from itertools import combinations

import click
import pytest
from helpers.command import DATASETS, output, run

import closurekit as ck
from closurekit.cli.main import command

KINDS = {
    "algebra": "Z12.csv",
    "context": "numbers.cxt",
    "complex": "torus.txt",
    "hypergraph": "fano.txt",
    "poset": "tamari.txt",
    "horn": "paper.horn",
    "table": "solids.csv",
    "rows": "paper-rows.csv",
}
WEIGHTED = "p cnf 2 1\nc p weight 1 0.3 0\nc p weight -1 0.7 0\n1 2 0\n"


def sets_in(text):
    return {frozenset(line.split()) - {"{}"} for line in text.splitlines()}


def invoke(*words):
    """In this process, since there are hundreds of calls."""
    with command.make_context("closurekit", list(map(str, words))) as context:
        command.invoke(context)


@pytest.mark.parametrize("kind", KINDS)
def test_an_option_with_a_list_of_values_refuses_another(kind):
    named = {"--from", "--format", "--layout", "--route", "--kind", "--of", "--only", "--labels", "--by"}
    named |= {"--basis", "--missing", "--engine"}
    tried = set()
    verbs = command.get_command(None, kind)
    for verb in verbs.list_commands(None):
        needed = {
            "implies": ["1 -> 2"],
            "equivalent": [DATASETS / "paper.cnf"],
            "violations": ["--conclusion", "face"],
        }
        further = needed.get(verb, [])
        for option in verbs.get_command(None, verb).params:
            flag = max(option.opts, key=len)
            if (flag in named and not option.is_flag) or isinstance(option.type, click.Choice):
                with pytest.raises((click.UsageError, ck.InputError)) as caught:
                    invoke(kind, verb, DATASETS / KINDS[kind], *further, flag, "nothing")
                assert "nothing" in str(caught.value), (verb, flag)
                tried.add(flag)
    assert {"--from", "--format", "--route", "--engine"} <= tried


@pytest.mark.parametrize("verb", ["keys", "irreducibles", "irreducibles --join"])
@pytest.mark.parametrize(
    ("kind", "file", "label"), [("context", "numbers.cxt", "odd"), ("algebra", "Z12.csv", "4")]
)
def test_filters_select_among_the_sets_of_a_verb(kind, file, label, verb):
    whole = sets_in(output(f"{kind} {verb} {file}"))
    for option, passes in {
        f"--with {label}": lambda x: label in x,
        f"--without {label}": lambda x: label not in x,
        "--max-size 2": lambda x: len(x) <= 2,
    }.items():
        assert sets_in(output(f"{kind} {verb} {file} {option}")) == set(filter(passes, whole)), option


def test_a_least_support_selects_among_the_keys():
    context = ck.Context.read(DATASETS / "numbers.cxt")
    for verb in "keys", "irreducibles":
        frequent = {x for x in sets_in(output(f"context {verb} numbers.cxt")) if len(context.extent(x)) >= 4}
        assert sets_in(output(f"context {verb} numbers.cxt --min-support 4")) == frequent


@pytest.mark.parametrize("kind", ["canonical", "direct", "d-basis"])
@pytest.mark.parametrize("option", ["--max-size 1", "--size 1", "--with a", "--without a", "--minus t.csv"])
def test_no_filter_gives_a_table_dependencies(tmp_path, kind, option):
    (tmp_path / "t.csv").write_text("a,b,c\n1,1,1\n1,1,2\n1,2,1\n2,1,1\n")
    done = run("table", "base", "t.csv", "--kind", kind, *option.split(), cwd=tmp_path, status=2)
    assert not done.stdout and re.search("--keep|without --minus", done.stderr)


def test_a_filter_that_drops_nothing_leaves_the_base():
    assert output("table base solids.csv --max-size 4") == output("table base solids.csv")
    assert "--limit" in run("horn", "base", "paper.horn", "--max-size", "2", status=2).stderr
    assert (
        "contradict" in run("horn", "base", "paper.horn", "--canonical", "--kind", "direct", status=2).stderr
    )


def test_the_laws_under_a_filter_say_whose_they_are():
    assert "pass the filter" in run("algebra", "structure", "Z12.csv", "--with", "6").stderr
    assert not run("algebra", "structure", "Z12.csv").stderr


def test_generators_are_those_of_the_member(tmp_path):
    group = ck.Algebra.read(DATASETS / "S4.csv").subgroups()
    lines = output("algebra list S4.csv --of subgroups --min-size 8 --generators --format csv --layout sets")
    header, *rows = (line.split(",") for line in lines.splitlines())
    assert header == ["member size", "generators"]
    found = [(int(size), len(group.closure(labels.strip('"').split()))) for size, labels in rows]
    assert sorted(found) == [(8, 8)] * 3 + [(12, 12), (24, 24)]


@pytest.mark.parametrize(
    ("line", "is_used"),
    [
        ("count weighted.cnf", True),
        ("count weighted.cnf --unweighted", True),
        ("count weighted.cnf --and plain.cnf", True),
        ("count plain.cnf --and weighted.cnf", False),
        ("base weighted.cnf --format dimacs", False),
        ("best weighted.cnf", False),
        ("equivalent plain.cnf weighted.cnf", False),
    ],
)
def test_weights_that_are_not_used_get_a_note(tmp_path, line, is_used):
    (tmp_path / "weighted.cnf").write_text(WEIGHTED)
    (tmp_path / "plain.cnf").write_text("p cnf 2 1\n-1 -2 0\n")
    noted = "weighted.cnf: its weights were not used" in run("horn", *line.split(), cwd=tmp_path).stderr
    assert noted != is_used


def test_the_weights_of_minic2d(tmp_path):
    assert output("horn count -", input="p cnf 2 1\nc weights 0.3 0.7 2 1\n1 2 0\n") == "23/10\n"
    done = run("horn", "count", "-", input="p cnf 2 1\nc weights 0.3 0.7 2\n1 2 0\n")
    assert done.stdout == "3\n" and "3 weights for 4 literals" in done.stderr


@pytest.mark.parametrize("line", ['"#2" 5', "#2 5", "#2,5", "# a comment\n#2,5", "element,weight\n#2,5"])
def test_a_label_that_starts_like_a_comment_has_its_weight(tmp_path, line):
    (tmp_path / "edges.txt").write_text('"#2" x\n"#2" y\n')
    (tmp_path / "weights.txt").write_text(f"{line}\n")
    transversals = [
        x for k in range(4) for x in combinations(["#2", "x", "y"], k) if "#2" in x or len(x) == 2
    ]
    weight = sum(5 if "#2" in x else 1 for x in transversals)
    assert output("hypergraph count edges.txt --weights weights.txt", cwd=tmp_path) == f"{weight}\n"


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("algebra keys T3.csv --max-size 3", "j-classes"),
        ("algebra irreducibles T3.csv", "for one element after another"),
        ("algebra structure T3.csv", "the laws follow from the irreducibles"),
        ("table keys solids.csv", "read off the context"),
        ("context structure europe.csv --scale nominal", "read off the context"),
        ("horn probability paper.horn --chance 0.5", "from-counts"),
    ],
)
def test_the_verbs_about_a_lattice_explain_themselves(line, said):
    assert said in output(f"{line} --explain")
