"""Every route that draws members draws them equally often, or in proportion to weight."""

from fractions import Fraction
from itertools import islice
from random import Random

import pytest
from helpers.oracle import excess, products
from helpers.routes import cases_for, forced, is_offered, questions_of, route_named, small_cases, wide_cases

from closurekit.engine import tuning
from closurekit.engine.plan.catalogue import ROUTES

SAMPLERS = [route for route in ROUTES if {"sample", "diagram"} & questions_of(route)]
WEIGHTED_SAMPLERS = [route for route in ROUTES if "weighted_sample" in questions_of(route)]


def draw(route, cases, most_families, draws_per_member):
    """A route that only makes diagrams is forced as their maker."""
    question = "sample" if "sample" in questions_of(route) else "diagram"
    suitable = (x for x in cases if len(x.members) > 2 and is_offered(route, x.family, question))
    for seed, (family, members, _) in enumerate(islice(suitable, most_families)):
        with forced(route):
            drawn = family.sample(draws_per_member * len(members), seed)
        yield dict.fromkeys(members, 1), drawn


def draw_by_weight(route, cases, most_families):
    pick = Random(3)
    suitable = (
        x for x in cases if 2 < len(x.members) <= 20 and is_offered(route, x.family, "weighted_sample", {})
    )
    for seed, (family, members, _) in enumerate(islice(suitable, most_families)):
        weights = {x: pick.choice([0.7, 1, Fraction(4, 3), 1.2345678901234567]) for x in family.elements}
        if "classes" in repr(family):
            weights = dict.fromkeys(weights, 0.7)
        with forced(route):
            drawn = family.sample(200 * len(members), seed, weights)
        yield products(members, weights), drawn


@pytest.mark.parametrize("route", SAMPLERS, ids=lambda route: route.name)
def test_draws_are_uniform(route):
    with cases_for(route, small_cases()) as cases:
        samples = list(draw(route, [known for known in cases if len(known.members) <= 30], 10, 80))
    assert samples
    assert excess(samples) < 4


@pytest.mark.parametrize(
    "name", ["component-caching", "sweep", "and-or-search", "conditional-caching", "pivoter"]
)
def test_draws_from_wide_families_are_uniform(name):
    samples = list(draw(route_named(name), wide_cases(), 6, 15))
    assert samples
    assert excess(samples) < 4


@pytest.mark.parametrize("route", WEIGHTED_SAMPLERS, ids=lambda route: route.name)
def test_draws_are_in_proportion_to_weight(route):
    with cases_for(route, small_cases()) as cases:
        samples = list(draw_by_weight(route, cases, 6))
    assert samples
    assert excess(samples) < 4


@pytest.mark.kernel
@pytest.mark.parametrize("bits", [3, 5])
def test_draws_stay_exact_however_coarse_the_bounds(bits, monkeypatch):
    """With 61 bits no test would see a draw rejected. With so few, most are."""
    monkeypatch.setattr(tuning, "BOUND_BITS", bits)
    monkeypatch.setattr(tuning, "SMALLEST_PIECE", 200)  # so that a draw also chooses among pieces
    monkeypatch.setattr(tuning, "ROW_PIECES", 1 << 60)
    cases = [known for known in small_cases() if len(known.family.elements) <= 5]
    assert excess(list(draw_by_weight(route_named("diagram"), cases, 25))) < 4


def test_a_small_bias_would_show():
    """In five families of twelve, every other member is a third likelier than the rest."""
    members, pick = range(12), Random(0)
    samples = [(dict.fromkeys(members, 1), pick.choices(members, [3, 4] * 6, k=960)) for _ in range(5)]
    assert excess(samples) > 4
