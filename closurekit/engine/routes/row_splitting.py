"""The Horn n-algorithm in the kernel. It imposes the constraints in an order of its own, for fewer rows."""

from closurekit.core.rules import literals_of
from closurekit.engine.problems.problem import RuleProblem
from closurekit.engine.routes.bounded import Bounded
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import Bound, Cost, Estimate, Question
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.chunks import Chunks

_OWN = (Question.ROWS, Question.MEMBERS, Question.BEST, Question.TOP)


class RowSplitting(OnRules, Bounded[RuleProblem]):
    name = "row-splitting"
    needs_kernel = counts_steps = True

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        if question in (Question.BEST, Question.TOP) and self.is_wide:
            return Estimate(Cost.UNLIKELY, "on so many elements, its bound is weak")
        if question in _OWN:
            return Estimate(Cost.LIKELY, "a row holds many members, and a bound skips many rows")
        if question is Question.DIAGRAM and not self.has_many_long_clauses:
            return Estimate(Cost.UNLIKELY, "its rows share little, though they are quick to make")
        return Estimate(Cost.LAST_RESORT, "it would write every row")

    def rows(self, bound: Bound | None = None) -> Chunks:
        clauses = literals_of([*self.query.rules(), *self.problem.rules()])
        return native.drain(
            native.kernel.rows(self.width, clauses.packed(), self.goal(bound), settings.threads())
        )
