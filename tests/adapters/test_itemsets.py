"""Baskets, frequent sets, restricted rules and the choice of columns, against their definitions."""

import io
import json
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import comb
from random import Random
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from helpers.command import DATASETS, output, run
from helpers.context_families import CONTEXTS, made
from helpers.oracle import by_size, check_family, minimal, same, subsets
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck
from closurekit.engine import tuning


def rows_of(context):
    return {name: context.intent([name]) for name in context.objects}


def baskets(seed, height, width, density):
    pick = Random(seed)
    chances = [density * (0.5 + pick.random()) for _ in range(width)]
    return [frozenset(m for m in range(width) if pick.random() < chances[m]) for _ in range(height)]


def apriori(rows, least):
    """Each frequent set with its support, level by level."""
    found, level = {}, {frozenset(): rows}
    while level:
        found |= {x: len(holders) for x, holders in level.items()}
        further = {}
        for x, holders in level.items():
            counts = Counter(m for row in holders for m in row if m > max(x, default=-1))
            further |= {x | {m}: [r for r in holders if m in r] for m, n in counts.items() if n >= least}
        level = further
    return found


@pytest.mark.kernel
@given(CONTEXTS, st.integers(0, 4), st.data())
def test_frequent_sets(engine, table, least, data):
    context, _ = made(*table)
    support = {x: sum(x <= row for row in table[0]) for x in subsets(context.attributes)}
    family, members = context.frequent_sets(min_support=least), {x for x in support if support[x] >= least}
    check_family(data, family, members, faces=True)
    same(context.supports(family).itertuples(index=False, name=None), [(x, support[x]) for x in members])
    assert context.supports(list(support))["support"].tolist() == list(support.values())
    same(ck.HornFormula.from_family(family).negative_clauses, minimal(support.keys() - members))


@pytest.mark.kernel
@pytest.mark.parametrize("route", ["eclat", "conditional-caching"])
@pytest.mark.parametrize("shape", [(300, 24, 0.6, 60), (200, 90, 0.12, 3), (9, 21, 0.7, 3)])
def test_frequent_sets_beyond_one_table(route, shape):
    *size, least = shape
    rows = baskets(1, *size)
    context, expected = ck.Context(dict(enumerate(rows)), range(size[1])), apriori(rows, least)
    family = context.frequent_sets(min_support=least)
    assert dict(context.supports(family).itertuples(index=False)) == expected
    with ck.settings(route=route):
        assert family.count_by_size() == by_size(expected, size[1])
        some = family.where(including=[3], excluding=[5], min_size=2, max_size=4)
        members = {x for x in expected if 3 in x and 5 not in x and 2 <= len(x) <= 4}
        assert some.frequencies() == {m: sum(m in x for x in members) for m in range(size[1])}
        assert set(some.sample(50, seed=1)) <= members


def test_frequent_sets_are_counted_without_a_list():
    """Each basket lacks one item, so a set of k items has the support 80 - k."""
    context = ck.Context.from_baskets({*range(80)} - {m} for m in range(80))
    family = context.frequent_sets(min_support=40)
    assert family.count_by_size() == [comb(80, k) * (k <= 40) for k in range(81)]
    assert all(25 < len(x) <= 40 for x in family.sample(20, seed=1))


def restrictions(pick, width):
    options = {
        "min_support": pick.randint(1, 4),
        "min_confidence": pick.choice([0, Fraction(1, 2), Fraction(2, 3), Fraction(66667, 100000)]),
        "min_lift": pick.choice([0, 1, Fraction(6, 5), 2]),
        "min_size": pick.randint(0, 3),
        "max_size": pick.randint(0, 5),
        "max_conclusion": pick.randint(1, 2),
        "premise": pick.sample(range(width), pick.randint(0, width)),
        "conclusion": pick.sample(range(width), pick.randint(0, 3)),
    }
    return {name: value for name, value in options.items() if pick.random() < 0.4}


def passes(
    rule, min_support=1, min_confidence=0, min_lift=0, min_size=1, max_size=99, max_conclusion=99, **lists
):
    return (
        rule.support >= min_support
        and rule.confidence >= min_confidence
        and rule.lift >= min_lift
        and min_size <= len(rule.premise | rule.conclusion) <= max_size
        and len(rule.conclusion) <= max_conclusion
        and all(getattr(rule, side) <= set(labels) for side, labels in lists.items())
    )


