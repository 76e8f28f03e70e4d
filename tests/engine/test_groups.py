"""Stabiliser chains against groups that are listed."""

from itertools import permutations
from math import factorial

from helpers.families import generated_group
from hypothesis import given
from hypothesis import strategies as st

from closurekit.engine.symmetry.groups import Group
from closurekit.engine.symmetry.stabiliser_chain import StabiliserChain

GENERATORS = st.lists(st.permutations(range(5)).map(tuple), max_size=2)


def listed(generators):
    return {tuple(g.values()) for g in generated_group(generators, range(5))}


@given(GENERATORS, GENERATORS)
def test_order_membership_and_equality(generators, others):
    elements, chain = listed(generators), StabiliserChain(5, generators)
    assert chain.order == len(elements)
    assert {g for g in permutations(range(5)) if g in chain} == elements
    assert Group(5, generators).equals(Group(5, others)) == (elements == listed(others))
    assert Group(5, generators).equals(Group(5, sorted(elements)))


def test_membership_in_groups_that_move_blocks_of_interchangeable_elements():
    swap, turn, mirror = (1, 0, 2, 3, 4, 5), (2, 3, 4, 5, 0, 1), (3, 2, 1, 0, 4, 5)
    for generators in ([swap, turn], [swap, mirror], [swap, turn, mirror], [swap, (0, 1, 3, 4, 5, 2)]):
        group = Group(6, generators)
        held = {g for g in permutations(range(6)) if group.equals(Group(6, [*generators, g]))}
        assert held == {tuple(g.values()) for g in generated_group(generators, range(6))}


def test_the_orders_of_large_groups():
    assert StabiliserChain(20, [(*range(1, 20), 0), (1, 0, *range(2, 20))]).order == factorial(20)
    mathieu = [(*range(1, 11), 0), (0, 1, 6, 9, 5, 3, 10, 2, 8, 4, 7)]
    assert Group(11, mathieu).order == 7920
    assert Group(20, [(*range(1, 20), 0), (1, 0, *range(2, 20))]).order is None
