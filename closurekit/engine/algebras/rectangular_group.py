"""A rectangular group is a set of rows, times a group, times a set of columns, under the product
(i, g, k)(j, h, l) = (i, gh, l). Its subsemigroups are some rows, times a subgroup, times some columns.
Rectangular bands, and left and right groups, are the cases in which a factor is trivial."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, product
from math import comb
from random import Random
from typing import Any, NamedTuple

from closurekit.core.card import Polynomial, Shape, counts_of_shapes
from closurekit.core.chance import draw_among
from closurekit.core.lazy import lazy
from closurekit.core.operation import Operation
from closurekit.core.query import Query
from closurekit.core.sets import Member, image_of
from closurekit.engine.algebras.induced import restricted
from closurekit.engine.algebras.semigroup import Semigroup
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Count, Members, Question, Sample
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks


class _Side(NamedTuple):
    """Rows or columns, each as its idempotent in the column or row of a fixed one."""

    held: Member
    free: Member

    def sizes(self) -> range:
        return range(max(1, len(self.held)), len(self.held) + len(self.free) + 1)

    def ways(self, size: int) -> int:
        return comb(len(self.free), size - len(self.held))

    def each(self, size: int) -> Iterator[Member]:
        return (self.held + more for more in combinations(self.free, size - len(self.held)))

    def draw(self, size: int, random: Random) -> Member:
        return (*self.held, *random.sample(self.free, size - len(self.held)))


class _Box(NamedTuple):
    """How many rows, group elements and columns some members have, and how many members those are."""

    height: int
    order: int
    length: int
    members: int


class RectangularGroup(RowMaker[Subalgebras], Divisible):
    questions = (Count, Members, Sample)

    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.unary or self.query.excluding or not self.problem.semigroup or not self._applies:
            return None
        if isinstance(question, Members) and self.width in (len(self._rows.free), len(self._columns.free)):
            return Bid(Cost.LAST_RESORT, "every set is closed, and one row holds them all")
        return Bid(Cost.SETTLED, "each member is some rows, times a subgroup, times some columns")

    def answer(self, question: Question[Any]) -> Any:
        if not isinstance(question, Sample):
            return super().answer(question)
        weights = [box.members for box in self._boxes]
        drawn = draw_among(weights, partial(self._draw, question.random), question.count, question.random)
        return [member for _, member in drawn]

    def count(self, question: Count) -> Polynomial:
        shapes = ((Shape(box.height * box.order * box.length, 0), box.members) for box in self._boxes)
        return counts_of_shapes(shapes, question.by_size, self.query.least, self.query.most)

    def rows(self) -> Chunks:
        return chunks.of_members(self._members())

    def splitting_order(self) -> Sequence[int]:
        return ()

    def _draw(self, random: Random, number: int, count: int) -> list[Member]:
        height, order, length, _ = self._boxes[number]
        if not order:
            return [()] * count
        return [
            self._member(self._rows.draw(height, random), group, self._columns.draw(length, random))
            for group in self._subgroups(order).ask(Sample(count, random))
        ]

    @property
    def _semigroup(self) -> Semigroup:
        assert self.problem.semigroup
        return self.problem.semigroup

    @property
    def _e(self) -> int:
        return self._semigroup.idempotents[0]

    @lazy
    def _applies(self) -> bool:
        """With such idempotents eSe is a group, and the least ideal a rectangular group. That ideal must be
        everything. In a group there is nothing to split off."""
        idempotents = self._semigroup.idempotents
        return (
            len(idempotents) > 1
            and self._semigroup.has_rectangular_idempotents
            and len(idempotents) * len(self._group) == self.width
        )

    @lazy
    def _group(self) -> Member:
        return tuple(sorted(set(map(self._in_group, range(self.width)))))

    def _in_group(self, x: int) -> int:
        return self._semigroup.times(self._semigroup.times(self._e, x), self._e)

    @lazy
    def _held(self) -> Member:
        return *self.query.including, *self.problem.constants

    @lazy
    def _rows(self) -> _Side:
        return self._side(self._semigroup.times.column(self._e))

    @lazy
    def _columns(self) -> _Side:
        return self._side(self._semigroup.times.row(self._e))

    def _side(self, projection: Sequence[int]) -> _Side:
        held = {projection[self._semigroup.power(x, len(self._group))] for x in self._held}
        free = {projection[f] for f in self._semigroup.idempotents} - held
        return _Side(tuple(sorted(held)), tuple(sorted(free)))

    @lazy
    def _group_problem(self) -> Subalgebras:
        return Subalgebras(
            len(self._group), [restricted(self._semigroup.times, self._group), *self._constants()]
        )

    def _constants(self) -> Iterator[Operation]:
        for x in (self._e, *self._held):
            yield Operation.of("", len(self._group), 0, [self._group.index(self._in_group(x))])

    def _subgroups(self, order: int) -> Answers:
        return self.family(self._group_problem, Query.everything(len(self._group)).sized(order, order))

    @lazy
    def _boxes(self) -> list[_Box]:
        by_order = self.family(self._group_problem, Query.everything(len(self._group))).ask(
            Count(by_size=True)
        )
        boxes = [] if self._held else [_Box(0, 0, 0, 1)]
        boxes += [
            _Box(height, order, length, self._rows.ways(height) * subgroups * self._columns.ways(length))
            for order, subgroups in enumerate(by_order)
            if subgroups
            for height, length in product(self._rows.sizes(), self._columns.sizes())
        ]
        least, most = self.query.least, self.query.most
        return [box for box in boxes if least <= box.height * box.order * box.length <= most]

    def _members(self) -> Iterator[Member]:
        for height, order, length, _ in self._boxes:
            if not order:
                yield ()
                continue
            for group in self._subgroups(order).each():
                for rows in self._rows.each(height):
                    settings.check_time()
                    yield from (self._member(rows, group, columns) for columns in self._columns.each(length))

    def _member(self, rows: Member, subgroup: Member, columns: Member) -> Member:
        times, group = self._semigroup.times, image_of(subgroup, self._group)
        return tuple(sorted(times(times(r, g), c) for r, g, c in product(rows, group, columns)))
