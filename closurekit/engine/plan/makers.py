"""Routes that give a diagram or rows, from which every question can be read."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any, ClassVar

from closurekit.core.card import Polynomial
from closurekit.engine.diagram.pieces import Piece, of_rows
from closurekit.engine.plan.questions import Count, Listing, MakeDiagram, Question
from closurekit.engine.plan.route import Given, Route
from closurekit.engine.runtime.chunks import Chunks


class Maker(Route[Given, Question[Any]]):
    """It gives `pieces`."""

    questions: ClassVar[tuple[type[Question[Any]], ...]] = (Count, MakeDiagram)

    @abstractmethod
    def pieces(self) -> Iterable[Piece]:
        """Disjoint diagrams, the same on every run. Their members of unwanted sizes mean nothing."""

    def count(self, question: Count) -> Polynomial:
        """A maker that can count without making anything overrides this."""
        from closurekit.engine.diagram.diagram import Diagram

        return question.from_diagram(Diagram(self.width, self.pieces))

    def answer(self, question: Question[Any]) -> Any:
        if isinstance(question, Count):
            return self.count(question)
        from closurekit.engine.diagram.diagram import Diagram

        return question.from_diagram(Diagram(self.width, self.pieces).of_wanted_sizes(self.query))


class RowMaker(Maker[Given]):
    """It gives `rows`."""

    questions: ClassVar[tuple[type[Question[Any]], ...]] = (Count, MakeDiagram, Listing)

    @abstractmethod
    def rows(self) -> Chunks:
        """Disjoint rows, the same on every run. Their members of unwanted sizes mean nothing."""

    def pieces(self) -> Iterable[Piece]:
        return of_rows(self.rows())

    def count(self, question: Count) -> Polynomial:
        return question.from_rows(self.rows, self.query)

    def answer(self, question: Question[Any]) -> Any:
        if isinstance(question, Listing):
            return question.from_rows(self.rows, self.query)
        return super().answer(question)
