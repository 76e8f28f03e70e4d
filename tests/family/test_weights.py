"""Frequencies, weighted counts, probabilities and long weights, against formulas and published values."""

import io
from fractions import Fraction
from itertools import combinations, pairwise
from math import comb, prod
from random import Random

import numpy as np
import pandas as pd
import pytest
from helpers.command import DATASETS
from helpers.oracle import fibonacci, frequencies, products, same, subsets
from helpers.routes import small_cases, wide_cases

import closurekit as ck
from closurekit.engine.diagram import arithmetic

COVERS = ck.Hypergraph([[1, 2], [2, 3]]).transversals()


@pytest.mark.kernel
def test_frequencies_on_a_long_path_are_products_of_fibonacci_numbers():
    found = ck.Hypergraph(pairwise(range(700))).independent_sets().frequencies()
    assert found == {x: fibonacci(x + 1) * fibonacci(700 - x) for x in range(700)}


@pytest.mark.kernel
def test_a_weighted_count_of_long_floats_follows_the_recurrence():
    pick = Random(0)
    weights = {x: pick.uniform(-2, 2) * 10.0 ** pick.randint(-30, 30) for x in range(150)}
    before, last = 1, 1
    for weight in weights.values():
        before, last = last, last + Fraction(str(weight)) * before
    assert ck.Hypergraph(pairwise(range(150))).independent_sets().weighted_count(weights) == last


def test_the_reliability_of_the_bridge_is_the_textbook_polynomial(engine):
    working = ck.Hypergraph(map(set, ["ab", "de", "ace", "bcd"])).transversals()
    for p in (0, 1, Fraction(1, 3), Fraction(99, 100)):
        assert working.probability(p) == 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5


def test_k_out_of_n_is_a_binomial_tail(engine):
    p = Fraction(3, 10)
    tail = sum(comb(90, k) * p**k * (1 - p) ** (90 - k) for k in range(40, 91))
    family = ck.HornFormula(range(90)).models().where(min_size=40)
    assert family.probability(0.3) == tail
    assert family.frequencies()[7] == sum(comb(89, k) for k in range(39, 90))


def test_the_hard_core_model_on_the_14_by_14_grid():
    """Ganak gives 6.68697031e-10."""
    cells = [(i, j) for i in range(14) for j in range(14)]
    edges = [(a, b) for a, b in combinations(cells, 2) if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    assert f"{float(ck.Hypergraph(edges).independent_sets().probability(0.3)):.8e}" == "6.68697031e-10"


def test_frequencies_of_subsemigroups_agree_with_their_list(engine):
    family = ck.Algebra.read(DATASETS / "T3.csv").subalgebras()
    assert family.frequencies() == frequencies(list(family), family.elements, {})


def test_whole_results_are_ints_and_probabilities_are_fractions(engine):
    assert [type(COVERS.weighted_count(w)) for w in ({}, {1: 0.5, 3: 1}, {2: 0.5})] == [int, Fraction, int]
    assert {type(x) for x in COVERS.frequencies({2: 2.0}).values()} == {int}
    assert type(COVERS.probability(1)) is Fraction
    assert ck.HornFormula([]).models().weighted_count({}) == ck.HornFormula([]).models().probability(0.5) == 1


def test_a_pair_also_weighs_the_absence_of_an_element(engine):
    pairs = {1: (2, 3), 2: (5, 0), 3: (0.5, -1)}
    worth = {x: prod(Fraction(pair[v not in x]) for v, pair in pairs.items()) for x in COVERS}
    assert COVERS.weighted_count(pairs) == sum(worth.values())
    assert COVERS.frequencies(pairs) == {v: sum(worth[x] for x in worth if v in x) for v in pairs}
    assert set(COVERS.sample(9, weights={1: (1, 0), 2: (0, 1)})) == {frozenset({1, 3})}


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: COVERS.probability(-0.1), "from 0 to 1 as a chance; found -0.1"),
        (lambda: COVERS.probability(float("nan")), "as a chance; found nan"),
        (lambda: COVERS.probability({1: 0.5, 2: 1.5, 3: 0}), 'chance of "2": .* found 1.5'),
        (lambda: COVERS.probability({1: 0.5}), "there is none for .*2.*3"),
        (lambda: COVERS.probability([0.5] * 3), "expected a number"),
        (lambda: COVERS.probability(10**5000), r"found 1.0*e\+5000"),
        (lambda: COVERS.best(pd.Series([2, 3], index=[1, 1])), 'weight of "1": it is given twice'),
        (lambda: COVERS.weighted_count({4: 1}), "4"),
        (lambda: COVERS.weighted_count([1, 2, 3]), "as a mapping"),
        (lambda: COVERS.frequencies({3: float("nan")}), 'weight of "3": expected a number'),
        (lambda: COVERS.best({3: float("inf")}), 'weight of "3": expected a number'),
        (lambda: COVERS.sample(weights={2: -1}), 'weight of "2": expected 0 or more'),
        (lambda: COVERS.sample(weights={1: 0, 2: 0}), "no member of positive weight"),
        (lambda: COVERS.up_to([{1: 3, 3: 1}]).weighted_count({1: 2}), "no one weight"),
        (lambda: COVERS.up_to([{1: 3, 3: 1}]).sample(weights={1: 2}), "no one weight"),
        (lambda: COVERS.plot(io.BytesIO(), of="shares"), "expected sizes or frequencies"),
        (lambda: COVERS.plot(io.BytesIO(), weights={1: 2}), "chart of frequencies"),
    ],
)
def test_an_error_names_its_cause(engine, ask, message):
    with pytest.raises(ck.InputError, match=message):
        ask()


