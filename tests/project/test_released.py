"""Programs written against a release keep working, and what it stored keeps opening.

The fixtures were written by the release itself. Add to them, and never write one again.
"""

import hashlib
import json
import shutil
from fractions import Fraction

import pytest
from helpers import surface
from helpers.command import DATASETS, FIXTURES, output
from helpers.oracle import same, subsets
from helpers.stored_counts import VERSION_1, VERSION_2, context_of_the_base

import closurekit as ck

ANSWERS = json.loads((FIXTURES / "checkpoint-answers.json").read_text())
RELEASES = json.loads((FIXTURES / "releases.json").read_text())  # the version of each, by its commit
THIRD = FIXTURES / "ba8ddfb"


def test_the_version_is_higher_than_that_of_each_release():
    """Draws repeat only within a version, and a cluster compares the versions of its workers."""

    def numbers(version):
        return tuple(map(int, version.split(".")))

    assert {path.stem.removeprefix("surface-") for path in FIXTURES.glob("surface-*.json")} == set(RELEASES)
    assert numbers(ck.__version__) > max(map(numbers, RELEASES.values()))


def breaches(old, new):
    """How a signature has changed for its old callers. It may gain parameters that have a default."""
    if old is None or new is None:
        return [] if old == new else ["an attribute became a method, or a method an attribute"]
    found = [f"{p[0]} has gone or changed" for p in old if p not in new]
    old_order, new_order = ([p[0] for p in side if "POSITIONAL" in p[1]] for side in (old, new))
    if new_order[: len(old_order)] != old_order:
        found.append("the order has changed")
    required = (p for p in new if p[2] is None and not p[1].startswith("VAR"))
    return found + [f"{p[0]} is new and required" for p in required if p not in old]


@pytest.mark.parametrize("release", sorted(FIXTURES.glob("surface-*.json")), ids=lambda path: path.stem)
def test_the_surface_of_a_release_stands(release):
    today, broken = surface.library() | surface.commands(), {}
    for name, old in json.loads(release.read_text()).items():
        if name not in today:
            broken[name] = ["it has gone"]
        elif name.startswith("closurekit"):
            broken[name] = [fact for fact in old if fact not in today[name]]
        else:
            broken[name] = breaches(old, today[name])
    assert {name: changes for name, changes in broken.items() if changes} == {}


@pytest.mark.parametrize(
    ("changed", "breaks"),
    [
        (lambda a, b=1, c=2, *, d=3: 0, False),
        (lambda a, b=2: 0, True),
        (lambda a, c=1: 0, True),
        (lambda a, c=2, b=1: 0, True),
        (lambda a, *, b=1: 0, True),
        (lambda a, b=1, *, c: 0, True),
    ],
)
def test_a_changed_signature_is_noticed(changed, breaks):
    assert bool(breaches(surface.parameters(lambda a, b=1: 0), surface.parameters(changed))) == breaks


def test_members_rows_and_bases():
    members = set(ck.HornFormula.read(DATASETS / "paper.horn").models())
    assert len(members) == 49
    for path in [*(FIXTURES / "rows").iterdir(), *(THIRD / "members").iterdir()]:
        same(ck.Family.read(path), members)
    for path in [*(FIXTURES / "horn").iterdir(), *(THIRD / "horn").iterdir()]:
        same(ck.HornFormula.read(path).models(), members)


@pytest.mark.parametrize("path", sorted((FIXTURES / "bubbles").iterdir()), ids=lambda path: path.name)
def test_rows_with_both_kinds_of_bubble(path):
    members = [
        x
        for x in subsets("abcdef")
        if ("c" in x or not x >= {"a", "b"}) and not x >= {"c", "d"} and x & {"e", "f"}
    ]
    same(ck.Family.read(path), members)


def test_a_formula_with_quoted_labels():
    formula = ck.HornFormula.read(FIXTURES / "quoted.horn")
    assert formula.elements == ("a b", "#c", "->", "é", "false", "1")
    assert formula.implications == [({"a b"}, {"#c", "->"})]
    assert formula.negative_clauses == [{"é", "false"}]
    assert formula.disjunctions == [({"1"}, {"é", "->"})]


@pytest.mark.parametrize("name", ["armstrong.csv", "armstrong.tsv"])
def test_an_armstrong_table(name):
    system = ck.ClosureSystem.read(THIRD / name)
    assert system.elements == ("a b", "#c", "=d", "é")
    closed = [
        x
        for x in subsets(system.elements)
        if ("#c" in x or "a b" not in x) and ("é" in x or not x >= {"#c", "=d"})
    ]
    same(system.closed_sets(), closed)


def test_weighted_dimacs():
    formula = ck.HornFormula.read(THIRD / "weighted.cnf")
    assert formula.weights == {"a b": (Fraction(3, 10), Fraction(7, 10)), "3": (-2, Fraction(1, 3))}
    same(formula.models(), [frozenset(x) for x in ({"a b"}, {"2"}, {"a b", "2"}, {"a b", "3"})])


