"""Intents by Close-by-One on a cross table that shrinks with the extent, as in Uno's LCM."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from closurekit.core.card import Shape
from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets, bits_of, member_of
from closurekit.engine import tuning
from closurekit.engine.logic.transversals import maximal_sets
from closurekit.engine.problems.intents import Intents
from closurekit.engine.routes.route import COUNTS, FROM_ROWS, Bound, Cost, Estimate, Question, Route
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Stream


class LCM(Route[Intents]):
    name = "lcm"
    questions = FROM_ROWS
    one_by_one = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if question is Question.MINIMAL and not self.query.least:
            return Estimate(Cost.SETTLED, "the least intent is a closure")
        if question is Question.MAXIMAL and are_object_intents(self.problem, self.query):
            return Estimate(Cost.SETTLED, "they can be read off the context")
        if question is Question.MINIMAL or (
            question is Question.MAXIMAL and self.query.most < self.width - 1
        ):
            return Estimate(Cost.LAST_RESORT, "it would compare all the intents")
        if question is Question.ROWS and self.problem.has_rules:
            return None  # each of its rows would be a single intent
        if self.problem.prefers_rules:
            in_bulk = self.problem.common_attributes(self.query) >= tuning.COMMON_ATTRIBUTES
            cost = Cost.LAST_RESORT if in_bulk and question in COUNTS else Cost.UNLIKELY
            return Estimate(cost, "many attributes are independent, so concepts are vast in number")
        return Estimate(Cost.LIKELY, "it meets each concept once, and needs no base")

    def rows(self, bound: Bound | None = None) -> Chunks:
        if not native.in_use():
            return chunks.of_members(filter(self.query.admits, self._close_by_one()))
        found = native.drain(search(self.problem, self.query, counting=False))
        return chain(found, chunks.of_members(self.problem.bottom(self.query)))

    def shapes(self) -> Shapes:
        if not native.in_use():
            return super().shapes()
        bottom = [(Shape(self.width, 0), len(self.problem.bottom(self.query)))]
        return chain(
            [(bottom, 0.0)], chunks.shapes_of_stream(search(self.problem, self.query, counting=True))
        )

    def extremes(self, large: bool) -> Iterable[Member]:
        if large and are_object_intents(self.problem, self.query):
            rows = Sets.of(row for row in self.problem.objects if len(row) <= self.query.most)
            return filter(self.query.admits, maximal_sets(self.width, rows))
        if large or self.query.least:
            return super().extremes(large)
        closed = self.problem.closure(self.query.including)
        return [closed] if closed is not None and self.query.admits(closed) else []

    def splitting_order(self) -> Sequence[int]:
        return self.problem.rarest_first()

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


def are_object_intents(problem: Intents, query: Query) -> bool:
    """Whether the maximal members are intents of single objects."""
    spare = problem.width - query.most
    return not query.excluding and (problem.min_support, spare) in ((0, 1), (1, 0), (1, 1))


def search(
    problem: Intents, query: Query, counting: bool, maximal: bool = False, by_support: bool = False
) -> "Stream":
    """The kernel's. It leaves out an intent with an empty extent."""
    objects, support = problem.objects.packed(), max(1, problem.min_support)
    request = native.request(query, counting)
    return native.kernel.intents(
        problem.width, objects, support, request, maximal, by_support, settings.threads()
    )
