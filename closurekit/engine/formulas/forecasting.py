"""What the sweep and bucket elimination share. Both are dynamic programming on thin formulas: they keep only
the states that occur, try several orders, and tell the other routes how long they expect to take."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from closurekit.core.card import Polynomial
from closurekit.engine.diagram.pieces import Piece, substituted
from closurekit.engine.formulas.on_rules import OnRules
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.makers import Maker
from closurekit.engine.plan.questions import Count, Question
from closurekit.engine.runtime import native, settings, turns
from closurekit.engine.runtime.progress import Report, unheard

if TYPE_CHECKING:
    from closurekit.engine.kernel import _portable

Result = TypeVar("Result")


class Forecasting(OnRules[Question[Any]], Maker[RuleProblem], Divisible):
    counts_steps = True

    @abstractmethod
    def method(self) -> type["_portable.Forecasting"]: ...

    def count(self, question: Count) -> Polynomial:
        small, by_size = self.contraction, question.by_size
        most = self.query.most - len(small.ones) if by_size else 0
        if small.impossible or most < 0:
            return []
        sizes = small.classes.sizes.tolist() if by_size else []
        asked = sizes, small.sizes(self.query)[0], most, settings.threads()
        counts = native.polynomial(self._finish(lambda search: search.count(*asked), question.report))
        return small.counts(counts) if by_size else counts

    def pieces(self) -> Iterable[Piece]:
        small = self.contraction
        if small.impossible:
            return []
        return [substituted(self._finish(lambda search: search.diagram()), small.classes, small.ones)]

    def preview(self, question: Question[Any]) -> str | None:
        return self.contraction.describe() if self.contraction.dropped else None

    def splitting_order(self) -> Sequence[int]:
        return ()

    def _finish(
        self,
        start: Callable[["_portable.Forecasting"], "_portable.Job[Result | None]"],
        report: Report = unheard,
    ) -> Result:
        small = self.contraction
        search = self.method()(small.width, small.clauses.packed(), settings.memory_share())

        def watch() -> None:
            done, left = search.forecast()
            if left >= 0:
                turns.forecast(done, left)
            report(0, done / (done + left) if left > 0 and settings.current().turn is None else 0.0)

        if (result := native.finish(start(search), watch)) is None:
            raise turns.NoRoomError("the formula has too many states; give more `memory`")
        return result
