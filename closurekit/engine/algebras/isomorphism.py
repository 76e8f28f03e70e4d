"""Whether two algebras are isomorphic. Their operations are paired in their order, and may be partial."""

from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from closurekit.core import limits
from closurekit.core.operation import Operation
from closurekit.engine import tuning
from closurekit.engine.algebras import generator_images, operation_graph
from closurekit.engine.algebras.automorphisms import is_isomorphism
from closurekit.engine.algebras.semigroup import semigroup_of
from closurekit.engine.runtime import settings
from closurekit.engine.symmetry.groups import orbit_of_point

Colours = NDArray[np.uint64]
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio, a multiplier that scatters bits well


def are_isomorphic(order: int, first: Sequence[Operation], second: Sequence[Operation]) -> bool:
    """Trying images for the generators of a semigroup is mostly far quicker than building a graph."""
    for own, other in zip(map(semigroup_of, first), map(semigroup_of, second), strict=True):
        if (own is None) != (other is None):
            return False
        if own and other:
            verdict = generator_images.has_isomorphism(own, other, lambda f: is_isomorphism(first, second, f))
            if verdict is not None:
                return verdict
    if not np.array_equal(np.sort(colours_of(order, first)), np.sort(colours_of(order, second))):
        return False
    swaps = operation_graph.automorphisms(2 * order + 2, _side_by_side(order, first, second))
    return 2 * order + 1 in orbit_of_point(2 * order, swaps)


def colours_of(order: int, operations: Sequence[Operation]) -> Colours:
    """A number for each element that isomorphisms keep, by colour refinement on the entries of the tables.

    They are hashes, so they can only tell algebras apart, or suggest a map that is then checked.
    """
    colours, patterns = np.ones(order + 1, np.uint64), list(map(_patterns, operations))
    for _ in range(tuning.REFINEMENT_ROUNDS):
        for operation, pattern in zip(operations, patterns, strict=True):
            settings.check_time()
            cells, places = operation.cells().reshape(pattern.shape), range(operation.arity)
            entries = colours[cells] + pattern
            for place in places:
                entries = _mixed(entries) + np.expand_dims(colours[:order], _others(place, places))
            entries = _mixed(entries)
            np.add.at(colours, cells.ravel(), entries.ravel())
            for place in places:
                colours[:order] = _mixed(colours[:order]) + entries.sum(_others(place, places))
    return colours[:order]


def _patterns(operation: Operation) -> Colours:
    """For each entry: which arguments equal its value or the first one, and if they may be reversed."""
    cells = operation.cells()
    arguments = operation_graph.arguments_of(cells)
    pattern = (cells == cells.T) + 2 * (cells == operation.order)
    for argument in arguments:
        pattern = 4 * pattern + 2 * (cells == argument) + (argument == arguments[0])
    return np.atleast_1d(pattern).astype(np.uint64)


def _others(place: int, places: range) -> tuple[int, ...]:
    return tuple(other for other in places if other != place)


def _mixed(numbers: Colours) -> Colours:
    scattered = numbers * _GOLDEN
    return scattered ^ (scattered >> np.uint64(29))


def _side_by_side(order: int, first: Sequence[Operation], second: Sequence[Operation]) -> list[Operation]:
    """One partial algebra that holds both, and for each a further element to which all its elements point.
    The two are isomorphic exactly if an automorphism exchanges those. A constant becomes a map that fixes
    it."""
    whole = 2 * order + 2
    joined = [Operation.of("", whole, 1, [2 * order] * order + [2 * order + 1] * order + [whole] * 2)]
    for pair in zip(first, second, strict=True):
        arity = max(1, pair[0].arity)
        limits.check(whole**arity, 4 * limits.TABLE_CELLS, "cells for two tables side by side")
        cells = np.full((whole,) * arity, whole, np.uint32)
        for start, operation in zip((0, order), pair, strict=True):
            own = operation.cells()
            if not operation.arity:
                own = np.where(np.arange(order) == own, own, order)
            cells[(slice(start, start + order),) * arity] = np.where(own < order, own + start, whole)
        joined.append(Operation("", whole, arity, array("I", cells.tobytes())))
    return joined
