"""A combination of filters on one family is that family under some disjoint filters. So it needs neither the
family's rules nor a list of its members."""

from collections.abc import Iterable, Iterator, Sequence

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.problems.combinations import Combination, Intersection
from closurekit.engine.problems.problem import Problem, Restricted
from closurekit.engine.routes.disjoint_terms import DisjointTerms
from closurekit.engine.routes.route import EXTREMES, Answers, Cost, Estimate, Question


class DisjointFilters(DisjointTerms[Combination]):
    name = "disjoint-filters"

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if self.problem.operands > tuning.FEW_FILTERS or self._family is None:
            return None
        if question in EXTREMES and len(self._filters) > 1:
            return Estimate(Cost.LAST_RESORT, "it would read all the rows")
        if len(self._filters) > tuning.FEW_FILTERS:
            return Estimate(Cost.UNLIKELY, "the filters are many")
        return Estimate(Cost.SETTLED, "all its parts are one family under filters")

    def terms(self) -> Iterator[Answers]:
        assert self._family
        return (self.ask(self._family, query) for query in self._filters)

    @lazy
    def _family(self) -> Problem | None:
        first, *others = _operands(self.problem)
        return first if all(first.is_same_as(other) for other in others) else None

    @lazy
    def _filters(self) -> list[Query]:
        return _passing(Restricted(self.problem, self.query))


def _operands(problem: Problem) -> Iterator[Problem]:
    if isinstance(problem, Combination):
        for part in problem.reduced_parts:
            yield from _operands(part.problem)
    else:
        yield problem


def _passing(family: Restricted) -> list[Query]:
    """Disjoint filters that a member of the one family passes if it lies in this part."""
    problem, own = family.problem, family.query
    if not isinstance(problem, Combination):
        return [own]
    parts = list(map(_passing, problem.reduced_parts))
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
