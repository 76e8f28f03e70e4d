"""Maximal or minimal models one at a time: find one, forbid all that it covers, and go on."""

from collections.abc import Iterator

from closurekit.core.sets import Member
from closurekit.engine.logic.solver import Solver
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import EXTREMES, Cost, Estimate, Question


class BlockingClauses(OnRules):
    name = "blocking-clauses"
    questions = EXTREMES

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        return Estimate(Cost.LIKELY, "it meets no other member")

    def extremes(self, large: bool) -> Iterator[Member]:
        # A least size only sifts the maximal models.
        limited = self.query._replace(least=0) if large else self.query
        return filter(self.query.admits, Solver(self.problem.rules(), limited).extremes(large))
