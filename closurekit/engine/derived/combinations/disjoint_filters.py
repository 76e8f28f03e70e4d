"""A combination of filters on one family is that family under some disjoint filters. So it needs neither the
family's rules nor a list of its members."""

from collections.abc import Iterable, Iterator
from typing import Any

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.derived.combinations.combinations import Combination, Intersection
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Problem, Restricted
from closurekit.engine.plan.questions import Question
from closurekit.engine.plan.rewrites import Part, Splitting


class DisjointFilters(Splitting[Combination]):
    def bid(self, question: Question[Any]) -> Bid | None:
        if self._common is None:
            return None
        if len(self._filters) > tuning.FEW_FILTERS:
            return Bid(Cost.UNLIKELY, "the filters are many")
        return Bid(Cost.SETTLED, "all its parts are one family under filters")

    def parts(self) -> Iterator[Part]:
        assert self._common
        return (Part(self._common, query) for query in self._filters)

    @lazy
    def _common(self) -> Problem | None:
        """It may itself be a combination."""
        family: Problem = self.problem
        while isinstance(family, Combination) and family.parts:
            family = family.reduced_parts[0].problem
            if _uses(self.problem, family) is not None:
                return family
        return None

    @lazy
    def _filters(self) -> list[Query]:
        assert self._common
        return _passing(Restricted(self.problem, self.query), self._common)


def _uses(problem: Problem, family: Problem) -> int | None:
    """How often the family goes into the problem; None if anything else does, or if that is too often."""
    if family.is_same_as(problem):
        return 1
    if not isinstance(problem, Combination):
        return None
    total = 0
    for part in problem.reduced_parts:
        if (uses := _uses(part.problem, family)) is None or (total := total + uses) > tuning.FEW_FILTERS:
            return None
    return total


def _passing(part: Restricted, family: Problem) -> list[Query]:
    """Disjoint filters that a member of the family passes if it lies in this part."""
    problem, own = part.problem, part.query
    if family.is_same_as(problem):
        return _possible([own])
    assert isinstance(problem, Combination)
    parts = [_passing(inner, family) for inner in problem.reduced_parts]
    if isinstance(problem, Intersection):
        found = [own]
        for filters, (_, inside) in zip(parts, problem.conditions(), strict=True):
            found = (
                _possible(a.meet(b) for a in found for b in filters) if inside else _without(found, filters)
            )
        return found
    found = []
    for filters in parts:
        found += _without(_possible(map(own.meet, filters)), found)
    return found


def _without(filters: list[Query], others: list[Query]) -> list[Query]:
    for other in others:
        filters = _possible(rest for query in filters for rest in query.without(other))
    return filters


def _possible(filters: Iterable[Query]) -> list[Query]:
    return [query for query in filters if not query.impossible]
