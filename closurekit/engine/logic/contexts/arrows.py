"""The arrow relations of a context, and the irreducible objects and attributes that they tell."""

from collections.abc import Iterator

from bitarray import bitarray, frozenbitarray
from bitarray.util import subset

from closurekit.core.sets import Member, member_of
from closurekit.engine.logic.contexts.incidence import Incidence
from closurekit.engine.runtime import settings


def up_arrows(context: Incidence) -> Iterator[Member]:
    """For each attribute, the objects that lack it and have each attribute with a larger extent.

    An attribute is irreducible exactly if there is one. The down arrows are those of the transposed context.
    """
    columns, rows = context.columns, context.transposed.columns
    equals: dict[bitarray, bitarray] = {}
    for attribute, column in enumerate(columns):
        equals.setdefault(frozenbitarray(column), bitarray(context.width))[attribute] = 1
    for column in columns:
        settings.check_time()
        larger = context.transposed.extent(column.search(1)) & ~equals[frozenbitarray(column)]
        if larger.count() < len(rows):
            yield member_of(context.extent(larger.search(1)) & ~column)
        else:  # there are fewer objects to test than columns to intersect
            yield tuple(g for g in column.search(0) if subset(larger, rows[g]))


def arrows(context: Incidence) -> tuple[set[tuple[int, int]], set[tuple[int, int]]]:
    """The up arrows and the down arrows, as pairs of an object and an attribute."""
    up = {(g, m) for m, objects in enumerate(up_arrows(context)) for g in objects}
    return up, {(g, m) for g, attributes in enumerate(up_arrows(context.transposed)) for m in attributes}


def distinct(context: Incidence) -> list[int]:
    """The first of each group of equal columns."""
    first: dict[bytes, int] = {}
    for attribute, column in enumerate(context.columns):
        first.setdefault(column.tobytes(), attribute)
    return list(first.values())


def irreducible(context: Incidence) -> list[int]:
    """Those of the distinct attributes whose extent is no intersection of larger ones."""
    arrows = list(up_arrows(context))
    return [attribute for attribute in distinct(context) if arrows[attribute]]
