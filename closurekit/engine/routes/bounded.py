"""What the routes share whose search for rows skips those that are too light: branch and bound, as in section
9.3 of the paper."""

from collections.abc import Sequence

from closurekit.core.sets import Member, weight_of
from closurekit.engine import tuning
from closurekit.engine.diagrams.pieces import of_rows
from closurekit.engine.routes import row_scans
from closurekit.engine.routes.route import FROM_ROWS, Bound, Given, Question, Route
from closurekit.engine.runtime import chunks, native

_GOAL_BITS = 60  # the kernel's searches add weights in 64 bits, and take differences of their sums


class Bounded(Route[Given]):
    questions = FROM_ROWS | {Question.BEST, Question.TOP}

    def best(self, weights: Sequence[int]) -> Member | None:
        """Which best member the search for the weight meets depends on timing, so a second search finds the
        first. If the weights were rounded, that one may also find a slightly heavier member."""
        rounded = _rounded(Bound(weights)).weights
        found = row_scans.heaviest(chunks.decode(self.rows(Bound(rounded))), self.query, rounded)
        if (top := max((weight for weight, _ in found), default=None)) is None:
            return None
        if rounded == weights:
            found = row_scans.heaviest(chunks.decode(self.rows(Bound(weights, top))), self.query, weights)
            return next(member for weight, member in found if weight == top)
        return self._top_within(Bound(rounded, top - self.width), 1, weights)[0]  # each has gained under 1

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        """Lowers a threshold until enough members reach it, so that the lighter rows stay in the kernel."""
        if not count or (best := self.best(weights)) is None:
            return []
        heaviest, lightest = weight_of(best, weights), sum(weight for weight in weights if weight < 0)
        gap = sum(map(abs, weights)) // (tuning.FIRST_GAP * max(1, self.width))
        while True:
            found = self._top_within(Bound(weights, threshold := heaviest - gap), count, weights)
            if threshold <= lightest or (len(found) == count and weight_of(found[-1], weights) >= threshold):
                return found
            gap = 2 * gap or 1

    def _top_within(self, bound: Bound, count: int, weights: Sequence[int]) -> list[Member]:
        """Where many members tie, the rows are many."""
        if not native.in_use() or not native.can_add(weights):
            return row_scans.top(chunks.decode(self.rows(bound)), self.query, count, weights)
        from closurekit.engine.diagrams.diagram import Diagram, of_wanted_sizes

        pieces = (of_wanted_sizes(piece, self.query) for piece in of_rows(self.rows(bound)))
        return Diagram(self.width, lambda: pieces).top(count, weights)

    def goal(self, bound: Bound | None) -> tuple[int, int, Sequence[int], int | None]:
        """What to ask of the kernel."""
        weights, threshold = _rounded(bound) if bound else ((), None)
        reach = sum(map(abs, weights)) + 1
        needed = None if threshold is None else max(-reach, min(threshold, reach))
        return self.query.least, self.query.most, weights, needed


def _rounded(bound: Bound) -> Bound:
    """On short weights. They are rounded up, so a member that reaches the given threshold reaches the new."""
    shift = sum(map(abs, bound.weights)).bit_length() - _GOAL_BITS
    if shift <= 0:
        return bound
    shift += 1  # leaves room for what the rounding adds
    threshold = None if bound.threshold is None else -(-bound.threshold >> shift)
    return Bound([-(-weight >> shift) for weight in bound.weights], threshold)
