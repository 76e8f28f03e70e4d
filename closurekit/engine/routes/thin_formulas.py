"""Dynamic programming on thin formulas, along a path or along a tree. Both methods keep only the states that
occur, try several orders, and tell the other routes how long they expect to take."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

from closurekit.core.card import Polynomial
from closurekit.engine import tuning
from closurekit.engine.diagrams.pieces import Piece, substituted
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import WHOLE, Cost, Estimate, Question
from closurekit.engine.runtime import native, settings, turns
from closurekit.engine.runtime.progress import Report, unheard

if TYPE_CHECKING:
    from closurekit.engine.kernel import _portable

Result = TypeVar("Result")


class Forecasting(OnRules):
    questions = WHOLE
    needs_kernel = counts_steps = True

    @abstractmethod
    def method(self) -> type["_portable.Forecasting"]: ...

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        small = self.contraction
        most = self.query.most - len(small.ones) if by_size else 0
        if small.impossible or most < 0:
            return []
        sizes = small.classes.sizes.tolist() if by_size else []
        asked = sizes, small.sizes(self.query)[0], most, settings.threads()
        counts = native.polynomial(self._finish(lambda search: search.count(*asked), report))
        return small.counts(counts) if by_size else counts

    def pieces(self) -> Iterable[Piece]:
        small = self.contraction
        if small.impossible:
            return []
        return [substituted(self._finish(lambda search: search.diagram()), small.classes, small.ones)]

    def reduction(self) -> str | None:
        return self.contraction.describe() if self.contraction.dropped else None

    def splitting_order(self) -> Sequence[int]:
        return ()

    def _finish(
        self,
        start: Callable[["_portable.Forecasting"], "_portable.Job[Result | None]"],
        report: Report = unheard,
    ) -> Result:
        small = self.contraction
        search = self.method()(small.width, small.clauses.packed(), settings.table_bytes())

        def watch() -> None:
            done, left = search.forecast()
            if left >= 0:
                turns.forecast(done, left)
            report(0, done / (done + left) if left > 0 and settings.current().turn is None else 0.0)

        if (result := native.finish(start(search), watch)) is None:
            raise turns.NoRoomError(f"the {self.name} has too many states; give more `memory`")
        return result


class Sweep(Forecasting):
    """Frontier-based search, as in Graphillion and TdZdd: decide the elements in order, and keep one state
    for each distinct rest of the formula."""

    name = "sweep"

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        if self.has_many_long_clauses:
            is_hopeless = self.long_clauses_per_element > tuning.MOST_CLAUSES_PER_ELEMENT
            cost = Cost.LAST_RESORT if is_hopeless else Cost.UNLIKELY
            return Estimate(cost, "so many long clauses leave few equal rests")
        if self.width > tuning.WIDEST_PROMPT_SWEEP:
            return Estimate(Cost.UNLIKELY, "on so many elements, finding an order takes a while")
        return Estimate(Cost.LIKELY, "it is quick if some order leaves few distinct rests")

    def method(self) -> type["_portable.Forecasting"]:
        return native.kernel.Sweep


class BucketElimination(Forecasting):
    """It sums out the elements along a tree decomposition, case by case where that is cheaper."""

    name = "bucket-elimination"

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        if self.has_many_long_clauses:
            return Estimate(Cost.LAST_RESORT, "so many long clauses seldom leave a thin decomposition")
        return Estimate(Cost.LIKELY, "it is quick on a large sparse formula with a small hard core")

    def method(self) -> type["_portable.Forecasting"]:
        return native.kernel.BucketElimination
