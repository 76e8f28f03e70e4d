import random

import pandas as pd
import pytest
from helpers.context_families import CONTEXTS, made
from helpers.oracle import check_family, check_members, minimal, models, same, subsets
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck


@given(st.data(), CONTEXTS, st.integers(0, 3))
def test_concepts(engine, data, table, support):
    context, concepts = made(*table)
    frequent = {intent: extent for intent, extent in concepts.items() if len(extent) >= support}
    check_family(data, context.intents(min_support=support), set(frequent), faces=support > 0)
    check_members(context.extents(min_support=support), set(frequent.values()))
    same(context.concepts(min_support=support), [(extent, intent) for intent, extent in frequent.items()])


@pytest.mark.kernel
@given(CONTEXTS)
def test_bases(engine, table):
    context, concepts = made(*table)
    base, direct = context.canonical_base(), context.direct_base()
    assert models(base) == models(direct) == set(concepts)
    assert base.implications == direct.canonical_base().implications
    assert base.supports == [sum(premise <= row for row in table[0]) for premise, _ in base.implications]
    for x in subsets(context.attributes):
        assert x.union(*(b for a, b in direct.implications if a <= x)) == context.intent(context.extent(x))


@given(CONTEXTS)
def test_lattice(table):
    context, concepts = made(*table)
    lattice = context.lattice()
    covers = [(lower, upper) for upper in concepts for lower in minimal({x for x in concepts if upper < x})]
    same(((lower.intent, upper.intent) for lower, upper in lattice.covers()), covers)
    for a, b in zip(lattice, reversed(list(lattice)), strict=True):
        assert (lattice.meet(a, b).extent, lattice.join(a, b).intent) == (
            a.extent & b.extent,
            a.intent & b.intent,
        )
    assert [lattice.object_concept(g).intent for g in context.objects] == table[0]
    assert all(lattice.attribute_concept(m).extent == context.extent([m]) for m in context.attributes)
    reduced = context.reduced()
    assert reduced.intents().count() == context.clarified().intents().count() == len(concepts)
    assert len(reduced.attributes) == sum(sum(lower == x for lower, _ in covers) == 1 for x in concepts)
    assert len(reduced.objects) == sum(sum(upper == x for _, upper in covers) == 1 for x in concepts)


@pytest.mark.parametrize(
    ("height", "width", "density"), [(150, 20, 0.45), (70, 130, 0.08), (900, 400, 0.006), (18, 70, 0.5)]
)
def test_larger_contexts(height, width, density):
    pick = random.Random(height)
    context, concepts = made(
        [frozenset(m for m in range(width) if pick.random() < density) for _ in range(height)], width
    )
    with ck.settings(threads=4):
        same(context.intents(), concepts)
        assert context.intents(min_support="2%").count() == sum(
            50 * len(extent) >= height for extent in concepts.values()
        )
    if width <= 130:
        assert context.canonical_base().models().count() == len(concepts)


def test_astronomically_many_concepts():
    context = ck.Context({g: set(range(70)) - {g} for g in range(70)})
    assert context.intents().count() == 2**70
    assert len(context.canonical_base()) == 0


def test_ways_to_give_a_context():
    frame = pd.DataFrame({"b": [True, False], "a": [1, 1]}, ["y", "x"])
    pairs = [("y", "b"), ("y", "a"), ("x", "a")]
    for context in (
        ck.Context.from_frame(frame),
        ck.Context.from_pairs(pairs),
        ck.Context.from_array([[1, 1], [0, 1]], "yx", "ba"),
    ):
        assert context.to_frame().equals(frame.astype(bool))
    assert context.lattice().to_frame().to_dict("list") == {
        "extent": [("y", "x"), ("y",)],
        "intent": [("a",), ("b", "a")],
        "support": [2, 1],
    }


@pytest.mark.parametrize(
    ("scale", "values", "extents"),
    [
        ("nominal", ["red", "?", "blue", "red"], {"c=blue": {2}, "c=red": {0, 3}}),
        ("nominal:2", [1, 2, 3, None], {"c<=2": {0, 1}, "2<c": {2}}),
        ("ordinal", [10, 9, "NA", 9], {"c<=9": {1, 3}, "c<=10": {0, 1, 3}}),
        ("ordinal:low,high", ["high", "low", "", "low"], {"c<=low": {1, 3}, "c<=high": {0, 1, 3}}),
        ("interordinal:1.5", [1, 1.5, 2, 3], {"c<=1.5": {0, 1}, "c>=1.5": {1, 2, 3}}),
    ],
)
def test_scales(scale, values, extents):
    context = ck.Context.from_frame(pd.DataFrame({"c": values}), scale={"c": scale})
    assert [(m, context.extent([m])) for m in context.attributes] == list(extents.items())


@pytest.mark.parametrize("values", [[0, 1, 2], ["x", "y", ""], ["red", "blue", "red"]])
def test_many_values_are_never_read_as_marks(values):
    with pytest.raises(ck.InputError, match=r'column "c".*`scale='):
        ck.Context.from_frame(pd.DataFrame({"c": values}))
