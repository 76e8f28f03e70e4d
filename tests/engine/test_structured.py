"""Formulas with a structure that some route knows how to use, under other names and in another order."""

import itertools as it
import random
from collections import Counter
from math import comb, factorial, prod

import pytest
from helpers.medium_formulas import masks_of_models, random_formula

import closurekit as ck
from closurekit.engine import tuning


def scrambled(sets):
    sets, pick = [list(s) for s in sets], random.Random(0)
    old = list(dict.fromkeys(it.chain(*sets)))
    new = dict(zip(old, pick.sample(range(len(old)), len(old)), strict=True))
    return pick.sample([[new[x] for x in s] for s in sets], len(sets))


def grid(*sides):
    """Each pair is a point, and a neighbour below it."""
    points = it.product(*map(range, sides))
    return scrambled((p, (*p[:k], p[k] - 1, *p[k + 1 :])) for p in points for k in range(len(p)) if p[k])


def down_sets(pairs):
    return ck.HornFormula(sorted(set(it.chain(*pairs))), [([a], [b]) for a, b in pairs]).models()


def pentagons(count, joined):
    rings = [((k, i), (k, (i + 1) % 5)) for k in range(count) for i in range(5)]
    return scrambled(rings + [((k, 0), (k + 1, 2)) for k in range(count - 1) if joined])


@pytest.mark.parametrize("seed", range(8))
def test_medium_formulas_by_a_sweep_and_by_components(seed):
    formula = random_formula(seed, 20, 12 + 2 * seed, general=seed % 2)
    members = [frozenset(x for x in range(20) if mask >> x & 1) for mask in masks_of_models(formula).tolist()]
    weights = {x: random.Random(seed + x).randint(-9, 9) for x in range(20)}
    sizes = Counter(map(len, members))
    with ck.settings(route="sweep"):
        assert formula.models().count_by_size() == [sizes[k] for k in range(21)]
        assert set(formula.models().where(size=6).sample(50, seed)) <= {x for x in members if len(x) == 6}
    for route, most in ("sweep", 20), ("sweep", 5), ("and-or-search", 20):
        with ck.settings(route=route):
            best = formula.models().where(max_size=most).best(weights)
        assert best in members
        assert sum(map(weights.get, best)) == max(sum(map(weights.get, x)) for x in members if len(x) <= most)


@pytest.mark.kernel
def test_a_sweep_finds_its_own_order():
    rooks = [
        (a, b) for a, b in it.combinations(it.product(range(8), range(13)), 2) if a[0] == b[0] or a[1] == b[1]
    ]
    with ck.settings(route="sweep", memory=20 << 20):
        placements = [comb(8, k) * comb(13, k) * factorial(k) for k in range(9)]
        assert ck.Hypergraph(scrambled(rooks)).independent_sets().count_by_size()[:10] == [*placements, 0]
        assert ck.Hypergraph(grid(9, 9)).independent_sets().count() == 770_548_397_261_707  # OEIS A006506
        sums = [sum(p) for p in it.product(range(1, 7), repeat=3)]  # MacMahon's formula
        assert down_sets(grid(6, 6, 6)).count() == prod(s - 1 for s in sums) // prod(s - 2 for s in sums)


@pytest.mark.kernel
def test_a_sweep_within_little_memory():
    family = ck.Hypergraph(grid(12, 60)).independent_sets()
    with ck.settings(route="sweep"):
        expected = family.count()
        with ck.settings(memory=400_000):
            assert family.count() == expected
        with ck.settings(memory=2000), pytest.raises(ck.LimitError, match="too many states"):
            family.count()
    with ck.settings(route="component-caching"):
        assert family.count() == expected


@pytest.mark.kernel
def test_samples_of_a_sweep_are_uniform():
    family = ck.Hypergraph(grid(3, 3)).independent_sets()
    with ck.settings(route="sweep"):
        drawn = Counter(family.sample(63 * 200, seed=1))
    assert set(drawn) == set(family)
    assert (
        sum((times - 200) ** 2 for times in drawn.values()) / 200 < 110
    )  # chi-squared, 62 degrees of freedom


@pytest.mark.parametrize("sides", [(12, 12), (14, 14), (8, 100), (5000,)])
def test_a_narrow_formula_is_sampled_from_its_diagram(sides):
    """The other counter is as quick to count these, and far slower to draw from them."""
    edges = grid(*sides)
    drawn = ck.Hypergraph(edges).independent_sets().sample(3, seed=1)
    with ck.settings(route="diagram"):
        assert drawn == ck.Hypergraph(edges).independent_sets().sample(3, seed=1)
    assert not any(set(edge) <= member for edge in edges for member in drawn)


def test_the_sweep_takes_turns_on_a_semilattice():
    points = list(it.product(range(8), repeat=2))
    family = ck.Algebra(lambda a, b: tuple(map(max, a, b)), points).subalgebras
    assert "in turns  sweep" in family().explain()
    counts = set()
    for route in None, "sweep", "component-caching":
        with ck.settings(route=route):
            counts.add(family().count())
    assert len(counts) == 1


