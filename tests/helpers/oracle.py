"""Brute force, and the check of every question that a family answers against it."""

from collections import Counter
from fractions import Fraction
from itertools import chain, combinations
from math import prod, sqrt
from unittest.mock import patch

import pytest
from hypothesis import strategies as st

import closurekit as ck
from closurekit.engine import tuning
from closurekit.engine.tuning import WIDEST_TRUTH_TABLE


def subsets(elements):
    elements = list(elements)
    return [frozenset(c) for size in range(len(elements) + 1) for c in combinations(elements, size)]


def fibonacci(n):
    """A path with n - 2 vertices has so many independent sets."""
    a, b = 0, 1
    for _ in range(n):
        a, b = b, a + b
    return a


def by_size(members, width):
    return [sum(len(member) == size for member in members) for size in range(width + 1)]


def maximal(members):
    return {x for x in members if not any(x < y for y in members)}


def minimal(members):
    return {x for x in members if not any(x > y for y in members)}


def same(found, expected):
    """Equal as sets, and with no repeat."""
    found, expected = list(found), set(expected)
    assert set(found) == expected
    assert len(found) == len(expected)


def some(elements, most=4, least=0):
    elements = list(elements)
    return (
        st.frozensets(st.sampled_from(elements), min_size=least, max_size=most)
        if elements
        else st.just(frozenset())
    )


@st.composite
def formulas(draw, horn=True, widths=range(9)):
    elements = range(draw(st.sampled_from(widths)))
    pairs = st.tuples(some(elements), some(elements, 3))
    implications = draw(st.lists(pairs, max_size=6))
    clauses = draw(st.lists(some(elements, 5, 1), max_size=4))
    return ck.HornFormula(
        elements, implications, clauses, disjunctions=[] if horn else draw(st.lists(pairs, max_size=4))
    )


def models(formula):
    implications, clauses, disjunctions = formula.implications, formula.negative_clauses, formula.disjunctions
    return {
        x
        for x in subsets(formula.elements)
        if all(b <= x for a, b in implications if a <= x)
        and not any(a <= x for a in clauses)
        and all(b & x for a, b in disjunctions if a <= x)
    }


def filtered(data, family, members):
    width = len(family.elements)
    least, most = data.draw(
        st.just((0, width)) | st.tuples(st.integers(0, width), st.integers(0, width + 1)).map(sorted)
    )
    inside, outside = (data.draw(st.just(frozenset()) | some(family.elements, 2)) for _ in range(2))
    kept = {x for x in members if least <= len(x) <= most and inside <= x and not outside & x}
    return family.where(min_size=least, max_size=most, including=inside, excluding=outside), kept


def without_truth_tables():
    """They would answer every count on the few elements that brute force can check."""
    return patch.object(tuning, "WIDEST_TRUTH_TABLE", -1)


def check_counts(family, members):
    for widest in (-1, WIDEST_TRUTH_TABLE):
        with patch.object(tuning, "WIDEST_TRUTH_TABLE", widest):
            assert family.count() == len(members)
            assert family.count_by_size() == by_size(members, len(family.elements))


def check_members(family, members):
    same(family, members)
    same(chain.from_iterable(family.rows()), members)
    check_counts(family, members)
    assert family.is_empty() == (not members)


def check_family(data, family, members, faces=False):
    """First the whole family, then everything under a random filter."""
    check_members(family, members)
    family, members = filtered(data, family, members)
    check_members(family, members)
    if len(family.elements) <= 8:
        assert {x for x in subsets(family.elements) if x in family} == members
    same(family.maximal(), maximal(members if faces else members - {frozenset(family.elements)}))
    same(family.minimal(), minimal(members))
    if members:
        assert set(family.sample(4, seed=1)) <= members
    else:
        with pytest.raises(ck.InputError):
            family.sample(1)
    check_best(data, family, members)


def check_best(data, family, members):
    weights = {x: Fraction(data.draw(st.integers(-5, 5)), 2) for x in family.elements}
    sign = data.draw(st.sampled_from([1, -1]))
    worth = {member: sign * sum(weights[x] for x in member) for member in members}
    top = max(worth.values(), default=0)
    best = {member for member in members if worth[member] == top}
    assert family.best(weights, least=sign < 0) in (best or {None})
    same(family.all_best(weights, least=sign < 0), best)
    near = family.all_best(weights, least=sign < 0, threshold=sign * (top - Fraction(7, 4)))
    same(near, {member for member in members if worth[member] >= top - Fraction(7, 4)})


def products(members, weights):
    """The weight of each member, with floats as the decimals that they print as."""
    return {member: prod(Fraction(str(weights.get(x, 1))) for x in member) for member in members}


def frequencies(members, elements, weights):
    worth = products(members, weights)
    return {x: sum(worth[member] for member in members if x in member) for x in elements}


def excess(samples):
    """Of pairs of the members' weights and draws: by how many standard deviations Pearson's statistic is too
    high. It is the greatest for any one family, or for all together, which shows a bias that they share."""
    terms = []
    for worth, drawn in samples:
        times, scale = Counter(drawn), len(drawn) / sum(worth.values())
        expected = {member: float(weight * scale) for member, weight in worth.items() if weight}
        assert set(drawn) <= set(expected)
        terms.append((sum((times[x] - mean) ** 2 / mean for x, mean in expected.items()), len(expected) - 1))
    terms.append(tuple(map(sum, zip(*terms, strict=True))))
    # The cube root of chi-squared is nearly normal (Wilson and Hilferty).
    return max(((value / n) ** (1 / 3) - 1 + 2 / (9 * n)) / sqrt(2 / (9 * n)) for value, n in terms)
