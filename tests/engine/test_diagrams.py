"""Diagrams are kept, shared with filters, held within the memory, and streamed where they do not fit."""

import gc
import pickle
from itertools import pairwise
from random import Random

import pytest
from helpers.oracle import excess, frequencies, products
from helpers.routes import wide_cases

import closurekit as ck
from closurekit.engine import tuning
from closurekit.engine.diagram.pieces import fitting
from closurekit.engine.plan import making, shelf
from closurekit.engine.plan.questions import MakeDiagram
from closurekit.family import selection_of

pytestmark = pytest.mark.kernel


def grid(side):
    rows = [[(i, j) for j in range(side)] for i in range(side)]
    edges = [edge for line in [*rows, *zip(*rows, strict=True)] for edge in pairwise(line)]
    return ck.Hypergraph(edges).independent_sets()


def diagram_of(family):
    return selection_of(family).ask(MakeDiagram())


@pytest.fixture
def searches(monkeypatch):
    """The routes that have been asked for a diagram."""
    asked, pieces = [], making._pieces
    monkeypatch.setattr(making, "_pieces", lambda route: asked.append(route) or pieces(route))
    return asked


@pytest.mark.parametrize("combine", [lambda a: a, lambda a: a & a.where(max_size=20)])
def test_later_questions_and_filters_need_no_search(searches, combine):
    family = combine(grid(7))
    weights = {x: 0.1 * (x[0] - x[1]) for x in family.elements}
    shares = family.frequencies({(0, 0): 2})
    searches.clear()
    family.probability(0.5), family.best(weights), family.top(5, weights), family.sample(5, 1, {(0, 0): 2})
    family.all_best(weights).count()
    assert "an earlier question has left a diagram" in family.explain("top", weights)
    assert family.where(including=[(3, 3)]).weighted_count({(0, 0): 2}) == shares[3, 3]
    narrow = {"including": [(1, 1)], "excluding": [(2, 2)], "min_size": 4, "max_size": 9}
    filtered = family.where(**narrow).frequencies()
    assert searches == []
    assert filtered == grid(7).where(**narrow).frequencies()


@pytest.mark.parametrize("weights", [None, {(0, 0): 2.5}])
def test_the_draws_of_a_seed_depend_neither_on_earlier_questions_nor_on_threads(weights):
    for narrow in ({}, {"excluding": [(1, 1)]}):
        fresh, used = grid(15), grid(15)
        used.frequencies(), used.where(**narrow).best()
        with ck.settings(threads=1):
            drawn = fresh.where(**narrow).sample(4, 7, weights)
        assert (
            used.where(**narrow).sample(4, 7, weights) == drawn == used.where(**narrow).sample(4, 7, weights)
        )


def test_a_kept_diagram_gives_its_rivals_the_turns_that_they_would_have_had():
    """For the matchings of K_20 the counter is quicker than any diagram, unless that is already there."""
    pairs = [(a, b) for a in range(20) for b in range(a)]
    conflicts = [(p, q) for p in pairs for q in pairs if p < q and {*p} & {*q}]
    fresh, used = (ck.Hypergraph(conflicts).independent_sets() for _ in "ab")
    assert diagram_of(used).memory
    assert fresh.sample(3, seed=1) == used.sample(3, seed=1)


def test_all_kept_diagrams_share_the_memory_and_go_with_their_family():
    def held():
        return sum(entry.diagram.memory or 0 for entry in shelf._all.values())

    with ck.settings(memory=3 << 20):
        families = [grid(11) for _ in range(40)]
        sizes = [diagram_of(family).memory for family in families]
        assert sum(sizes) > 3 << 20 >= held() >= sizes[-1]
    assert len(pickle.dumps(families[-1])) < sizes[-1] // 4
    before = held()
    families.clear()
    gc.collect()
    assert held() <= before - sizes[-1]


@pytest.mark.filterwarnings("ignore::closurekit.Note")
def test_what_does_not_fit_is_streamed(monkeypatch):
    monkeypatch.setattr(tuning, "SMALLEST_PIECE", 20_000)
    monkeypatch.setattr(tuning, "ROW_PIECES", 1 << 60)
    monkeypatch.setattr(making, "collected", lambda _: fitting(None))
    monkeypatch.setattr(shelf.Shelf, "_usable", lambda _: ())
    pick = Random(1)
    for family, members, _ in wide_cases()[::2]:
        weights = {x: pick.choice([1, 1.25, 0.9]) for x in family.elements}
        gains = {x: pick.randint(-9, 9) for x in family.elements}
        ranked = sorted((sum(map(gains.get, member)) for member in members), reverse=True)
        assert diagram_of(family).memory is None
        with ck.settings(route="diagram"):
            assert family.weighted_count(weights) == sum(products(members, weights).values())
            assert family.frequencies() == {
                x: sum(x in member for member in members) for x in family.elements
            }
            assert [sum(map(gains.get, member)) for member in family.top(5, gains)] == ranked[:5]
            assert set(family.sample(5, 1, weights)) <= members


@pytest.mark.filterwarnings("ignore::closurekit.Note")
def test_with_no_memory_at_all_the_rows_are_read_in_python():
    family, weights = grid(3).where(size=2), {(0, 0): 1.5, (1, 1): -3}
    with ck.settings(memory=0):
        assert family.frequencies(weights) == frequencies(set(family), family.elements, weights)
        assert family.all_best(weights).count() == sum((0, 0) in x and (1, 1) not in x for x in family)


def test_long_weights_on_many_nodes_stay_within_the_memory():
    family = grid(12)
    with ck.settings(route="sweep", memory=4 << 20):
        assert len(family.best()) == 72
        with pytest.raises(ck.LimitError, match="memory"):
            family.best({(0, 0): 1e300, (0, 1): 1e-300})


def test_draws_from_a_stream_are_in_proportion_and_the_user_hears_of_it(monkeypatch):
    monkeypatch.setattr(tuning, "SMALLEST_PIECE", 200)
    family, weights = grid(3), {(0, 0): 1.5, (1, 1): 3}
    with ck.settings(memory=100), pytest.warns(ck.Note, match="rows are streamed"):
        drawn = family.sample(6000, 1, weights)
    assert excess([(products(set(family), weights), drawn)]) < 4


def test_a_maker_that_does_not_fit_into_its_share_gets_all_the_memory():
    needed = diagram_of(grid(10)).memory
    with ck.settings(memory=4 * needed):
        assert diagram_of(grid(10)).memory


def test_a_forced_maker_has_no_fallback():
    with ck.settings(route="sweep", memory=100), pytest.raises(ck.LimitError, match="memory"):
        grid(5).frequencies({(0, 0): 2})


@pytest.mark.parametrize("route", ["and-or-search", "conditional-caching"])
def test_a_search_that_must_forget_its_parts_stays_right(route):
    """The memory is halved until the diagram no longer fits. Before that, the keys do not."""
    pick = Random(4)
    context = ck.Context({g: [m for m in range(26) if pick.random() < 0.85] for g in range(18)})
    family = grid(8) if route == "and-or-search" else context.intents()
    expected = {x: family.where(including=[x]).count() for x in family.elements}
    sizes = []
    with pytest.raises(ck.LimitError, match="memory"):
        for memory in (1 << power for power in range(26, 0, -1)):
            fresh = pickle.loads(pickle.dumps(family))
            with ck.settings(route=route, memory=memory):
                assert fresh.frequencies() == expected
                sizes.append(diagram_of(fresh).memory)
    assert sizes[-1] > sizes[0]
