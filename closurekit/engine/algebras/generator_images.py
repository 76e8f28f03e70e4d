"""Automorphisms and isomorphisms of a semigroup, by backtracking over the images of its generators.

The generators are a base of the automorphism group. From the last to the first, each is moved to every
element that the automorphisms found so far do not reach, while those before it stay fixed (Sims).
"""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.algebras.associativity import Span
from closurekit.engine.algebras.semigroup import Semigroup
from closurekit.engine.runtime import settings
from closurekit.engine.symmetry.groups import orbit_of_point


class _Product(NamedTuple):
    """The generator of this number, times `factor`, is `value`."""

    generator: int
    factor: int
    value: int
    is_first: bool  # whether it is the first product to give this value


class _TooLongError(Exception):
    pass


def automorphisms(semigroup: Semigroup, accept: Callable[[Member], bool]) -> list[Member] | None:
    """Generators of those that `accept` passes, which must form a group. None if the search runs long."""
    if len(semigroup.generators) > tuning.MOST_BASE_POINTS:
        return None
    try:
        return _Search(semigroup, semigroup, accept).generators()
    except _TooLongError:
        return None


def has_isomorphism(semigroup: Semigroup, other: Semigroup, accept: Callable[[Member], bool]) -> bool | None:
    """Whether `accept` passes some isomorphism to another of the same order. None if the search runs long."""
    if len(semigroup.generators) > tuning.MOST_BASE_POINTS:
        return None
    try:
        return _Search(semigroup, other, accept).has_isomorphism()
    except _TooLongError:
        return None


class _Search:
    """For maps from a semigroup to the `target`."""

    def __init__(self, semigroup: Semigroup, target: Semigroup, accept: Callable[[Member], bool]) -> None:
        self.times, self.order, self.accept = semigroup.times, semigroup.order, accept
        self.base = Span(self.times, semigroup.generators).generators
        self.colours, self.target_cells = _colours(semigroup), target.times.values
        self.target_colours = self.colours if target is semigroup else _colours(target)
        self.stages = list(self._stages())
        self.steps_left = tuning.IMAGE_STEPS + self.order**2
        self.image = list(range(self.order))

    def generators(self) -> list[Member]:
        found: list[Member] = []
        for level, point in reversed(list(enumerate(self.base))):
            fixed = Span(self.times, self.base[:level]).elements
            settled = {point}
            for target in self._candidates(point, fixed):
                if target not in settled:
                    if self._extends(level, target, fixed):
                        found.append(tuple(self.image))
                        settled.update(orbit_of_point(point, found))
                    settled.update(orbit_of_point(target, found))
        return found

    def has_isomorphism(self) -> bool:
        if sorted(self.colours) != sorted(self.target_colours):
            return False
        return any(self._extends(0, target, set()) for target in self._candidates(self.base[0], set()))

    def _stages(self) -> Iterator[list[_Product]]:
        """For each generator, the products that it adds to the subsemigroup of those before it."""
        reached: dict[int, None] = {}
        rows = list(map(self.times.row, self.base))
        for level, point in enumerate(self.base):
            pending = [(g, point) for g in range(level + 1)] + [(level, x) for x in reached]
            reached[point], stage = None, []
            for g, x in pending:
                stage.append(_Product(g, x, value := rows[g][x], value not in reached))
                if value not in reached:
                    reached[value] = None
                    pending += [(h, value) for h in range(level + 1)]
            yield stage

    def _candidates(self, point: int, taken: set[int]) -> list[int]:
        self._spend(self.order // 8)
        own = self.colours[point]
        return [x for x, colour in enumerate(self.target_colours) if colour == own and x not in taken]

    def _extends(self, level: int, target: int, taken: set[int]) -> bool:
        """Whether the images of the earlier stages, which are `taken`, and this one for the next generator,
        belong to an isomorphism. If so, `image` is one."""
        if (new := self._images_of_stage(level, target, taken)) is None:
            return False
        if level + 1 == len(self.base):
            self._spend(self.order)
            return self.accept(tuple(self.image))
        taken, point = taken | new, self.base[level + 1]
        candidates = sorted(self._candidates(point, taken), key=lambda x: x != point)
        return any(self._extends(level + 1, x, taken) for x in candidates)

    def _images_of_stage(self, level: int, target: int, taken: set[int]) -> set[int] | None:
        image, cells = self.image, self.target_cells
        image[self.base[level]] = target
        starts = [image[point] * self.order for point in self.base[: level + 1]]
        new = {target}
        for steps, (generator, factor, value, is_first) in enumerate(self.stages[level]):
            product = cells[starts[generator] + image[factor]]
            is_alike = self.target_colours[product] == self.colours[value]
            if is_first and is_alike and not (product in taken or product in new):
                image[value] = product
                new.add(product)
            elif is_first or image[value] != product:
                self._spend(steps + len(starts))
                return None
        self._spend(len(self.stages[level]))
        return new

    def _spend(self, steps: int) -> None:
        settings.check_time()
        self.steps_left -= steps
        if self.steps_left < 0:
            raise _TooLongError


def _colours(semigroup: Semigroup) -> list[int]:
    """Isomorphisms keep them. They tell elements apart by their squares, cubes, and numbers of roots."""
    times, elements = semigroup.times, range(semigroup.order)
    squares = [times(x, x) for x in elements]
    cubes = list(map(times, elements, squares))
    square_roots, cube_roots = Counter(squares), Counter(cubes)
    marks: list[tuple[int, ...]] = [
        (x == squares[x], x == cubes[x], square_roots[x], cube_roots[x]) for x in elements
    ]
    count = 0
    while len(numbers := {mark: number for number, mark in enumerate(sorted(set(marks)))}) > count:
        colours, count = [numbers[mark] for mark in marks], len(numbers)
        marks = [(colours[x], colours[squares[x]], colours[cubes[x]]) for x in elements]
    return colours
