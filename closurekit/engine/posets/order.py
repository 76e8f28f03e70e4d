"""A partial order on element numbers, kept as its covers."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain

from closurekit.core.lazy import Forgetful, lazy
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, image_of
from closurekit.engine import tuning
from closurekit.engine.runtime import settings


class CycleError(ValueError):
    """Each of the `elements` is said to lie below the next, and the last below the first."""

    def __init__(self, elements: list[int]) -> None:
        self.elements = elements


class Order(Forgetful):
    """`lower[x]` are the elements that x covers, and `rising` lists each element after all below it."""

    def __init__(self, lower: Sequence[Member], rising: Sequence[int]) -> None:
        self.width, self.lower, self.rising = len(lower), lower, rising

    @classmethod
    def generated_by(cls, smaller: Sequence[Collection[int]]) -> "Order":
        """The least order in which each x lies above all of `smaller[x]`, which must not hold x.

        >>> Order.generated_by([[], [0], [0, 1]]).lower
        [(), (0,), (1,)]
        """
        rising = _linear_extension(smaller)
        lower: list[Member] = [()] * len(smaller)
        level = [0] * len(smaller)  # the length of a longest chain that ends there
        for x in rising:
            settings.check_time()
            levels = {level[y] for y in smaller[x]}
            level[x] = max(levels, default=-1) + 1
            covers, floor = set(smaller[x]), min(levels, default=0)
            seen, front = set[int](), set(covers)
            while front := {z for y in front if level[y] > floor for z in lower[y]} - seen:
                seen |= front
            lower[x] = tuple(sorted(covers - seen))
        return cls(lower, rising)

    @lazy
    def dual(self) -> "Order":
        upper: list[list[int]] = [[] for _ in self.lower]
        for y, x in self.covers():
            upper[y].append(x)
        return Order(list(map(tuple, upper)), self.rising[::-1])

    def covers(self) -> Iterator[tuple[int, int]]:
        """Each as (lower, upper)."""
        return ((y, x) for x, lower in enumerate(self.lower) for y in lower)

    def below(self, *elements: int) -> set[int]:
        """All that lies strictly below one of the elements."""
        settings.check_time()
        seen, front = set[int](), set(elements)
        while front := set(chain.from_iterable(map(self.lower.__getitem__, front))) - seen:
            seen |= front
        return seen

    def comparable_to(self, element: int) -> set[int]:
        """Without the element itself."""
        return self.below(element) | self.dual.below(element)

    def maximal_among(self, down_set: Collection[int]) -> set[int]:
        return set(down_set).difference(*map(self.lower.__getitem__, down_set))

    def induced_on(self, kept: Sequence[int]) -> "Order":
        """The order of these elements alone, which are numbered by their place."""
        if list(kept) == list(range(self.width)):
            return self
        place = {x: number for number, x in enumerate(kept)}
        nearest: list[set[int]] = [set() for _ in self.lower]  # kept ones below, with none kept on the way
        for x in self.rising:
            settings.check_time()
            nearest[x].update(*([place[y]] if y in place else nearest[y] for y in self.lower[x]))
        return Order.generated_by([nearest[x] for x in kept])

    def is_kept_by(self, permutation: Member) -> bool:
        return all(image_of(self.lower[x], permutation) == self.lower[y] for x, y in enumerate(permutation))

    def down_set_rules(self) -> Iterable[Rule]:
        return (Rule((x,), lower) for x, lower in enumerate(self.lower) if lower)

    def height(self) -> int:
        """The number of elements of a longest chain."""
        longest = [0] * self.width
        for x in self.rising:
            longest[x] = 1 + max((longest[y] for y in self.lower[x]), default=0)
        return max(longest, default=0)

    def count_maximal_chains(self) -> int:
        paths = [0] * self.width
        for x in self.rising:
            paths[x] = sum(paths[y] for y in self.lower[x]) or 1
        return sum(paths[x] for x in self.maximal_among(self.rising))

    @lazy
    def comparable_share(self) -> float:
        """About which share of the pairs is comparable."""
        count = min(tuning.ORDER_PROBES, 1 + tuning.PROBED_PAIRS // (1 + self.width))
        step = 1 + self.width // count
        probes = self.rising[step // 2 :: step]
        return sum(len(self.comparable_to(x)) for x in probes) / max(1, len(probes) * (self.width - 1))


def _linear_extension(smaller: Sequence[Collection[int]]) -> list[int]:
    """Kahn's algorithm, from the top. What it leaves holds a cycle."""
    waiting = [0] * len(smaller)
    for y in chain.from_iterable(smaller):
        waiting[y] += 1
    falling = [x for x, count in enumerate(waiting) if not count]
    for x in falling:
        for y in sorted(smaller[x]):
            waiting[y] -= 1
            if not waiting[y]:
                falling.append(y)
    if len(falling) == len(smaller):
        return falling[::-1]
    larger = {y: x for x, count in enumerate(waiting) if count for y in smaller[x]}
    path: dict[int, int] = {}
    x = min(larger)
    while x not in path:
        path[x] = len(path)
        x = larger[x]
    raise CycleError(list(path)[path[x] :])
