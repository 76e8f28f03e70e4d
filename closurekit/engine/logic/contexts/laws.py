"""The laws of a lattice, read off the arrow relations of its reduced context (Ganter and Wille)."""

from functools import lru_cache
from itertools import combinations

from bitarray import bitarray, frozenbitarray

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.logic.contexts.arrows import up_arrows
from closurekit.engine.logic.contexts.incidence import Incidence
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
        return self._two_arrows(self._up)

    def meet_semidistributive(self) -> Extents:
        """x ∧ y = x ∧ z lies below x ∧ (y ∨ z) if the object x has double arrows to y and z."""
        return self._two_arrows(
            [sorted({*up} & {*down}) for up, down in zip(self._up, self._down, strict=True)]
        )

    def join_semidistributive(self) -> Extents:
        intents = self._dual.meet_semidistributive()
        return intents and tuple(map(self._extent, intents))

    def semimodular(self) -> Extents:
        """x covers x ∧ y, yet z lies between y and x ∨ y. It is enough to try an object for x, and for y the
        meet of two attributes to which it has down arrows."""
        for holder, attributes in enumerate(self._down):
            row = self._dual._columns[holder]
            for m, n in settings.in_time(combinations((self._columns[m] for m in attributes), 2)):
                joined = self._extent(self._dual._extent(m & n) & row)
                if (joined & m) != (joined & n):
                    return self._extent(row), m & n, joined & (m if (joined & m & ~n).any() else n)
        return None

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

    def _two_arrows(self, arrows: list[list[int]]) -> Extents:
        for row, attributes in zip(self._dual._columns, arrows, strict=True):
            if len(attributes) > 1:
                return self._extent(row), self._columns[attributes[0]], self._columns[attributes[1]]
        return None

    @lazy
    def _dual(self) -> "LatticeLaws":
        dual = LatticeLaws(self._context.transposed)
        dual._dual = self
        return dual

    @lazy
    def _down(self) -> list[Member]:
        """For each object, the attributes to which it has a down arrow."""
        return list(up_arrows(self._context.transposed))

    @lazy
    def _up(self) -> list[list[int]]:
        return Sets.of(self._dual._down).transposed(self._context.height)
