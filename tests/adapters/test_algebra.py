from itertools import combinations, permutations, product

import numpy as np
import pandas as pd
import pytest
from helpers.command import DATASETS
from helpers.oracle import check_family, check_members, same, subsets
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck
from closurekit.core.generation import compose


@st.composite
def tables(draw, arities=(0, 1, 2, 3), partial=False, most=5):
    """Most entries are an argument, so that there are many subalgebras and some automorphisms."""
    order = draw(st.integers(1, most))
    operations = {}
    for name in range(draw(st.integers(1, 2 if len(arities) > 1 else 1))):
        cells = list(product(range(order), repeat=draw(st.sampled_from(arities))))
        odd = draw(
            st.dictionaries(st.sampled_from(cells), st.sampled_from([*range(order), *[None] * partial]))
        )
        operations[f"f{name}"] = {cell: odd.get(cell, cell[0] if cell else 0) for cell in cells}
    arrays = {
        name: np.array(list(op.values()), object).reshape((order,) * len(next(iter(op))))
        for name, op in operations.items()
    }
    return ck.Algebra(arrays, range(order), partial=partial), list(operations.values())


def closed_sets(algebra, operations):
    entries = [(set(cell), value) for op in operations for cell, value in op.items() if value is not None]
    return {x for x in subsets(algebra.elements) if all(value in x for cell, value in entries if cell <= x)}


@given(st.data(), tables(partial=True))
def test_subalgebras(engine, data, made):
    algebra, members = made[0], closed_sets(*made)
    family = algebra.subalgebras()
    check_family(data, family, members)
    generating = list(family.generating_sets())
    same(map(family.closure, generating), members)
    assert all(family.closure(x - {g}) != family.closure(x) for x in generating for g in x)


@given(tables(partial=True))
def test_classes_under_automorphisms(engine, made):
    algebra, operations = made
    group = [
        g
        for g in permutations(algebra.elements)
        if all(
            op[tuple(g[x] for x in cell)] == (value if value is None else g[value])
            for op in operations
            for cell, value in op.items()
        )
    ]
    firsts = {frozenset(min(sorted(g[x] for x in member) for g in group)) for member in closed_sets(*made)}
    classes = algebra.subalgebras().up_to(algebra.automorphisms())
    check_members(classes, firsts)
    check_members(classes.where(max_size=2), {x for x in firsts if len(x) <= 2})


@given(st.data(), tables(most=4))
def test_congruences(engine, data, made):
    algebra, operations = made
    members = {
        frozenset((a, b) for a, b in combinations(algebra.elements, 2) if block[a] == block[b])
        for block in product(algebra.elements, repeat=len(algebra.elements))
        if all(
            block[op[s]] == block[op[t]]
            for op in operations
            for s, t in combinations(op, 2)
            if compose(s, block) == compose(t, block)
        )
    }
    check_family(data, algebra.congruences(), members)


@given(tables(arities=[2]))
def test_ideals_and_facts(made):
    algebra, (table,) = made
    left = {
        x for x in subsets(algebra.elements) if all(value in x for (_, b), value in table.items() if b in x)
    }
    right = {
        x for x in subsets(algebra.elements) if all(value in x for (a, _), value in table.items() if a in x)
    }
    for side, members in (("left", left), ("right", right), ("both", left & right)):
        check_members(algebra.ideals(side), members)
    wrong = [
        (a, b, c)
        for a, b, c in product(algebra.elements, repeat=3)
        if table[table[a, b], c] != table[a, table[b, c]]
    ]
    facts = algebra.info()["operations"][0]
    assert facts["associative"] == (not wrong)
    assert not wrong or tuple(map(int, facts["witness"])) in wrong
    assert facts["commutative"] == all(table[a, b] == table[b, a] for a, b in table)


@given(st.lists(st.tuples(*[st.integers(0, 2)] * 3), min_size=1, max_size=3))
def test_subgroups_of_a_semigroup(generators):
    algebra = ck.Algebra.from_generators(generators, compose)
    same(algebra.subalgebras(), ck.Algebra(compose, algebra.elements).subalgebras())
    groups = [
        x
        for x in algebra.subalgebras()
        if x and all({compose(a, b) for b in x} == x == {compose(b, a) for b in x} for a in x)
    ]
    check_members(algebra.subgroups(), groups)


def test_published_counts():
    """OEIS A215650 and A215651 for T_3, Ganak for I_3 and PT_3, A005432 and A000638 for S_5."""
    for algebra, count, classes in (
        (ck.Algebra.full_transformation_monoid(3), 1299, 283),
        (ck.Algebra.symmetric_inverse_monoid(3), 16143, 2963),
        (ck.Algebra.partial_transformation_monoid(3), 546834, 94232),
        (ck.Algebra.symmetric_group(5), 156 + 1, 19 + 1),
    ):
        assert algebra.subalgebras().count() == count
        assert algebra.subalgebras().up_to(algebra.automorphisms()).count() == classes


def test_a_group_too_large_to_list():
    two = ck.Algebra.integers_mod(2)
    space = two.direct_product(two, two, two, two)
    assert space.subgroups().count() == 374  # the sum of the Gaussian binomials
    assert space.subgroups().up_to(space.automorphisms()).count() == 6


def test_ways_to_give_a_table():
    table = [[0, 0, 0], [0, 1, 2], [0, 2, 1]]
    members = set(ck.Algebra(lambda a, b: a * b % 3, range(3)).subalgebras())
    assert len(members) == 6
    for given_table in (table, np.array(table), pd.DataFrame(table)[[2, 0, 1]], {"*": table}):
        assert set(ck.Algebra(given_table).subalgebras()) == members
    assert ck.Algebra({"max": max, "top": 2}, range(3)).subalgebras().count() == 4
    assert ck.Algebra.integers_mod(12, "+*").reduct("+").subgroups().count() == 6


def test_partitions():
    algebra = ck.Algebra.integers_mod(4)
    assert algebra.partition(algebra.congruences().closure([(2, 0)])) == [{0, 2}, {1, 3}]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: ck.Algebra([[0, 0], [1, 1]]).submonoids(), "need an identity"),
        (lambda: ck.Algebra([[1, 0], [0, 0]]).subgroups(), "associative"),
        (lambda: ck.Algebra([[0, 5], [1, 1]]), r"at \(0, 1\).*found \"5\""),
        (lambda: ck.Algebra([[0, 1], [1]]), "row 2"),
        (lambda: ck.Algebra.integers_mod(4, "+*").ideals(), "--ops"),
        (lambda: ck.Algebra.from_generators([1, 2], lambda a, b: (a - b) % 5), "not associative"),
        (lambda: ck.Algebra.integers_mod(4).subalgebras().up_to([{1: 2, 2: 1}]), "not in the family"),
    ],
)
def test_refusals(ask, message):
    with pytest.raises(ck.InputError, match=message):
        ask()


def test_a_filter_that_the_group_moves_is_refused():
    algebra = ck.Algebra.read(DATASETS / "T3.csv")
    classes = algebra.subalgebras().up_to(algebra.automorphisms())
    assert classes.where(including=["123"]).count() + classes.where(excluding=["123"]).count() == 283
    with pytest.raises(ck.InputError, match="splits its classes"):
        classes.where(including=["213"]).count()
    with pytest.raises(ck.InputError, match="no one weight"):
        classes.best({"213": 5})


def test_the_size_limit_of_generation():
    with pytest.raises(ck.LimitError, match="more than 50"):
        ck.Algebra.from_generators([1], lambda a, b: a + b, limit=50)
