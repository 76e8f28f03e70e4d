"""The laws of a lattice, read off the arrow relations of its reduced context (Ganter and Wille)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from operator import or_

from bitarray import bitarray, frozenbitarray
from bitarray.util import subset

from closurekit.core.lazy import lazy
from closurekit.engine import tuning
from closurekit.engine.contexts.arrows import up_arrows_of_all
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.runtime import settings

Extents = tuple[bitarray, ...] | None


class LatticeLaws:
    """Each law gives None if it holds, and otherwise the extents x, y, z of concepts that show it to fail."""

    def __init__(self, reduced: Incidence) -> None:
        self._context = reduced
        self._columns = list(map(frozenbitarray, reduced.columns))
        self._extent = lru_cache(tuning.KNOWN_DERIVATIONS)(
            lambda intent: frozenbitarray(reduced.extent(intent.search(1)))
        )

    def distributive(self) -> Extents:
        """x ∧ (y ∨ z) exceeds (x ∧ y) ∨ (x ∧ z) if the object x has up arrows to y and z."""
        return self._two_arrows(self._up.objects)

    def meet_semidistributive(self) -> Extents:
        """x ∧ y = x ∧ z lies below x ∧ (y ∨ z) if the object x has double arrows to y and z."""
        both = zip(self._up.objects, self._down.objects, strict=True)
        return self._two_arrows(sorted({*up} & {*down}) for up, down in both)

    def join_semidistributive(self) -> Extents:
        intents = self._dual.meet_semidistributive()
        return intents and tuple(map(self._extent, intents))

    def semimodular(self) -> Extents:
        """x covers x ∧ y, yet z lies between y and x ∨ y."""
        return self._against_semimodularity

    def modular(self) -> Extents:
        """x lies below z, yet x ∨ (y ∧ z) is less than (x ∨ y) ∧ z."""
        if found := self.semimodular():
            return found[1], found[0], found[2]
        if found := self._dual.semimodular():
            return self._extent(found[2]), self._extent(found[0]), self._extent(found[1])
        return None

    def atomistic(self) -> Extents:
        """x is join-irreducible, and no atom."""
        return next(
            ((x,) for x in map(self._extent, settings.in_time(self._dual._columns)) if x.count() > 1), None
        )

    def _two_arrows(self, arrows: Iterable[Sequence[int]]) -> Extents:
        for row, attributes in zip(self._dual._columns, arrows, strict=True):
            if len(attributes) > 1:
                return self._extent(row), self._columns[attributes[0]], self._columns[attributes[1]]
        return None

    @lazy
    def _against_semimodularity(self) -> Extents:
        """It is enough to try an object for x, and for y the meet of two attributes to which it has down
        arrows. Many pairs may have the same meet, so each meet remembers the objects that it has passed."""
        height, width = self._context.height, self._context.width
        arrows_to, arrows_from = self._down.columns, self._down.transposed.columns
        passed: dict[bytes, bitarray] = defaultdict(lambda: bitarray(height))
        for m, holders in enumerate(arrows_to):
            settings.check_time()
            partners = reduce(or_, (arrows_from[holder] for holder in holders.search(1)), bitarray(width))
            for n in partners.search(1, m + 1):
                meet = self._columns[m] & self._columns[n]
                done, objects = passed[meet.tobytes()], holders & arrows_to[n]
                found = None if subset(objects, done) else self._non_cover(meet, objects, done)
                if found:
                    return found
            if len(passed) > tuning.KNOWN_DERIVATIONS:
                passed.clear()
        return None

    def _non_cover(self, lower: frozenbitarray, objects: bitarray, passed: bitarray) -> Extents:
        """A join with one of the objects covers `lower` if each of its further objects generates it. Those
        objects have then `passed`."""
        rows = self._dual._columns
        for holder in objects.search(1):
            if passed[holder]:
                continue
            settings.check_time()
            intent = self._dual._extent(lower)
            further = self._extent(intent & rows[holder]) & ~lower
            for other in further.search(1):
                if intent & rows[other] != intent & rows[holder]:
                    return self._extent(rows[holder]), lower, self._extent(intent & rows[other])
            passed |= further
        return None

    @lazy
    def _dual(self) -> "LatticeLaws":
        dual = LatticeLaws(self._context.transposed)
        dual._dual = self
        return dual

    @lazy
    def _down(self) -> Incidence:
        """For each object, the attributes to which it has a down arrow."""
        return up_arrows_of_all(self._context.transposed)

    @lazy
    def _up(self) -> Incidence:
        return self._dual._down.transposed
