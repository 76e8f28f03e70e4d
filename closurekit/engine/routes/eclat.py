"""All frequent sets, by Zaki's Eclat. An attribute that changes no support is a two of a row."""

from collections.abc import Iterable, Sequence
from itertools import chain

from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.logic.contexts.itemsets import frequent_rows
from closurekit.engine.problems.intents import FrequentSets
from closurekit.engine.routes.route import FROM_ROWS, Bound, Cost, Estimate, Question, Route
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes


class Eclat(Route[FrequentSets]):
    name = "eclat"
    questions = FROM_ROWS

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(
            Cost.LIKELY, "it intersects columns, and puts sets with the same objects into one row"
        )

    def rows(self, bound: Bound | None = None) -> Chunks:
        return frequent_rows(self.problem.context, self.problem.min_support, self.query)

    def shapes(self) -> Shapes:
        if not native.in_use():
            return super().shapes()
        context, request = self.problem.context.in_kernel, native.request(self.query, counting=True)
        return chunks.shapes_of_stream(
            native.kernel.frequent_sets(context, self.problem.min_support, request, settings.threads())
        )

    def extremes(self, large: bool) -> Iterable[Member]:
        query = self.query
        size = query.most if large else max(query.least, len(query.including))
        of_that_size = self.ask(self.problem, query.sized(size, size)).each()
        if not large:
            return of_that_size
        held = Query.everything(self.width).fixing(query.including)
        facets = self.ask(self.problem.intents(query.excluding), held).extremes(large=True)
        return chain((facet for facet in facets if query.least <= len(facet) < size), of_that_size)

    def splitting_order(self) -> Sequence[int]:
        return self.problem.rarest_first()
