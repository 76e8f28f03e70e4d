"""Rules, stability and the structure of a lattice, against their definitions."""

import csv
import io
import json
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from helpers.command import output, run
from helpers.context_families import CONTEXTS, extents_by_intent, made
from helpers.oracle import maximal, minimal, models, same, subsets
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck


def covers_among(intents):
    return [(lower, upper) for upper in intents for lower in minimal({x for x in intents if upper < x})]


@pytest.mark.kernel
@given(CONTEXTS, st.integers(0, 3), st.sampled_from([0, 0.5, "2/3", 0.8, 1]))
def test_association_rules(engine, table, least, confidence):
    context, concepts = made(*table)
    support = {x: sum(x <= row for row in table[0]) for x in subsets(context.attributes)}
    splits = {
        "all": [(whole, premise) for whole in support if support[whole] for premise in subsets(whole)[:-1]],
        "luxenburger": covers_among(concepts),
    }
    for basis, pairs in splits.items():
        expected = [
            (a, x - a, support[x], share, share * len(table[0]) / support[x - a])
            for x, a in pairs
            if support[x] >= max(least, 1)
            and (share := Fraction(support[x], support[a])) >= Fraction(str(confidence))
        ]
        rules = context.association_rules(min_support=least, min_confidence=confidence, basis=basis)
        found = [(r.premise, r.conclusion, r.support, r.confidence, r.lift) for r in rules]
        same(found, expected)
        assert rules.count() == len(expected)
        columns = ["antecedents", "consequents", "support", "confidence", "lift"]
        assert rules.to_frame()[columns].to_numpy().tolist() == [
            [a, b, both / len(table[0]), float(c), float(lift)] for a, b, both, c, lift in found
        ]


def test_thresholds_are_met_exactly():
    context = ck.Context({g: ["a", "b"] if g < 24 else ["a"] if g < 30 else [] for g in range(100)})
    kept = context.association_rules(min_support=0.24, min_confidence=0.8)
    assert [(rule.premise, rule.confidence) for rule in kept] == [({"a"}, Fraction(4, 5))]
    assert not list(context.association_rules(min_confidence="0.80000000000000000001"))


@pytest.mark.parametrize("basis", ["all", "luxenburger"])
def test_rules_are_written_up_to_a_limit(basis):
    pick = Random(1)
    context = ck.Context({g: pick.sample("abcdefghijkl", 8) for g in range(150)})
    rules = context.association_rules(min_support=15, min_confidence=0.5, basis=basis)
    with ck.settings(threads=3), pytest.warns(ck.Note, match="there are more rules"):
        rules.write(text := io.StringIO(), format="jsonl", limit=1000)
    for line, rule in zip(map(json.loads, text.getvalue().splitlines()), list(rules)[:1000], strict=True):
        assert (set(line["premise"]), set(line["conclusion"])) == (rule.premise, rule.conclusion)
        assert line["support"] == len(context.extent(rule.premise | rule.conclusion))
        assert Fraction(line["support"], line["premise_support"]) == rule.confidence


def test_what_makes_no_sense_is_refused(engine):
    context = ck.Context({g: range(30) for g in "xy"})
    for options in {"min_confidence": 80}, {"min_confidence": "high"}, {"basis": "some"}, {"min_lift": -1}:
        with pytest.raises(ck.InputError, match=f"`{next(iter(options))}`"):
            context.association_rules(**options)
    with ck.settings(time_limit=0.2), pytest.raises(ck.LimitError, match="time limit"):
        context.association_rules(basis="all").count()
    with pytest.raises(ck.InputError, match="also have 1, 2"):
        context.stability([0])
    with pytest.raises(ck.InputError, match="expected a concept"):
        context.lattice().lower_neighbours(ck.Concept(frozenset("x"), frozenset()))
    with pytest.raises(ck.InputError, match="need not be a lattice"):
        context.lattice(min_support=1).is_modular()


@given(CONTEXTS, st.integers(1, 4))
def test_the_frequent_part_of_the_canonical_base(engine, table, least):
    context, _ = made(*table)
    whole = context.canonical_base()
    frequent = [rule for rule, n in zip(whole.implications, whole.supports, strict=True) if n >= least]
    assert context.canonical_base(min_support=least).implications == frequent


@pytest.mark.kernel
@given(CONTEXTS, st.integers(1, 4))
def test_stability(engine, table, k):
    context, concepts = made(*table)
    known = {
        intent: Fraction(sum(context.intent(x) == intent for x in subsets(extent)), 2 ** len(extent))
        for intent, extent in concepts.items()
    }
    assert {intent: context.stability(intent) for intent in concepts} == known
    best = [(known[concept.intent], share) for concept, share in context.lattice().most_stable(k)]
    assert best == [(share, share) for share in sorted(known.values(), reverse=True)[:k]]


@pytest.mark.kernel
def test_each_set_of_objects_generates_one_concept():
    pick = Random(3)
    lattice = ck.Context({g: pick.sample(range(14), pick.randint(1, 8)) for g in range(300)}).lattice()
    with ck.settings(threads=3):
        frame = lattice.to_frame(stability=True)
    assert sum(x * 2**n for x, n in zip(frame.stability, frame.support.tolist(), strict=True)) == 2**300
    assert [share for _, share in lattice.most_stable(40)] == sorted(frame.stability, reverse=True)[:40]
    lattice.write(text := io.StringIO(), stability=True)
    assert sum(int(row["subsets"]) for row in csv.DictReader(io.StringIO(text.getvalue()))) == 2**300


