"""Every route that draws members draws them equally often."""

from collections import Counter
from itertools import islice
from math import sqrt
from random import Random

import pytest
from helpers.routes import cases_for, forced, is_offered, small_cases, wide_cases

from closurekit.engine.routes import routes_for
from closurekit.engine.routes.route import Question

SAMPLERS = [route for route in routes_for() if Question.SAMPLE in route.questions]


def excess(samples):
    """Of pairs of members and draws: by how many standard deviations Pearson's statistic is too high. It is
    the greatest for any one family, or for all together, which shows a smaller bias that they share."""
    terms = []
    for members, drawn in samples:
        assert set(drawn) <= set(members)
        times, expected = Counter(drawn), len(drawn) / len(members)
        terms.append((sum((times[x] - expected) ** 2 / expected for x in members), len(members) - 1))
    terms.append(tuple(map(sum, zip(*terms, strict=True))))
    # The cube root of chi-squared is nearly normal (Wilson and Hilferty).
    return max(((value / n) ** (1 / 3) - 1 + 2 / (9 * n)) / sqrt(2 / (9 * n)) for value, n in terms)


def draw(route, cases, most_families, draws_per_member):
    suitable = (x for x in cases if len(x.members) > 2 and is_offered(route, x.family, "sample"))
    for seed, (family, members, _) in enumerate(islice(suitable, most_families)):
        with forced(route):
            drawn = family.sample(draws_per_member * len(members), seed)
        yield members, drawn


@pytest.mark.parametrize("route", SAMPLERS, ids=lambda route: route.name)
def test_draws_are_uniform(route):
    with cases_for(route, small_cases()) as cases:
        samples = list(draw(route, [known for known in cases if len(known.members) <= 30], 10, 80))
    assert samples
    assert excess(samples) < 4


@pytest.mark.parametrize("name", ["component-caching", "sweep", "conditional-caching", "pivoter"])
def test_draws_from_wide_families_are_uniform(name):
    (route,) = (route for route in SAMPLERS if route.name == name)
    samples = list(draw(route, wide_cases(), 6, 15))
    assert samples
    assert excess(samples) < 4


def test_a_small_bias_would_show():
    """In five families of twelve, every other member is a third likelier than the rest."""
    members, pick = range(12), Random(0)
    assert excess([(members, pick.choices(members, [3, 4] * 6, k=960)) for _ in range(5)]) > 4