@pytest.mark.kernel
@pytest.mark.parametrize(("basis", "few"), [("all", 8), ("luxenburger", 8), ("luxenburger", 0)])
def test_restricted_and_best_rules_are_a_part_of_all(engine, basis, few):
    for seed in range(40):
        pick = Random(seed)
        context = ck.Context(dict(enumerate(baskets(seed, pick.randint(1, 30), 6, 0.6))), range(6))
        options = restrictions(pick, 6)
        expected = [rule for rule in context.association_rules(basis=basis) if passes(rule, **options)]
        with patch.object(tuning, "FEW_CONCLUSIONS", few):
            rules = context.association_rules(basis=basis, **options)
            same(rules, expected)
            by, k = pick.choice(["lift", "confidence", "support"]), pick.randint(0, 9)
            best = list(rules.top(k, by))
        ranks = sorted(((getattr(rule, by), rule.support) for rule in expected), reverse=True)
        assert [(getattr(rule, by), rule.support) for rule in best] == ranks[:k]
        assert len(set(best)) == len(best) and set(best) <= set(expected)


@pytest.mark.parametrize("basis", ["all", "luxenburger"])
def test_a_conclusion_steers_the_search(basis):
    """The common items have 2^60 closed sets, and none of them meets the rare one."""
    common = [{*range(60)} - {m} for m in range(60)] * 2
    context = ck.Context.from_baskets([*common, *[["jam", "tea"]] * 2, ["jam"]])
    with ck.settings(time_limit=60):
        rules = context.association_rules(basis=basis, min_support=2, min_size=2, conclusion=["tea"])
        assert [(rule.premise, rule.confidence) for rule in rules] == [({"jam"}, Fraction(2, 3))]
        best = context.association_rules(basis=basis, min_support=2, max_size=2).top(3, "support")
        assert [rule.support for rule in best] == [118] * 3


def test_baskets_from_python():
    expected = {0: {"jam", "tea"}, 1: set(), 2: {"tea"}}
    lists = [["jam", "tea", "jam"], [], ["tea", None]]
    for given_baskets in lists, map(tuple, lists), pd.Series(lists), pd.Series(map(np.array, lists)):
        assert rows_of(ck.Context.from_baskets(given_baskets)) == expected
    with pytest.warns(ck.Note, match=r"Ann \(2\)"):
        assert ck.Context.from_baskets(pd.Series(lists, ["Ann", "Bo", "Ann"])).objects[2] == "Ann (2)"
    for bad in ["jam,tea"], [["jam"], float("nan")], [[["jam"]]], pd.DataFrame([[1]]), 3:
        with pytest.raises(ck.InputError, match="expected"):
            ck.Context.from_baskets(bad)


def test_sparse_data_stays_sparse():
    """As a dense matrix it would have 10^10 cells."""
    height, width = 2_000_000, 5_000
    cells = [(0, 4), (70_000, 4), (70_000, 2), (height - 1, width - 1)]
    matrix = scipy.sparse.coo_array(([1] * 4, tuple(zip(*cells, strict=True))), (height, width))
    for context in (
        ck.Context.from_array(matrix),
        ck.Context.from_frame(pd.DataFrame.sparse.from_spmatrix(matrix)),
    ):
        assert [(g, m) for g in (0, 1, 70_000, height - 1) for m in sorted(context.intent([g]))] == sorted(
            cells
        )
    with pytest.raises(ck.InputError, match='found "2"'):
        ck.Context.from_array(scipy.sparse.coo_array(([1, 1], ([0, 0], [1, 1]))))
    full = pd.DataFrame({"a": pd.arrays.SparseArray([True, False], fill_value=True), "b": [0.0, 1.0]})
    assert rows_of(ck.Context.from_frame(full)) == {0: {"a"}, 1: {"b"}}


ZOO = "legs,name,eggs,fins\n4,frog,1,0\n0,carp,1,1\n4,frog,1,0\n2,girl,0,0\n"
SALES = "customer,date,item,price\nAnn,1 May,jam,3\nAnn,2 May,tea,2\nAnn,1 May,tea,2\nBo,1 May,jam,3\n"


def from_both(text, **options):
    return ck.Context.read(io.StringIO(text), **options), ck.Context.from_frame(
        pd.read_csv(io.StringIO(text)), **options
    )


def test_columns_are_chosen_in_one_way():
    expected = {"frog": {"eggs"}, "carp": {"eggs", "fins"}, "frog (2)": {"eggs"}, "girl": set()}
    for options in {"drop": "legs"}, {"keep": "fins,eggs"}, {"keep": ["eggs", "fins"]}:
        with pytest.warns(ck.Note):
            assert [rows_of(x) for x in from_both(ZOO, objects="name", **options)] == [expected] * 2
            assert ck.ClosureSystem.read(io.StringIO(ZOO), objects="name", **options).elements == (
                "eggs",
                "fins",
            )
            frame = pd.read_csv(io.StringIO(ZOO))
            assert ck.ClosureSystem.from_table(frame, objects="name", **options).elements == ("eggs", "fins")
    assert ck.Context.read(io.StringIO(ZOO), drop="legs,name").objects == ("1", "2", "3", "4")
    with pytest.raises(ck.InputError, match='nearest: "legs"'):
        from_both(ZOO, objects="name", drop="leg")
    with pytest.warns(ck.Note, match=r"frog \(2\)"):
        assert len(ck.Context.read(io.StringIO("name,eggs\nfrog,1\nfrog,1\ngirl,0\n")).objects) == 3


