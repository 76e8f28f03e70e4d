"""A transversal is minimal when each of its vertices is alone in some edge. Where vertices lie in few long
edges, as in any graph, that takes few clauses, and the minimal transversals are a formula's models."""

from itertools import product
from typing import Any

from closurekit.core.rules import Rule
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Restricted
from closurekit.engine.plan.questions import Count, MakeDiagram, Members, Pass, Question
from closurekit.engine.plan.rewrites import Restating


class PrivateEdges(Restating[Extremes]):
    questions = (Count, MakeDiagram, Members, Pass)

    def bid(self, question: Question[Any]) -> Bid | None:
        if isinstance(question, Members) and not self.query.limits_size:
            return None
        if not self.problem.has_sparse_hypergraph:
            return None
        return Bid(Cost.LIKELY, "a few further clauses say that a member is extreme")

    def restated(self) -> Restricted:
        return Restricted(self._models(), self.query.meet(self.problem.compared.query))

    def _models(self) -> Formula:
        """No member holds a vertex together with a further one from each of its edges. For maximal noncovers,
        which are the complements, each clause has the other sign."""
        needed = self.problem.edges or []
        spare = [
            (vertex, *others)
            for vertex, edges in enumerate(self.problem.edges_at)
            for others in product(*([x for x in edge if x != vertex] for edge in edges))
        ]
        some_absent, some_present = (needed, spare) if self.problem.large else (spare, needed)
        rules = [*map(Rule.clause, some_absent), *(Rule.clause((), clause) for clause in some_present)]
        return Formula(self.width, rules)
