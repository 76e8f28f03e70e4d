"""On few elements, all the sets are tested at once. That takes less time than starting any search."""

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.formulas import bit_sets
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Problem
from closurekit.engine.plan.questions import Count
from closurekit.engine.plan.route import Shortcut
from closurekit.engine.runtime import settings


class TruthTable(Shortcut[Problem, Count]):
    questions = (Count,)

    def bid(self, question: Count) -> Bid | None:
        if self._members is None:
            return None
        return Bid(Cost.SETTLED, "on so few elements, it tests all the sets at once")

    def answer(self, question: Count) -> Polynomial:
        assert self._members is not None
        return _counts(self._members, self.query, question.by_size)

    @lazy
    def _members(self) -> int | None:
        return _truth_table(self.problem)


def count_at_once(problem: Problem, query: Query, by_size: bool) -> Polynomial | None:
    """The same without a planner, which would take twice as long as the count. None if one is needed."""
    members = _truth_table(problem) if settings.current().route is None else None
    return None if members is None else _counts(members, query, by_size)


def _truth_table(problem: Problem) -> int | None:
    """Whoever asks for the reference engine wants the paper's algorithm."""
    if problem.width > tuning.WIDEST_TRUTH_TABLE or settings.current().engine == "reference":
        return None
    settings.check_time()
    return problem.truth_table()


def _counts(members: int, query: Query, by_size: bool) -> Polynomial:
    if not query.is_everything:
        members &= bit_sets.passing(query)
    if not by_size:
        return [members.bit_count()]
    counts, left = [], members.bit_count()
    for sets in bit_sets.of_each_size(query.width):
        counts.append((members & sets).bit_count() if left else 0)
        left -= counts[-1]
    return counts
