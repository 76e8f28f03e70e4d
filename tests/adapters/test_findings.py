"""Free sets, rules without redundancy and their measures, against their definitions."""

import math
import warnings
from fractions import Fraction
from math import comb
from random import Random

import pytest
from helpers.command import output, run
from helpers.oracle import subsets
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import fisher_exact

import closurekit as ck

WIDTH = 6
ITEMS = st.frozensets(st.integers(0, WIDTH - 1))
BASKETS = st.lists(ITEMS, max_size=12)
MEASURES = ["lift", "confidence", "support", "leverage", "conviction", "p_value"]


def context_of(rows, width=WIDTH):
    return ck.Context(dict(enumerate(rows)), range(width))


def supports_in(rows, width=WIDTH):
    return {x: sum(x <= row for row in rows) for x in map(frozenset, subsets(range(width)))}


def improving(support, least):
    """The rules whose confidence no smaller premise reaches."""
    found = {}
    for both in (x for x in support if len(x) > 1 and support[x] >= least):
        for m in both:
            *smaller, own = (
                Fraction(support[x | {m}], support[x])
                for x in sorted(map(frozenset, subsets(both - {m})), key=len)
            )
            if own > max(smaller):
                found[both - {m}, frozenset([m])] = support[both]
    return found


def listed(rules):
    found = [((rule.premise, rule.conclusion), rule.support) for rule in rules]
    assert len(dict(found)) == len(found)
    return dict(found)


def tail(objects, both, premise, conclusion):
    ways = (comb(conclusion, k) * comb(objects - conclusion, premise - k) for k in range(both, premise + 1))
    return Fraction(sum(ways), comb(objects, premise))


def rule_with(objects, both, premise, conclusion):
    rows = [["a", "b"]] * both + [["a"]] * (premise - both) + [["b"]] * (conclusion - both)
    context = ck.Context.from_baskets(rows + [[]] * (objects - len(rows)))
    [rule] = context.association_rules(basis="all", premise=["a"], conclusion=["b"], min_size=2)
    return rule


@given(rows=BASKETS, least=st.integers(1, 3), premise=ITEMS, conclusion=ITEMS, data=st.data())
def test_rules_without_redundancy(engine, rows, least, premise, conclusion, data):
    context, support = context_of(rows), supports_in(rows)
    expected = improving(support, least)
    assert listed(context.association_rules(basis="non-redundant", min_support=least)) == expected

    confidence = data.draw(st.fractions(0, 1, max_denominator=5))
    lift = data.draw(st.sampled_from([0, 1, Fraction(3, 2), 2]))
    smallest, largest = sorted(data.draw(st.tuples(st.integers(1, WIDTH), st.integers(1, WIDTH))))
    premise = frozenset(range(WIDTH)) - premise
    chosen = context.association_rules(
        basis="non-redundant",
        min_support=least,
        min_confidence=confidence,
        min_lift=lift,
        premise=premise,
        conclusion=conclusion,
        min_size=smallest,
        max_size=largest,
    )
    assert listed(chosen) == {
        (left, right): both
        for (left, right), both in expected.items()
        if left <= premise and right <= conclusion and smallest <= len(left) + 1 <= largest
        if both >= confidence * support[left] and both * len(rows) >= lift * support[left] * support[right]
    }


@pytest.mark.kernel
@pytest.mark.parametrize("height", [63, 65, 700, 5000])
def test_many_objects_of_uneven_density(height):
    pick, width = Random(height), 9
    rows = [{m for m in range(width - 2) if pick.random() < 0.9 / (1 + m * m / 4)} for _ in range(height)]
    rows = [row | ({7} if {0, 1} <= row else set()) | ({8} if 2 in row else set()) for row in rows]
    context, support = context_of(rows, width), supports_in(rows, width)
    assert listed(context.association_rules(basis="non-redundant", min_support=2)) == improving(support, 2)
    free = {x for x, n in support.items() if n >= 2 and all(support[x - {m}] > n for m in x)}
    assert set(context.free_sets(min_support=2)) == free
    assert context.free_sets(min_support=2).count() == len(free)


