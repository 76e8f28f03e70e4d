"""A family on few elements as its truth table: an integer whose bit s says whether the set with the mask s is
a member. The operators of Python's integers then work on all the sets at once."""

from collections.abc import Iterable
from functools import cache
from itertools import product

from closurekit.core.query import Query
from closurekit.core.rules import Rule


def every_set(width: int) -> int:
    return (1 << (1 << width)) - 1


@cache
def holding(width: int) -> tuple[int, ...]:
    """For each element, the sets that hold it."""
    if not width:
        return ()
    half = 1 << (width - 1)
    return *(sets | sets << half for sets in holding(width - 1)), every_set(width - 1) << half


@cache
def lacking(width: int) -> tuple[int, ...]:
    return tuple(every_set(width) ^ sets for sets in holding(width))


@cache
def holding_tuples(width: int, length: int) -> tuple[int, ...]:
    """For each tuple of elements, in lexicographic order, the sets that hold it."""
    return tuple(interval(width, elements, ()) for elements in product(range(width), repeat=length))


@cache
def of_each_size(width: int) -> tuple[int, ...]:
    if not width:
        return (1,)
    smaller, half = of_each_size(width - 1), 1 << (width - 1)
    return tuple(without | rest << half for without, rest in zip((*smaller, 0), (0, *smaller), strict=True))


def interval(width: int, including: Iterable[int], excluding: Iterable[int]) -> int:
    """The sets that hold some elements and lack others."""
    sets, holders, others = every_set(width), holding(width), lacking(width)
    for element in including:
        sets &= holders[element]
    for element in excluding:
        sets &= others[element]
    return sets


def subsets_of(sets: Iterable[Iterable[int]]) -> int:
    found = 0
    for member in sets:
        subsets = 1
        for element in set(member):
            subsets |= subsets << (1 << element)
        found |= subsets
    return found


def passing(query: Query) -> int:
    sets = interval(query.width, query.including, query.excluding)
    if query.limits_size:
        sets &= sum(of_each_size(query.width)[query.least : max(0, query.most + 1)])
    return sets


def models(width: int, rules: Iterable[Rule]) -> int:
    violating = 0
    for rule in rules:
        for clause in rule.units():
            violating |= interval(width, clause.premise, clause.conclusion)
    return every_set(width) ^ violating
