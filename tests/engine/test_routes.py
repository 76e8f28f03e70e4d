"""Every route against brute force, on every question that it takes; and the choice among routes."""

import threading
import time
from collections import Counter
from itertools import chain
from random import Random
from typing import get_args

import pytest
from helpers import algebras, context_families, families, ordered_families
from helpers.command import ROOT
from helpers.oracle import by_size, maximal, minimal, same

import closurekit as ck
from closurekit.engine.problems.problem import Problem
from closurekit.engine.routes import ROUTES, routes_for
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.turns import GaveUpError, Way, first_result

MAKERS = [*families.PLAIN, *families.DERIVED, families.classes, *algebras.MAKERS, *ordered_families.MAKERS]
MAKERS += context_families.MAKERS


def filtered(pick, known):
    labels = list(known.family.elements)
    least, most = (
        sorted(pick.choices(range(len(labels) + 1), k=2)) if pick.random() < 0.4 else (0, len(labels))
    )
    movable = "classes" in repr(known.family)
    inside, outside = (
        set(pick.sample(labels, 1)) if pick.random() < 0.25 and labels and not movable else set()
        for _ in "io"
    )
    family = known.family.where(min_size=least, max_size=most, including=inside, excluding=outside)
    members = {x for x in known.members if least <= len(x) <= most and inside <= x and not outside & x}
    return known._replace(family=family, members=members)


def check(question, known, pick):
    family, members, whole_is_maximal = known
    classes = "classes" in repr(family)
    equal = classes or settings.current().route == "component-caching"
    weights = (
        dict.fromkeys(family.elements, pick.choice([-1, 1]))
        if equal
        else {x: pick.randint(-4, 4) for x in family.elements}
    )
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
        case "sample" if members:
            drawn = family.sample(min(12 * len(members), 120), seed=pick.randrange(100))
            assert set(drawn) == members if len(members) <= 4 else set(drawn) <= members
        case "best":
            assert worth.get(family.best(weights)) == max(worth.values(), default=None)
        case "top":
            best = family.top(6, weights)
            assert list(map(worth.get, best)) == sorted(worth.values(), reverse=True)[:6]
            assert len(set(best)) == len(best)
        case "maximal" if not classes:
            same(
                family.maximal(),
                maximal(members if whole_is_maximal else members - {frozenset(family.elements)}),
            )
        case "minimal" if not classes:
            same(family.minimal(), minimal(members))


def renamed(known):
    nothing = ck.HornFormula(known.family.elements[::-1]).models().where(size=99)
    return families.Known(nothing | known.family, known.members)


@pytest.fixture(scope="module")
def cases():
    pick = Random(1)
    made = [make(pick, list(map(str, range(pick.randint(2, 7))))) for make in MAKERS for _ in range(12)]
    return [filtered(pick, known) for known in made]


@pytest.mark.parametrize("route", routes_for(), ids=lambda route: route.name)
def test_a_route_agrees_with_brute_force(route, cases):
    if route.name == "renaming":  # only the parts of a union have their elements renamed
        cases = [renamed(known) for known in cases if "classes" not in repr(known.family)]
    pick, asked = Random(2), Counter()
    for known in cases:
        for question in sorted(question.value for question in route.questions):
            if f" {route.name}: " in known.family.explain(question):
                with ck.settings(route=route.name):
                    assert f"route     {route.name} (forced)" in known.family.explain(question)
                    check(question, known, pick)
                asked[question] += 1
    assert set(asked) == {question.value for question in route.questions}


def test_a_route_that_does_not_apply_is_refused():
    family = ck.HornFormula("ab").models()
    with ck.settings(route="lcm"), pytest.raises(ck.InputError, match="these do: component-caching"):
        family.count()
    with ck.settings(route="guess"), pytest.raises(ck.InputError, match="expected one of"):
        family.count()


def test_explain_names_the_reduction_and_does_no_work():
    triangles = (
        ck.SimplicialComplex([[1, 2, 3]], range(5)).faces() | ck.SimplicialComplex([[3, 4]], range(5)).faces()
    )
    assert (
        "reduced   the complexes are joined by their facets\nroute     facets-to-faces" in triangles.explain()
    )
    hopeless = ck.Hypergraph([Random(i).sample(range(300), 6) for i in range(3000)]).independent_sets()
    with ck.settings(time_limit=30):
        assert "route     component-caching" in hopeless.where(max_size=200).explain()


def working(steps, result):
    def run():
        for _ in range(steps):
            settings.check_time(100_000)
        return result

    return run


def endless():
    while True:
        settings.check_time(100_000)
        time.sleep(0.001)


def giving_up():
    settings.check_time(10**7)
    raise GaveUpError("no room")


@pytest.mark.parametrize("reproducible", [False, True])
def test_an_endless_way_does_not_hold_up_the_others(reproducible):
    threads = threading.active_count()

    def nested():
        return first_result([Way(giving_up), Way(endless), Way(working(50, "inner"))])

    assert first_result([Way(endless), Way(giving_up), Way(nested, 16)], reproducible) == "inner"
    with pytest.raises(ck.LimitError, match="no room"):
        first_result([Way(giving_up), Way(giving_up)], reproducible)
    with pytest.raises(ck.LimitError, match="time limit"), ck.settings(time_limit=0.2):
        first_result([Way(endless), Way(lambda: first_result([Way(endless), Way(endless)]))], reproducible)
    assert threading.active_count() == threads


def test_by_steps_the_shorter_way_wins_however_slowly_it_runs():
    def slow():
        time.sleep(0.2)
        return working(100, "short")()

    assert first_result([Way(working(1000, "long")), Way(slow)], reproducible=True) == "short"


def test_the_manual_describes_every_route():
    page = (ROOT / "docs" / "algorithms.md").read_text()
    assert [route.name for route in routes_for() if f"`{route.name}`" not in page] == []


def test_each_route_is_registered_for_the_problems_that_it_is_written_for():
    for route, takes in zip(routes_for(), ROUTES.values(), strict=True):
        bases = (base for kind in route.__mro__ for base in getattr(kind, "__orig_bases__", ()))
        (written_for,) = get_args(next(bases))
        known = {kind.__name__: kind for kind in subclasses(Problem)}
        assert all(issubclass(known[name], written_for) for name in takes.split()), route.name


def subclasses(kind):
    return [kind, *chain.from_iterable(map(subclasses, kind.__subclasses__()))]
