"""Permutation groups, given by generators."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from closurekit.core.generation import compose
from closurekit.core.lazy import Forgetful, lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, image_of, inverse
from closurekit.engine import tuning
from closurekit.engine.runtime import settings
from closurekit.engine.symmetry.interchangeable import interchangeable_blocks, keeping_order
from closurekit.engine.symmetry.stabiliser_chain import StabiliserChain

Point = TypeVar("Point")


def orbit(
    start: Point, generators: Sequence[Member], act: Callable[[Point, Member], Point], most: int
) -> list[Point] | None:
    """Begins with `start`. None if it has more than `most` points."""
    points, seen = [start], {start}
    for done, point in enumerate(points):
        if done % tuning.POINTS_BETWEEN_CHECKS == 0:
            settings.check_time()
        for generator in generators:
            if (image := act(point, generator)) not in seen:
                seen.add(image)
                points.append(image)
        if len(points) > most:
            return None
    return points


def orbit_of_point(start: int, generators: Sequence[Member]) -> set[int]:
    points, new = {start}, {start}
    while new := {generator[x] for generator in generators for x in new} - points:
        points |= new
    return points


class Group(Forgetful):
    """It acts on the numbers below `degree`."""

    def __init__(self, degree: int, generators: Sequence[Member]) -> None:
        self.degree, self.generators = degree, generators

    @classmethod
    def symmetric(cls, degree: int) -> "Group":
        return cls(degree, [(*range(1, degree), 0), (1, 0, *range(2, degree))] if degree > 1 else [])

    @lazy
    def order(self) -> int | None:
        """None if the elements are too many to list, as a long orbit may show at once."""
        most = min(tuning.MOST_GROUP_ELEMENTS, tuning.MOST_GROUP_CELLS // (self.degree + 1))
        unseen = set(range(self.degree))
        while len(unseen) > most:
            if len(points := orbit_of_point(unseen.pop(), self.generators)) > most:
                return None
            unseen -= points
        order = StabiliserChain(self.degree, self.generators, most).order
        return order if order <= most else None

    @lazy
    def elements(self) -> list[Member] | None:
        """The identity comes first. None if they are too many."""
        return orbit(tuple(range(self.degree)), self.generators, compose, self.order) if self.order else None

    @lazy
    def blocks(self) -> list[Member]:
        """Of interchangeable elements."""
        return interchangeable_blocks(self.generators, self.degree)

    @lazy
    def in_order(self) -> "Group":
        """The subgroup that keeps the order within each block."""
        return Group(self.degree, keeping_order(self.generators, self.blocks))

    @property
    def is_small(self) -> bool:
        """Whether each member of a family can be compared with all its images."""
        return self.order is not None and self.order <= tuning.SMALL_GROUP

    @property
    def is_trivial(self) -> bool:
        return all(generator == tuple(range(self.degree)) for generator in self.generators)

    def equals(self, other: "Group") -> bool:
        return all(map(self._holds, other.generators)) and all(map(other._holds, self.generators))

    def is_normalised_by(self, permutation: Member) -> bool:
        """Then the permutation maps orbits to orbits."""
        return all(map(self._holds, self.renamed(permutation).generators))

    def renamed(self, image: Member) -> "Group":
        back = inverse(image)
        return Group(self.degree, [compose(compose(back, g), image) for g in self.generators])

    def keeps_filter(self, query: Query) -> bool:
        return query.impossible or all(query.renamed(g) == query for g in self.generators)

    def keeps_weights(self, weights: Sequence[object]) -> bool:
        return all([weights[x] for x in g] == list(weights) for g in self.generators)

    def _holds(self, permutation: Member) -> bool:
        """What happens within the blocks is left out, since a symmetric group has the longest chain."""
        if permutation in self.generators:
            return True
        if {image_of(block, permutation) for block in self.blocks} != set(self.blocks):
            return False
        return all(rest in self.in_order._chain for rest in keeping_order([permutation], self.blocks))

    @lazy
    def _chain(self) -> StabiliserChain:
        return StabiliserChain(self.degree, self.generators)


def conjugacy_classes(group: Sequence[Member], generators: Sequence[Member]) -> list[tuple[Member, int]]:
    """One element of each class, and the size of the class."""
    inverses = {g: inverse(g) for g in generators}
    classes, seen = [], set()
    for element in group:
        if element not in seen:
            found = (
                orbit(element, generators, lambda x, g: compose(compose(inverses[g], x), g), len(group)) or []
            )
            seen.update(found)
            classes.append((element, len(found)))
    return classes


def cycle_leaders(permutation: Member) -> Member:
    """For each point, the least one of its cycle."""
    leaders = list(range(len(permutation)))
    for start, point in enumerate(permutation):
        while leaders[start] == start and point != start:
            leaders[point], point = start, permutation[point]
    return tuple(leaders)
