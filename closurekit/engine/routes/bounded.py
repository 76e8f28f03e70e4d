"""What the routes share whose search for rows skips those that are too light: branch and bound, as in section
9.3 of the paper."""

import sys
from collections.abc import Sequence
from functools import partial
from itertools import islice

from closurekit.core.sets import Member, heaviest_of, weight_of
from closurekit.engine.diagrams.pieces import of_rows
from closurekit.engine.routes import row_scans
from closurekit.engine.routes.route import FROM_ROWS, Bound, Given, Question, Route
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Chunks

_GOAL_BITS = 60  # the kernel's searches add weights in 64 bits, and take differences of their sums


class Bounded(Route[Given]):
    questions = FROM_ROWS | {Question.BEST, Question.TOP}

    def best(self, weights: Sequence[int]) -> Member | None:
        return next(iter(self.top(1, weights)), None)

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        """A first search finds the weight of the last wanted member, and all heavier members. Which it meets
        of those that tie with the last depends on timing, so a second search finds the first of them."""
        rounded = _rounded(Bound(weights)).weights
        if not count or not (found := self._ranked(self.rows(Bound(rounded, None, count)), count, rounded)):
            return []
        last = weight_of(found[-1], rounded)
        if rounded != weights:  # each has gained under 1, so the true best members are not much lighter
            return self._ranked(self.rows(Bound(rounded, last - self.width)), count, weights)
        heavier = sorted(member for member in found if weight_of(member, weights) > last)
        rows, least, most = chunks.decode(self.rows(Bound(weights, last))), self.query.least, self.query.most
        reaching = (row for row in rows if (best := row.heaviest(weights, least, most)) and best[0] >= last)
        first = self._ranked(chunks.encode(islice(reaching, len(found))), count, weights)
        return heaviest_of(heavier + first, count, weights)

    def goal(self, bound: Bound | None) -> tuple[int, int, Sequence[int], int | None, int, int]:
        """What to ask of the kernel."""
        weights, threshold, wanted = _rounded(bound) if bound else ((), None, 0)
        reach = sum(map(abs, weights)) + 1
        needed = None if threshold is None else max(-reach, min(threshold, reach))
        return (
            self.query.least,
            self.query.most,
            weights,
            needed,
            min(wanted, sys.maxsize),
            native.widest_dense(),
        )

    def _ranked(self, rows: Chunks, count: int, weights: Sequence[int]) -> list[Member]:
        """The rows may be many, so the kernel ranks them, unless a size limit would multiply its nodes."""
        if not native.in_use() or not native.can_add(weights) or self.query.limits_size:
            return row_scans.top(chunks.decode(rows), self.query, count, weights)
        from closurekit.engine.diagrams.diagram import Diagram

        return Diagram(self.width, partial(of_rows, rows)).top(count, weights)


def _rounded(bound: Bound) -> Bound:
    """On short weights. They are rounded up, so a member that reaches the given threshold reaches the new."""
    shift = sum(map(abs, bound.weights)).bit_length() - _GOAL_BITS
    if shift <= 0:
        return bound
    shift += 1  # leaves room for what the rounding adds
    threshold = None if bound.threshold is None else -(-bound.threshold >> shift)
    return Bound([-(-weight >> shift) for weight in bound.weights], threshold, bound.wanted)
