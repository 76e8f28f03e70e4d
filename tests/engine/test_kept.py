"""Counts read kept diagrams, a family that is counted again and again makes one, and no order depends on
it."""

from dataclasses import dataclass
from itertools import pairwise
from random import Random

import pytest
from helpers.oracle import by_size, fibonacci
from helpers.routes import small_cases, wide_cases

import closurekit as ck
from closurekit.engine import tuning
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.questions import MakeDiagram, Pass
from closurekit.engine.runtime import chunks
from closurekit.family import selection_of

KEPT = "an earlier question has left a diagram"


def path(length):
    return ck.Hypergraph(pairwise(range(length))).independent_sets()


@pytest.mark.kernel
def test_counts_under_filters_are_read_off_a_kept_diagram():
    pick, cases = Random(7), [x for x in [*wide_cases(), *small_cases()] if "classes" not in repr(x.family)]
    diagrams = [(known, selection_of(known.family).ask(MakeDiagram())) for known in cases[:150]]
    read = 0
    for (family, members, _), diagram in diagrams:
        for _ in range(4):
            named = pick.sample(family.elements, min(len(family.elements), pick.randint(1, 4)))
            inside, outside = set(named[: pick.randint(0, 3)]), set(named[3:])
            part = family.where(including=inside, excluding=outside)
            passing = {x for x in members if inside <= x and not outside & x}
            assert (part.count(), part.is_empty()) == (len(passing), not passing)
            assert part.count_by_size() == by_size(passing, len(family.elements))
            if not (query := selection_of(part).query).impossible:
                assert diagram.under(query._replace(least=0, most=query.width)).count(False) == [len(passing)]
                read += len(passing) > 1
    assert read > 100


@pytest.mark.kernel
def test_long_counts_under_filters_need_no_search(monkeypatch):
    family = path(700)
    family.best({0: 2}), family.weighted_count({0: 2})
    monkeypatch.setattr(tuning, "TURN_STEPS", 10**12)  # or else a search would join a slow pass
    monkeypatch.setattr(Planner, "_search", lambda *_: pytest.fail("a search was started"))
    for a, b in [(0, 699), (100, 103), (350, 352), (5, 500)]:
        with_a = fibonacci(a + 1)
        assert family.where(including=[a, b]).count() == with_a * fibonacci(b - a - 1) * fibonacci(700 - b)
        lacking_b = with_a * fibonacci(b - a) * fibonacci(701 - b)
        assert family.where(including=[a], excluding=[b]).count() == lacking_b
    assert not family.where(including=[7, 8])


@pytest.mark.filterwarnings("error")
def test_counts_stay_right_where_those_of_the_nodes_do_not_fit():
    family = path(6000)
    with ck.settings(memory=2 << 20, route="sweep"):
        diagram = selection_of(family).ask(MakeDiagram())
        assert diagram.memory and diagram.node_counts is None
        assert family.where(including=[3000]).count() == fibonacci(3001) * fibonacci(3000)


def test_a_family_that_is_counted_again_and_again_makes_a_diagram(monkeypatch):
    monkeypatch.setattr(tuning, "QUICK_COUNT_SECONDS", 0)
    monkeypatch.setattr(tuning, "UNASKED_SHARE", 1e6)  # so that the clock decides nothing
    family = path(60).where(excluding=[59])
    for x in range(tuning.REPEATED_COUNTS):
        assert KEPT not in family.explain()
        assert family.where(including=[x]).count() == fibonacci(x + 1) * fibonacci(59 - x)
    assert KEPT in family.explain()
    assert KEPT in family.explain("frequencies")
    assert KEPT not in family.explain(
        "best"
    )  # which of several best members comes must not depend on a clock
    assert family.count() == fibonacci(61)


def test_a_diagram_that_would_take_long_is_not_made_unasked(monkeypatch):
    monkeypatch.setattr(tuning, "QUICK_COUNT_SECONDS", 0)
    hard = ck.Hypergraph([Random(i).sample(range(120), 3) for i in range(600)], range(120)).independent_sets()
    with ck.settings(time_limit=60):
        for x in range(2 * tuning.REPEATED_COUNTS):
            allowed = range(4 * x, 4 * x + 2)
            assert hard.where(excluding=set(range(120)).difference(allowed)).count() == 4
    assert KEPT not in hard.explain()


def test_the_order_of_a_list_depends_on_no_earlier_question():
    fresh, used = path(16), path(16)
    used.weighted_count({0: 2})
    assert KEPT in used.explain()
    for ask in (
        list,
        lambda x: list(x.where(including=[3])),
        lambda x: list(x.rows()),
        lambda x: list(x.maximal()),
    ):
        assert ask(used) == ask(fresh)


@dataclass(frozen=True)
class LargestSize(Pass):
    name = "largest_size"

    def from_diagram(self, diagram):
        return max(map(len, diagram.top(1, [1] * diagram.width)), default=None)

    def from_rows(self, rows, query):
        members = chunks.decode_members(chunks.expand(rows(), query.width, query.least, query.most))
        return max(map(len, members), default=None)


def test_a_question_that_no_route_knows_is_answered_for_every_family(engine):
    for family, members, _ in small_cases()[:200]:
        assert selection_of(family).ask(LargestSize()) == max(map(len, members), default=None)