@given(BASKETS)
def test_the_measures(rows):
    support, objects = supports_in(rows), len(rows)
    for rule in context_of(rows).association_rules(basis="all", max_size=3):
        left, right = (Fraction(support[side], objects) for side in (rule.premise, rule.conclusion))
        assert rule.leverage == Fraction(rule.support, objects) - left * right
        assert rule.conviction == ((1 - right) / (1 - rule.confidence) if rule.confidence < 1 else math.inf)
        exact = tail(objects, rule.support, support[rule.premise], support[rule.conclusion])
        assert rule.p_value == pytest.approx(exact, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    "counts", [(418, 34, 34, 161), (3000, 700, 1000, 1500), (3000, 480, 1000, 1500), (90000, 5, 40, 300)]
)
def test_p_values_of_large_tables(counts):
    objects, both, premise, conclusion = counts
    table = [[both, premise - both], [conclusion - both, objects - premise - conclusion + both]]
    for expected in tail(*counts), fisher_exact(table, alternative="greater").pvalue:
        assert rule_with(*counts).p_value == pytest.approx(expected, rel=1e-8, abs=0)


def test_p_values_below_all_floats_keep_their_order():
    rows = [["a", "b"]] * 2000 + [["c", "d"]] * 1500 + [[]] * 2000
    best = list(ck.Context.from_baskets(rows).association_rules(basis="non-redundant").top(4, "p_value"))
    assert [(rule.support, rule.p_value) for rule in best] == [(2000, 0), (2000, 0), (1500, 0), (1500, 0)]


@pytest.mark.parametrize("basis", ["luxenburger", "non-redundant", "all"])
@given(rows=BASKETS, by=st.sampled_from(MEASURES), count=st.integers(0, 6), in_rounds=st.booleans())
def test_the_best_rules(basis, rows, by, count, in_rounds):
    def value(rule):
        return -round(math.log(rule.p_value), 9) if by == "p_value" else getattr(rule, by)

    rules = context_of(rows).association_rules(basis=basis)
    with warnings.catch_warnings(), pytest.MonkeyPatch.context() as patch:
        warnings.simplefilter("ignore")
        patch.setattr(
            "closurekit.engine.contexts.best_rules.first_result", lambda ways: ways[in_rounds].run()
        )
        best = list(rules.top(count, by))
    assert list(map(value, best)) == sorted(map(value, rules), reverse=True)[:count]
    assert listed(best).items() <= listed(rules).items()


def test_a_condition_that_holds_for_all_pads_no_rule():
    rows = [["ill", "old", "adult"]] * 3 + [["old", "adult"], ["adult"], ["adult"]]
    rules = ck.Context.from_baskets(rows).association_rules(basis="non-redundant", conclusion=["ill"])
    assert [rule.premise for rule in rules.top(10)] == [{"old"}]


def test_the_default_basis_says_that_it_hides_rules():
    for option in "--top 2", "--conclusion prime":
        line = f"context rules numbers.cxt {option}".split()
        assert "--basis non-redundant" in run(*line).stderr
        assert not run(*line, "--basis", "non-redundant").stderr
    assert not run("context", "rules", "numbers.cxt").stderr


def test_the_measure_of_the_best_rules_is_shown():
    line = "context rules numbers.cxt --basis non-redundant --conclusion odd --top 1 --by leverage"
    assert output(line).splitlines()[0].endswith(",leverage")
    assert output(line, "--show", "support,leverage,conviction") == "support,leverage,conviction\n3,0.1,2.0\n"


def test_logarithmic_stability_tells_large_concepts_apart():
    context = ck.Context.from_baskets([["a", "b"]] * 3000 + [["a"]] * 2000 + [["b"]] * 1500)
    table = context.lattice().table("intent", "log_stability")
    found = dict(zip(table["intent"], table["log_stability"], strict=True))
    assert found == pytest.approx(
        {frozenset(): 1500, frozenset("a"): 2000, frozenset("b"): 1500, frozenset("ab"): math.inf}
    )


def test_a_small_lattice_of_many_objects_shows_as_its_diagram():
    context = ck.Context.from_baskets([[f"a{g % 3}", f"b{g % 4}"] for g in range(2000)])
    assert context.lattice()._repr_svg_().count("<circle") == 21
