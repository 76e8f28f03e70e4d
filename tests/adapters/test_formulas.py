"""Both engines against brute force, on formulas."""

from collections import Counter
from unittest.mock import patch

import pytest
from helpers.oracle import check_family, filtered, formulas, minimal, models, some, subsets
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck
from closurekit.engine.reference import search


@given(st.data(), formulas())
def test_horn_formulas(engine, data, formula):
    check_family(data, formula.models(), models(formula))


@given(st.data(), formulas(horn=False))
def test_general_clauses(engine, data, formula):
    check_family(data, formula.models(), models(formula))
    assert formula.is_satisfiable() == bool(models(formula))


@given(formulas())
def test_no_row_is_ever_deleted(formula):
    passed = []
    passes = search.Feasibility.passes

    def spy(self, row, pending):
        passed.extend([row.cells()] * (verdict := passes(self, row, pending)))
        return verdict

    with patch.object(search.Feasibility, "passes", spy), ck.settings(engine="reference", route="horn-n"):
        formula.models().count()
    members = models(formula)
    assert bool(passed) == bool(members)
    assert all(any(map(row.holds, members)) for row in passed)


@given(st.data(), formulas())
def test_closure(engine, data, formula):
    start = data.draw(some(formula.elements))
    assert {formula.closure(start)} == (minimal({x for x in models(formula) if start <= x}) or {None})


@given(st.data(), formulas(horn=False, widths=[4]), formulas(horn=False, widths=[4]))
def test_consequence_and_equivalence(engine, data, formula, other):
    premise, conclusion = data.draw(some(range(4))), data.draw(some(range(4)))
    assert formula.implies(premise, conclusion) == all(
        conclusion <= x for x in models(formula) if premise <= x
    )
    assert formula.implies(premise) == (not any(premise <= x for x in models(formula)))
    assert formula.is_equivalent(other) == (models(formula) == models(other))


@given(formulas(widths=range(7)))
def test_canonical_base_has_the_pseudo_closed_premises(engine, formula):
    members, pseudo = models(formula), {}
    for x in subsets(formula.elements):
        if x not in members and all(
            closed is not None and closed <= x for p, closed in pseudo.items() if p < x
        ):
            pseudo[x] = next(iter(minimal({y for y in members if x <= y})), None)
    base = formula.canonical_base()
    assert {a: a | b for a, b in base.implications} | dict.fromkeys(base.negative_clauses) == pseudo
    assert base.is_equivalent(formula)


@given(st.data(), st.lists(formulas(horn=False, widths=[5]), min_size=2, max_size=3))
def test_unions(engine, data, parts):
    families, members = zip(*(filtered(data, part.models(), models(part)) for part in parts), strict=True)
    check_family(data, families[0].union(*families[1:]), set().union(*members))


@given(st.data(), st.lists(st.tuples(some(range(6)), some(range(6))), max_size=5))
def test_dnf(engine, data, terms):
    members = {
        x for x in subsets(range(6)) if any(present <= x and not absent & x for present, absent in terms)
    }
    check_family(data, ck.HornFormula.from_dnf(range(6), terms).models(), members)


def test_union_in_another_order_of_elements():
    first, second = ck.HornFormula("ab", [], [["a"]]), ck.HornFormula("ba", [([], ["a", "b"])])
    assert set(first.models() | second.models()) == {frozenset(), frozenset("b"), frozenset("ab")}
    with pytest.raises(ck.InputError, match="same ground set"):
        first.models() | ck.HornFormula("abc").models()


@pytest.mark.parametrize("filters", [{}, {"size": 3}, {"min_size": 2, "max_size": 4, "excluding": [2]}])
def test_samples_are_uniform(engine, filters):
    formula = ck.HornFormula(range(6), [({0, 1, 2}, {4, 5}), ({2, 3, 4}, {5})], [{0, 2, 5}, {1, 3}])
    family = formula.models().where(**filters)
    members = set(family)
    seen = Counter(family.sample(200 * len(members), seed=3))
    assert set(seen) == members
    degrees = len(members) - 1
    assert sum((times - 200) ** 2 / 200 for times in seen.values()) < degrees + 5 * (2 * degrees) ** 0.5
    assert family.sample(9, seed=4) == family.sample(9, seed=4) != family.sample(9, seed=5)


def test_weights_are_exact(engine):
    family = ck.HornFormula("abc", [], [["a", "c"], ["b", "c"]]).models()
    assert set(family.all_best({"a": 0.1, "b": 0.2, "c": 0.3})) == {frozenset("ab"), frozenset("c")}
    assert family.best({"a": 10**30, "b": 1, "c": 10**30 + 2}) == {"c"}


def test_what_only_horn_formulas_have():
    formula = ck.HornFormula("abc", disjunctions=[(["a"], ["b", "c"])])
    for ask in (lambda: formula.closure(["a"]), formula.canonical_base):
        with pytest.raises(ck.InputError, match="only Horn"):
            ask()


def test_unions_and_wide_formulas_are_not_listed():
    path = ck.Hypergraph([[x, x + 1] for x in range(59)]).independent_sets()
    union = ck.HornFormula(range(60), [([x], [x + 1]) for x in range(59)]).models() | path
    assert union.best() == set(range(60))
    assert next(iter(union.maximal())) == set(range(1, 60))
    assert len(ck.Hypergraph([[x, x + 1] for x in range(1499)]).independent_sets().best()) == 750


@given(st.data(), formulas(widths=[4]))
def test_unions_of_families_without_rules(data, formula):
    members = models(formula)
    context = ck.Context({"g": [0, 1], "h": [1, 2]}, range(4)).intents(min_support=1)
    expected = minimal(members) | {frozenset({1}), frozenset({0, 1}), frozenset({1, 2})}
    check_family(data, formula.models().minimal() | context, expected)
