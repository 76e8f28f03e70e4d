"""Groups, semigroups, rings and congruences, where routes use their structure."""

import json
import pickle
from collections import Counter
from itertools import combinations, permutations, product
from math import comb
from random import Random

import numpy as np
import pytest
from helpers import algebras
from helpers.algebras import Table, abelian, of_maps, rees, some_semigroup
from helpers.command import output
from helpers.families import first_of_class, generated_group
from helpers.oracle import by_size, check_members, maximal, same, subsets

import closurekit as ck
from closurekit.core.operation import Operation
from closurekit.engine.algebras import operation_graph
from closurekit.engine.symmetry.groups import Group

SIDES = ("left", "right", "both")


def permutation_group(degree, *generators):
    """Each generator is a list of cycles."""
    moves = [{a: b for c in cycles for a, b in zip(c, c[1:] + c[:1], strict=True)} for cycles in generators]
    maps = [tuple(move.get(x, x) for x in range(degree)) for move in moves]
    return ck.Algebra.from_generators(maps, algebras.then)


def classes(family, algebra):
    return family.up_to(algebra.automorphisms())


@pytest.mark.kernel
@pytest.mark.parametrize(
    ("group", "subgroups", "normal"),
    [
        (lambda: permutation_group(5, [(0, 1, 2, 3, 4)], [(0, 1, 2)]), 59, 2),  # A_5
        (lambda: permutation_group(7, [(0, 1, 2, 3, 4, 5, 6)], [(2, 4), (5, 6)]), 179, 2),  # PSL(3, 2)
        (lambda: permutation_group(6, [(0, 1, 2, 3, 4)], [(3, 4, 5)]), 501, 2),  # A_6
        (lambda: ck.Algebra.symmetric_group(6), 1455, 3),
        (lambda: ck.Algebra.symmetric_group(7), 11300, 3),
    ],
)
def test_groups_with_perfect_subgroups(group, subgroups, normal):
    """The numbers are GAP's."""
    group = group()
    assert group.subgroups().count() == subgroups
    assert group.normal_subgroups().count() == group.congruences().count() == normal
    assert group.congruences("right").count() == subgroups


def test_cyclic_extension_lists_what_close_by_one_lists():
    group = ck.Algebra.symmetric_group(5).direct_product(ck.Algebra.integers_mod(2))
    with ck.settings(route="close-by-one"):
        members = set(group.subgroups())
    assert "route     cyclic-extension" in group.subgroups().explain("members")
    check_members(group.subgroups(), members)
    check_members(group.subgroups().where(min_size=6, max_size=60), {x for x in members if 6 <= len(x) <= 60})
    same(group.subgroups().maximal(), maximal(members - {frozenset(group.elements)}))


def test_a_group_that_carries_its_inverse_and_identity():
    group = of_maps(Random(1), (1, 2, 3, 0), (1, 0, 2, 3))
    one = group.number[0, 1, 2, 3]
    algebra = ck.Algebra({"inverse": [row.index(one) for row in group.rows], "*": group.rows, "1": one})
    assert "route     cyclic-extension" in algebra.subalgebras().explain()
    check_members(algebra.subalgebras(), group.subgroups())
    normal = {
        x
        for x in group.subgroups()
        if all({group(g, h) for h in x} == {group(h, g) for h in x} for g in group.elements)
    }
    check_members(algebra.normal_subgroups(), normal)
    check_members(classes(algebra.normal_subgroups(), algebra), normal)


@pytest.mark.parametrize("orders", [(1,), (12,), (2, 4, 4), (3, 9), (2, 2, 6), (2, 8)])
def test_abelian_groups(engine, orders):
    group = abelian(Random(1), *orders)
    members, family = group.subgroups(), group.algebra.subgroups()
    for held in ({0}, set(group.elements[-1:]), set()):
        wanted, own = {x for x in members if held <= x}, family.where(including=held)
        assert own.count_by_size() == by_size(wanted, len(group.elements))
        same(own.maximal(), maximal(wanted - {frozenset(group.elements)}))
    drawn = Counter(family.sample(100 * len(members), seed=1))
    assert set(drawn) == members
    assert 55 < min(drawn.values()) <= max(drawn.values()) < 145  # 4.5 standard deviations


