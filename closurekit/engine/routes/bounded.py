"""What the routes share whose search for rows skips those that are too light: branch and bound, as in section
9.3 of the paper."""

from collections.abc import Sequence

from closurekit.core.sets import Member
from closurekit.engine.routes import row_scans
from closurekit.engine.routes.route import FROM_ROWS, Bound, Given, Question, Route
from closurekit.engine.runtime import chunks

_GOAL_BITS = 60  # the kernel's searches add weights in 64 bits, and take differences of their sums


class Bounded(Route[Given]):
    questions = FROM_ROWS | {Question.BEST}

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
        rows = chunks.decode(self.rows(Bound(rounded, top - self.width)))  # each weight has gained under 1
        return max(row_scans.heaviest(rows, self.query, weights), key=lambda found: found[0])[1]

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
