"""Extreme members under a size limit that cuts through the family, such as the minimal non-empty ones."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from closurekit.core.query import Query
from closurekit.core.sets import Member, complement
from closurekit.engine import tuning
from closurekit.engine.logic.transversals import antichain
from closurekit.engine.problems.derived import Extremes
from closurekit.engine.problems.problem import Restricted, RuleProblem, reduced
from closurekit.engine.problems.saved_rows import SavedRows
from closurekit.engine.routes.disjoint_terms import DisjointTerms
from closurekit.engine.routes.extreme_search import ExtremeSearch
from closurekit.engine.routes.route import EXTREMES, Answers, Cost, Estimate, Question, Route
from closurekit.engine.runtime import settings


class GradedExtremes(DisjointTerms[Extremes]):
    """Where a member can grow into any greater one element by element, the extreme members are those at the
    limit, and those short of it that are extreme without any limit."""

    name = "graded-extremes"

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        base, own = reduced(self.problem.base)
        is_cut = own.most < self.width - 1 if self.problem.large else own.least > 0
        if own.impossible or not is_cut or not base.is_graded:
            return None
        return Estimate(Cost.SETTLED, "all members at the limit are extreme, and the others need no limit")

    def terms(self) -> Iterator[Answers]:
        base, own = reduced(self.problem.base)
        large, wanted = self.problem.large, own.meet(self.query)
        limit = own.most if large else own.least
        yield self.ask(base, wanted.sized(limit, limit))
        short = wanted.sized(0, limit - 1) if large else wanted.sized(limit + 1, self.width)
        unlimited = own._replace(least=0, most=self.width)
        extremes = self.ask(Extremes(Restricted(base, unlimited), large), short)
        few = list(islice(self.ask(base, short).each(), tuning.FEW_TESTED + 1)) if large else None
        if few is not None and len(few) <= tuning.FEW_TESTED:  # all the maximal members may be far more
            extremes = self.ask(SavedRows.of_members(self.width, filter(extremes.contains, few)), short)
        yield extremes

    def contains(self, member: Member) -> bool:
        return ExtremeSearch(self.problem, self.query, self.ask).contains(member)

    def splitting_order(self) -> Sequence[int]:
        return ()


class ClosureSteps(Route[RuleProblem]):
    """In a closure system, each cover of a member is its closure with one more element. So the members short
    of the limit tell which are extreme."""

    name = "closure-steps"
    questions = EXTREMES
    delegates = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        query, large = self.query, question is Question.MAXIMAL
        if not (query.most < self.width - 1 if large else query.least):
            return None
        if not self.problem.can_close(query.including):
            return None
        steps = (query.most if large else query.least) - len(query.including)
        is_near = 2 * steps <= self.width if large else steps <= tuning.FEW_CLOSURE_STEPS
        cost = Cost.LIKELY if is_near else Cost.UNLIKELY
        return Estimate(cost, "it needs closures of the members below the limit only")

    def extremes(self, large: bool) -> Iterable[Member]:
        query = self.query
        if large:
            smaller = self._members(query.sized(0, query.most - 1))
            tops = (member for member in smaller if not any(map(query.admits, self._steps_from(member))))
            return chain(self._members(query.sized(query.most, query.most)), tops)
        bottom = self.problem.closure(query.including)
        if bottom is None or len(bottom) >= query.least:
            return [bottom] if bottom is not None and query.admits(bottom) else []
        smaller = self._members(query._replace(least=0, most=query.least - 1))
        return antichain(
            {x for member in smaller for x in self._steps_from(member) if query.admits(x)}, large
        )

    def _members(self, query: Query) -> Iterator[Member]:
        return self.ask(self.problem, query).each()

    def _steps_from(self, member: Member) -> Iterator[Member]:
        for element in complement(member, self.width):
            settings.check_time()
            if (closed := self.problem.closure(tuple(sorted([*member, element])))) is not None:
                yield closed
