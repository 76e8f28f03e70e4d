"""Sets of element numbers."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from bitarray import bitarray

Member = tuple[int, ...]
"""Element numbers in increasing order."""


class Sets:
    """A list of sets, stored end to end as the kernel takes them."""

    def __init__(self, sizes: Iterable[int] | bytes = (), items: Iterable[int] | bytes = ()) -> None:
        self.sizes = array("I", sizes if isinstance(sizes, bytes) else list(sizes))
        self.items = array("I", items if isinstance(items, bytes) else list(items))

    @classmethod
    def of(cls, sets: Iterable[Sequence[int]]) -> "Sets":
        sets = list(sets)
        return cls(map(len, sets), chain.from_iterable(sets))

    def __len__(self) -> int:
        return len(self.sizes)

    def __iter__(self) -> Iterator[Member]:
        return (tuple(sorted(set(items))) for items in self.as_stored())

    def as_stored(self) -> Iterator[Sequence[int]]:
        """Perhaps out of order, and with repeats."""
        end = 0
        for size in self.sizes:
            end += size
            yield self.items[end - size : end]

    def append(self, *parts: Iterable[int]) -> None:
        """One more set, which has the elements of all the parts."""
        start = len(self.items)
        for part in parts:
            self.items.extend(part)
        self.sizes.append(len(self.items) - start)

    def __add__(self, other: "Sets") -> "Sets":
        return Sets((self.sizes + other.sizes).tobytes(), (self.items + other.items).tobytes())

    def packed(self) -> tuple[bytes, bytes]:
        return self.sizes.tobytes(), self.items.tobytes()

    def renamed(self, image: Sequence[int]) -> "Sets":
        return Sets(self.sizes, map(image.__getitem__, self.items))

    def transposed(self, width: int) -> list[list[int]]:
        """For each element, the numbers of the sets that hold it."""
        holders: list[list[int]] = [[] for _ in range(width)]
        for number, member in enumerate(self):
            for element in member:
                holders[element].append(number)
        return holders


def bits_of(member: Iterable[int], width: int) -> bitarray:
    bits = bitarray(width)
    bits[list(member)] = 1
    return bits


def member_of(bits: bitarray) -> Member:
    return tuple(bits.search(1))


def mask_of(member: Iterable[int]) -> int:
    return sum(1 << element for element in member)


def complement(member: Iterable[int], width: int) -> Member:
    return member_of(~bits_of(member, width))


def image_of(member: Iterable[int], permutation: Sequence[int]) -> Member:
    return tuple(sorted(map(permutation.__getitem__, member)))


def inverse(permutation: Sequence[int]) -> Member:
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def weight_of(member: Iterable[int], weights: Sequence[int]) -> int:
    return sum(map(weights.__getitem__, member))


def heaviest_of(members: Iterable[Member | None], count: int, weights: Sequence[int]) -> list[Member]:
    """So many of the distinct ones, the heaviest first. Of equals, the earlier comes first."""
    distinct = dict.fromkeys(member for member in members if member is not None)
    return sorted(distinct, key=lambda member: -weight_of(member, weights))[:count]
