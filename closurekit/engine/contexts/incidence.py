"""A context on numbers: its two derivation operators, for one set and for chunks of sets."""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from bitarray import bitarray, frozenbitarray
from bitarray.util import subset

from closurekit.core.lazy import Forgetful, lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets, bits_of, member_of
from closurekit.engine.runtime import chunks, native, settings

if TYPE_CHECKING:
    from closurekit.engine.kernel import _portable


class Neighbours(NamedTuple):
    """The lower neighbours of a chunk of concepts. Those of one concept come in a row, the largest first."""

    uppers: bytes
    counts: Sequence[int]  # for each of `uppers`
    lowers: bytes
    supports: Sequence[int]  # of each of `lowers`


class Incidence(Forgetful):
    """`objects` holds the attributes of each object."""

    def __init__(self, width: int, objects: Sets) -> None:
        self.width, self.height, self.objects = width, len(objects), objects

    @lazy
    def in_kernel(self) -> "_portable.Incidence":
        return native.kernel.Incidence(self.width, self.objects.packed())

    @lazy
    def transposed(self) -> "Incidence":
        holders = (
            Sets(*self.in_kernel.columns())
            if native.in_use()
            else Sets.of(self.objects.transposed(self.width))
        )
        other = Incidence(self.height, holders)
        other.transposed = self
        return other

    @property
    def attribute_supports(self) -> Sequence[int]:
        return self.transposed.objects.sizes

    @lazy
    def columns(self) -> list[bitarray]:
        return [bits_of(holders, self.height) for holders in self.transposed.objects.as_stored()]

    def is_kept_by(self, permutation: Member) -> bool:
        """Whether some permutation of the objects undoes this one of the attributes."""
        return sorted(self.objects.renamed(permutation)) == sorted(self.objects)

    def keeping(self, attributes: Sequence[int]) -> "Incidence":
        """With only these attributes, which are in increasing order and are numbered anew."""
        if len(attributes) == self.width:
            return self
        holders = list(self.transposed.objects.as_stored())
        return Incidence(self.height, Sets.of(holders[m] for m in attributes)).transposed

    def extent(self, attributes: Iterable[int]) -> bitarray:
        extent = ~bitarray(self.height)
        for attribute in attributes:
            extent &= self.columns[attribute]
        return extent

    def intent(self, extent: bitarray) -> Member:
        return tuple(attribute for attribute, column in enumerate(self.columns) if subset(extent, column))

    def closure(self, attributes: Iterable[int]) -> Member:
        return self.intent(self.extent(attributes))

    def extents(self, found: Iterable[bytes], wanted: Query | None = None) -> Iterator[tuple[bytes, bytes]]:
        """Parts of the chunks, each with a chunk of its sets' extents. Only extents of a `wanted` size, and
        without the objects that it excludes, are given."""
        wanted = (wanted or Query.everything(self.height))._replace(including=())
        for chunk in found:
            if not native.in_use():
                extents = (member_of(self.extent(member)) for member in chunks.decode_members([chunk]))
                yield chunk, packed(filter(wanted.admits, extents))
                continue
            end = 0
            while (start := end) < len(chunk):
                settings.check_time()
                end, derived = self.in_kernel.extents(chunk, start, native.request(wanted, counting=False))
                yield chunk[start:end], derived

    def supports(self, chunk: bytes) -> Sequence[int]:
        if not native.in_use():
            return [self.extent(member).count() for member in chunks.decode_members([chunk])]
        supports, end = array("I"), 0
        while end < len(chunk):
            settings.check_time()
            end, more = self.in_kernel.supports(chunk, end)
            supports.frombytes(more)
        return supports

    def lower_neighbours(self, intents: Iterable[bytes], min_support: int = 0) -> Iterator[Neighbours]:
        for chunk in intents:
            if not native.in_use():
                yield from (self._lindig(intent, min_support) for intent in chunks.decode_members([chunk]))
                continue
            end = 0
            while (start := end) < len(chunk):
                settings.check_time()
                end, counts, lowers, supports = self.in_kernel.neighbours(chunk, start, min_support)
                yield Neighbours(chunk[start:end], array("I", counts), lowers, array("I", supports))

    def next_intents(self, intent: Member) -> list[Member]:
        """The intents of one concept's lower neighbours."""
        return list(
            chunks.decode_members(found.lowers for found in self.lower_neighbours([packed([intent])]))
        )

    def _lindig(self, intent: Member, min_support: int) -> Neighbours:
        """An intent is next above when each of its further attributes generates it."""
        settings.check_time()
        extent = self.extent(intent)
        times = Counter(frozenbitarray(extent & c) for c in self.columns if not subset(extent, c))
        found = {
            larger: smaller.count()
            for smaller in sorted(times, key=bitarray.count, reverse=True)
            if smaller.count() >= min_support
            and len(larger := self.intent(smaller)) == len(intent) + times[smaller]
        }
        return Neighbours(packed([intent]), [len(found)], packed(found), list(found.values()))


def packed(members: Iterable[Member]) -> bytes:
    """All of them as one chunk."""
    return b"".join(chunks.of_members(members))
