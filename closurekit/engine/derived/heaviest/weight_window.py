"""The members that are heavy enough, cut out of the diagram of their family."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial
from closurekit.engine.derived.heaviest.from_base import FromBase
from closurekit.engine.diagram.pieces import Piece
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Count, Listing, MakeDiagram, Question, Rows
from closurekit.engine.plan.route import PassedOn
from closurekit.engine.runtime import chunks, native

if TYPE_CHECKING:
    from closurekit.engine.diagram.diagram import Diagram


class WeightWindow(FromBase):
    questions = (Count, MakeDiagram, Listing)

    def bid(self, question: Question[Any]) -> Bid | None:
        maker = self._base.outlook(MakeDiagram()) if native.can_add(self.problem.weights) else None
        if maker is None:
            return None
        wants_few_rows = isinstance(question, Rows)  # and its rows are single members
        cost = Cost.UNLIKELY if wants_few_rows or maker.cost > Cost.LIKELY else Cost.LIKELY
        return Bid(cost, "in a diagram, it is known how much the rest of a member can weigh")

    def answer(self, question: Question[Any]) -> Any:
        if not isinstance(question, Listing):
            return super().answer(question)
        needed = self._needed
        return chunks.of_members(self._base.ask(MakeDiagram()).reaching(self.problem.weights, needed))

    def count(self, question: Count) -> Polynomial:
        return question.from_diagram(self._window(MakeDiagram(repeats=False)))

    def pieces(self) -> Iterable[Piece]:
        return self._window(MakeDiagram()).pieces()

    def preview(self, question: Question[Any]) -> PassedOn:
        return PassedOn(self.problem.base, self.query, MakeDiagram())

    def trial(self) -> object:
        return self._base.ask(MakeDiagram())

    def _window(self, making: MakeDiagram) -> "Diagram":
        needed = self._needed
        return self._base.ask(making).weighing_at_least(self.problem.weights, needed)
