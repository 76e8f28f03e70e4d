"""Inclusion among listed sets, which must come by increasing size."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from bitarray import bitarray

from closurekit.core.sets import Member
from closurekit.engine.runtime import settings


class Inclusion:
    def __init__(self, members: Sequence[Member]) -> None:
        self._members = members
        self._holders: dict[int, bitarray] = defaultdict(lambda: bitarray(len(members)))
        for number, member in settings.in_time(enumerate(members)):
            for element in member:
                self._holders[element][number] = 1

    def covers(self, classes: Iterable[Iterable[Member]]) -> Iterator[tuple[int, int]]:
        """The places (lower, upper). Each member stands for a class, and lies below those that contain some
        set of its class. The first that is left above a member covers it."""
        above = [bitarray(len(self._members)) for _ in self._members]
        for images, supersets in zip(classes, above, strict=True):
            for image in settings.in_time(images):
                supersets |= self._supersets(image)
        for lower, left in enumerate(above):
            while (upper := left.find(1, lower + 1)) >= 0:
                yield lower, upper
                left = left & ~above[upper]

    def ranks(self) -> Iterator[int]:
        """For each member, the length of the longest chain of members below it."""
        beyond: list[bitarray] = []  # for each rank, the members that contain one of that rank
        for number, member in settings.in_time(enumerate(self._members)):
            rank = next((rank for rank, above in enumerate(beyond) if not above[number]), len(beyond))
            if rank == len(beyond):
                beyond.append(bitarray(len(self._members)))
            beyond[rank] |= self._supersets(member)
            yield rank

    def _supersets(self, member: Member) -> bitarray:
        found = ~bitarray(len(self._members))
        for element in member:
            found &= self._holders[element]
        return found
