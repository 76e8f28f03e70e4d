"""A diagram by a search that splits into independent parts, along a tree decomposition where there is a thin
one."""

from collections.abc import Iterable
from typing import Any

from closurekit.engine.diagram.pieces import Piece, fitting, substituted
from closurekit.engine.formulas.on_rules import OnRules
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.makers import Maker
from closurekit.engine.plan.questions import MakeDiagram, Question
from closurekit.engine.runtime import native, settings


class AndOrSearch(OnRules[Question[Any]], Maker[RuleProblem]):
    questions = (MakeDiagram,)
    counts_steps = True

    def bid_with_rules(self, question: Question[Any]) -> Bid | None:
        if self.has_many_long_clauses:
            return Bid(Cost.UNLIKELY, "with so many long clauses, the formula falls apart late")
        return Bid(Cost.LIKELY, "it is quick if the formula falls apart, as one like a tree does")

    def pieces(self) -> Iterable[Piece]:
        small = self.contraction
        job = native.kernel.diagram_by_search(
            small.width, small.clauses.packed(), settings.memory_share(), native.widest_dense()
        )
        return [substituted(fitting(native.finish(job)), small.classes, small.ones)]
