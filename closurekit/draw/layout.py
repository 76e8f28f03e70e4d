"""Places for the nodes of a Hasse diagram whose edges are straight.

Nodes stand on levels, and only their places along a level are sought. There are two kinds of start. In an
additive line diagram (Ganter and Wille), a node's place is a sum of one vector for each irreducible element
below it, or above it, so that edges are parallel. In the other, each node moves to the barycentre of its
neighbours. Simulated annealing improves each start under one cost, and the cheapest drawing is taken.
"""

from collections.abc import Callable, Iterator, Sequence
from graphlib import TopologicalSorter
from random import Random

import numpy as np
from numpy.typing import NDArray

from closurekit.engine.runtime import settings

Places = NDArray[np.float64]  # along the last axis, one x for each node, in steps of the grid
Neighbours = list[list[int]]

# The costs, in crossings. The first two make a diagram say something false, so they outweigh all others.
_OVERLAP, _EDGE_THROUGH_NODE = 200, 30
_SKEW = 1.5  # a diamond that is no parallelogram
_SLANT = 0.5  # an edge that leans as far as the widest level's nodes lie apart, squared
_STRAY = 4  # a node as far from the middle as the widest level is long, squared
_STRAY_IF_NARROW = 80  # it makes the lattice of a survey up to a quarter narrower
# These keep a layout to a few seconds. Larger diagrams are a thicket whatever is done.
_MOST_ANNEALED_EDGES, _MOST_CROSSING_EDGES, _MOST_CHAINS = 500, 200, 7
_STEPS_A_NODE, _STEPS_TIMES_EDGES = 25, 60_000


def levels_of(count: int, covers: Sequence[tuple[int, int]], hangs: bool = False) -> list[int]:
    """Each node's height, except that one with more edges above than below rises as far as it can. If the
    diagram `hangs`, as the top of a lattice does, all nodes rise."""
    lowers, uppers = _neighbours(count, covers)
    order, levels = list(TopologicalSorter(dict(enumerate(lowers))).static_order()), [0] * count
    for node in order:
        levels[node] = max((levels[lower] + 1 for lower in lowers[node]), default=0)
    for node in reversed(order):
        if hangs or len(uppers[node]) > len(lowers[node]):
            levels[node] = min((levels[upper] - 1 for upper in uppers[node]), default=max(levels))
    return levels


def _neighbours(count: int, covers: Sequence[tuple[int, int]]) -> tuple[Neighbours, Neighbours]:
    lowers: Neighbours = [[] for _ in range(count)]
    uppers: Neighbours = [[] for _ in range(count)]
    for lower, upper in covers:
        lowers[upper].append(lower)
        uppers[lower].append(upper)
    return lowers, uppers