def test_a_basket_may_be_keyed_by_two_columns():
    read, framed = from_both(SALES, objects=["customer", "date"], keep="item")
    assert rows_of(read) == {"Ann, 1 May": {"jam", "tea"}, "Ann, 2 May": {"tea"}, "Bo, 1 May": {"jam"}}
    assert rows_of(framed) == {tuple(name.split(", ")): row for name, row in rows_of(read).items()}
    assert rows_of(ck.Context.read(io.StringIO(SALES), columns="customer,date,item")) == rows_of(read)
    with pytest.raises(ck.InputError, match=r"found date, item, price\. Name it with `keep`"):
        ck.Context.read(io.StringIO(SALES), objects="customer")


@pytest.mark.parametrize("seed", range(5))
def test_bins_have_equal_frequencies(seed):
    pick = Random(seed)
    values, bins = [x / 8 for x in pick.sample(range(-999, 999), 60)], pick.randint(1, 6)
    for context in from_both(
        "n,x,c\n" + "".join(f"{i},{x},red\n" for i, x in enumerate(values)), objects="n", scale=f"bins:{bins}"
    ):
        *intervals, word = context.attributes
        held = [sorted(values[int(g)] for g in context.extent([m])) for m in intervals]
        assert (held, word) == (np.reshape(sorted(values), (bins, -1)).tolist(), "c=red")


def test_equal_values_stay_in_one_bin():
    context = ck.Context.from_frame(pd.DataFrame({"x": [0] * 7 + [1, 2, None]}), scale="bins:3")
    assert {m: len(context.extent([m])) for m in context.attributes} == {"x<=0.0": 7, "0.0<x": 2}


def test_too_many_cells_name_their_columns():
    frame = pd.DataFrame({"id": range(11_000), "day": np.arange(11_000) % 7})
    with pytest.raises(ck.InputError, match=r'at fault: "id" \(11,000 attributes\)\. '):
        ck.Context.from_frame(frame, scale="nominal")


def test_the_command():
    context = ck.Context.read(DATASETS / "numbers.cxt")
    for verb in "list", "maximal", "sample -n 3", "best --top 2":
        lines = output(
            f"context {verb} numbers.cxt --of frequent-sets --min-support 2 --supports --format jsonl"
        )
        found = [json.loads(line) for line in lines.splitlines()]
        assert found and all(line["support"] == len(context.extent(line["itemset"])) >= 2 for line in found)
    assert output("context concepts numbers.cxt --min-support 6 --no-extents") == 'intent,support\n"{}",10\n'
    best = output("context rules numbers.cxt --basis all --conclusion prime --min-support 2 --top 1")
    assert best.splitlines()[1].startswith("odd,prime,3,0.6,1.5")
    assert "size" in run("context", "list", "numbers.cxt", "--of", "extents", "--supports", status=2).stderr


@pytest.mark.parametrize("precision", [float, np.float64, np.float32])
def test_a_threshold_that_was_computed_is_met(precision):
    for total in range(2, 40):
        for part in range(1, total, 3):
            shop = ck.Context.from_baskets([["a", "b"]] * part + [["a"]] * (total - part) + [["c"]])
            pair = shop.frequent_sets(min_support=precision(part / (total + 1))).where(size=2)
            rules = shop.association_rules(
                basis="all",
                premise=["a"],
                conclusion=["b"],
                min_confidence=precision(part / total),
                min_lift=precision((total + 1) / total),
            )
            assert (pair.count(), rules.count()) == (1, 1), (part, total)


@pytest.mark.kernel
def test_frequent_sets_of_a_few_long_baskets():
    """By inclusion and exclusion over the groups of baskets that hold a set."""
    pick = Random(5)
    baskets = [{x for x in range(300) if pick.random() < 0.6} for _ in range(9)]
    groups = (group for size in range(2, 10) for group in combinations(baskets, size))
    right = sum((-1) ** len(x) * (len(x) - 1) * 2 ** len(set.intersection(*x)) for x in groups)
    assert ck.Context.from_baskets(baskets).frequent_sets(min_support=2).count() == right
