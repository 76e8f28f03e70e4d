"""Operators in a loop."""

import operator
import pickle
from functools import reduce
from math import comb
from random import Random

import pytest
from helpers.oracle import check_members, same, subsets

import closurekit as ck

LABELS = list("abcde")


@pytest.mark.parametrize(("combine", "count"), [(operator.or_, 8), (operator.and_, 8), (operator.sub, 0)])
def test_one_operator_many_times(combine, count, tmp_path):
    family = reduce(combine, [ck.HornFormula(range(3)).models()] * 1500)
    assert pickle.loads(pickle.dumps(family)).count(checkpoint=tmp_path / "state.json") == count


@pytest.mark.parametrize("length", [8, 9, 28, 29])
def test_a_checkpoint_tells_long_runs_of_operators_apart(length, tmp_path):
    subsets_of_three, path = ck.HornFormula(range(3)).models(), tmp_path / "state.json"

    def union(first_size):
        return reduce(
            operator.or_, [subsets_of_three.where(size=size) for size in [first_size] + [3] * length]
        )

    assert union(1).count(checkpoint=path) == union(1).count(checkpoint=path) == 4
    if length != 28:  # there it takes long to rule out that an earlier release wrote the file
        with pytest.raises(ck.InputError, match="another input"):
            union(2).count(checkpoint=path)


def single_set(pick):
    """With the elements in any order."""
    chosen = frozenset(x for x in LABELS if pick.random() < 0.5)
    free = ck.HornFormula(pick.sample(LABELS, len(LABELS))).models()
    return free.where(including=chosen, excluding=set(LABELS) - chosen), {chosen}


@pytest.mark.parametrize(("seed", "length"), [(0, 29), (1, 31), (2, 60), (3, 90), (4, 600)])
def test_all_operators_in_turn_and_from_both_sides(seed, length):
    """Each step changes little, so that the result depends on early steps too."""
    pick, everything = Random(seed), (ck.HornFormula(LABELS).models(), set(subsets(LABELS)))
    pair = everything
    for step in range(length):
        one = single_set(pick)
        all_but_one = tuple(map(operator.sub, everything, one))
        combine, other = pick.choice([(operator.or_, one), (operator.sub, one), (operator.and_, all_but_one)])
        if pick.random() < 0.15:
            pair = tuple(map(combine, everything if combine is operator.sub else other, pair))
        else:
            pair = tuple(map(combine, pair, other))
        if step == length - 20:
            pair = pair[0].where(max_size=3), {member for member in pair[1] if len(member) <= 3}
    family, members = pair
    check_members(family, members)
    assert {x for x in subsets(LABELS) if x in family} == members


def test_classes_stay_classes_through_a_loop():
    necklaces = ck.HornFormula(range(6)).models().up_to([{x: (x + 1) % 6 for x in range(6)}])
    family = reduce(operator.or_, (necklaces.where(size=size % 4) for size in range(300)))
    same(family, necklaces.where(max_size=3))
    same(family.maximal(), necklaces.where(size=3))


def test_the_base_of_an_intersection_has_the_rules_of_all_its_parts():
    path = ck.SimplicialComplex.clique_complex([[1, 2], [2, 3]]).faces()
    family = reduce(operator.and_, [path, ck.HornFormula([1, 2, 3], [([1], [2])]).models()] * 20)
    same(ck.HornFormula.from_family(family).models(), map(frozenset, [(), (2,), (3,), (1, 2), (2, 3)]))


def test_operators_in_turn_on_many_elements():
    """Each element in turn overrules the earlier ones, so a set is a member if its last element is even."""
    everything = ck.HornFormula(range(90)).models()
    family = everything.where(size=0)
    for x in range(90):
        family = (operator.sub if x % 2 else operator.or_)(family, everything.where(including=[x]))
    assert family.count_by_size() == [1, *(sum(comb(x, k) for x in range(0, 90, 2)) for k in range(90))]
    same(family.where(size=2), (frozenset((a, b)) for b in range(0, 90, 2) for a in range(b)))
    assert all(max(member) % 2 == 0 for member in family.sample(5, seed=1))
