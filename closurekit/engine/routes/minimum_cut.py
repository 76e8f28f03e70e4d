"""A heaviest down-set, or a lightest cover of a bipartite graph, by Picard's minimum cut."""

from collections.abc import Sequence

from closurekit.core.sets import Member
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import Cost, Estimate, Question
from closurekit.engine.runtime import native


class MinimumCut(OnRules):
    name = "minimum-cut"
    questions = frozenset({Question.BEST})
    needs_kernel = True

    def takes(self, question: Question, weights: Sequence[int]) -> bool:
        return self.problem.is_cut_problem(self.query) and native.can_add(weights)

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        return Estimate(Cost.SETTLED, "the clauses are implications between two elements, up to signs")

    def best(self, weights: Sequence[int]) -> Member | None:
        small = self.contraction
        job = native.kernel.best_by_cut(
            small.width, small.clauses.packed(), native.integers(small.weights(weights))
        )
        model = native.finish(job)
        return small.member(model)