def test_weights_may_come_from_pandas_and_numpy():
    third = Fraction(np.int64(2**62), np.int64(3))
    assert COVERS.weighted_count({1: third, 2: third}) == COVERS.weighted_count(
        dict.fromkeys([1, 2], Fraction(2**62, 3))
    )
    COVERS.plot(picture := io.BytesIO(), format="svg", of="frequencies", weights=pd.Series({1: 0.1, 2: 0.2}))
    assert b"weighted transversals" in picture.getvalue()


@pytest.mark.parametrize("loop", ["coprime_moduli", "residues"])
def test_long_arithmetic_obeys_the_time_limit(loop):
    given = {"coprime_moduli": (99, 1), "residues": ([(2, 1)], [3, 5])}
    with ck.settings(time_limit=0), pytest.raises(ck.LimitError):
        getattr(arithmetic, loop)(*given[loop])


def test_weighted_necklaces_follow_polya():
    """(f(t)^6 + f(t^2)^3 + 2 f(t^3)^2 + 2 f(t^6)) / 6, with f(t) = 1 + t."""
    necklaces, t = (
        ck.HornFormula(range(6)).models().up_to([{x: (x + 1) % 6 for x in range(6)}]),
        Fraction(2, 7),
    )
    total = ((1 + t) ** 6 + (1 + t**2) ** 3 + 2 * (1 + t**3) ** 2 + 2 * (1 + t**6)) / 6
    assert necklaces.weighted_count(dict.fromkeys(range(6), t)) == total


