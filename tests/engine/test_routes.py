"""Every route against brute force, on every question that it takes."""

from collections import Counter
from contextlib import suppress
from itertools import chain
from random import Random
from typing import get_args

import pytest
from helpers.command import ROOT
from helpers.families import Known
from helpers.oracle import by_size, frequencies, maximal, minimal, products, same
from helpers.routes import cases_for, forced, is_offered, small_cases, wide_cases

import closurekit as ck
from closurekit.engine.problems.problem import Problem
from closurekit.engine.routes import ROUTES, routes_for
from closurekit.engine.routes.route import Route
from closurekit.engine.runtime.turns import GaveUpError
from closurekit.family import selection_of

MOST_ASKED = 30  # of one question; the cases take turns by kind, so these are of all kinds
ROUTES_OF_WIDE_CASES = [
    pytest.param("component-caching", marks=pytest.mark.kernel),
    pytest.param("row-splitting", marks=pytest.mark.kernel),
    "sweep", "bucket-elimination", "branch-and-reduce", "rauzy",
    "minimum-cut", "and-or-search", "diagram", "closure-steps", "mmcs",
    "blocking-clauses", "close-by-one", "birkhoff", "cyclic-extension", "j-classes", "lcm", "lcm-max",
    "conditional-caching", "transposition", "facets-to-faces", "pivoter", "non-edges", "inclusion-exclusion",
    "shannon-expansion", "disjoint-formulas", "by-parts", "sifting", "extreme-search",
]  # fmt: skip
pytestmark = pytest.mark.filterwarnings("ignore:these families do not consist of classes")


def check(question, known, weights, pick):
    family, members, whole_is_maximal = known
    worth = {member: sum(map(weights.get, member)) for member in members}
    match question:
        case "count":
            assert family.count() == len(members)
        case "count_by_size":
            assert family.count_by_size() == by_size(members, len(family.elements))
        case "members":
            same(family, members)
        case "rows":
            same(chain.from_iterable(family.rows()), members)
        case "sample" if not members:
            with pytest.raises(ck.InputError, match="no member"):
                family.sample()
        case "sample":
            drawn = family.sample(60, seed=pick.randrange(100))
            assert set(drawn) == members if len(members) <= 4 else set(drawn) <= members
        case "weighted_sample" if members:
            positive = {x: abs(weight) or 1 for x, weight in weights.items()}
            assert set(family.sample(20, pick.randrange(100), positive)) <= members
        case "weighted_sample":
            with pytest.raises(ck.InputError, match="no member"):
                family.sample(weights={})
        case "weighted_count":
            assert family.weighted_count(weights) == sum(products(members, weights).values())
        case "frequencies":
            assert family.frequencies(weights) == frequencies(members, family.elements, weights)
        case "diagram":
            diagram = selection_of(family).planner().diagram()
            found = diagram.top(len(members) + 1, list(weights.values()))
            same((frozenset(family.elements[x] for x in member) for member in found), members)
            assert [*diagram.count(by_size=True), *[0] * 200][: len(weights) + 1] == by_size(
                members, len(weights)
            )
        case "best":
            assert worth.get(family.best(weights)) == max(worth.values(), default=None)
        case "top":
            best = family.top(6, weights)
            assert list(map(worth.get, best)) == sorted(worth.values(), reverse=True)[:6]
            assert len(set(best)) == len(best)
        case "maximal":
            same(
                family.maximal(),
                maximal(members if whole_is_maximal else members - {frozenset(family.elements)}),
            )
        case "minimal":
            same(family.minimal(), minimal(members))
        case _:
            raise AssertionError(f"there is no check for {question}")


def ask_everything(route, cases):
    """For each question, the families with several members on which the route has done the work rightly."""
    pick, asked = Random(2), Counter()
    for question in sorted(question.value for question in route.questions):
        for known in cases:
            family, are_classes = known.family, "classes" in repr(known.family)
            if are_classes and question in ("maximal", "minimal"):  # or else all their sets would be asked
                family |= ck.HornFormula(family.elements).models().where(size=99)
                known = Known(family, known.members)
            weights = {x: pick.randint(-4, 4) for x in family.elements}
            if are_classes or route.name in ("component-caching", "equal-weights"):
                weights = dict.fromkeys(
                    weights, pick.choice([-1, 1] if question in ("best", "top") else [-2, 3])
                )
            if question == "frequencies" and route.name in ("component-caching", "count-for-each"):
                weights = dict.fromkeys(weights, 1)
            if question == "frequencies" and are_classes:
                continue
            if asked[question] < MOST_ASKED and is_offered(route, family, question, weights):
                with suppress(GaveUpError), forced(route):  # a case on which it gives up is not counted
                    check(question, known, weights, pick)
                    asked[question] += len(known.members) > 1
    return +asked


@pytest.mark.kernel
@pytest.mark.parametrize("route", routes_for(), ids=lambda route: route.name)
def test_a_route_agrees_with_brute_force(route):
    with cases_for(route, small_cases()) as cases:
        asked = ask_everything(route, cases)
    meaningless = {"frequencies"} if route.name == "classes-last" else set()
    assert set(asked) == {question.value for question in route.questions} - meaningless


@pytest.mark.parametrize("name", ROUTES_OF_WIDE_CASES)
def test_a_route_agrees_with_backtracking_on_wide_families(name):
    (route,) = (route for route in routes_for() if route.name == name)
    assert ask_everything(route, wide_cases())


def test_a_route_claims_no_question_by_default():
    assert not Route.questions
    assert all(route.questions for route in routes_for())


def test_the_manual_describes_every_route():
    page = (ROOT / "docs" / "algorithms.md").read_text()
    assert [route.name for route in routes_for() if f"`{route.name}`" not in page] == []


def test_each_route_is_registered_for_the_problems_that_it_is_written_for():
    for route, takes in zip(routes_for(), ROUTES.values(), strict=True):
        bases = (base for kind in route.__mro__ for base in getattr(kind, "__orig_bases__", ()))
        (written_for,) = next(filter(None, map(get_args, bases)))
        known = {kind.__name__: kind for kind in subclasses(Problem)}
        assert all(issubclass(known[name], written_for) for name in takes.split()), route.name


def subclasses(kind):
    return [kind, *chain.from_iterable(map(subclasses, kind.__subclasses__()))]
