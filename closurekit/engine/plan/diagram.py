"""The route that answers any `Pass`, for any family: from the diagram that a maker gives or, in Python, from
its rows."""

from typing import TYPE_CHECKING, Any

from closurekit.core.errors import note
from closurekit.core.lazy import lazy
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Problem
from closurekit.engine.plan.questions import MakeDiagram, Pass, Rows
from closurekit.engine.plan.route import PassedOn, Route, Shortcut
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.turns import NoRoomError

if TYPE_CHECKING:
    from closurekit.engine.diagram.diagram import Diagram


class ReadDiagram(Shortcut[Problem, Pass[Any]]):
    questions = (Pass,)

    def bid(self, question: Pass[Any]) -> Bid | None:
        """It expects what the first maker does."""
        maker = self._own.outlook(_source(question))
        if maker is None:
            return None
        self.counts_steps = maker.counts_steps and _reads_diagram(question)
        if not native.in_use():
            reason = "it reads all the rows, in Python"
        elif question.fits_kernel():
            reason = "it makes a diagram, which also serves later questions"
        else:
            return Bid(Cost.LAST_RESORT, "the weights are so long that it reads all the rows, in Python")
        if _passes_on(maker.route, question):
            return Bid(max(maker.cost, Cost.UNLIKELY), reason)
        if question.is_unique:  # it has little else to hope for, unless for a closed form
            return Bid(Cost.LIKELY, reason)
        return Bid(maker.cost, reason)

    def answer(self, question: Pass[Any]) -> Any:
        if _reads_diagram(question):
            try:
                return question.from_diagram(self._diagram)
            except NoRoomError as error:
                if error.may_borrow or settings.current().route is not None:
                    raise
                note(f"{error}. The rows are read in Python, which may take far longer")
        return question.from_rows(lambda: self._own.ask(Rows(few=False)), self.query)

    def preview(self, question: Pass[Any]) -> PassedOn:
        return PassedOn(self.problem, self.query, _source(question))

    @property
    def _own(self) -> Answers:
        return self.family(self.problem, self.query)

    @lazy
    def _diagram(self) -> "Diagram":
        """That of a rehearsal also serves the real draws."""
        return self._own.ask(MakeDiagram())


def _passes_on(maker: object, question: Pass[Any]) -> bool:
    """Whether the maker would only ask another problem for its diagram, and can as well ask it the
    question."""
    return isinstance(maker, Route) and issubclass(Pass, maker.questions) and maker.bid(question) is not None


def _reads_diagram(question: Pass[Any]) -> bool:
    return native.in_use() and question.fits_kernel()


def _source(question: Pass[Any]) -> MakeDiagram | Rows:
    return MakeDiagram() if _reads_diagram(question) else Rows(few=False)
