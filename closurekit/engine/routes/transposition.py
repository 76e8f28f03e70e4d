"""The intents of a wide context are the extents of a narrow one, in which a search has fewer branches."""

from collections.abc import Sequence
from random import Random

from closurekit.core.card import Polynomial, Shape
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, member_of
from closurekit.engine import tuning
from closurekit.engine.problems.intents import Intents
from closurekit.engine.routes.lcm import search
from closurekit.engine.routes.route import (
    COUNTS,
    EXTREMES,
    FROM_ROWS,
    Answers,
    Bound,
    Cost,
    Estimate,
    Question,
    Route,
)
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Chunks, Shapes
from closurekit.engine.runtime.progress import Report, unheard


class Transposition(Route[Intents]):
    name = "transposition"
    questions = FROM_ROWS | {Question.SAMPLE}
    one_by_one = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        problem, query = self.problem, self.query
        if len(problem.objects) >= self.width or (question is Question.ROWS and problem.has_rules):
            return None
        if question is Question.SAMPLE and self._sifts:
            return None
        if not problem.is_wide(query):
            return Estimate(Cost.LAST_RESORT, "the transposed context is not much narrower")
        reason = f"it branches on {len(problem.objects):,} objects, not on {self.width:,} attributes"
        if query.most <= tuning.SHALLOW_INTENTS or question is Question.MINIMAL:
            return Estimate(Cost.UNLIKELY, reason)
        meets_too_many = problem.prefers_rules or question in EXTREMES or (self._sifts and question in COUNTS)
        return Estimate(Cost.LIKELY if meets_too_many else Cost.SETTLED, reason)

    def rows(self, bound: Bound | None = None) -> Chunks:
        derived = self.problem.context.transposed.extents(self._extents.members(), self.query)
        return (intents for _, intents in derived)

    def members(self) -> Chunks:
        return self.rows()

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        if by_size or self._sifts:
            return super().count(by_size, report)
        return [sum(self._extents.count(False, report))]

    def shapes(self) -> Shapes:
        problem, query = self._dual
        if self.query.excluding or query.impossible or not native.in_use():
            yield from super().shapes()
            return
        yield [(Shape(0, 0), len(problem.bottom(query)))], 0.0
        yield from chunks.shapes_of_stream(search(problem, query, counting=True, by_support=True))

    def sample(self, count: int, random: Random) -> list[Member]:
        transposed = self.problem.context.transposed
        return [member_of(transposed.extent(extent)) for extent in self._extents.sample(count, random)]

    def splitting_order(self) -> Sequence[int]:
        return self.problem.rarest_first()[::-1]

    @property
    def _sifts(self) -> bool:
        """Whether a part of the filter says nothing simple about extents."""
        return bool(self.query.excluding) or self.query.most < self.width

    @lazy
    def _dual(self) -> tuple[Intents, Query]:
        """The size of an intent is the support of its extent, and the other way round."""
        context = self.problem.context
        lacking = member_of(~context.extent(self.query.including)) if self.query.including else ()
        query = Query.everything(context.height).sized(self.problem.min_support, context.height)
        return Intents.of(context.transposed, self.query.least), query.fixing(excluding=lacking)

    @lazy
    def _extents(self) -> Answers:
        return self.ask(*self._dual)
