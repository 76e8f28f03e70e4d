"""Classes of subalgebras under all automorphisms, in an algebra that is homogeneous: isomorphic subalgebras
lie in one class. So a subspace over a prime field is classified by its dimension, and a rectangle in a
rectangular band by its height and length, however large the group is."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine.algebras.associativity import Span
from closurekit.engine.algebras.automorphisms import automorphism_generators
from closurekit.engine.algebras.semigroup import Semigroup
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.derived.classes.orbits import Orbits
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.problem import reduced
from closurekit.engine.plan.questions import Question
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.partial_count import Sum
from closurekit.engine.runtime.turns import UnsuitableError
from closurekit.engine.symmetry.groups import Group, orbit_of_point


class Homogeneous(RowMaker[Orbits], Divisible):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        if self._semigroup is None:
            return None
        return Bid(Cost.SETTLED, "an automorphism maps each subalgebra to any other of its shape")

    def rows(self) -> Chunks:
        return chunks.of_members(self._firsts)

    def in_cubes(self, by_size: bool) -> Sum:
        self._check_group()  # now, so that another route can divide the count
        return super().in_cubes(by_size)

    @lazy
    def _semigroup(self) -> Semigroup | None:
        """The algebra, if it is homogeneous and the group is transitive, as that of all automorphisms is."""
        base, own = reduced(self.problem.base)
        if not isinstance(base, Subalgebras) or own.including or own.excluding or not base.semigroup:
            return None
        semigroup = base.semigroup
        if base.group:
            fits = set(base.constants) <= set(semigroup.idempotents) and _is_elementary_abelian(semigroup)
        else:
            is_band = len(semigroup.idempotents) == self.width
            fits = len(base.operations) == 1 and is_band and semigroup.has_rectangular_idempotents
        if not fits:
            return None
        moved = set(range(self.width)).difference(semigroup.idempotents if base.group else ())
        is_transitive = not moved or orbit_of_point(min(moved), self.problem.group.generators) == moved
        return semigroup if is_transitive else None

    def _check_group(self) -> None:
        assert self._semigroup
        automorphisms = Group(self.width, automorphism_generators(self.width, [self._semigroup.times]))
        if not self.problem.group.equals(automorphisms):
            raise UnsuitableError("the group is not that of all automorphisms")

    @lazy
    def _firsts(self) -> list[Member]:
        assert self._semigroup
        self._check_group()
        base, own = reduced(self.problem.base)
        shapes = _first_subspaces if self._semigroup.is_group else _first_rectangles
        wanted = self.query.meet(own).fixing(base.constants)
        return list(filter(wanted.admits, [(), *shapes(self._semigroup)]))


def _is_elementary_abelian(group: Semigroup) -> bool:
    p = next((k for k in range(2, group.order + 1) if group.order % k == 0), 1)
    return group.is_commutative and all(group.power(x, p) in group.idempotents for x in group.generators)


def _first_subspaces(space: Semigroup) -> Iterator[Member]:
    span = Span(space.times, space.idempotents)
    yield tuple(span.elements)
    for x in range(space.order):
        if x not in span.elements:
            span.add(x)
            yield tuple(sorted(span.elements))


def _first_rectangles(band: Semigroup) -> Iterator[Member]:
    """Each takes the elements in their order, for as long as it has room for their rows and columns."""
    cells = list(zip(band.r_class, band.l_class, strict=True))
    heights, lengths = (range(1, len(set(classes)) + 1) for classes in (band.r_class, band.l_class))
    for height, length in product(heights, lengths):
        settings.check_time()
        rows: set[int] = set()
        columns: set[int] = set()
        member = []
        for x, (row, column) in enumerate(cells):
            if (row in rows or len(rows) < height) and (column in columns or len(columns) < length):
                rows.add(row)
                columns.add(column)
                member.append(x)
        yield tuple(member)
