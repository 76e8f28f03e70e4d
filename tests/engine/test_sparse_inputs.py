"""Large sparse inputs with a small hard core: hierarchies, fault trees, sparse graphs and baskets."""

import itertools as it
from collections import Counter
from fractions import Fraction
from math import comb, prod
from random import Random

import networkx as nx
import pytest
from helpers.medium_formulas import masks_of_models, random_formula
from helpers.oracle import by_size, maximal, minimal, same
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck
from closurekit.engine.formulas.transversals import antichain

pytestmark = pytest.mark.kernel


def members_of(formula):
    width = len(formula.elements)
    return {frozenset(x for x in range(width) if mask >> x & 1) for mask in masks_of_models(formula).tolist()}


def with_long_clauses(seed, width):
    pick, short = Random(seed), random_formula(seed, width, width + seed % 7, general=seed % 2)
    drawn = ((pick.sample(range(width), pick.randint(4, 12)), pick.randint(0, 4)) for _ in range(5))
    long = [(elements[cut:], elements[:cut]) for elements, cut in drawn]
    return ck.HornFormula(
        range(width), short.implications, short.negative_clauses, disjunctions=short.disjunctions + long
    )


@pytest.mark.parametrize("seed", range(12))
def test_elimination_agrees_with_brute_force(seed):
    """The bags are wide enough for cases to pay, and with little memory there must be more of them."""
    formula = with_long_clauses(seed, 20)
    members = members_of(formula)
    for memory, threads in (None, 2), (None, 1), (300_000, 2):
        with ck.settings(route="bucket-elimination", memory=memory, threads=threads):
            assert formula.models().count() == len(members)
            assert formula.models().count_by_size() == by_size(members, 20)
            assert formula.models().where(min_size=4, max_size=6, excluding=[3]).count() == sum(
                4 <= len(x) <= 6 and 3 not in x for x in members
            )
    with ck.settings(route="bucket-elimination"):
        assert Counter(formula.models().frequencies()) == Counter(it.chain(*members))


def down_sets_by_cases(parents, extra):
    """In each case the extra parents are fixed, and a tree is left. A term's parent comes before it."""
    total, hubs = 0, sorted({parent for _, parent in extra})
    for values in it.product([False, True], repeat=len(hubs)):
        fixed = dict(zip(hubs, values, strict=True))
        barred = {term for term, parent in extra if not fixed[parent]}
        absent = [int(not fixed.get(term, False)) for term in range(len(parents))]
        present = [int(fixed.get(term, True) and term not in barred) for term in range(len(parents))]
        for term in range(len(parents) - 1, 0, -1):
            absent[parents[term]] *= absent[term]
            present[parents[term]] *= absent[term] + present[term]
        total += absent[0] + present[0]
    return total


@pytest.mark.parametrize("route", [None, "bucket-elimination", "component-caching"])
def test_a_hierarchy_with_extra_parents(route):
    pick = Random(1)
    parents = [0, *(pick.randrange(term) for term in range(1, 900))]
    extra = [(term, pick.randrange(40, 49)) for term in pick.sample(range(50, 900), 150)]
    rules = [([term], [parent]) for term, parent in [*enumerate(parents), *extra]]
    formula = ck.HornFormula(pick.sample(range(900), 900), pick.sample(rules, len(rules)))
    with ck.settings(route=route):
        assert formula.models().count() == down_sets_by_cases(parents, extra)


def test_clauses_that_were_multiplied_out_are_joined_again():
    """Each clause of a path is given once for each subset of four further elements."""
    width, clauses = 300, []
    for x, values in it.product(range(width - 1), it.product([False, True], repeat=4)):
        others = dict(
            zip(Random(x).sample([y for y in range(width) if abs(y - x) > 1], 4), values, strict=True)
        )
        clauses.append(([x, x + 1, *(y for y in others if others[y])], [y for y in others if not others[y]]))
    family = ck.HornFormula(range(width), disjunctions=clauses).models()
    with ck.settings(route="bucket-elimination"):
        assert "299 clauses are left" in family.explain()
    assert family.count_by_size()[:151] == [comb(width + 1 - k, k) for k in range(151)]


@pytest.mark.parametrize("route", ["rauzy", "blocking-clauses"])
@pytest.mark.parametrize("seed", range(8))
def test_extreme_models_agree_with_brute_force(route, seed):
    formula = with_long_clauses(seed, 13)
    family, members = formula.models(), members_of(formula)
    with ck.settings(route=route):
        same(family.minimal(), minimal(members))
        same(family.maximal(), maximal(members - {frozenset(range(13))}))
        same(
            family.where(including=[1], max_size=5).minimal(),
            minimal({x for x in members if 1 in x and len(x) <= 5}),
        )
        same(
            family.where(min_size=5).maximal().where(excluding=[2]),
            {x for x in maximal(members - {frozenset(range(13))}) if len(x) >= 5 and 2 not in x},
        )


