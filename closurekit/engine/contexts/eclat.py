"""All frequent sets, by Zaki's Eclat. An attribute that changes no support is a two of a row."""

from typing import Any

from closurekit.core.card import Polynomial
from closurekit.engine.contexts.intents import FrequentSets
from closurekit.engine.contexts.itemsets import frequent_rows
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Count, Question
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks


class Eclat(RowMaker[FrequentSets]):
    def bid(self, question: Question[Any]) -> Bid | None:
        return Bid(Cost.LIKELY, "it intersects columns, and puts sets with the same objects into one row")

    def rows(self) -> Chunks:
        return frequent_rows(self.problem.context, self.problem.min_support, self.query)

    def count(self, question: Count) -> Polynomial:
        if not native.in_use():
            return super().count(question)
        context, request = self.problem.context.in_kernel, native.request(self.query, counting=True)
        stream = native.kernel.frequent_sets(context, self.problem.min_support, request, settings.threads())
        return question.from_shapes(chunks.shapes_of_stream(stream), self.query)
