"""The extreme members by their definition: where the problem does not tell them, its rows are compared."""

from collections.abc import Iterable
from typing import Any

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine import tuning
from closurekit.engine.derived.extremes.listing import ListsExtremes
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.formulas.transversals import antichain
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.questions import Listing, Members, Question, Rows
from closurekit.engine.plan.route import PassedOn
from closurekit.engine.runtime import chunks


class ExtremeSearch(ListsExtremes):
    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.evident:
            return Bid(Cost.SETTLED, "they can be read off the problem")
        base = self.problem.compared.problem
        listing = self._base.outlook(Members())
        if listing and listing.cost is Cost.SETTLED and listing.pace is not Pace.IN_BULK:
            return Bid(Cost.SETTLED, "the members are few, and it compares them")
        has_rules_at_hand = isinstance(base, RuleProblem) and not base.obstacle_to_rules()
        return Bid(Cost.LAST_RESORT if has_rules_at_hand else Cost.UNLIKELY, "it compares all the rows")

    def extremes(self) -> Iterable[Member]:
        if self.problem.evident:
            return self.problem.evident()
        rows = chunks.decode(self._base.ask(self._listing))
        return _extremes_of_rows(rows, self._base.query, self.problem.large)

    def preview(self, question: Question[Any]) -> PassedOn | None:
        return (
            None
            if self.problem.evident
            else PassedOn(self.problem.base, Query.everything(self.width), self._listing)
        )

    @lazy
    def _base(self) -> Answers:
        return self.family(*self.problem.compared)

    @property
    def _listing(self) -> Listing:
        return Members() if self._base.one_by_one else Rows(few=False)


def _extremes_of_rows(rows: Iterable[WildcardRow], query: Query, large: bool) -> list[Member]:
    """The maximal or minimal members. Those of one row all have its greatest, or least, wanted size."""
    kept: list[Member] = []
    limit = tuning.FEW_EXTREMES
    for row in rows:
        least, most = max(row.least_size(), query.least), min(row.most_size(), query.most)
        if least <= most:
            kept += row.members(most, most) if large else row.members(least, least)
        if len(kept) > limit:
            kept = antichain(kept, large)
            limit = max(limit, tuning.GROWTH * len(kept))
    return antichain(kept, large)
