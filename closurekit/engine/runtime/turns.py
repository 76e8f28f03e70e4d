"""Several ways to one answer take turns, so that the whole takes a small multiple of the best one's time.

Only one runs at any moment. It hands over in `settings.check_time`, or when the kernel has spent its steps,
and goes on later from where it stood. The first runs on the caller's thread; each other gets a thread of its
own if its turn ever comes.
"""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import copy_context
from functools import partial
from math import inf, sqrt
from typing import Any, Generic, NamedTuple, TypeVar

from closurekit.core.errors import LimitError
from closurekit.engine import tuning
from closurekit.engine.runtime import settings

Result = TypeVar("Result")


class GaveUpError(LimitError):
    """This way cannot finish. The others go on, and if there is none, the user reads the message."""


class UnsuitableError(GaveUpError):
    """Only a search could show that this way does not apply. Nothing has gone wrong."""


class NoRoomError(GaveUpError):
    """It has outgrown its share of the memory.

    A limit that the user gave is strict. Under the default, such a way starts again with all of it: the
    shares are only a guess, and a way that fills its share quickly is often the only one that can finish.
    """

    def __init__(self, message: str) -> None:
        super().__init__(message)
        now = settings.current()
        self.may_borrow = now.memory is None and now.share < 1


def _with_all_the_memory(way: "Way[Result]") -> Result:
    with settings.applied(settings.current()._replace(share=1)):
        return way.run()


def _alone(way: "Way[Result]") -> Result:
    """Without a rival of its own, though it may be part of a way that has some."""
    try:
        return way.run()
    except NoRoomError as error:
        if not error.may_borrow:
            raise
    return _with_all_the_memory(way)


class Way(NamedTuple, Generic[Result]):
    run: Callable[[], Result]
    handicap: int = 1  # its time counts so many times

    @property
    def need(self) -> float:
        """Of memory, relative to the others. One that gets less time also fills less."""
        return 1 / sqrt(self.handicap)


class _Over(BaseException):
    """Unwinds a way that is no longer needed."""


def first_result(ways: Sequence[Way[Result]], reproducible: bool = False) -> Result:
    """The result of the way that finishes first. Where the ways may give different right answers,
    `reproducible` measures turns in steps on one thread, so that the same one always wins."""
    return _alone(ways[0]) if len(ways) == 1 else _Race(ways, reproducible).result()


def forecast(done: float, left: float) -> None:
    """Lets the running way say how many steps it has done, and how many it has left."""
    if isinstance(turn := settings.current().turn, _Runner):
        turn.forecast = done, left


class _Log(settings.Turn):
    by_steps = True

    def __init__(self, most: float) -> None:
        self.outer, self.left = settings.current().turn, most
        self.searches, self.steps = self.outer.searches if self.outer else [], list[int]()

    def offer(self, steps: int) -> None:
        if steps:
            self.steps.append(steps)
            self.left -= steps
        if self.outer:
            self.outer.offer(steps)
        if self.left < 0:
            raise _Over(self)


@contextmanager
def logged_steps(most: float = inf) -> Iterator[list[int]]:
    """The steps that the block offers to other ways. It is broken off after the `most`."""
    log = _Log(most)
    try:
        with settings.applied(settings.current()._replace(turn=log, threads=1)):
            yield log.steps
    except _Over as over:
        if over.args[0] is not log:
            raise


