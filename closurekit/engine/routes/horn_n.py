"""The Horn n-algorithm as the paper gives it, in Python."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush

from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.problems.problem import RuleProblem
from closurekit.engine.routes.bounded import Bounded
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import EXTREMES, Bound, Cost, Estimate, Question
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class HornN(OnRules, Bounded[RuleProblem]):
    name = "horn-n"
    stands_in_for_kernel = True

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        cost = Cost.LAST_RESORT if question in EXTREMES else Cost.LIKELY
        return Estimate(cost, "the paper's algorithm, in Python and in the given order")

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