def test_a_part_of_a_union_is_weighed_by_the_sizes_that_are_asked_for():
    few, many = (
        ck.HornFormula("abcd", [], [["a", "b"], ["c", "d"]]).models(),
        ck.HornFormula("abcd", [([], ["a"])]).models(),
    )
    with ck.settings(route="by-parts"):
        drawn = (few | many).where(min_size=3).sample(200, seed=1)
    assert set(drawn) == set(map(frozenset, ["abc", "abd", "acd", "abcd"]))


def test_turns_give_the_same_members_on_any_threads():
    family = ck.Hypergraph(grid(14, 14) + [[0, 1, 2]]).independent_sets()
    answers = []
    for threads in 1, 2, 5:
        with ck.settings(threads=threads):
            answers.append((family.sample(3, seed=1), family.best()))
    assert answers[0] == answers[1] == answers[2]
    assert all(member in family for member in answers[0][0])


@pytest.mark.parametrize("route", ["component-caching", "sweep"])
def test_equivalent_elements_and_transitive_implications(route, tmp_path, monkeypatch):
    """The subsets of five things, each as a block of equivalent elements, with every inclusion given."""
    monkeypatch.setattr(tuning, "TICK", 0.0001)
    monkeypatch.setattr(tuning, "FIRST_PAUSE", 0)
    points = [(x, copy) for x in range(32) for copy in range(2 + x % 3)]
    family = down_sets(scrambled((a, b) for a, b in it.permutations(points, 2) if a[0] | b[0] == a[0]))
    members = list(family)
    sizes = Counter(map(len, members))
    with ck.settings(route=route):
        assert "reduced   32 elements and 80 clauses are left" in family.explain()
        assert family.count() == family.count(checkpoint=tmp_path / "state") == 7581  # OEIS A000372
        assert family.count_by_size() == [sizes[k] for k in range(len(points) + 1)]
        assert family.where(including=[3], excluding=[4]).count() == sum(
            3 in x and 4 not in x for x in members
        )
        assert all(member in family for member in family.where(min_size=30).sample(5, seed=1))


def test_least_covers():
    assert len(ck.Hypergraph(pentagons(19, joined=False)).transversals().best(least=True)) == 57
    assert len(ck.Hypergraph(pentagons(400, joined=True)).transversals().best(least=True)) == 1200
    covers = ck.Hypergraph(grid(40, 40)).transversals()
    assert "route     minimum-cut" in covers.explain("best")
    assert (cover := covers.best(least=True)) in covers and len(cover) == 800


@pytest.mark.kernel
def test_the_best_set_in_a_large_tree():
    """Beside the usual recursion from the leaves; a triangle at the root rules out a cut."""
    pick = random.Random(1)
    parents = {x: pick.randrange(x) for x in range(1, 3000)}
    weights = {x: pick.randint(1, 99) for x in range(3000)} | {-1: 0, -2: 0}
    within, without = dict(weights), Counter()
    for x in sorted(parents, reverse=True):
        within[parents[x]] += without[x]
        without[parents[x]] += max(within[x], without[x])
    family = ck.Hypergraph([*parents.items(), (0, -1), (0, -2), (-1, -2)]).independent_sets()
    assert (best := family.best(weights)) in family
    assert sum(map(weights.get, best)) == max(within[0], without[0])


def test_extreme_members_are_counted_without_a_list():
    minimal = ck.Hypergraph([range(3 * i, 3 * i + 3) for i in range(50)]).transversals().minimal()
    assert minimal.count() == 3**50 and minimal.where(including=[0]).count() == 3**49
    assert set(range(0, 150, 3)) in minimal and {1, *range(0, 150, 3)} not in minimal
    perrin = [3, 0, 2]
    while len(perrin) <= 200:
        perrin.append(perrin[-2] + perrin[-3])
    maximal = ck.Hypergraph(scrambled((x, (x + 1) % 200) for x in range(200))).independent_sets().maximal()
    assert maximal.count() == perrin[200]
    assert len(maximal.best(least=True)) == 67
    assert all(member in maximal for member in maximal.sample(3, seed=1))


def test_combinations_stay_compressed():
    path, ends = (
        ck.Hypergraph(it.pairwise(range(90))).independent_sets(),
        ck.HornFormula(range(90), [([0], [89])]).models(),
    )
    both, only = path & ends, path - ends
    assert only.count() == path.where(including=[0], excluding=[89]).count()
    assert both.count() + only.count() == path.count()
    assert list(map(len, only.top(3))) == [45, 44, 44] and all(x in only for x in only.sample(3, seed=1))
    assert (path | ends).count() == ends.count() + only.count()


@pytest.mark.kernel
@pytest.mark.parametrize("padding", [0, 60])
def test_a_union_of_many_formulas(padding):
    formulas = [random_formula(seed, 18, 16, general=seed % 2) for seed in range(25)]
    masks = set().union(*(masks_of_models(formula).tolist() for formula in formulas))
    first, *others = (
        ck.HornFormula(
            range(-padding, 18), f.implications, f.negative_clauses, disjunctions=f.disjunctions
        ).models()
        for f in formulas
    )
    union, sizes = first.union(*others), Counter(mask.bit_count() for mask in masks)
    assert union.count() == len(masks) << padding
    assert union.where(excluding=range(-padding, 0)).count_by_size()[:19] == [sizes[k] for k in range(19)]