@pytest.mark.parametrize("path", ["poset.txt", "ba8ddfb/poset.txt", "ba8ddfb/poset.csv"])
def test_a_poset_with_quoted_labels(path):
    poset = ck.Poset.read(FIXTURES / path)
    assert poset.elements == ("a b", "#c", "é", "1", "alone")
    same(poset.covers, [("a b", "#c"), ("#c", "é"), ("1", "é")])


def test_an_exploration_goes_on(tmp_path):
    path = shutil.copy(FIXTURES / "exploration-bb52581.json", tmp_path)
    exploration = ck.Context.read(DATASETS / "numbers.cxt").explore(checkpoint=path)
    premises = [premise for premise, _ in exploration.base.implications]
    assert premises == [{"prime", "square"}, {"even", "square"}, {"even", "odd"}]
    assert exploration.context.intent(["odd one"]) == {"composite", "prime"}
    assert exploration.question == ({"composite", "odd"}, {"square"})


def test_the_unfinished_work_of_the_third_release_goes_on(tmp_path):
    count, base, answers = (
        shutil.copy(THIRD / f"{x}.json", tmp_path) for x in ("count", "base", "exploration")
    )
    assert VERSION_2["plain"][0]().count(checkpoint=count) == ANSWERS["plain"]
    context = context_of_the_base()
    assert context.canonical_base(checkpoint=base).implications == context.canonical_base().implications
    exploration = ck.Context.read(DATASETS / "numbers.cxt").explore(checkpoint=answers)
    premises = [premise for premise, _ in exploration.base.implications]
    assert premises == [{"prime", "square"}, {"even", "square"}]


def tamper(path, change):
    """Changes a checkpoint's finished work. Only a search that starts again would fail to show it."""
    state = json.loads(path.read_text())
    del state["checksum"]
    state |= change(state)
    text = json.dumps(state, sort_keys=True).encode()
    checksum = hashlib.sha256(len(text).to_bytes(8, "little") + text).hexdigest()
    path.write_text(json.dumps(state | {"checksum": checksum}))


def with_more_found(state):
    first, *others = state["total"] or ["0"]
    return {"total": [hex(int(first, 16) + 30), *others]}  # a multiple of the order of each group


@pytest.mark.parametrize(
    ("version", "name"), [*((1, name) for name in VERSION_1), *((2, name) for name in VERSION_2)]
)
def test_a_checkpoint_resumes_with_its_finished_work(version, name, tmp_path):
    make, by_size = VERSION_2[name]
    stored = FIXTURES / f"checkpoints-v{version}" / f"{name}.json"
    path = shutil.copyfile(stored, tmp_path / "state.json")
    ask = make().count_by_size if by_size else make().count
    with ck.settings(engine="reference" if name == "reference-engine" else "auto"):
        assert ask(checkpoint=path) == ask(checkpoint=path) == ANSWERS[name]
        if name != "filtered":  # its total by size has no place for an empty set
            tamper(shutil.copyfile(stored, path), with_more_found)
            assert ask(checkpoint=path) > ANSWERS[name]


def test_a_canonical_base_resumes_with_its_finished_work(tmp_path):
    context, stored = context_of_the_base(), FIXTURES / "base-checkpoint-v2.json"
    whole = context.canonical_base().implications
    path = shutil.copyfile(stored, tmp_path / "base.json")
    assert context.canonical_base(checkpoint=path).implications == whole
    tamper(shutil.copyfile(stored, path), lambda state: {"open": [[], []]})
    found = context.canonical_base(checkpoint=path).implications
    assert len(found) == 69
    assert all(implication in whole for implication in found)


def test_a_checkpoint_of_the_command_resumes(tmp_path):
    path = shutil.copy(FIXTURES / "T4-checkpoint-v1.json", tmp_path)
    assert output("algebra count T4.csv --checkpoint", path) == "3161965550\n"


def test_a_checkpoint_that_was_miscounted_starts_again(tmp_path):
    """Its total gives 15. Two swaps leave three choices for each pair."""
    path = shutil.copy(FIXTURES / "miscounted-checkpoint-v2.json", tmp_path)
    classes = ck.HornFormula(range(4)).models().up_to([{0: 1, 1: 0}]).up_to([{2: 3, 3: 2}])
    with pytest.warns(ck.Note, match="starts again"):
        assert classes.count(checkpoint=path) == 9
    assert classes.count(checkpoint=path) == 9


@pytest.mark.filterwarnings("ignore::closurekit.Note")
@pytest.mark.parametrize("name", (FIXTURES / "routes.txt").read_text().split())
def test_the_route_of_a_release_can_still_be_named(name):
    with ck.settings(route=name):
        assert ck.Hypergraph([[1, 2], [2, 3]]).transversals().minimal().count() == 2