class _Runner(settings.Turn):
    def __init__(self, race: "_Race[Any]", way: Way[Any], place: int) -> None:
        self.race, self.way, self.by_steps, self.searches = race, way, race.by_steps, race.searches
        self.spent, self.head_start = 0.0, tuning.TURN_STEPS if place else 0  # which it gives the first
        self.forecast: tuple[float, float] | None = None
        self._first: tuple[float, float] | None = None  # steps done and time spent, at the first forecast
        self.started = place == 0
        self.wants_to_borrow = False

    def backlog(self) -> float:
        """The time that the others may have before its turn comes again. Without a forecast, that is as much
        as it has had; with one, a share of what it is expected to take in all."""
        if self.wants_to_borrow and self.race.borrower:
            return inf
        if self.forecast is None or self._first is None:
            return self.way.handicap * (self.head_start + self.spent)
        (done, left), (first_done, first_spent) = self.forecast, self._first
        # Its pace since then leaves out its preparation. Until that tells, a step takes the usual time.
        pace = (self.spent - first_spent + tuning.TURN_STEPS) / (done - first_done + tuning.TURN_STEPS)
        expected = self.spent + pace * left
        return self.head_start + min(tuning.RIVALS_SHARE * expected, tuning.FORECAST_DOUBT * self.spent)

    def offer(self, steps: int) -> None:
        race = self.race
        if race.outer:
            race.outer.offer(steps)
        if race.outcome:
            raise _Over(race)
        self.spent += steps if self.by_steps else race.lap() / tuning.STEP_SECONDS
        if self.forecast and self._first is None:
            self._first = self.forecast[0], self.spent
        rival = min(race.runners, key=_Runner.backlog)
        if (steps or not self.by_steps) and self.backlog() > tuning.LEAD * rival.backlog():
            race.hand_to(rival)
            self.wait()

    def wait(self) -> None:
        self.race.wait_for(lambda: self.race.outcome or self.race.running is self)
        if self.race.outcome:
            raise _Over(self.race)

    def run(self) -> None:
        now = settings.current()
        threads = 1 if self.by_steps else now.threads
        share = now.share * self.way.need / self.race.needs
        try:
            with settings.applied(now._replace(turn=self, threads=threads, share=share)):
                result = self._in_its_share_or_borrowing()
            self.race.end(lambda: result)
        except GaveUpError as error:
            self.race.go_on_without(self, error)
        except BaseException as error:
            if not (isinstance(error, _Over) and error.args[0] is self.race):
                self.race.fail(error)

    def _in_its_share_or_borrowing(self) -> Any:
        """Only one way of a race borrows at a time, and the others that want to wait for it."""
        race = self.race
        try:
            return self.way.run()
        except NoRoomError as error:
            if not error.may_borrow:
                raise
        self.wants_to_borrow = True
        while race.borrower:
            race.hand_to(race.borrower)
            self.wait()
        race.borrower, self.wants_to_borrow = self, False
        self.forecast = self._first = None
        try:
            return _with_all_the_memory(self.way)
        finally:
            race.borrower = None


class _Race(Generic[Result]):
    def __init__(self, ways: Sequence[Way[Result]], reproducible: bool) -> None:
        self.needs = sum(way.need for way in ways)
        self.outer = settings.current().turn
        self.inside_steps = self.outer is not None and self.outer.by_steps
        self.by_steps = reproducible or self.inside_steps
        self.searches = self.outer.searches if self.outer else []
        self.runners = [_Runner(self, way, place) for place, way in enumerate(ways)]
        self.running = self.runners[0]
        self.borrower: _Runner | None = None
        self.baton = threading.Condition()
        self.outcome: Callable[[], Result] | None = None
        self._context = copy_context()
        self._threads: list[threading.Thread] = []
        self._since = time.monotonic()

    def result(self) -> Result:
        try:
            self.running.run()
            self.wait_for(lambda: self.outcome)
        except BaseException as error:
            self.fail(error)
        for thread in self._threads:
            thread.join()
        assert self.outcome
        return self.outcome()

    def wait_for(self, condition: Callable[[], object]) -> None:
        """In short steps, since on Windows Ctrl-C does not end a wait."""
        with self.baton:
            while not condition():
                self.baton.wait(tuning.TICK)

    def lap(self) -> float:
        before, self._since = self._since, time.monotonic()
        return self._since - before

    def hand_to(self, runner: _Runner) -> None:
        for search in self.searches:
            search.hold()
        with self.baton:
            self.running = runner
            self.baton.notify_all()
            if not runner.started and not self.outcome:
                runner.started = True
                thread = threading.Thread(target=self._context.copy().run, args=[runner.run], daemon=True)
                try:
                    thread.start()
                except RuntimeError:  # there is no room for its stack
                    raise MemoryError from None
                self._threads.append(thread)

    def go_on_without(self, runner: _Runner, error: GaveUpError) -> None:
        self.runners.remove(runner)
        self.lap()
        if not self.runners:
            self.fail(error)
        elif len(self.runners) == 1 and self.by_steps and not self.inside_steps:
            self.end(partial(_alone, self.runners[0].way))  # it starts again, on all threads
        else:
            self.hand_to(min(self.runners, key=_Runner.backlog))

    def fail(self, error: BaseException) -> None:
        def raise_it() -> Result:
            raise error

        self.end(raise_it)

    def end(self, outcome: Callable[[], Result]) -> None:
        with self.baton:
            self.outcome = self.outcome or outcome
            self.baton.notify_all()
