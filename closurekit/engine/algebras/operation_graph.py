"""Automorphisms of any tables, from bliss on a coloured graph.

Each element has a vertex, and joined to it one for each role: first argument, second argument, ..., value.
An entry of a table has a vertex too, joined to its elements in their roles.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from closurekit.core.operation import Operation
from closurekit.core.sets import Member
from closurekit.engine.runtime import settings
from closurekit.engine.symmetry import bliss

Numbers = NDArray[np.intp]


def automorphisms(order: int, operations: Sequence[Operation]) -> list[Member]:
    if order < 2:
        return []
    roles = 1 + max((operation.arity for operation in operations), default=-1)
    elements, own_colours = np.arange(order), _colours(order, operations)
    colours = [own_colours, *(np.full(order, order + role) for role in range(roles))]
    edges = [np.empty((0, 2), np.intp)]
    edges += [np.stack([elements, elements + order * (1 + role)], axis=1) for role in range(roles)]
    for operation in operations:
        settings.check_time()
        entries = _telling_entries(operation, own_colours)
        vertices = sum(map(len, colours)) + np.arange(len(entries))
        colours.append(np.full(len(entries), order + len(colours)))
        edges += [np.stack([vertices, x + order * (1 + role)], axis=1) for role, x in enumerate(entries.T)]
    found = bliss.automorphisms(
        order, np.concatenate(colours).tolist(), np.concatenate(edges), directed=False
    )
    return list(map(tuple, found))


def _colours(order: int, operations: Sequence[Operation]) -> Numbers:
    """By how often an element is a value, and how often it is the value of an entry in which it stands."""
    counts = [np.zeros(order, np.intp)]
    for cells in map(Operation.cells, operations):
        kinds = [cells.ravel(), *(cells[cells == axis] for axis in arguments_of(cells))]
        counts += [np.bincount(values, minlength=order)[:order] for values in kinds]
    return np.unique(counts, axis=1, return_inverse=True)[1].ravel()


def _telling_entries(operation: Operation, colours: Numbers) -> Numbers:
    """A line (value, arguments) for each entry that a permutation of equal colours must respect.

    Of an associative product, the rows with the colour of a generator are enough. Of a total operation, the
    entries that equal one fixed argument can be left out, and of a partial one those that are undefined.
    """
    cells = operation.cells()
    axes = arguments_of(cells)
    telling = cells != operation.order
    if not operation.partial:
        telling = min([telling, *(cells != axis for axis in axes)], key=np.count_nonzero)
    if operation.generators is not None:
        telling = telling & np.isin(colours, colours[list(operation.generators)])[:, None]
    return np.column_stack([cells[telling], np.argwhere(telling)]).astype(np.intp)


def arguments_of(cells: NDArray[np.uint32]) -> list[Numbers]:
    """The first argument of each cell, the second, and so on."""
    return list(np.indices(cells.shape, sparse=True))