def test_countless_minimal_cut_sets():
    """The system fails if all its stages do, and a stage if one of its parts does."""
    parts = [2 + stage % 5 for stage in range(60)]
    clauses = [([], ["top"]), ([f"stage{s}" for s in range(60)], ["top"])]
    for s, count in enumerate(parts):
        own = [f"part{s}.{i}" for i in range(count)]
        clauses += [(["top"], [f"stage{s}"]), ([f"stage{s}"], own), *(([x], [f"stage{s}"]) for x in own)]
    clauses.append((["part0.0", "part59.0"], ["part1.0", "part2.0"]))
    labels = sorted({x for clause in clauses for x in it.chain(*clause)})
    cuts = ck.HornFormula(Random(0).sample(labels, len(labels)), disjunctions=clauses).models().minimal()
    # A choice that breaks the last clause is mended by one more part, and then holds another cut set.
    breaking = (parts[1] - 1) * (parts[2] - 1) * prod(parts[3:59])
    with ck.settings(time_limit=60):
        assert cuts.count() == prod(parts) - breaking
        assert all(len(cut) == 121 and cut in cuts for cut in [*cuts.sample(5, seed=1), *it.islice(cuts, 5)])


def test_the_solver_heeds_the_time_limit():
    pigeons = [([], [(p, h) for h in range(13)]) for p in range(14)]
    holes = [([(p, h), (q, h)], []) for h in range(13) for p, q in it.combinations(range(14), 2)]
    family = ck.HornFormula(list(it.product(range(14), range(13))), disjunctions=pigeons + holes).models()
    with ck.settings(route="blocking-clauses", time_limit=0.3), pytest.raises(ck.LimitError, match="time"):
        list(family.minimal())


WEIGHTS = {
    "equal": lambda pick: 1,
    "small": lambda pick: pick.randint(-2, 9),
    "floats": lambda pick: pick.uniform(1, 2),
    "long": lambda pick: 2**200 + pick.randrange(4),
}


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize(("order", "degree"), [(36, 3), (34, 5), (32, 9)])
def test_branch_and_reduce_agrees_with_networkx(order, degree, kind):
    for seed in range(4):
        pick, graph = Random(seed), nx.random_regular_graph(degree, order, seed)
        weights = {v: WEIGHTS[kind](pick) for v in graph}
        exact = {v: int(Fraction(weight) * 2**60) for v, weight in weights.items()}
        others = nx.complement(graph.subgraph(v for v in graph if exact[v] > 0))
        nx.set_node_attributes(others, exact, "weight")
        with ck.settings(route="branch-and-reduce"):
            independent = ck.Hypergraph(graph.edges).independent_sets().best(weights)
            cover = ck.Hypergraph(graph.edges).transversals().best(weights, least=True)
        for found in independent, set(graph) - cover:
            assert not graph.subgraph(found).edges
            assert sum(map(exact.get, found)) == nx.max_weight_clique(others)[1]


def test_branch_and_reduce_gives_up_within_its_memory():
    graph = nx.random_regular_graph(5, 100, 0)
    with ck.settings(route="branch-and-reduce", memory=20_000), pytest.raises(ck.LimitError, match="memory"):
        ck.Hypergraph(graph.edges).independent_sets().best()


@pytest.mark.parametrize("support", [1, 2, 4])
def test_closed_and_maximal_itemsets_of_sparse_baskets(support):
    pick, items = Random(support), range(1500)
    chances = list(it.accumulate(1 / (rank + 3) for rank in items))
    rows = [frozenset(pick.choices(items, cum_weights=chances, k=pick.randint(1, 7))) for _ in range(2500)]
    subsets = (it.combinations(sorted(row), size) for row in rows for size in range(len(row) + 1))
    frequent = {x: n for x, n in Counter(map(frozenset, it.chain(*subsets))).items() if n >= support}
    closed = set(frequent) - {x - {m} for x, n in frequent.items() for m in x if frequent[x - {m}] == n}
    family = ck.Context(dict(enumerate(rows)), pick.sample(items, len(items))).intents(min_support=support)
    same(family, closed)
    same(family.maximal(), set(frequent) - {x - {m} for x in frequent for m in x})
    same(
        family.where(including=[0], excluding=[1], max_size=3),
        {x for x in closed if 0 in x and 1 not in x and len(x) <= 3},
    )


@given(st.lists(st.frozensets(st.integers(0, 5)), max_size=14), st.booleans())
def test_an_antichain_keeps_the_extreme_sets_in_their_order(sets, large):
    is_beaten = frozenset.__lt__ if large else frozenset.__gt__
    extreme = [x for x in dict.fromkeys(sets) if not any(is_beaten(x, other) for other in sets)]
    assert antichain((tuple(sorted(x)) for x in sets), large) == [tuple(sorted(x)) for x in extreme]
