"""The intents of a wide context are the extents of a narrow one, in which a search has fewer branches."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from closurekit.core.card import Polynomial, Shape
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets, member_of
from closurekit.engine import tuning
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.contexts.lcm import search
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.cubes import Divisible, undivided
from closurekit.engine.plan.problem import Restricted
from closurekit.engine.plan.questions import Count, Members, Question, Rows, Sample
from closurekit.engine.plan.rewrites import Bijection, Part
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.partial_count import Sum


class Transposition(Bijection[Intents], Divisible):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        problem, query = self.problem, self.query
        if len(problem.objects) >= self.width or (isinstance(question, Rows) and problem.has_rules):
            return None
        if isinstance(question, Sample) and self._sifts:
            return None
        if not problem.is_wide(query):
            return Bid(Cost.LAST_RESORT, "the transposed context is not much narrower")
        reason = f"it branches on {len(problem.objects):,} objects, not on {self.width:,} attributes"
        if query.most <= tuning.SHALLOW_INTENTS:
            return Bid(Cost.UNLIKELY, reason)
        meets_too_many = problem.prefers_rules or (self._sifts and isinstance(question, Count))
        return Bid(Cost.LIKELY if meets_too_many else Cost.SETTLED, reason)

    def rows(self) -> Chunks:
        extents = self.family(*self._dual).ask(Members())
        derived = self.problem.context.transposed.extents(extents, self.query)
        return (intents for _, intents in derived)

    def counterpart(self) -> Part | None:
        return None if self._sifts else Part(*self._dual, self._intent, reverses=True)

    def saved_counterpart(self) -> Restricted | None:
        """The objects are sorted, so that their order does not matter."""
        problem = Intents(self.width, Sets.of(sorted(self.problem.objects)), self.problem.min_support)
        return None if self._sifts else Restricted(*Transposition(problem, self.query, self.family)._dual)

    def count(self, question: Count) -> Polynomial:
        problem, query = self._dual
        if self.query.excluding or query.impossible or not native.in_use():
            return super().count(question)
        top = [(Shape(0, 0), len(problem.bottom(query)))]
        others = chunks.shapes_of_stream(search(problem, query, counting=True, by_support=True))
        return question.from_shapes(chain([(top, 0.0)], others), self.query)

    def in_cubes(self, by_size: bool) -> Sum:
        return undivided(self.problem, self.query, self.family, by_size)  # a cube's attributes only sift

    def splitting_order(self) -> Sequence[int]:
        return self.problem.splitting_order()[::-1]

    def _intent(self, extent: Member) -> Member:
        return member_of(self.problem.context.transposed.extent(extent))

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
