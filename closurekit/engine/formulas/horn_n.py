"""The Horn n-algorithm as the paper gives it, in Python."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from typing import Any

from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.formulas.on_rules import OnRules
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.bounded import Bounded
from closurekit.engine.plan.questions import Bound, Question
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Chunks


class HornN(OnRules[Question[Any]], Bounded[RuleProblem]):
    def bid(self, question: Question[Any]) -> Bid | None:
        bid = super().bid(question)
        if bid and native.in_use():
            return bid._replace(cost=Cost.LAST_RESORT)
        return bid

    def bid_with_rules(self, question: Question[Any]) -> Bid | None:
        return Bid(Cost.LIKELY, "the paper's algorithm, in Python and in the given order")

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.encode(paper_rows([*self.query.rules(), *self.problem.rules()], self.query, bound))


def paper_rows(
    rules: Iterable[Rule], query: Query, bound: Bound | None, start: WildcardRow | None = None
) -> Iterator[WildcardRow]:
    from closurekit.engine.reference.search import horn_n_algorithm

    weights, needed, wanted_rows = bound or ((), None, 0)
    leaders: list[int] = []

    def wanted(row: WildcardRow) -> bool:
        best = row.heaviest(weights, query.least, query.most)
        return best is not None and (needed is None or best[0] >= needed)

    for row in horn_n_algorithm(
        query.width, rules, query.least, query.most, wanted if bound else None, start
    ):
        if bound and bound.threshold is None and (best := row.heaviest(weights, query.least, query.most)):
            heappush(leaders, best[0])
            if len(leaders) > wanted_rows:
                heappop(leaders)
            needed = leaders[0] + 1 if len(leaders) == wanted_rows else None
        yield row