@pytest.mark.kernel
@pytest.mark.parametrize("bits", [40, 61, 62, 63, 64, 125, 128, 250, 1020, 4090, 5000])
@pytest.mark.parametrize("route", [None, "row-splitting"])
def test_the_last_bit_of_long_weights_decides(bits, route):
    """The weights differ only in their lowest bits, at the edges of each length that the kernel has."""
    pick = Random(bits)
    cases = [
        known for known in small_cases() if "classes" not in repr(known.family) and len(known.members) > 4
    ]
    if route:
        cases = [
            known for known in cases if f" {route}: " in known.family.explain("top").split("\nproblem")[1]
        ]
    for family, members, _ in pick.sample(cases, 12):
        weights = {x: pick.choice([-1, 1]) * 2**bits // 8 + pick.randint(-3, 3) for x in family.elements}
        worth = {member: sum(map(weights.get, member)) for member in members}
        ranked = sorted(worth.values(), reverse=True)
        with ck.settings(route=route):
            assert worth[family.best(weights)] == ranked[0]
            assert [worth[member] for member in family.top(4, weights)] == ranked[:4]
            heavy = family.all_best(weights, threshold=ranked[3])
            same(heavy, {member for member in members if worth[member] >= ranked[3]})
            assert heavy.count() == sum(weight >= ranked[3] for weight in ranked)


@pytest.mark.kernel
def test_floats_of_all_magnitudes_on_wide_families():
    pick = Random(1)
    for family, members, _ in wide_cases():
        weights = {x: pick.uniform(-1, 1) * pick.choice([1, 1, 1e-300, 1e300]) for x in family.elements}
        exact = {x: Fraction(str(weight)) * 10**330 for x, weight in weights.items()}
        whole = {x: int(weight) for x, weight in exact.items()}
        worth = {member: sum(map(whole.get, member)) for member in members}
        assert [worth[member] for member in family.top(9, weights)] == sorted(worth.values())[::-1][:9]
        plain = {x: pick.choice([0.5, -3, 1]) for x in family.elements}
        assert family.weighted_count(plain) == sum(products(members, plain).values())


def test_all_best_members_are_counted_without_a_list():
    half = ck.HornFormula(range(60)).models().where(size=30)
    assert half.all_best().count() == comb(60, 30)
    evens = {x: x % 2 for x in range(60)}
    assert half.all_best(evens, threshold=20).count() == sum(comb(30, k) ** 2 for k in range(20, 31))
    assert half.all_best(evens, threshold=29).frequencies()[1] == 1 + 29 * 30


def test_extremes_under_a_size_limit_are_counted_without_a_list(engine):
    assert ck.HornFormula(range(60)).models().where(max_size=30).maximal().count() == comb(60, 30)
    covers = ck.Hypergraph((2 * i, 2 * i + 1) for i in range(40)).transversals()
    assert covers.where(min_size=1).minimal().count() == 2**40


def test_differences_of_faces_and_intents_need_no_rules(monkeypatch):
    pick = Random(2)
    first, second = ([pick.sample(range(90), 40) for _ in range(25)] for _ in "ab")
    a, b, both = (
        ck.SimplicialComplex(x, vertices=range(90)).faces() for x in (first, second, first + second)
    )
    intents = ck.Context({g: pick.sample(range(30), 15) for g in range(60)}).intents()
    for family in (a, intents):
        monkeypatch.setattr(type(family._problem), "make_rules", None)
    assert (a - b).count() == both.count() - b.count() == a.count() - (a & b).count()
    assert (a - a.where(including=[3])).count() == a.where(excluding=[3]).count()
    same(intents - intents.where(including=[3], max_size=2), {x for x in intents if 3 not in x or len(x) > 2})


def test_the_weights_of_a_dimacs_file_are_kept_and_written():
    text = "c t wmc\np cnf 3 1\nc p weight 1 0.25 0\nc p weight -2 3/7 0\nc p weight 2 1e1 0\n1 2 0\n"
    with pytest.warns(ck.Note, match="line 3: .* 1 - w"):
        formula = ck.HornFormula.read(io.StringIO(text))
    assert formula.weights == {"1": (Fraction(1, 4), Fraction(3, 4)), "2": (10, Fraction(3, 7))}
    assert formula.models().weighted_count(formula.weights) == 2 * (10 + Fraction(1, 4) * Fraction(3, 7))
    formula.write(written := io.StringIO(), format="dimacs")
    assert ck.HornFormula.read(io.StringIO(written.getvalue())).weights == formula.weights
    with pytest.warns(ck.Note, match="only DIMACS holds"):
        formula.write(io.StringIO(), format="horn")
    assert ck.HornFormula(range(2)).weights is None


def test_weights_follow_a_projection():
    text = "p cnf 3 1\nc p show 2 3 0\nc p weight 3 2 0\nc p weight -3 5 0\n1 2 0\n"
    with pytest.warns(ck.Note, match="projects"):
        formula = ck.HornFormula.read(io.StringIO(text))
    assert set(formula.models()) == set(subsets("23"))
    assert (formula.weights, formula.models().weighted_count(formula.weights)) == ({"3": (2, 5)}, 14)
