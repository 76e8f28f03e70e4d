"""Maximal frequent itemsets, as in Uno's LCMmax: the intents at which no attribute is frequent any more."""

from collections.abc import Iterable, Sequence

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.problems.derived import Extremes
from closurekit.engine.problems.intents import FrequentSets, Intents
from closurekit.engine.problems.problem import reduced
from closurekit.engine.routes.lcm import search
from closurekit.engine.routes.route import FROM_ROWS, Bound, Cost, Estimate, Question, Route
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Chunks, Shapes


class LCMMax(Route[Intents | Extremes]):
    """It answers for the maximal members of an iceberg, and for the family of those."""

    name = "lcm-max"
    questions = FROM_ROWS
    needs_kernel = one_by_one = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if self._iceberg is None or (isinstance(self.problem, Intents) and question is not Question.MAXIMAL):
            return None
        return Estimate(Cost.SETTLED, "it skips each branch whose attributes are frequent all together")

    def rows(self, bound: Bound | None = None) -> Chunks:
        assert self._iceberg
        return native.drain(search(*self._iceberg, counting=False, maximal=True))

    def shapes(self) -> Shapes:
        assert self._iceberg
        return chunks.shapes_of_stream(search(*self._iceberg, counting=True, maximal=True))

    def extremes(self, large: bool) -> Iterable[Member]:
        return self.each()

    def contains(self, member: Member) -> bool:
        assert self._iceberg
        problem, query = self._iceberg
        extent = problem.context.extent(member)
        frequent = (
            m
            for m, column in enumerate(problem.context.columns)
            if (extent & column).count() >= problem.min_support
        )
        return query.admits(member) and extent.count() >= problem.min_support and tuple(frequent) == member

    def splitting_order(self) -> Sequence[int]:
        return self._iceberg[0].rarest_first() if self._iceberg else ()

    @lazy
    def _iceberg(self) -> tuple[Intents, Query] | None:
        """The frequent intents, and the filter on their maximal ones. A filter that cuts the iceberg from
        above would make other intents maximal."""
        if isinstance(self.problem, Extremes) and not self.problem.large:
            return None
        problem, own = (
            reduced(self.problem.base) if isinstance(self.problem, Extremes) else (self.problem, self.query)
        )
        if isinstance(problem, FrequentSets):
            problem, own = problem.intents(own.excluding), own._replace(excluding=())
        if (
            not isinstance(problem, Intents)
            or problem.min_support < 2
            or own.excluding
            or own.most < self.width
        ):
            return None
        return None if (query := own.meet(self.query)).impossible else (problem, query)
