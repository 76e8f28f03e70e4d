"""The routes that apply to a question, and which of them a forced route leaves."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from closurekit.core.query import Query
from closurekit.engine.plan.bids import Cost
from closurekit.engine.plan.catalogue import RETIRED, Entry, check_name, class_of, entries_for
from closurekit.engine.plan.problem import Lookup, Problem, Restricted, reduced
from closurekit.engine.plan.questions import Best, MakeDiagram, Question, Rows
from closurekit.engine.plan.route import AnyRoute, PassedOn
from closurekit.engine.runtime import native, settings


class Candidate(NamedTuple):
    entry: Entry
    route: AnyRoute
    cost: Cost
    reason: str

    @property
    def name(self) -> str:
        return self.entry.name


class Routes:
    """Those of one problem under one filter. Each is made when it is first needed, and keeps what it
    learns."""

    def __init__(self, problem: Problem, query: Query, family: Lookup) -> None:
        self._problem, self._query, self._family = problem, query, family
        self._made: dict[Entry, AnyRoute] = {}

    def offered(self, question: Question[Any]) -> Iterable[Candidate]:
        """All that apply. If a route is forced, only that one, provided that it applies. Those that are to be
        avoided come only if there is no other."""
        if (name := forced_name()) is not None:
            return self.leading_to(name, question) or self.candidates(question)
        if not (avoided := settings.current().avoided):
            return self.candidates(question)
        found = list(self.candidates(question))
        return [candidate for candidate in found if candidate.name not in avoided] or found

    def name_of(self, route: AnyRoute) -> str:
        return next(entry.name for entry, made in self._made.items() if made is route)

    def candidates(self, question: Question[Any]) -> Iterator[Candidate]:
        """One after another, since a bid takes some time."""
        for entry in entries_for(self._problem.kinds()):
            if entry.needs_kernel and not native.in_use():
                continue
            kind = class_of(entry)
            if not isinstance(question, kind.questions):
                continue
            judged = _as_hard_as(question, kind)
            if not isinstance(judged, kind.questions):
                continue
            if entry not in self._made:
                self._made[entry] = kind(self._problem, self._query, self._family)
            route = self._made[entry]
            if bid := route.bid(judged):
                yield Candidate(entry, route, *bid)

    def leading_to(self, name: str, question: Question[Any]) -> list[Candidate]:
        """The route of this name or, failing that, those that pass the question on to it, one after
        another."""
        ranked = by_cost(self.candidates(question))
        for candidate in ranked:
            if candidate.name == name:
                return [candidate]
        leading = [candidate for candidate in ranked if self._passes_on_to(name, candidate.route, question)]
        return leading[:1] + [later._replace(cost=Cost.LAST_RESORT) for later in leading[1:]]

    def _passes_on_to(self, name: str, route: AnyRoute, question: Question[Any]) -> bool:
        passed = route.preview(question)
        if not isinstance(passed, PassedOn):
            return False
        problem, query = reduced(Restricted(passed.problem, passed.query))
        return not query.impossible and bool(
            Routes(problem, query, self._family).leading_to(name, passed.question)
        )


def by_cost(candidates: Iterable[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda candidate: candidate.cost)


def forced_name() -> str | None:
    name = settings.current().route
    if name is None:
        return None
    check_name(name)
    return RETIRED.get(name, name)


def _as_hard_as(question: Question[Any], kind: type[AnyRoute]) -> Question[Any]:
    """The question whose bid counts. Rows under a bound are as hard as a best member, for a route that
    can use the bound. Rows that need not be few are as hard as a diagram."""
    if not isinstance(question, Rows):
        return question
    if question.bound and issubclass(Best, kind.questions):
        return Best(question.bound.weights)
    if question.bound or not question.few:
        return MakeDiagram()
    return question
