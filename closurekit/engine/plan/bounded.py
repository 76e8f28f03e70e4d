"""What the routes share whose search for rows skips those that are too light: branch and bound, as in section
9.3 of the paper."""

import sys
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, ClassVar

from closurekit.core.query import Query
from closurekit.core.sets import Member, heaviest_of, weight_of
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.diagram import row_scans
from closurekit.engine.diagram.pieces import of_rows
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Bound, Question, Rows, Top
from closurekit.engine.plan.route import Given
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Chunks

_GOAL_BITS = 60  # the kernel's searches add weights in 64 bits, and take differences of their sums


class Bounded(RowMaker[Given]):
    questions: ClassVar[tuple[type[Question[Any]], ...]] = (*RowMaker.questions, Top)

    @abstractmethod
    def rows(self, bound: Bound | None = None) -> Chunks: ...

    def answer(self, question: Question[Any]) -> Any:
        if isinstance(question, Top):
            return self._top(question.count, question.weights)
        if isinstance(question, Rows):
            return self.rows(question.bound)
        return super().answer(question)

    def _top(self, count: int, weights: Sequence[int]) -> list[Member]:
        """A first search finds the weight of the last wanted member, and all heavier members. Which it meets
        of those that tie with the last depends on timing, so a second search finds the first of them."""
        if not count:
            return []
        rounded = _rounded(Bound(weights)).weights
        found = self._ranked(self.rows(Bound(rounded, None, count)), count, rounded)
        if not found:
            return []
        last = weight_of(found[-1], rounded)
        if rounded != weights:  # each has gained under 1, so the true best members are not much lighter
            return self._ranked(self.rows(Bound(rounded, last - self.width)), count, weights)
        heavier = sorted(member for member in found if weight_of(member, weights) > last)
        first_rows = islice(self._reaching(weights, last), len(found))
        return heaviest_of(heavier + self._ranked(chunks.encode(first_rows), count, weights), count, weights)

    def _reaching(self, weights: Sequence[int], threshold: int) -> Iterator[WildcardRow]:
        """The rows that have a member of at least this weight."""
        for row in chunks.decode(self.rows(Bound(weights, threshold))):
            best = row.heaviest(weights, self.query.least, self.query.most)
            if best and best[0] >= threshold:
                yield row

    def _ranked(self, rows: Chunks, count: int, weights: Sequence[int]) -> list[Member]:
        """The rows may be many, so the kernel ranks them, unless a size limit would multiply its nodes."""
        if not native.in_use() or not native.can_add(weights) or self.query.limits_size:
            return row_scans.top(chunks.decode(rows), self.query, count, weights)
        from closurekit.engine.diagram.diagram import Diagram

        return Diagram(self.width, partial(of_rows, rows)).top(count, weights)


def goal(query: Query, bound: Bound | None) -> tuple[int, int, Sequence[int], int | None, int, int]:
    """What to ask of the kernel."""
    weights, threshold, wanted = _rounded(bound) if bound else ((), None, 0)
    reach = sum(map(abs, weights)) + 1
    needed = None if threshold is None else max(-reach, min(threshold, reach))
    return query.least, query.most, weights, needed, min(wanted, sys.maxsize), native.widest_dense()


def _rounded(bound: Bound) -> Bound:
    """On short weights. They are rounded up, so a member that reaches the given threshold reaches the new."""
    shift = sum(map(abs, bound.weights)).bit_length() - _GOAL_BITS
    if shift <= 0:
        return bound
    shift += 1  # leaves room for what the rounding adds
    threshold = None if bound.threshold is None else -(-bound.threshold >> shift)
    return Bound([-(-weight >> shift) for weight in bound.weights], threshold, bound.wanted)
