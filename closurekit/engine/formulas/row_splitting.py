"""The Horn n-algorithm in the kernel. It imposes the constraints in an order of its own, for fewer rows."""

from typing import Any

from closurekit.core.rules import literals_of
from closurekit.engine.formulas.on_rules import OnRules
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.bounded import Bounded, goal
from closurekit.engine.plan.questions import Bound, Listing, MakeDiagram, Question, Top
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.chunks import Chunks


class RowSplitting(OnRules[Question[Any]], Bounded[RuleProblem]):
    counts_steps = True

    def bid_with_rules(self, question: Question[Any]) -> Bid | None:
        if isinstance(question, Top) and self.is_wide:
            return Bid(Cost.UNLIKELY, "on so many elements, its bound is weak")
        if isinstance(question, Listing | Top):
            return Bid(Cost.LIKELY, "a row holds many members, and a bound skips many rows")
        if isinstance(question, MakeDiagram) and not self.has_many_long_clauses:
            return Bid(Cost.UNLIKELY, "its rows share little, though they are quick to make")
        return Bid(Cost.LAST_RESORT, "it would write every row")

    def rows(self, bound: Bound | None = None) -> Chunks:
        clauses = literals_of([*self.query.rules(), *self.problem.rules()])
        return native.drain(
            native.kernel.rows(self.width, clauses.packed(), goal(self.query, bound), settings.threads())
        )