def test_the_subspaces_of_a_large_space():
    space = ck.Algebra(int.__xor__, range(512))
    assert space.subgroups().count() == space.congruences().count() == 8283458  # OEIS A006116
    assert space.subgroups().maximal().count() == 511


@pytest.mark.parametrize("seed", range(40))
def test_maximal_subsemigroups_and_subgroups(seed):
    pick = Random(seed)
    if seed % 2:
        table = some_semigroup(pick, 16)
    else:
        group = abelian(pick, *pick.choice([(2,), (3,), (2, 2)]))
        table = rees(pick, group, 2, 2, [*group.elements, *[None] * (seed % 4)])
    members, algebra = table.subsemigroups(), table.algebra
    assert algebra.subalgebras().count() == len(members)
    same(algebra.subalgebras().maximal(), maximal(members - {frozenset(table.elements)}))
    check_members(algebra.subgroups(), table.subgroups())


@pytest.mark.parametrize(
    ("monoid", "orders", "maximal_ones"),
    [
        (ck.Algebra.partition_monoid, [2, 15, 203], [2, 5, 8]),
        (ck.Algebra.brauer_monoid, [1, 3, 15, 105], [1, 2, 5, 9]),
        (ck.Algebra.temperley_lieb_monoid, [1, 2, 5, 14, 42], [1, 2, 5, 9, 13]),
    ],
)
def test_diagram_monoids(monoid, orders, maximal_ones):
    """Bell numbers, double factorials and Catalan numbers. The maximal subsemigroups are held against a route
    that knows no semigroups."""
    for n, (order, count) in enumerate(zip(orders, maximal_ones, strict=True), 1):
        algebra = monoid(n)
        assert len(algebra.elements) == order
        found = list(algebra.subalgebras().maximal())
        assert len(found) == count
        if 1 < order < 50:
            with ck.settings(route="blocking-clauses"):
                same(algebra.subalgebras().maximal(), found)
    with pytest.raises(ck.LimitError, match="more than 10,000"):
        monoid(10**9)


def test_the_full_transformation_monoid_on_five_points():
    monoid = ck.Algebra.full_transformation_monoid(5)
    idempotents = [comb(5, k) * k ** (5 - k) for k in range(1, 6)]
    assert monoid.subgroups().count() == sum(map(int.__mul__, idempotents, [1, 2, 6, 30, 156]))
    assert monoid.subalgebras().maximal().count() == 22 + 1  # the maximal subgroups of S_5, and one more
    assert monoid.congruences().count() == 14  # Malcev's chain
    assert monoid.ideals().count() == 6


def test_subgroups_under_a_unary_operation(engine):
    table = of_maps(pick := Random(2), (1, 0, 2), (0, 0, 2), (1, 2, 0))
    unary = [pick.choice([x, x, table(x, x), 0]) for x in table.elements]
    members = {x for x in table.algebra.subgroups() if all(unary[y] in x for y in x)}
    assert len(members) > 5
    same(ck.Algebra({"*": table.rows, "f": unary}).subgroups(), members)


def test_a_large_rectangular_group():
    def times(a, b):
        return a[0], algebras.then(a[1], b[1]), b[2]

    elements = product(range(9), permutations(range(3)), range(8))
    family = ck.Algebra(times, Random(1).sample(list(elements), 432)).subalgebras()
    assert family.count() == 1 + (2**9 - 1) * 6 * (2**8 - 1)
    assert all(member in family for member in family.sample(5, seed=1))


@pytest.mark.parametrize("seed", range(12))
def test_ideals_and_congruences_of_each_side(engine, seed):
    table = some_semigroup(Random(seed), 6)
    for side in SIDES:
        check_members(table.algebra.ideals(side), table.ideals(side))
        check_members(table.algebra.congruences(side), table.congruences(side))


def test_congruences_of_large_lattices():
    chain = ck.Algebra({"join": max, "meet": min}, Random(1).sample(range(60), 60))
    family = chain.congruences()
    assert family.count() == 2**59
    assert family.where(including=[(0, 9)], excluding=[(20, 22)]).count() == 2**48 * 3
    assert family.maximal().count() == family.where(min_size=1).minimal().count() == 59
    for member in family.sample(3, seed=1):
        assert all(max(block) - min(block) + 1 == len(block) for block in chain.partition(member))
    cube = ck.Algebra({"or": int.__or__, "and": int.__and__}, range(64)).congruences()
    assert [(size, n) for size, n in enumerate(cube.count_by_size()) if n] == [
        (32 * (2**k - 1), comb(6, k)) for k in range(7)
    ]


