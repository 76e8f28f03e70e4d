"""A clique is a set that holds no non-edge."""

from typing import Any

from closurekit.engine import tuning
from closurekit.engine.complexes.cliques import Cliques
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Restricted
from closurekit.engine.plan.questions import Count, Question, Whole
from closurekit.engine.plan.rewrites import Restating


class NonEdges(Restating[Cliques]):
    counts_steps = True

    def bid(self, question: Question[Any]) -> Bid | None:
        if not self.problem.has_rules:
            return None
        if self.problem.density >= tuning.DENSE_GRAPH:
            return Bid(Cost.LIKELY, "the graph is dense, so a clause for each non-edge says it briefly")
        if isinstance(question, Whole) and self.problem.non_edges <= tuning.FEW_NON_EDGES:
            cost = Cost.LIKELY if isinstance(question, Count) else Cost.UNLIKELY
        elif isinstance(question, Count) and self.problem.non_edges <= tuning.MOST_NON_EDGES:
            cost = Cost.UNLIKELY
        else:
            cost = Cost.LAST_RESORT
        return Bid(cost, "a clause for each non-edge pays if some part of the graph is dense")

    def restated(self) -> Restricted:
        return Restricted(self.problem.formula, self.query)
