"""Extreme members under a limit on the size that cuts through the family, such as the minimal non-empty ones.
All the members at the limit are extreme, and only those short of it have to be sought."""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import Any

from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.derived.extremes.extremes import Extremes, extensions
from closurekit.engine.derived.saved_rows import SavedRows
from closurekit.engine.formulas.transversals import antichain
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Problem, Restricted
from closurekit.engine.plan.questions import Question
from closurekit.engine.plan.rewrites import Part, Splitting
from closurekit.engine.runtime import settings


class SizeLimit(Splitting[Extremes]):
    def bid(self, question: Question[Any]) -> Bid | None:
        base, own = self.problem.compared
        # Without rules at hand, there is no clause that could leave out the ground set.
        lacks_ground_set = self.problem.large and own.most < self.width and base.obstacle_to_rules()
        if base.is_graded and (self.problem.is_cut or lacks_ground_set):
            return Bid(
                Cost.SETTLED, "members grow element by element, so those short of the limit need no limit"
            )
        if not self.problem.is_cut or not base.can_close(own.including):
            return None
        cost = Cost.LIKELY if self.problem.is_near_its_limit else Cost.UNLIKELY
        return Bid(cost, "it needs closures of the members below the limit only")

    def parts(self) -> Iterator[Part]:
        base, own = self.problem.compared
        wanted = own.meet(self.query)
        limit = own.most if self.problem.large else own.least
        yield Part(base, wanted.sized(limit, limit))
        short = wanted.sized(0, limit - 1) if self.problem.large else wanted.sized(limit + 1, self.width)
        if short.impossible:
            return
        if base.is_graded:
            yield Part(self._short_in_graded(short), short)
        else:
            found = self._maximal_by_closures(short) if self.problem.large else self._minimal_by_closures()
            yield Part(SavedRows.of_members(self.width, found), short)

    def _short_in_graded(self, short: Query) -> Problem:
        """They are extreme without any limit. But all the maximal members may be far more than the small
        sets."""
        base, own = self.problem.compared
        unlimited = Extremes(Restricted(base, own._replace(least=0, most=self.width)), self.problem.large)
        if not self.problem.large:
            return unlimited
        few = list(islice(self.family(base, short).each(), tuning.FEW_TESTED + 1))
        if len(few) <= tuning.FEW_TESTED:
            return SavedRows.of_members(self.width, filter(unlimited.membership(self.family), few))
        if not base.obstacle_to_rules() and self.family(base, own).total() <= tuning.FEW_FACES:
            return SavedRows.of_members(self.width, self._outside_boundaries())
        return unlimited

    def _outside_boundaries(self) -> Iterator[Member]:
        """From the top down: the members that lie in none with one more element."""
        base, own = self.problem.compared
        covered: set[Member] = set()
        for size in range(own.most, own.least - 1, -1):
            boundary: set[Member] = set()
            for member in settings.in_time(self.family(base, own.sized(size, size)).each()):
                boundary.update(combinations(member, size - 1) if size else ())
                if size < own.most and member not in covered:
                    yield member
            covered = boundary

    def _maximal_by_closures(self, short: Query) -> Iterator[Member]:
        base, own = self.problem.compared
        for member in self.family(base, short).each():
            if not any(map(own.admits, self._steps_from(member))):
                yield member

    def _minimal_by_closures(self) -> list[Member]:
        """Each is the least member, or covers one that is too small."""
        base, own = self.problem.compared
        bottom = base.closure(own.including)
        if bottom is None or len(bottom) >= own.least:
            return [] if bottom is None else [bottom]
        too_small = self.family(base, own._replace(least=0, most=own.least - 1)).each()
        covers = {larger for member in too_small for larger in self._steps_from(member) if own.admits(larger)}
        return antichain(covers, large=False)

    def _steps_from(self, member: Member) -> Iterator[Member]:
        """In a closure system, each cover of a member is its closure with one more element."""
        base, _ = self.problem.compared
        closures = map(base.closure, extensions(member, self.width))
        return (closed for closed in closures if closed is not None)
