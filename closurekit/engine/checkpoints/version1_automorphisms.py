"""The generators that release 879a404 found for the automorphism group of operation tables. A checkpoint of
version 1 rests on them exactly, so nothing here may change.

The search individualises and refines colours. They are hashes that every automorphism preserves, and only
steer it: each map that it finds is checked against the tables.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from closurekit.core.operation import Operation
from closurekit.core.sets import Member
from closurekit.engine.algebras.automorphisms import is_automorphism
from closurekit.engine.runtime import settings
from closurekit.engine.symmetry.groups import orbit

Colours = NDArray[np.uint64]


def automorphism_generators(order: int, operations: Sequence[Operation]) -> list[Member]:
    search = _Search(order, operations)
    generators: list[Member] = []
    for level, point in reversed(list(enumerate(search.base))):
        colours = search.path[level]
        reached = {point}
        for other in np.flatnonzero(colours == colours[point]).tolist():
            if other not in reached and (found := search.moving(level, other)):
                generators.append(found)
                reached = set(orbit(point, generators, lambda x, g: g[x], order) or ())
    return generators


def _mix(values: Colours) -> Colours:
    values = (values ^ (values >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    mixed: Colours = values ^ (values >> np.uint64(29))
    return mixed


class _Search:
    """`path[i]` is the colouring with the first i points of `base` singled out; in the last, all colours
    differ."""

    def __init__(self, order: int, operations: Sequence[Operation]) -> None:
        self.order, self.operations = order, operations
        self.base: list[int] = []
        self.path = [self._refined(np.ones(order, np.uint64))]
        while True:
            _, first, counts = np.unique(self.path[-1], return_index=True, return_counts=True)
            if len(first) == order:
                break
            self.base.append(int(first[counts.argmax()]))
            self.path.append(self._singling_out(self.path[-1], self.base[-1], len(self.base)))

    def moving(self, level: int, target: int) -> Member | None:
        """An automorphism that fixes the base points before this one, and moves this one to `target`."""
        swap = list(range(self.order))
        swap[self.base[level]], swap[target] = target, self.base[level]
        if is_automorphism(self.operations, tuple(swap)):
            return tuple(swap)
        stack = [(level, self.path[level], target)]
        while stack:
            depth, colours, point = stack.pop()
            depth += 1
            colours, goal = self._singling_out(colours, point, depth), self.path[depth]
            if not np.array_equal(np.sort(colours), np.sort(goal)):
                continue
            image = np.empty(self.order, int)
            image[np.argsort(goal, kind="stable")] = np.argsort(colours, kind="stable")
            if is_automorphism(self.operations, permutation := tuple(image.tolist())):
                return permutation
            if depth < len(self.base):
                stack += [
                    (depth, colours, other)
                    for other in np.flatnonzero(colours == goal[self.base[depth]]).tolist()
                ]
        return None

    def _singling_out(self, colours: Colours, point: int, depth: int) -> Colours:
        colours = colours.copy()
        colours[point] = depth
        return self._refined(colours)

    def _refined(self, colours: Colours) -> Colours:
        """Colours only ever split: each round's hash is ranked together with the colour before it."""
        count = len(np.unique(colours))
        while count < self.order:
            settings.check_time()
            hashes = np.zeros(self.order + 1, np.uint64)
            for number, operation in enumerate(self.operations):
                self._add_entries(
                    hashes,
                    operation.cells(),
                    _mix(np.append(colours, np.uint64(0)) + np.uint64(number + 1)),
                )
            ranks = np.unique(np.stack([colours, hashes[:-1]]), axis=1, return_inverse=True)[1].ravel()
            colours = ranks.astype(np.uint64) + np.uint64(self.order + 1)
            count, before = int(ranks.max()) + 1, count
            if count == before:
                break
        return colours

    def _add_entries(self, hashes: Colours, table: NDArray[np.uint32], colours: Colours) -> None:
        """Gives each element a sum over the entries in which it is an argument or the value."""
        axes: list[NDArray[np.int_]] = list(np.indices(table.shape, sparse=True))
        entries = np.atleast_1d(colours[table])
        for axis in axes:
            entries = _mix(
                entries * np.uint64(3) + colours[axis] + (table == axis) + np.uint64(2) * (axis == axes[0])
            )
        np.add.at(hashes, table.ravel(), entries.ravel())
        for position in range(table.ndim):
            others = tuple(axis for axis in range(table.ndim) if axis != position)
            hashes[:-1] += _mix(entries.sum(axis=others, dtype=np.uint64) + np.uint64(position + 1))
