"""Intents by Close-by-One on a cross table that shrinks with the extent, as in Uno's LCM."""

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial
from closurekit.core.query import Query
from closurekit.core.sets import Member, bits_of, member_of
from closurekit.engine import tuning
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.pausing import Pausable
from closurekit.engine.plan.questions import Count, Question, Rows
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Stream


class LCM(RowMaker[Intents], Pausable):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        if isinstance(question, Rows) and self.problem.has_rules:
            return None  # each of its rows would be a single intent
        if self.problem.prefers_rules:
            in_bulk = self.problem.common_attributes(self.query) >= tuning.COMMON_ATTRIBUTES
            cost = Cost.LAST_RESORT if in_bulk and isinstance(question, Count) else Cost.UNLIKELY
            return Bid(cost, "many attributes are independent, so concepts are vast in number")
        return Bid(Cost.LIKELY, "it meets each concept once, and needs no base")

    def rows(self) -> Chunks:
        if not native.in_use():
            return chunks.of_members(filter(self.query.admits, self._close_by_one()))
        found = native.drain(search(self.problem, self.query, counting=False))
        return chain(found, chunks.of_members(self.problem.bottom(self.query)))

    def count(self, question: Count) -> Polynomial:
        return self.count_by_stream(question) if native.in_use() else super().count(question)

    def counting_stream(self, query: Query) -> "Stream":
        return search(self.problem, query, counting=True)

    def beside_stream(self, query: Query) -> list[Member]:
        return self.problem.bottom(query)

    def _close_by_one(self) -> Iterator[Member]:
        context, query = self.problem.context, self.query
        stack = [(context.extent(query.including), 0, bits_of(query.excluding, self.width))]
        while stack:
            settings.check_time()
            extent, first, barred = stack.pop()
            intent = bits_of(context.intent(extent), self.width)
            if (
                extent.count() < self.problem.min_support
                or intent.count() > query.most
                or (intent & barred).any()
            ):
                continue
            yield member_of(intent)
            for attribute in range(first, self.width):
                if not intent[attribute] and not barred[attribute]:
                    stack.append((extent & context.columns[attribute], attribute + 1, barred.copy()))
                    barred[attribute] = 1


def search(
    problem: Intents, query: Query, counting: bool, maximal: bool = False, by_support: bool = False
) -> "Stream":
    """The kernel's. It leaves out an intent with an empty extent."""
    objects, support = problem.objects.packed(), max(1, problem.min_support)
    request = native.request(query, counting)
    return native.kernel.intents(
        problem.width, objects, support, request, maximal, by_support, settings.threads()
    )
