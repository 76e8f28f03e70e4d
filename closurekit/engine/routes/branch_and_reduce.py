"""A heaviest independent set, or a lightest vertex cover, of any graph."""

from collections.abc import Sequence

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, complement
from closurekit.engine import tuning
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import Cost, Estimate, Question
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.turns import NoRoomError


class BranchAndReduce(OnRules):
    name = "branch-and-reduce"
    questions = frozenset({Question.BEST})
    needs_kernel = counts_steps = True

    def takes(self, question: Question, weights: Sequence[int]) -> bool:
        if self.query.limits_size or self.problem.obstacle_to_rules() or not native.can_add(weights):
            return False
        return set(self.contraction.clauses.sizes) <= {2} and len(self._signs) <= 1

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        small = self.contraction
        if 2 * len(small.clauses) > tuning.REDUCIBLE_DEGREE * small.width:
            return Estimate(Cost.UNLIKELY, "in so dense a graph, few vertices can be folded away")
        return Estimate(Cost.LIKELY, "the clauses are the edges of a sparse graph, much of which folds away")

    def best(self, weights: Sequence[int]) -> Member | None:
        small, is_cover = self.contraction, self._signs == {1}
        gains = native.integers([-weight if is_cover else weight for weight in small.weights(weights)])
        job = native.kernel.heaviest_independent_set(
            small.width, small.clauses.packed(), gains, settings.table_bytes()
        )
        if (independent := native.finish(job)) is None:
            raise NoRoomError("the graphs of branch-and-reduce do not fit into `memory`")
        return small.member(complement(independent, small.width) if is_cover else independent)

    @lazy
    def _signs(self) -> set[int]:
        return {literal % 2 for literal in set(self.contraction.clauses.items)}
