"""Which routes run for one question, and which take over if those give up. Nothing else chooses."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, TypeVar

from closurekit.core.errors import note
from closurekit.engine import tuning
from closurekit.engine.plan.bids import Cost
from closurekit.engine.plan.candidates import Candidate, by_cost
from closurekit.engine.plan.diagram import ReadDiagram
from closurekit.engine.plan.questions import Draws, Listing, MakeDiagram, Question
from closurekit.engine.plan.route import AnyRoute, Contender
from closurekit.engine.runtime.turns import GaveUpError, UnsuitableError, Way, first_result

Result = TypeVar("Result")
Work = Callable[[AnyRoute], Result]


class Choice:
    """The candidates run in rounds, the most promising first. A round ends when all its routes give up."""

    def __init__(self, question: Question[Any], offered: Iterable[Candidate]) -> None:
        self._question = question
        self._unasked = iter(offered)
        self._waiting: list[Candidate] = []  # by their costs
        self._winner: Candidate | None = None  # of a trial
        self._first_failure: GaveUpError | None = None
        self._has_warned = False

    def round(self) -> list[Candidate]:
        """The route that goes first, and those that take turns with it; none if all have given up."""
        self._ask_until_settled()
        if not self._waiting:
            return []
        first, *others = self._waiting
        if first.cost is Cost.SETTLED or not self._can_race(first):
            return [first]
        rivals = [other for other in others if other.cost < Cost.LAST_RESORT and self._can_race(other)]
        return [first, *rivals]

    def rounds(self) -> Iterator[list[Candidate]]:
        """As they would come if every route gave up. It uses the choice up."""
        while running := self.round():
            yield running
            self._remove(running)

    def ways(self, work: Work[Result]) -> list[Way[Result]]:
        """The routes of this round, each with its share of the time."""
        running = self._running()
        return [Way(partial(work, each.route), self._handicap(each, running[0])) for each in running]

    def race(self, work: Work[Result]) -> Result:
        """The result of the route that finishes first."""
        while True:
            ways = self.ways(work)
            try:
                return first_result(ways, reproducible=not self._question.is_unique)
            except GaveUpError as error:
                self._give_up(self.round(), error)

    def one_at_a_time(self, work: Work[Result]) -> Result:
        """The result of the first route that does not give up."""
        while True:
            first = self._running()[0]
            try:
                return work(first.route)
            except GaveUpError as error:
                self._give_up([first], error)

    def after_trial(self, trial: Work[object], work: Work[Result]) -> Result:
        """The route that is first to end its trial does the work, and all later work."""
        while True:
            winner = self._winner_of(trial)
            try:
                return work(winner.route)
            except GaveUpError as error:
                self._give_up([winner], error)

    def stream(self, produce: Work[Iterable[Result]]) -> Iterator[Result]:
        """Another route can take over only while nothing but empty chunks has gone out."""
        items = self.after_trial(_trial_for_a_stream, produce)
        return self._with_heirs(iter(items), produce)

    def _with_heirs(self, items: Iterator[Result], produce: Work[Iterable[Result]]) -> Iterator[Result]:
        try:
            for item in items:
                yield item
                if item != b"":
                    break
        except GaveUpError as error:
            assert self._winner
            self._give_up([self._winner], error)
            items = self.stream(produce)
        yield from items

    def _winner_of(self, trial: Work[object]) -> Candidate:
        def tried(route: AnyRoute) -> Candidate:
            running = self.round()
            if len(running) > 1:
                trial(route)
            return next(candidate for candidate in running if candidate.route is route)

        if self._winner is None:
            self._winner = self.race(tried)
        return self._winner

    def _ask_until_settled(self) -> None:
        """After a settled route, the bids of the others are needed only if it gives up."""
        while not self._waiting or self._waiting[0].cost is not Cost.SETTLED:
            candidate = next(self._unasked, None)
            if candidate is None:
                return
            self._waiting = by_cost([*self._waiting, candidate])

    def _can_race(self, candidate: Candidate) -> bool:
        """Where routes give different right answers, the same one must always win."""
        if self._question.is_unique:
            return True
        if isinstance(self._question, Listing):
            return isinstance(candidate.route, Contender)
        return candidate.route.counts_steps

    def _handicap(self, candidate: Candidate, first: Candidate) -> int:
        handicap = 1 if candidate.cost == first.cost else tuning.UNLIKELY_HANDICAP
        # A rehearsal is one draw. Further ones are mere paths in a diagram, but new counts for other routes.
        if (
            isinstance(self._question, Draws)
            and isinstance(first.route, ReadDiagram)
            and candidate is not first
        ):
            handicap *= tuning.RECOUNT_HANDICAP
        return handicap

    def _running(self) -> list[Candidate]:
        if running := self.round():
            return running
        raise self._first_failure or GaveUpError(f"no route answers {self._question.name} for this family")

    def _remove(self, candidates: list[Candidate]) -> None:
        self._waiting = [candidate for candidate in self._waiting if candidate not in candidates]
        self._winner = None

    def _give_up(self, failed: list[Candidate], error: GaveUpError) -> None:
        """The user hears of it if a route that seemed sure has failed, or if only a last resort is left."""
        self._remove(failed)
        self._first_failure = self._first_failure or error
        heir = self._running()[0]
        if isinstance(self._question, MakeDiagram):
            if heir.cost is Cost.LAST_RESORT and not isinstance(error, UnsuitableError):
                raise error  # streamed rows are the better last resort; see making.py
            return
        is_setback = failed[0].cost is Cost.SETTLED or heir.cost is Cost.LAST_RESORT
        if is_setback and not isinstance(error, UnsuitableError) and not self._has_warned:
            self._has_warned = True
            note(f"{error}. The route {heir.name} takes over, and may take far longer")


def _trial_for_a_stream(route: AnyRoute) -> object:
    assert isinstance(route, Contender)
    return route.trial()