@given(CONTEXTS)
def test_arrows(table):
    (context, _), rows = made(*table), table[0]
    columns = [context.extent([m]) for m in context.attributes]
    blanks = [(g, m) for g, m in product(context.objects, context.attributes) if m not in rows[g]]
    assert context.arrows() == (
        {(g, m) for g, m in blanks if all(g in other for other in columns if columns[m] < other)},
        {(g, m) for g, m in blanks if all(m in other for other in rows if rows[g] < other)},
    )


@pytest.mark.kernel
@given(CONTEXTS, st.integers(0, 2), st.integers(2, 7))
def test_neighbours_and_irreducibles(engine, table, least, most):
    context, concepts = made(*table)
    lattice, covers = context.lattice(min_support=least).where(max_size=most), covers_among(concepts)
    kept = {x for x in concepts if len(concepts[x]) >= least and len(x) <= most}
    lower = {x: {a for a, b in covers if b == x} for x in concepts}
    upper = {x: {b for a, b in covers if a == x} for x in concepts}
    same(((a.intent, b.intent) for a, b in lattice.covers()), filter(kept.issuperset, covers))
    for concept in lattice:
        same(lattice.lower_neighbours(concept), ((concepts[x], x) for x in lower[concept.intent] & kept))
        same(lattice.upper_neighbours(concept), ((concepts[x], x) for x in upper[concept.intent] & kept))
    same((x.intent for x in lattice.join_irreducibles()), (x for x in kept if len(lower[x]) == 1))
    same((x.intent for x in lattice.meet_irreducibles()), (x for x in kept if len(upper[x]) == 1))
    aoc = kept & {*table[0], *(lattice.attribute_concept(m).intent for m in context.attributes)}
    poset = lattice.aoc_poset()
    same((x.intent for x in poset), aoc)
    same(((a.intent, b.intent) for a, b in poset.covers()), covers_among(aoc))
    for concept in poset:
        same(
            (x.intent for x in poset.lower_neighbours(concept)),
            minimal({x for x in aoc if concept.intent < x}),
        )
        same(
            (x.intent for x in poset.upper_neighbours(concept)),
            maximal({x for x in aoc if concept.intent > x}),
        )


def test_distributive_and_modular_laws():
    pick, verdicts = Random(4), set()
    for _ in range(300):
        rows = [frozenset(pick.sample(range(5), pick.randint(0, 4))) for _ in range(pick.randint(0, 6))]
        intents = extents_by_intent(rows, range(5))
        join = {
            (a, b): min((x for x in intents if a | b <= x), key=len) for a, b in product(intents, repeat=2)
        }
        failures = [(a, c) for a, b, c in product(intents, repeat=3) if a & join[b, c] != join[a & b, a & c]]
        lattice = ck.Context(dict(enumerate(rows)), range(5)).lattice()
        verdict = lattice.is_distributive(), lattice.is_modular()
        assert verdict == (not failures, not any(c <= a for a, c in failures))
        verdicts.add(verdict)
    assert len(verdicts) == 3


@pytest.mark.parametrize(("without_origin", "modular"), [(False, True), (True, False)])
def test_projective_geometries_are_modular_and_affine_ones_not(without_origin, modular):
    points = [x for x in range(1, 32) if x & 1 or not without_origin]
    context = ck.Context({x: [y for y in range(1, 32) if (x & y).bit_count() % 2 == 0] for x in points})
    for side in context, context.transposed():
        assert (side.lattice().is_modular(), side.lattice().is_distributive()) == (modular, False)


@given(CONTEXTS)
def test_generators_and_the_d_basis(table):
    context, concepts = made(*table)
    closure = {x: min((y for y in concepts if x <= y), key=len) for x in subsets(context.attributes)}
    for intent in concepts:
        same(context.minimal_generators(intent), minimal({x for x in closure if closure[x] == intent}))
    basis = context.d_basis()
    assert models(basis) == set(concepts)
    for x in closure:
        grown = set(x)
        for premise, conclusion in basis.implications:
            grown |= conclusion if premise <= grown else set()
        assert grown == closure[x]


@given(CONTEXTS)
def test_the_d_basis_holds_the_minimal_covers(table):
    context = made(*table)[0].reduced()
    closure = {x: context.intent(context.extent(x)) for x in subsets(context.attributes)}
    below = {x: frozenset().union(*(closure[frozenset([m])] for m in x)) for x in closure}
    covers = {m: [x for x in closure if m in closure[x] - below[x]] for m in context.attributes}
    same(
        ((x, m) for x, implied in context.d_basis().implications if len(x) > 1 for m in implied),
        ((x, m) for m in covers for x in covers[m] if all(x <= y for y in covers[m] if y <= below[x])),
    )


def test_the_command():
    assert output("context generators numbers.cxt composite odd").splitlines() == ["composite odd"]
    assert json.loads(output("context structure numbers.cxt --json"))["modular"] is False
    best = output("context concepts numbers.cxt --min-support 1 --most-stable 1 --format jsonl")
    assert json.loads(best)["intent"] == []
    assert (
        "--min-confidence" in run("context", "rules", "numbers.cxt", "--min-confidence", 2, status=2).stderr
    )
