"""Maximal or minimal models one at a time: find one, forbid all that it covers, and go on."""

from collections.abc import Iterable
from typing import Any

from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.derived.extremes.listing import ListsExtremes
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.formulas.solver import Solver
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Question
from closurekit.engine.plan.route import Contender
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.turns import logged_steps


class BlockingClauses(ListsExtremes, Contender):
    _tried: list[Member] | None = None  # all of them, if the trial came to their end

    def bid(self, question: Question[Any]) -> Bid | None:
        base = self.problem.compared.problem
        assert isinstance(base, RuleProblem)
        if not base.has_rules:
            return None
        if obstacle := base.obstacle_to_rules():
            return Bid(Cost.LAST_RESORT, obstacle)
        if self.problem.edges is not None:
            return Bid(Cost.LAST_RESORT, "minimal transversals need no SAT solver")
        if self.problem.is_near_its_limit:
            return Bid(Cost.UNLIKELY, "under a tight limit on the size, each call of the solver is slow")
        return Bid(Cost.LIKELY, "it meets no other member")

    def extremes(self) -> Iterable[Member]:
        if self._tried is not None:
            return self._tried
        base, own = self.problem.compared
        if self.problem.large:
            own = own._replace(least=0)  # a least size only sifts the maximal models
        return Solver(base.rules(), own).extremes(self.problem.large)

    def trial(self) -> None:
        found = []
        with logged_steps(most=tuning.TRIAL_EXTREMES_STEPS):
            for member in self.extremes():
                settings.check_time(self.width)
                found.append(member)
            self._tried = found
