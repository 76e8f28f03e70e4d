"""The arrow relations of a context, and the irreducible objects and attributes that they tell."""

from collections.abc import Iterator
from itertools import chain

from closurekit.core.sets import Member, Sets, member_of
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.runtime import native, settings


def up_arrows(context: Incidence) -> Iterator[Member]:
    """For each attribute, the objects that lack it and have each attribute with a larger extent.

    An attribute is irreducible exactly if there is one. The down arrows are those of the transposed context.
    """
    return chain.from_iterable(_in_batches(context))


def up_arrows_of_all(context: Incidence) -> Incidence:
    """The same as a context, whose objects are the attributes."""
    arrows = Sets()
    for batch in _in_batches(context):
        arrows.sizes += batch.sizes
        arrows.items += batch.items
    return Incidence(context.height, arrows)


def _in_batches(context: Incidence) -> Iterator[Sets]:
    if not native.in_use():
        yield from (Sets.of([objects]) for objects in _by_definition(context))
        return
    done = 0
    while done < context.width:
        settings.check_time()
        batch = Sets(*context.in_kernel.up_arrows(context.transposed.in_kernel, done))
        done += len(batch)
        yield batch


def _by_definition(context: Incidence) -> Iterator[Member]:
    sizes = context.attribute_supports
    for column in context.columns:
        settings.check_time()
        holding, size = context.transposed.extent(column.search(1)), column.count()
        larger = (attribute for attribute in holding.search(1) if sizes[attribute] > size)
        yield member_of(context.extent(larger) & ~column)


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
    numbers = [size for batch in _in_batches(context) for size in batch.sizes]
    return [attribute for attribute in distinct(context) if numbers[attribute]]
