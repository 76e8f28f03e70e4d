"""A heaviest down-set, or a lightest cover of a bipartite graph, by Picard's minimum cut."""

from closurekit.core.sets import Member
from closurekit.engine.formulas.on_rules import OnRules
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Best
from closurekit.engine.plan.route import Shortcut
from closurekit.engine.runtime import native


class MinimumCut(OnRules[Best], Shortcut[RuleProblem, Best]):
    questions = (Best,)

    def takes(self, question: Best) -> bool:
        return self.problem.is_cut_problem(self.query) and question.fits_kernel()

    def bid_with_rules(self, question: Best) -> Bid | None:
        return Bid(Cost.SETTLED, "the clauses are implications between two elements, up to signs")

    def answer(self, question: Best) -> list[Member]:
        small = self.contraction
        job = native.kernel.best_by_cut(
            small.width, small.clauses.packed(), native.integers(small.weights(question.weights))
        )
        model = native.finish(job)
        return [small.member(model)]
