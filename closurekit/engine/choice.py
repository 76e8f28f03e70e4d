"""Which routes answer one question, and which take over if those give up. Nothing else chooses."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from closurekit.core.errors import InputError, listed, note, quoted
from closurekit.engine import tuning
from closurekit.engine.routes import RETIRED, routes_for
from closurekit.engine.routes.route import COUNTS, EXTREMES, SUMS, Candidate, Cost, Question, Route
from closurekit.engine.runtime import native
from closurekit.engine.runtime.turns import GaveUpError, Way, first_result

Result = TypeVar("Result")


def candidates(
    routes: Iterable[Route[Any]], question: Question, weights: Sequence[int]
) -> Iterator[Candidate]:
    """The routes that apply. Each is asked only when it is wanted, since an estimate takes some time.

    Rows with weights are rows under a bound. They are as hard as a best member or, for a route that cannot
    use the bound, as a diagram.
    """
    for route in routes:
        estimated = question
        if question is Question.ROWS and weights:
            estimated = Question.BEST if Question.BEST in route.questions else Question.DIAGRAM
        if {question, estimated} <= route.questions and (estimate := route.estimate(estimated, weights)):
            has_faster_twin = route.stands_in_for_kernel and native.in_use()
            yield Candidate(route, Cost.LAST_RESORT if has_faster_twin else estimate.cost, estimate.reason)


def check_name(name: str) -> None:
    names = [kind.name for kind in routes_for()]
    if name not in names and name not in RETIRED:
        raise InputError(f"`route`: expected one of {listed(names, len(names))}; found {quoted(name)}")


class Choice:
    """The candidates run in rounds, the most promising first. A round ends when all its routes give up."""

    def __init__(self, question: Question, offered: Iterable[Candidate]) -> None:
        self._question, self._unasked = question, iter(offered)
        self._left: list[Candidate] = []
        self._failure: GaveUpError | None = None
        self._winner: Candidate | None = None

    def round(self) -> list[Candidate]:
        """The route that goes first, and those that take turns with it; none if all have given up.

        All routes give the same counts and sums, so for those any may. Other answers differ from route to
        route, so only routes that count their steps may. A stream is given by one route, and it has rivals
        only if a trial can tell them apart.
        """
        while not (self._left and self._left[0].cost is Cost.SETTLED) and (more := next(self._unasked, None)):
            self._left = sorted([*self._left, more], key=lambda candidate: candidate.cost)
        if not self._left or self._left[0].cost is Cost.SETTLED:
            return self._left[:1]
        first, *others = self._left
        rivals = [other for other in others if other.cost < Cost.LAST_RESORT]
        if self._question in COUNTS | SUMS:
            return [first, *rivals]
        if not self._can_race(first.route):
            return [first]
        racing = [first, *(rival for rival in rivals if self._can_race(rival.route))]
        if self._question is Question.SAMPLE:  # the race is about the count, and hides what draws cost
            racing.sort(key=lambda candidate: (candidate.cost, not candidate.route.draws_from_diagram))
        return racing

    def rounds(self) -> Iterator[list[Candidate]]:
        """As they would come if every route gave up. It uses the choice up."""
        while chosen := self.round():
            yield chosen
            self._left = [candidate for candidate in self._left if candidate not in chosen]

    @property
    def first(self) -> Route[Any]:
        return self._running()[0].route

    def ways(self, work: Callable[[Route[Any]], Result]) -> list[Way[Result]]:
        first, *_ = chosen = self._running()
        ways = []
        for route, cost, _ in chosen:
            handicap = 1 if cost == first.cost else tuning.UNLIKELY_HANDICAP
            if (
                self._question is Question.SAMPLE
                and first.route.draws_from_diagram
                and route is not first.route
            ):
                handicap *= tuning.RECOUNT_HANDICAP
            ways.append(Way(partial(work, route), handicap))
        return ways

    def race(self, work: Callable[[Route[Any]], Result]) -> Result:
        """The result of the route that finishes first."""
        while True:
            ways = self.ways(work)
            try:
                return first_result(ways, reproducible=self._question not in COUNTS | SUMS)
            except GaveUpError as error:
                self._drop(self.round(), error)

    def ask(self, work: Callable[[Route[Any]], Result]) -> Result:
        """The result of the first route that does not give up."""
        while True:
            first = self._running()[0]
            try:
                return work(first.route)
            except GaveUpError as error:
                self._drop([first], error)

    def ask_quickest(self, work: Callable[[Route[Any]], Result]) -> Result:
        """The route that is first to end its trial does this work, and all later work."""

        def tried(route: Route[Any]) -> Candidate:
            if len(chosen := self.round()) > 1:
                route.trial()
            return next(candidate for candidate in chosen if candidate.route is route)

        while True:
            winner = self._winner = self._winner or self.race(tried)
            try:
                return work(winner.route)
            except GaveUpError as error:
                self._drop([winner], error)

    def stream(self, produce: Callable[[Route[Any]], Iterable[Result]]) -> Iterator[Result]:
        """Another route can take over only while nothing but empty chunks has gone out."""

        def from_here(found: Iterable[Result]) -> Iterator[Result]:
            while True:
                try:
                    for item in (rest := iter(found)):
                        yield item
                        if item != b"":
                            break
                    break
                except GaveUpError as error:
                    assert self._winner
                    self._drop([self._winner], error)
                    found = self.ask_quickest(produce)
            yield from rest

        return from_here(self.ask_quickest(produce))

    def _can_race(self, route: Route[Any]) -> bool:
        if self._question in EXTREMES | {Question.MEMBERS, Question.ROWS}:
            return route.has_trial
        return route.counts_steps

    def _running(self) -> list[Candidate]:
        if chosen := self.round():
            return chosen
        raise self._failure or GaveUpError(f"no route answers {self._question.value} for this family")

    def _drop(self, failed: list[Candidate], error: GaveUpError) -> None:
        """The user hears of it if a route that seemed sure has failed, or if only a last resort is left."""
        self._left = [candidate for candidate in self._left if candidate not in failed]
        if self._question is Question.DIAGRAM:  # streamed rows are its last resort
            if any(heir.cost < Cost.LAST_RESORT for heir in self.round()):
                return
            raise error
        self._winner = None
        is_first, self._failure = self._failure is None, self._failure or error
        heir = self._running()[0]
        if is_first and (failed[0].cost is Cost.SETTLED or heir.cost is Cost.LAST_RESORT):
            note(f"{error}. The route {heir.route.name} takes over, and may take far longer")
