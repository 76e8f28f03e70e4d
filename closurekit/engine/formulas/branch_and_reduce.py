"""A heaviest independent set, or a lightest vertex cover, of any graph."""

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, complement
from closurekit.engine import tuning
from closurekit.engine.formulas.on_rules import OnRules
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Best
from closurekit.engine.plan.route import Shortcut
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.turns import NoRoomError


class BranchAndReduce(OnRules[Best], Shortcut[RuleProblem, Best]):
    questions = (Best,)
    counts_steps = True

    def takes(self, question: Best) -> bool:
        if self.query.limits_size or self.problem.obstacle_to_rules() or not question.fits_kernel():
            return False
        return set(self.contraction.clauses.sizes) <= {2} and len(self._signs) <= 1

    def bid_with_rules(self, question: Best) -> Bid | None:
        small = self.contraction
        if 2 * len(small.clauses) > tuning.REDUCIBLE_DEGREE * small.width:
            return Bid(Cost.UNLIKELY, "in so dense a graph, few vertices can be folded away")
        return Bid(Cost.LIKELY, "the clauses are the edges of a sparse graph, much of which folds away")

    def answer(self, question: Best) -> list[Member]:
        small, is_cover = self.contraction, self._signs == {1}
        gains = native.integers(
            [-weight if is_cover else weight for weight in small.weights(question.weights)]
        )
        job = native.kernel.heaviest_independent_set(
            small.width, small.clauses.packed(), gains, settings.memory_share()
        )
        if (independent := native.finish(job)) is None:
            raise NoRoomError("the graphs of branch-and-reduce do not fit into `memory`")
        return [small.member(complement(independent, small.width) if is_cover else independent)]

    @lazy
    def _signs(self) -> set[int]:
        return {literal % 2 for literal in set(self.contraction.clauses.items)}
