"""A family whose definition lists it answers every question by a pass over that list."""

from typing import Any

from closurekit.core.query import Query
from closurekit.engine.derived.saved_rows import Listed
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.problem import Lookup
from closurekit.engine.plan.questions import Question
from closurekit.engine.runtime.chunks import Chunks


class Scan(RowMaker[Listed]):
    def __init__(self, problem: Listed, query: Query, family: Lookup) -> None:
        super().__init__(problem, query, family)
        self.pace = Pace.BY_LISTING if problem.is_derived else Pace.IN_BULK

    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.is_derived:
            return Bid(Cost.SETTLED, "it works each set out from a member of the other family")
        return Bid(Cost.SETTLED, "the rows are at hand")

    def rows(self) -> Chunks:
        return self.problem.rows(self.query, self.family)
