"""What the lattice of a closure system is like: its laws, and its Möbius function."""

from bitarray import bitarray

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, complement, image_of
from closurekit.engine.complexes.faces import Faces
from closurekit.engine.contexts import arrows
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.contexts.laws import LatticeLaws
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.transversals import maximal_sets
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem
from closurekit.engine.plan.questions import Count
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.turns import Way, first_result
from closurekit.engine.systems.system import System

Witness = tuple[Member, ...] | None


class Laws:
    """Each law gives the sets that show it to fail, or None. Only the irreducibles are looked at."""

    def __init__(self, system: System) -> None:
        self._system = system

    def witness(self, law: str) -> Witness:
        if law == "convex_geometry":
            return self._against_anti_exchange()
        if law == "matroid":
            return self._against_exchange()
        extents = getattr(self._lattice, law)()
        return extents and tuple(map(self._closed, extents))

    def _against_anti_exchange(self) -> Witness:
        """The cover of each meet-irreducible must add a single element (Edelman and Jamison, 1985)."""
        if bottom := self._system.closure(()):
            return (bottom,)
        context = self._system.meet_irreducibles
        for row, added in zip(context.objects, arrows.up_arrows(context.transposed), strict=True):
            if len(added) > 1:
                return row, added[:1], added[1:2]
        return None

    def _against_exchange(self) -> Witness:
        """The closure of each element must be the bottom or an atom, and the lattice semimodular."""
        bottom, columns = self._system.closure(()), self._system.meet_irreducibles.columns
        for a in range(self._system.width):
            for b in self._system.closure((a,)):
                if columns[a] != columns[b] and not columns[b].all():
                    return bottom, (a,), (b,)
        if (found := self.witness("semimodular")) is None:
            return None
        atom, closed, between = found
        return closed, (min({*atom} - {*closed}),), (min({*between} - {*closed}),)

    @lazy
    def _irreducible_elements(self) -> list[int]:
        return arrows.irreducible(self._system.meet_irreducibles)

    @lazy
    def _lattice(self) -> LatticeLaws:
        return LatticeLaws(self._system.meet_irreducibles.keeping(self._irreducible_elements).transposed)

    def _closed(self, extent: bitarray) -> Member:
        return self._system.closure(image_of(extent.search(1), self._irreducible_elements))


def moebius(system: System, lower: Member, upper: Member) -> int:
    """By the crosscut theorem it is the reduced Euler characteristic of the complex whose facets are the
    coatoms of the interval, without `lower`. Exchanging vertices and facets keeps that (Dowker), so the
    complex is first shrunk from both sides."""
    if lower == upper or not set(lower).issubset(upper):
        return int(lower == upper)
    facets = Sets.of(sorted({*coatom} - {*lower}) for coatom in system.coatoms(lower, upper))
    shrunk = _nerve(Incidence(system.width, facets))
    while (nerve := _nerve(shrunk)).height < shrunk.width:
        shrunk = nerve
    shrunk = min(shrunk, nerve, key=lambda side: side.width)
    # Large facets leave short clauses for the sets that are no faces, whose alternating sum is the opposite.
    clauses = (Rule.clause((), complement(facet, shrunk.width)) for facet in shrunk.objects)
    by_faces = Way(lambda: -_alternating_sum(Faces(shrunk.width, shrunk.objects)))
    by_clauses = Way(lambda: _alternating_sum(Formula(shrunk.width, settings.in_time(clauses))))
    return first_result([by_faces, by_clauses])


def _alternating_sum(family: Problem) -> int:
    counts = Planner(family, Query.everything(family.width)).ask(Count(by_size=True))
    return sum(counts[::2]) - sum(counts[1::2])


def _nerve(complex: Incidence) -> Incidence:
    return Incidence(complex.height, maximal_sets(complex.height, complex.transposed.objects))
