"""Equivalence relations as sets of pairs a < b, which are numbered in lexicographic order."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from math import isqrt
from typing import Any

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground, Label
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member

Pair = tuple[int, int]


def count_pairs(order: int) -> int:
    return order * (order - 1) // 2


def place_of(a: int, b: int, order: int) -> int:
    """The number of the pair of two distinct points, in either order."""
    low, high = (a, b) if a < b else (b, a)
    return low * (2 * order - low - 1) // 2 + high - low - 1


def pair_at(place: int, order: int) -> Pair:
    """The pair that has this number.

    >>> [pair_at(place, 4) for place in range(6)]
    [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
    """
    later = count_pairs(order) - 1 - place
    later_rows = (isqrt(8 * later + 1) - 1) // 2
    return order - 2 - later_rows, order - 1 - later + count_pairs(later_rows + 1)


def on_pairs(permutation: Member) -> Member:
    """What a permutation of the points does to their pairs."""
    return tuple(place_of(a, b, len(permutation)) for a, b in combinations(permutation, 2))


class Partition:
    """An equivalence relation that grows, from single points on."""

    def __init__(self, order: int) -> None:
        self.order = order
        self._block_of = [[point] for point in range(order)]

    def relates(self, a: int, b: int) -> bool:
        return self._block_of[a] is self._block_of[b]

    def unite(self, a: int, b: int) -> bool:
        """Whether the two were apart."""
        block_of = self._block_of
        if block_of[a] is block_of[b]:
            return False
        small, large = sorted((block_of[a], block_of[b]), key=len)
        large += small
        for point in small:
            block_of[point] = large
        return True

    def blocks(self) -> list[Member]:
        return sorted(tuple(sorted(block)) for x, block in enumerate(self._block_of) if block[0] == x)

    def leaders(self) -> list[int]:
        """For each point, the least one of its block."""
        leader_of = {point: block[0] for block in self.blocks() for point in block}
        return [leader_of[point] for point in range(self.order)]

    def member(self) -> Member:
        """The numbers of its pairs."""
        pairs = (pair for block in self.blocks() for pair in combinations(block, 2))
        return tuple(sorted(place_of(a, b, self.order) for a, b in pairs))


class PairGround(Ground):
    """The pairs of some points. They may be millions, so they are listed only for those who ask."""

    def __init__(self, points: Ground) -> None:
        self.points, self.noun, self._order = points, "pair", len(points)

    @lazy
    def labels(self) -> tuple[Label, ...]:  # type: ignore[override]
        return tuple(combinations(self.points.labels, 2))

    @lazy
    def names(self) -> list[str]:
        return ["~".join(pair) for pair in combinations(self.points.names, 2)]

    def __len__(self) -> int:
        return count_pairs(self._order)

    def find(self, label: Label) -> int | None:
        """A pair may be given in either order, as (a, b) or as "a~b"."""
        ends = [place for place in map(self.points.find, _ends(label)) if place is not None]
        if len(ends) == 2:
            return None if ends[0] == ends[1] else place_of(ends[0], ends[1], self._order)
        spelled_whole = isinstance(label, str) and (label.count("~") > 1 or label.startswith("("))
        return super().find(label) if spelled_whole else None

    def place(self, label: Label) -> int:
        if (place := self.find(label)) is not None:
            return place
        self.points.member(_ends(label))  # names an end that is no point
        example = "~".join(self.points.names[:2]) if len(self) else "a~b"
        if isinstance(label, str) and label in self.points.names:
            raise InputError(f"expected a pair such as {example}; found the element {quoted(label)}")
        raise InputError(f"{quoted(label)} is no pair; expected two distinct elements, such as {example}")

    def subset(self, member: Iterable[int]) -> frozenset[Any]:
        labels = self.points.labels
        return frozenset((labels[a], labels[b]) for a, b in self._pairs(member))

    def permutation(self, mapping: Mapping[Any, Any]) -> Member:
        return on_pairs(self.points.permutation(mapping))

    def blocks(self, member: Iterable[int]) -> list[Member]:
        """The classes of the least equivalence relation that holds these pairs."""
        partition = Partition(self._order)
        for a, b in self._pairs(member):
            partition.unite(a, b)
        return partition.blocks()

    def count_blocks(self, relation: Member) -> int:
        """Of an equivalence relation. Each point but the last of its block is the first of some pair."""
        count, at = self._order, 0
        while at < len(relation):
            a = pair_at(relation[at], self._order)[0]
            count, at = count - 1, bisect_right(relation, place_of(a, self._order - 1, self._order), at)
        return count

    def _pairs(self, member: Iterable[int]) -> Iterable[Pair]:
        """Neighbours in a member mostly share their first point, which is then not worked out again."""
        a = start = end = 0
        for place in member:
            if not start <= place < end:
                a = pair_at(place, self._order)[0]
                start = place_of(a, a + 1, self._order)
                end = start + self._order - 1 - a
            yield a, a + 1 + place - start


def _ends(label: object) -> Sequence[Label]:
    ends = label.split("~") if isinstance(label, str) else label
    return ends if isinstance(ends, tuple | list) and len(ends) == 2 else ()
