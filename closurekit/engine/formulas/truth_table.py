"""On few elements, all the sets are tested at once. That takes less time than starting any search."""

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.engine import tuning
from closurekit.engine.formulas import bit_sets
from closurekit.engine.plan.estimates import Cost, Estimate
from closurekit.engine.plan.problem import Problem
from closurekit.engine.plan.questions import Count
from closurekit.engine.plan.route import Shortcut


class TruthTable(Shortcut[Problem, Count]):
    questions = (Count,)

    def estimate(self, question: Count) -> Estimate | None:
        if self.width > tuning.WIDEST_TRUTH_TABLE or self._members is None:
            return None
        return Estimate(Cost.SETTLED, "on so few elements, it tests all the sets at once")

    def answer(self, question: Count) -> Polynomial:
        assert self._members is not None
        members = self._members & bit_sets.passing(self.query)
        if not question.by_size:
            return [members.bit_count()]
        return [(members & sets).bit_count() for sets in bit_sets.of_each_size(self.width)]

    @lazy
    def _members(self) -> int | None:
        return self.problem.truth_table()
