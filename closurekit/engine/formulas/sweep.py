"""Frontier-based search, as in Graphillion and TdZdd: decide the elements in order, and keep one state for
each distinct rest of the formula."""

from typing import TYPE_CHECKING, Any

from closurekit.engine import tuning
from closurekit.engine.formulas.forecasting import Forecasting
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Question
from closurekit.engine.runtime import native

if TYPE_CHECKING:
    from closurekit.engine.kernel import _portable


class Sweep(Forecasting):
    def bid_with_rules(self, question: Question[Any]) -> Bid | None:
        if self.has_many_long_clauses:
            is_hopeless = self.long_clauses_per_element > tuning.MOST_CLAUSES_PER_ELEMENT
            cost = Cost.LAST_RESORT if is_hopeless else Cost.UNLIKELY
            return Bid(cost, "so many long clauses leave few equal rests")
        if self.width > tuning.WIDEST_PROMPT_SWEEP:
            return Bid(Cost.UNLIKELY, "on so many elements, finding an order takes a while")
        return Bid(Cost.LIKELY, "it is quick if some order leaves few distinct rests")

    def method(self) -> type["_portable.Forecasting"]:
        return native.kernel.Sweep
