"""What a checkpoint keeps of a search that is stopped."""

import json
from itertools import combinations
from random import Random

import pytest
from helpers.command import FIXTURES
from helpers.interruption import interrupted
from helpers.oracle import by_size

import closurekit as ck
from closurekit.engine import tuning
from closurekit.engine.checkpoints import file
from closurekit.engine.runtime.partial_count import Cube
from closurekit.engine.runtime.progress import unheard
from closurekit.family import selection_of


def random_sets(count, size, width):
    random = Random(count)
    return [random.sample(range(width), size) for _ in range(count)]


def context(objects, crosses, attributes):
    return ck.Context.from_baskets(random_sets(objects, crosses, attributes))


SEARCHES = {
    "close-by-one": lambda: ck.Algebra.temperley_lieb_monoid(5).subalgebras(),
    "principal-congruences": lambda: ck.Algebra(lambda a, _: a, range(9)).congruences(),
    "lcm": lambda: context(150, 10, 24).intents(),
    "lcm on lists": lambda: context(4000, 6, 120).intents(),
    "lcm on an iceberg": lambda: context(300, 12, 24).intents(min_support=6),
}


@pytest.mark.kernel
@pytest.mark.parametrize("is_filtered", [False, True])
@pytest.mark.parametrize("name", SEARCHES)
def test_a_paused_search_leaves_the_other_members_in_its_cubes(name, is_filtered):
    """With no time it takes one branch, and with a little it stops wherever its threads are."""
    family = SEARCHES[name]()
    if is_filtered:
        family = family.where(min_size=2, max_size=len(family.elements) // 2, excluding=family.elements[1:2])
    selection, pauses = selection_of(family), 0
    with ck.settings(route=name.split()[0]):
        [term] = selection.planner().in_cubes(by_size=True).terms
    members, width = [frozenset(x) for x in selection.members()], len(family.elements)

    def sizes_in(cube):
        held, lacked = ({x // 2 for x in cube.literals if x % 2 == value} for value in (1, 0))
        return by_size([x for x in members if held <= x and not lacked & x], width)

    cubes = [Cube(0)]
    while cubes and pauses < 6:
        cube = cubes.pop(0 if pauses % 2 else -1)
        counts, rest = term.task.count(cube, 1e-4 * (pauses % 2), unheard)
        parts = [counts + [0] * (width + 1 - len(counts)), *map(sizes_in, rest)]
        assert list(map(sum, zip(*parts, strict=True))) == sizes_in(cube)
        cubes += rest
        pauses += bool(rest)
    assert pauses


@pytest.mark.parametrize("name", SEARCHES)
def test_a_paused_search_resumes_on_any_route(name, tmp_path):
    family, path = SEARCHES[name](), tmp_path / "count.json"
    with ck.settings(route=name.split()[0]), interrupted():
        family.count_by_size(checkpoint=path)
    assert any(int(number, 16) for number in json.loads(path.read_text())["total"])
    assert family.count_by_size(checkpoint=path) == by_size(list(family), len(family.elements))


@pytest.mark.parametrize("large", [False, True])
def test_minimal_transversals_are_counted_in_cubes(engine, large, tmp_path, monkeypatch):
    for name in "REPORT_SECONDS", "FIRST_PAUSE", "PAUSE_GROWTH", "CUBE_ELEMENTS":
        monkeypatch.setattr(tuning, name, 3 if name == "CUBE_ELEMENTS" else 0)
    edges = list(map(set, random_sets(12, 4, 11)))
    hypergraph = ck.Hypergraph(edges, range(11))
    hitting = [{*x} for k in range(12) for x in combinations(range(11), k) if all(e & {*x} for e in edges)]
    least = [x for x in hitting if not any(all(e & (x - {v}) for e in edges) for v in x)]
    family = hypergraph.independent_sets().maximal() if large else hypergraph.transversals().minimal()
    with ck.settings(route="mmcs"):
        counts = family.count_by_size(checkpoint=tmp_path / "count.json")
    assert counts[:: -1 if large else 1] == by_size(least, 11)


def test_a_note_says_what_a_checkpoint_cannot_keep(tmp_path, monkeypatch):
    family = ck.Poset.boolean_lattice(6).down_sets()
    with ck.settings(route="sweep"), pytest.warns(ck.Note, match="the route sweep cannot be paused"):
        assert family.count(checkpoint=tmp_path / "sweep.json") == 7828354
    monkeypatch.setattr(tuning, "UNSAVED_SECONDS", 0)
    with (
        ck.settings(time_limit=2),
        pytest.warns(ck.Note, match="keeps the work of the route component-caching, and not that of sweep"),
        pytest.raises(ck.LimitError),
    ):
        ck.Poset.boolean_lattice(8).down_sets().count(checkpoint=tmp_path / "rivals.json")


def counterpart(name):
    """A family whose count is that of another."""
    if name == "antichains":
        return ck.Poset.chain(4).product(ck.Poset.chain(4), ck.Poset.chain(3)).antichains()
    baskets = [[m for m in range(150) if (m + 1) ** 3 * (g + 2) ** 2 % 1009 % 3] for g in range(16)]
    return ck.Context.from_baskets(baskets).intents()


@pytest.mark.parametrize(
    ("name", "engine_name"),
    [("antichains", "native"), ("wide-context", "native"), ("wide-context", "reference")],
)
def test_a_stored_count_of_a_counterpart_resumes(name, engine_name, tmp_path):
    """The file's total is raised by one, which shows that its work is used."""
    family, count = ck.Poset.boolean_lattice(7).antichains(), 2414682040998  # OEIS A000372
    if name == "wide-context":
        family = counterpart(name)
        count = sum(1 for _ in family)
    state = file.read(FIXTURES / f"{name}-counterpart-checkpoint-v2.json")
    assert state["pieces"]
    file.write(path := tmp_path / "count.json", state | {"total": [hex(int(state["total"][0], 16) + 1)]})
    with ck.settings(engine=engine_name):
        assert family.count(checkpoint=path) == count + 1


@pytest.mark.parametrize("name", ["antichains", "wide-context"])
def test_a_count_of_a_counterpart_keeps_its_work(name, tmp_path):
    family, path = counterpart(name), tmp_path / "count.json"
    for own in family, family.where(including=family.elements[1:2]), family.where(min_size=2):
        path.unlink(missing_ok=True)
        with interrupted():
            own.count(checkpoint=path)
        assert own.count(checkpoint=path) == sum(1 for _ in own)
