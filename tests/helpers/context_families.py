"""Makers of families from contexts, as in families.py: wide ones, icebergs, and their maximal members."""

from hypothesis import strategies as st

import closurekit as ck
from helpers.families import Known, some_sets
from helpers.oracle import maximal, some, subsets


def extents_by_intent(rows, attributes):
    """By brute force: the intents are the intersections of rows."""
    intents = {frozenset(attributes)}
    for row in rows:
        intents |= {intent & row for intent in intents}
    return {intent: frozenset(g for g, row in enumerate(rows) if intent <= row) for intent in intents}


CONTEXTS = st.integers(0, 7).flatmap(
    lambda width: st.tuples(st.lists(some(range(width), 7), max_size=8), st.just(width))
)


def made(rows, width):
    """The context, and each intent with its extent."""
    return ck.Context(dict(enumerate(rows)), range(width)), extents_by_intent(rows, range(width))


def iceberg(rows, labels, support):
    members = {x for x, extent in extents_by_intent(rows, labels).items() if len(extent) >= support}
    return Known(ck.Context(dict(enumerate(rows)), labels).intents(min_support=support), members, support > 0)


def wide_intents(pick, labels):
    return iceberg(some_sets(pick, labels, len(labels) - 1, (1, 6)), labels, pick.choice([0, 1, 2]))


def frequent_intents(pick, labels):
    return iceberg(some_sets(pick, labels, 14, (1, 5)), labels, pick.randint(2, 4))


def maximal_itemsets(pick, labels):
    family, members, _ = frequent_intents(pick, labels)
    return Known(family.maximal(), maximal(members), True)


def frequent_sets(pick, labels):
    rows, support = some_sets(pick, labels, 14, (1, 5)), pick.randint(2, 4)
    members = {x for x in subsets(labels) if sum(x <= row for row in rows) >= support}
    return Known(ck.Context(dict(enumerate(rows)), labels).frequent_sets(min_support=support), members, True)


def free_sets(pick, labels):
    rows, least = some_sets(pick, labels, 14, (1, 5)), pick.randint(0, 3)
    support = {x: sum(x <= row for row in rows) for x in subsets(labels)}
    members = {x for x, n in support.items() if n >= least and all(support[x - {m}] > n for m in x)}
    return Known(ck.Context(dict(enumerate(rows)), labels).free_sets(min_support=least), members, True)


MAKERS = [frequent_sets, free_sets, wide_intents, frequent_intents, maximal_itemsets]
