"""Every route against brute force, on every question that it takes."""

from collections import Counter
from contextlib import suppress
from itertools import chain
from random import Random
from typing import get_args, get_origin

import pytest
from helpers.command import ROOT
from helpers.oracle import by_size, frequencies, products, same
from helpers.routes import cases_for, forced, is_offered, questions_of, route_named, small_cases, wide_cases

import closurekit as ck
from closurekit.engine.derived.combinations.cases import ByCases
from closurekit.engine.formulas.on_rules import OnRules
from closurekit.engine.plan.catalogue import ROUTES, class_of
from closurekit.engine.plan.makers import Maker
from closurekit.engine.plan.problem import Problem
from closurekit.engine.plan.questions import MakeDiagram
from closurekit.engine.plan.rewrites import Rewrite
from closurekit.engine.plan.route import Shortcut
from closurekit.engine.runtime.turns import GaveUpError
from closurekit.family import selection_of

MOST_ASKED = 30  # of one question; the cases take turns by kind, so these are of all kinds
ROUTES_OF_WIDE_CASES = [
    pytest.param("component-caching", marks=pytest.mark.kernel),
    pytest.param("row-splitting", marks=pytest.mark.kernel),
    "sweep", "bucket-elimination", "branch-and-reduce", "rauzy",
    "minimum-cut", "and-or-search", "diagram", "size-limit", "extremes-of-parts", "mmcs",
    "blocking-clauses", "close-by-one", "birkhoff", "cyclic-extension", "j-classes", "lcm", "lcm-max",
    "conditional-caching", "transposition", "facets-to-faces", "pivoter", "non-edges", "inclusion-exclusion",
    "shannon-expansion", "disjoint-formulas", "by-parts", "sifting", "extreme-search",
]  # fmt: skip
pytestmark = pytest.mark.filterwarnings("ignore:these families do not consist of classes")


def check(question, known, weights, pick):
    family, members, _ = known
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
            diagram = selection_of(family).ask(MakeDiagram())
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
        case _:
            raise AssertionError(f"there is no check for {question}")


def ask_everything(route, cases, questions=None):
    """For each question, the families with several members on which the route has done the work rightly."""
    pick, asked = Random(2), Counter()
    for question in questions or sorted(questions_of(route)):
        for known in cases:
            family, are_classes = known.family, "classes" in repr(known.family)
            weights = {x: pick.randint(-4, 4) for x in family.elements}
            if are_classes or route.name in ("component-caching", "from-counts"):
                weights = dict.fromkeys(
                    weights, pick.choice([-1, 1] if question in ("best", "top") else [-2, 3])
                )
            if question == "frequencies" and route.name in ("component-caching", "from-counts"):
                weights = dict.fromkeys(weights, 1)
            if question == "frequencies" and are_classes:
                continue
            if asked[question] < MOST_ASKED and is_offered(route, family, question, weights):
                with suppress(GaveUpError), forced(route):  # a case on which it gives up is not counted
                    check(question, known, weights, pick)
                    asked[question] += len(known.members) > 1
    return +asked


@pytest.mark.kernel
@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.name)
def test_a_route_agrees_with_brute_force(route):
    with cases_for(route, small_cases()) as cases:
        asked = ask_everything(route, cases)
    meaningless = {"frequencies"} if route.name in ("classes-last", "burnside") else set()
    assert set(asked) == questions_of(route) - meaningless


@pytest.mark.parametrize("name", ROUTES_OF_WIDE_CASES)
def test_a_route_agrees_with_backtracking_on_wide_families(name):
    route = route_named(name)
    with cases_for(route, wide_cases()) as cases:
        assert ask_everything(route, cases, ["count", "members"] if "Extremes" in route.takes else None)


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.name)
def test_a_route_plays_a_role_and_stands_in_the_manual(route):
    kind = class_of(route)
    assert issubclass(kind, Shortcut | Maker | Rewrite)
    assert kind.__module__.endswith(route.name.replace("-", "_"))
    for page in ("algorithms.md", "contributing.md"):
        assert f"`{route.name}`" in (ROOT / "docs" / "contributors" / page).read_text()


def test_each_route_is_registered_for_the_problems_that_it_is_written_for():
    kinds = list(map(class_of, ROUTES))
    known = {kind.__name__: kind for kind in subclasses(Problem)}
    for route, kind in zip(ROUTES, kinds, strict=True):
        bases = (base for own in kind.__mro__ for base in getattr(own, "__orig_bases__", ()))
        given = (
            get_args(base)[0]
            for base in bases
            if get_origin(base) not in (OnRules, ByCases) and get_args(base)
        )
        written_for = next(given)
        for name in route.takes.split():
            assert all(part in known for part in name.split("/"))
            assert issubclass(known[name.split("/")[0]], written_for), route.name


def subclasses(kind):
    return [kind, *chain.from_iterable(map(subclasses, kind.__subclasses__()))]
