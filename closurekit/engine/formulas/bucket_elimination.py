"""Dechter's bucket elimination sums out the elements along a tree decomposition, case by case where that is
cheaper."""

from typing import TYPE_CHECKING, Any

from closurekit.engine.formulas.forecasting import Forecasting
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Question
from closurekit.engine.runtime import native

if TYPE_CHECKING:
    from closurekit.engine.kernel import _portable


class BucketElimination(Forecasting):
    def bid_with_rules(self, question: Question[Any]) -> Bid | None:
        if self.has_many_long_clauses:
            return Bid(Cost.LAST_RESORT, "so many long clauses seldom leave a thin decomposition")
        return Bid(Cost.LIKELY, "it is quick on a large sparse formula with a small hard core")

    def method(self) -> type["_portable.Forecasting"]:
        return native.kernel.BucketElimination
