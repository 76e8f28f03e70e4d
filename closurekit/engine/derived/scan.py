"""A family whose definition lists it answers every question by a pass over that list."""

from typing import Any

from closurekit.core.query import Query
from closurekit.engine.derived.saved_rows import Listed
from closurekit.engine.plan.estimates import Cost, Estimate, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.problem import Lookup
from closurekit.engine.plan.questions import Question
from closurekit.engine.runtime.chunks import Chunks


class Scan(RowMaker[Listed]):
    def __init__(self, problem: Listed, query: Query, family: Lookup) -> None:
        super().__init__(problem, query, family)
        self.pace = Pace.BY_LISTING if problem.is_derived else Pace.IN_BULK

    def estimate(self, question: Question[Any]) -> Estimate | None:
        if self.problem.is_derived:
            return Estimate(Cost.SETTLED, "it works each set out from a member of the other family")
        return Estimate(Cost.SETTLED, "the rows are at hand")

    def rows(self) -> Chunks:
        return self.problem.rows(self.query, self.family)