@pytest.mark.kernel
@pytest.mark.parametrize("side", SIDES)
def test_joins_of_principal_congruences_agree_with_the_rules(side):
    for algebra in (ck.Algebra.symmetric_inverse_monoid(3), ck.Algebra.temperley_lieb_monoid(4)):
        with ck.settings(route="row-splitting"):
            members = set(algebra.congruences(side))
        with ck.settings(route="principal-congruences"):
            check_members(algebra.congruences(side), members)


def test_ring_ideals(engine):
    """The upper triangular matrices (a b; 0 c) over Z_2, with the product first and a constant."""
    elements = list(product(range(2), repeat=3))

    def plus(x, y):
        return tuple(map(int.__xor__, x, y))

    def times(x, y):
        return x[0] * y[0], (x[0] * y[1] + x[1] * y[2]) % 2, x[2] * y[2]

    ring = ck.Algebra({"*": times, "+": plus, "1": lambda: (1, 0, 1)}, elements)
    groups = [x for x in subsets(elements) if x and all(plus(a, b) in x for a in x for b in x)]
    left = {x for x in groups if all(times(r, a) in x for a in x for r in elements)}
    right = {x for x in groups if all(times(a, r) in x for a in x for r in elements)}
    assert left != right
    for side, members in zip(SIDES, (left, right, left & right), strict=True):
        check_members(ring.ring_ideals(side), members)
    assert ck.Algebra.integers_mod(6, "+*").ring_ideals().count() == 4


@pytest.mark.parametrize("seed", range(25))
def test_both_searches_find_all_automorphisms(seed):
    pick = Random(seed)
    table = [some_semigroup(pick, 6), rees(pick, abelian(pick, 1), 2, 2, [0, None]), abelian(pick, 2, 2)][
        seed % 3
    ]
    labels = list(table.elements)
    group = table.automorphisms()
    found = [tuple(g.get(x, x) for x in labels) for g in table.algebra.automorphisms()]
    assert set(Group(len(labels), found).elements) == group
    (product_,) = table.algebra._operations
    for generators in (
        None,
        tuple(next(iter(table.algebra.subalgebras().where(size=len(labels)).generating_sets()))),
    ):
        operation = Operation("*", len(labels), 2, product_.values, generators)
        assert (
            set(Group(len(labels), operation_graph.automorphisms(len(labels), [operation])).elements) == group
        )


def test_published_numbers_of_classes():
    """OEIS A000638 for S_7. S_6 has an outer automorphism, which joins 19 pairs of its 56 classes."""
    for n, count in ((6, 37), (7, 96)):
        group = ck.Algebra.symmetric_group(n)
        assert classes(group.subgroups(), group).count() == count


def test_classes_under_a_huge_group():
    band = Table(Random(1), range(30), lambda a, b: a).algebra
    same(classes(band.subalgebras(), band), (frozenset(range(size)) for size in range(31)))
    cycle_and_swap = [{x: (x + 1) % 30 for x in range(30)}, {0: 2, 2: 0, 5: 6, 6: 7, 7: 5}]
    assert band.subalgebras().up_to(cycle_and_swap).count() == 31


def test_classes_in_homogeneous_algebras():
    pick = Random(1)
    band, space = rees(pick, abelian(pick, 1), 4, 3, [0]).algebra, abelian(pick, 3, 3, 3).algebra
    for family in (classes(band.subalgebras(), band), classes(space.subgroups().where(min_size=2), space)):
        assert "route     homogeneous" in family.explain()
        with ck.settings(route="isomorph-rejection"):
            members = set(family)
        check_members(family, members)
    assert "homogeneous" not in band.subalgebras().up_to(band.automorphisms()[:1]).explain()
    band, space = rees(pick, abelian(pick, 1), 12, 11, [0]).algebra, ck.Algebra(int.__xor__, range(512))
    assert classes(band.subalgebras(), band).count() == 12 * 11 + 1
    assert list(map(len, classes(space.subgroups(), space))) == [2**k for k in range(10)]