class Layout:
    """Lengths are steps of the grid. `widths` is the room that each node takes on its level. An edge must
    pass a node at `clearances`, and by `thickness` times its slope more: a node's half height, in levels."""

    def __init__(
        self,
        levels: Sequence[int],
        covers: Sequence[tuple[int, int]],
        widths: Sequence[float],
        clearances: Sequence[float],
        thickness: float,
        is_narrow: bool = False,
    ) -> None:
        self.stray = _STRAY_IF_NARROW if is_narrow else _STRAY
        self.levels, self.widths, self.clearances = np.array(levels), np.array(widths), np.array(clearances)
        self.thickness, self.random = thickness, Random(0)
        self.lowers, self.uppers = _neighbours(len(levels), covers)
        self.lower, self.upper = np.array(covers, int).reshape(-1, 2).T
        self.rows = [np.flatnonzero(self.levels == level) for level in sorted(set(levels))]
        self.span = max(self.widths[row].sum() for row in self.rows)
        self.diamonds = np.array(list(self._diamonds()), int).reshape(-1, 4).T

    def places(self) -> list[float]:
        """The x of each node."""
        if not 0 < len(self.lower) <= _MOST_ANNEALED_EDGES:
            return [float(x) for x in self._barycentric()]
        drawings = [*self._additive(self.lowers, 1), *self._additive(self.uppers, -1), self._barycentric()]
        steps = min(_STEPS_A_NODE * len(self.levels), _STEPS_TIMES_EDGES // len(self.lower)) // len(drawings)
        drawings += [self._annealed(start, self._node_moves, steps) for start in drawings]
        return [float(x) for x in min(drawings, key=self._whole_cost)]

    def _diamonds(self) -> Iterator[tuple[int, int, int, int]]:
        """The intervals with just two elements between their ends: bottom, left, right, top."""
        for bottom, uppers in enumerate(self.uppers):
            middles: dict[int, list[int]] = {}
            for middle in uppers:
                for top in self.uppers[middle]:
                    middles.setdefault(top, []).append(middle)
            yield from ((bottom, two[0], two[1], top) for top, two in middles.items() if len(two) == 2)

    def _barycentric(self) -> Places:
        """Each level is sorted by its neighbours' places, and spread out towards the width of the widest."""
        x = np.zeros(len(self.levels))
        sweeps = [(self.rows, self.lowers), (self.rows[::-1], self.uppers)]
        for rows, neighbours in sweeps * 4:
            for row in rows:
                centres = [x[neighbours[node]].mean() if neighbours[node] else x[node] for node in row]
                order = row[np.argsort(centres, kind="stable")]
                room = np.ceil(self.widths[order]) + 1
                room *= max(1, self.span / room.sum()) ** 0.5
                x[order] = np.floor(room.cumsum() - room / 2 - room.sum() / 2)
        return x

    def _additive(self, earlier: Neighbours, direction: int) -> Iterator[Places]:
        """The irreducibles, which have one earlier neighbour, fall into chains. Each chain has a vector."""
        reached = np.eye(len(self.levels), dtype=bool)
        chains: list[list[int]] = []
        for node in np.argsort(direction * self.levels, kind="stable"):
            reached[node] |= reached[earlier[node]].any(axis=0)
            if len(earlier[node]) == 1:
                if chain := next((chain for chain in chains if reached[node, chain[-1]]), None):
                    chain.append(node)
                else:
                    chains.append([node])
        if not 1 < len(chains) <= _MOST_CHAINS:
            return
        counts = np.array([reached[:, chain].sum(axis=1) for chain in chains], float)

        def moves(x: Places) -> Places:
            one, other = self.random.sample(list(counts), 2)
            shifts = [k * one for k in range(-4, 5)] + [
                k * (one - other) for k in (-6, -4, -2, -1, 1, 2, 4, 6)
            ]
            shears = [k * counts.sum(axis=0) for k in (-1, 1)]
            return np.array(x + (shifts + shears))

        vectors = (np.arange(len(chains)) - (len(chains) - 1) / 2) * 2 * np.ceil(self.widths.max() / 2)
        yield self._annealed(vectors @ counts, moves, 12 * len(chains))

    def _node_moves(self, x: Places) -> Places:
        """One node stays, shifts, or changes places with another of its level."""
        node = self.random.randrange(len(x))
        others = [int(other) for other in np.flatnonzero(self.levels == self.levels[node]) if other != node]
        others = self.random.sample(others, min(3, len(others)))
        shifts = [0, -1, 1, -2, 2, -3, 3, *(round(self.random.gauss(0, self.span / 3)) for _ in range(3))]
        moved = np.tile(x, (len(shifts) + len(others), 1))
        moved[: len(shifts), node] += shifts
        for trial, other in enumerate(others, len(shifts)):
            moved[trial, [node, other]] = x[[other, node]]
        return moved

    def _annealed(self, start: Places, moves: Callable[[Places], Places], steps: int) -> Places:
        """Each step takes the cheapest move under a noise that falls from one crossing to none. The start,
        whose nodes are in their natural order, stays unless the end is better."""
        x = start
        for step in range(steps):
            settings.check_time()
            trials, heat = moves(x), max(0, 1 - 1.5 * step / steps)
            costs = self._costs(trials, (trials != x).any(axis=0))
            x = trials[np.argmin([cost + heat * self.random.gauss(0, 1) for cost in costs])]
        return min(start, x, key=self._whole_cost)

    def _whole_cost(self, x: Places) -> float:
        return round(float(self._costs(x[None], np.ones(len(x), bool))[0]), 6)

    def _costs(self, x: Places, moved: NDArray[np.bool_]) -> Places:
        """For each trial, the terms of the cost in which a moved node has a part."""
        foot, head = self.levels[self.lower], self.levels[self.upper]
        run = x[:, self.upper] - x[:, self.lower]
        slope, touched = run / (head - foot), moved[self.lower] | moved[self.upper]

        def at(edges: NDArray[np.intp], levels: NDArray[np.intp]) -> Places:
            return np.asarray(x[:, self.lower[edges]] + slope[:, edges] * (levels - foot[edges]))

        cost = _SLANT * (run * slope).sum(axis=1) / (self.span * self.widths.mean() / 2)
        cost += self.stray * x.var(axis=1) * len(moved) / self.span**2
        bottom, left, right, top = (
            x[:, corners] for corners in self.diamonds[:, moved[self.diamonds].any(axis=0)]
        )
        cost += _SKEW * np.count_nonzero(bottom + top - left - right, axis=1)

        one, other = _pairs(moved, lambda i, j: self.levels[i] == self.levels[j])
        lack = (self.widths[one] + self.widths[other]) / 2 - abs(x[:, one] - x[:, other])
        cost += _OVERLAP * np.where(lack > 0, 1 + lack, 0).sum(axis=1)

        long = np.flatnonzero(head - foot > 1)[:, None]
        passed = (foot[long] < self.levels) & (self.levels < head[long]) & (touched[long] | moved)
        among_long, nodes = np.nonzero(passed)
        edges = long[among_long, 0]
        needed = self.clearances[nodes] + self.thickness * abs(slope[:, edges])
        lack = 1 - abs(at(edges, self.levels[nodes]) - x[:, nodes]) / needed
        cost += _EDGE_THROUGH_NODE * np.where(lack > 0, 0.2 + lack, 0).sum(axis=1)

        if len(foot) <= _MOST_CROSSING_EDGES:
            one, other = _pairs(touched, lambda e, f: (foot[e] < head[f]) & (foot[f] < head[e]))
            start, end = np.maximum(foot[one], foot[other]), np.minimum(head[one], head[other])
            sides = (at(one, start) - at(other, start)) * (at(one, end) - at(other, end))
            cost += np.count_nonzero(sides < -1e-9, axis=1)
        return np.asarray(cost)


def _pairs(
    changed: NDArray[np.bool_], related: Callable[[NDArray[np.intp], NDArray[np.intp]], NDArray[np.bool_]]
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The related pairs of which at least one has changed, each once."""
    first, second = np.flatnonzero(changed)[:, None], np.arange(len(changed))
    rows, columns = np.nonzero(related(first, second) & (~changed | (first < second)))
    return first[rows, 0], columns
