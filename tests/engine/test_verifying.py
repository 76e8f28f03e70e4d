"""A count that is made twice."""

from random import Random

import pytest
from helpers.oracle import by_size
from helpers.routes import complemented, small_cases

import closurekit as ck
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.formulas.sweep import Sweep
from closurekit.engine.plan.planner import Planner
from closurekit.engine.verifying.shuffling import shuffled
from closurekit.family import selection_of

pytestmark = pytest.mark.filterwarnings("ignore:these families do not consist of classes")


def subsemigroups():
    return ck.Algebra.full_transformation_monoid(3).subalgebras()


def test_both_counts_are_right(engine):
    kinds = []
    for family, members, _ in [*small_cases(), *(complemented(Random(seed)) for seed in range(5))]:
        found = family.verify(by_size=True)
        assert (found["count"], found["by_size"]) == (len(members), by_size(members, len(family.elements)))
        assert family.verify()["count"] == len(members)
        kinds.append(found["independence"])
    assert sum("on shuffled elements" in kind for kind in kinds) > len(kinds) / 2


@pytest.mark.parametrize(
    "make",
    [
        subsemigroups,
        lambda: subsemigroups().where(including=["123"]).maximal(),
        lambda: subsemigroups().up_to("conjugacy"),
        lambda: ck.Algebra.full_transformation_monoid(3).congruences("right"),
        lambda: ck.Algebra.full_transformation_monoid(3).subgroups(),
    ],
)
def test_a_shuffle_moves_the_members(make):
    selection = selection_of(make())
    other = shuffled(selection.ground, selection.filtered(), Random(0))
    moved, members = set(Planner(other, Query.everything(other.width)).each()), set(selection.members())
    assert moved != members
    assert sorted(map(len, moved)) == sorted(map(len, members))


def test_it_says_how_independent_the_counts_were(monkeypatch):
    family = subsemigroups()
    family.frequencies()  # the diagram that this leaves must not answer
    found = family.verify()
    assert found["first_routes"] == ["component-caching"] != found["second_routes"]
    assert found["independence"] == "different routes, on shuffled elements"
    assert family.verify(route="close-by-one")["second_routes"] == ["close-by-one"]
    monkeypatch.setattr(tuning, "OTHER_ROUTES_SECONDS", 0)
    monkeypatch.setattr(tuning, "OTHER_ROUTES_FACTOR", 0)
    with ck.settings(route="component-caching"):
        repeated = family.verify(route="component-caching")
    assert repeated["independence"] == "the same route, on shuffled elements, split on a random element"
    assert family.verify()["independence"].endswith("split on a random element")


@pytest.mark.parametrize("sized", [False, True])
def test_a_wrong_route_is_caught(monkeypatch, sized):
    count = Sweep.count
    monkeypatch.setattr(Sweep, "count", lambda *arguments: [count(*arguments)[0] + 1, *count(*arguments)[1:]])
    with pytest.raises(
        ck.DisagreementError, match=r"differ.*by 1, .* component-caching and then sweep"
    ) as error:
        subsemigroups().verify(by_size=sized, route="sweep")
    assert "1299" not in str(error.value)
