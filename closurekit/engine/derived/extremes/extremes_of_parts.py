"""The extreme members of a family that is a union, or that a rewrite takes apart, are among those of its
parts."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.derived.combinations.combinations import Union
from closurekit.engine.derived.extremes.extremes import Extremes, extremes_of
from closurekit.engine.derived.extremes.listing import ListsExtremes
from closurekit.engine.formulas.transversals import antichain
from closurekit.engine.plan.bids import Bid, Cost, Outlook
from closurekit.engine.plan.problem import Problem, Restricted
from closurekit.engine.plan.questions import Members, Pass, Question, Rows
from closurekit.engine.plan.rewrites import Part, Restating, Rewrite, rows_under
from closurekit.engine.plan.route import PassedOn
from closurekit.engine.runtime.turns import UnsuitableError


class ExtremesOfParts(ListsExtremes):
    questions = (Question,)

    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.evident:
            return None
        if self._restated is None and isinstance(question, Pass):
            return None
        if isinstance(self.problem.compared.problem, Union):
            return Bid(Cost.SETTLED, "it asks each part, and need not make them disjoint")
        if self._listing is None or not isinstance(self._listing.route, Rewrite):
            return None
        return Bid(self._listing.cost, "it asks the families into which the base is rewritten")

    def answer(self, question: Question[Any]) -> Any:
        if self._restated is None:
            return super().answer(question)
        if isinstance(question, Rows):
            return rows_under(self.query, self.family(self._restated, self.query), question)
        return self.family(self._restated, self.query).ask(question)

    def preview(self, question: Question[Any]) -> PassedOn | None:
        if self._restated is None:
            return PassedOn(self.problem.base, Query.everything(self.width), Members())
        return PassedOn(self._restated, self.query, question)

    def extremes(self) -> Iterable[Member]:
        base, own = self.problem.compared
        if isinstance(base, Union):
            return self._of_overlapping(base.parts, own)
        assert self._listing and isinstance(self._listing.route, Rewrite)
        parts = self._listing.route.parts()
        if parts is None:
            raise UnsuitableError("the base has no simpler parts")
        return self._of_disjoint(iter(parts))

    def _of_disjoint(self, parts: Iterator[Part]) -> Iterable[Member]:
        first_two = list(islice(parts, 2))
        candidates = chain.from_iterable(map(self._of_part, chain(first_two, parts)))
        return antichain(candidates, self.problem.large) if len(first_two) == 2 else candidates

    def _of_part(self, part: Part) -> Iterator[Member]:
        found = extremes_of(part.problem, part.query, self.problem.large != part.reverses, self.family)
        return found if part.back is None else map(part.back, found)

    def _of_overlapping(self, parts: Sequence[Problem], own: Query) -> Iterator[Member]:
        large, families = self.problem.large, [self.family(part, own) for part in parts]
        for number, part in enumerate(parts):
            others = [*parts[:number], *parts[number + 1 :]]
            for member in extremes_of(part, own, large, self.family):
                if any(earlier.contains(member) for earlier in families[:number]):
                    continue
                beyond = own.beyond(member, large)
                if all(self.family(other, beyond).is_empty() for other in others):
                    yield member

    @lazy
    def _listing(self) -> Outlook | None:
        return self.family(*self.problem.compared).outlook(Members())

    @lazy
    def _restated(self) -> Extremes | None:
        """If another problem is known to have the same members as the base, it gets the whole question."""
        route = self._listing and self._listing.route
        passed = route.preview(Members()) if isinstance(route, Restating) else None
        return Extremes(Restricted(passed.problem, passed.query), self.problem.large) if passed else None
