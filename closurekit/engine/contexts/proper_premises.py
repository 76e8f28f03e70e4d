"""An intent is a set that respects the implications of the context."""

from typing import Any

from closurekit.engine.contexts.intents import Intents
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Restricted
from closurekit.engine.plan.questions import Question
from closurekit.engine.plan.rewrites import Restating
from closurekit.engine.runtime.turns import GaveUpError


class ProperPremises(Restating[Intents]):
    def bid(self, question: Question[Any]) -> Bid | None:
        if not self.problem.prefers_rules:
            return None
        return Bid(Cost.LIKELY, "the concepts are vast in number; it gives up if the premises are too")

    def restated(self) -> Restricted:
        if not self.problem.has_few_rules():
            raise GaveUpError("this context has too many implications")
        return Restricted(Formula(self.width, self.problem.rules()), self.query)

    def preview(self, question: Question[Any]) -> None:
        """The implications would have to be searched for."""
