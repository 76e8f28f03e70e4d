"""A best member by components and a cache, with maximum and sum where a count has sum and product."""

from collections.abc import Sequence

from closurekit.core.sets import Member, Sets
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import Cost, Estimate, Question
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.turns import GaveUpError


class AndOrSearch(OnRules):
    name = "and-or-search"
    questions = frozenset({Question.BEST})
    needs_kernel = counts_steps = True

    def takes(self, question: Question, weights: Sequence[int]) -> bool:
        return not self.query.limits_size and super().takes(question, weights)

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        return Estimate(Cost.LIKELY, "it is quick if the formula is like a tree")

    def best(self, weights: Sequence[int]) -> Member | None:
        small, own = self.contraction, self.contraction.weights(weights)
        job = native.kernel.best_by_components(
            small.width, small.clauses.packed(), own, settings.table_bytes()
        )
        if (found := native.finish(job)) is None:
            raise GaveUpError("this formula is too unlike a tree for the route and-or-search")
        return next(map(small.member, Sets(*found)), None)