def test_blocks_that_the_group_permutes(engine):
    """S_3 wr S_2, on scattered points, and one more point."""
    labels = Random(3).sample(range(7), 7)
    fixed = {x: x for x in labels}
    generators = [fixed | {0: 1, 1: 0}, fixed | {0: 3, 3: 1, 1: 4, 4: 2, 2: 5, 5: 0}]
    edges = [{6, *pair} for block in (range(3), range(3, 6)) for pair in combinations(block, 2)]
    family = ck.Hypergraph(edges, labels).independent_sets().up_to(generators)
    assert "interchangeable" in family.explain()
    group = generated_group(generators, labels)
    members = (x for x in subsets(labels) if not any(edge <= x for edge in edges))
    check_members(family, {first_of_class(x, group, labels) for x in members})


def test_a_large_array_is_read_like_a_list():
    rows = of_maps(Random(1), (1, 2, 3, 4, 0), (1, 0, 2, 3, 4)).rows
    same(ck.Algebra(np.array(rows, np.int16)).subgroups(), set(ck.Algebra(rows).subgroups()))
    rows[100][7] = 120
    for table in (rows, np.array(rows)):
        with pytest.raises(ck.InputError, match=r'at \(100, 7\).*found "120"'):
            ck.Algebra(table)


@pytest.mark.parametrize(
    ("family", "count"),
    [("normal-subgroups", 4), ("congruences", 4), ("left-congruences", 30), ("right-congruences", 30)],
)
def test_the_families_of_the_command(family, count):
    assert output(f"algebra count S4.csv --of {family}") == f"{count}\n"


def test_ring_ideals_in_the_command(tmp_path):
    tables = {"+": [[(a + b) % 6 for b in range(6)] for a in range(6)]}
    tables["*"] = [[a * b % 6 for b in range(6)] for a in range(6)]
    (path := tmp_path / "Z6.json").write_text(json.dumps({"operations": tables}))
    for family in ("ring-ideals", "left-ring-ideals", "right-ring-ideals"):
        assert output(f"algebra count --of {family}", path) == "4\n"


def test_families_survive_pickling():
    monoid, group = ck.Algebra.full_transformation_monoid(3), ck.Algebra.symmetric_group(4)
    for family in (monoid.subgroups(), monoid.ideals("left"), monoid.congruences(), group.normal_subgroups()):
        members = set(family)
        same(pickle.loads(pickle.dumps(family)), members)


def test_too_little_memory_is_an_error_once_every_route_has_given_up():
    with ck.settings(memory=1000), pytest.warns(ck.Note), pytest.raises(ck.LimitError, match="do not fit"):
        ck.Algebra.full_transformation_monoid(4).congruences().count()


def test_a_transitive_group_that_lacks_automorphisms_has_classes_of_its_own(tmp_path):
    """Singer's cycle of order 15 moves the 35 lines of PG(3, 2) in orbits of 15, 15 and 5."""
    singer = {x: (x << 1) ^ (19 if x & 8 else 0) for x in range(16)}
    family = ck.Algebra(int.__xor__, range(16)).subgroups().up_to([singer])
    for options in ({}, {"checkpoint": tmp_path / "state.json"}):
        assert [n for n in family.count_by_size(**options) if n] == [1, 1, 3, 1, 1]
    assert sum(member in family for member in ck.Algebra(int.__xor__, range(16)).subgroups()) == 7


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: ck.Algebra.full_transformation_monoid(2).normal_subgroups(), "need a group"),
        (lambda: ck.Algebra.integers_mod(4).ring_ideals(), "two binary operations"),
        (lambda: ck.Algebra({"a": max, "b": min}, range(3)).ring_ideals(), "abelian group"),
        (lambda: ck.Algebra({"+": int.__xor__, "*": max}, range(4)).ring_ideals(), "does not distribute"),
        (lambda: ck.Algebra({"+": int.__xor__, "*": lambda a, b: a}, range(4)).ring_ideals(), "distribute"),
        (lambda: ck.Algebra.integers_mod(4, "+*").ideals(), "ring_ideals"),
        (lambda: ck.Algebra.integers_mod(4, "+*").congruences("left"), "exactly one binary"),
        (lambda: ck.Algebra.integers_mod(4).congruences("up"), "both, left or right"),
        (lambda: ck.Algebra.integers_mod(4).congruences().where(including=[(1, 1)]), "is no pair"),
    ],
)
def test_refusals(ask, message):
    with pytest.raises(ck.InputError, match=message):
        ask()
