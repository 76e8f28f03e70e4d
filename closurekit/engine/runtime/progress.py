"""From what a search knows about itself to calls of the user's progress callback."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf

from closurekit.core.errors import InterruptedCount, LimitError, note
from closurekit.core.progress import Progress
from closurekit.engine import tuning
from closurekit.engine.runtime import settings

Report = Callable[[int, float], None]
"""Takes a lower bound on the members, and a guess at the share of the work that is done."""
_ADVICE = (
    "no route finds this count quickly. `estimate` gives the rough number within seconds, a filter such as "
    "`max_size` or `including` makes the count smaller, `checkpoint` lets it be stopped and resumed, and "
    "`cluster` shares it out"
)


def unheard(found: int, share: float) -> None:
    pass


class Meter:
    """Turns shares of the work into calls of the progress callback."""

    def __init__(self) -> None:
        self._callback = settings.current().progress
        self._started = self._last = time.monotonic()
        self._history: list[tuple[float, float]] = []

    def due(self) -> bool:
        return self._callback is not None and time.monotonic() - self._last >= tuning.REPORT_SECONDS

    def report(self, share: float, found: int | None) -> Progress:
        """The time left follows the pace over the later half of the run, since shares are uneven."""
        now = self._last = time.monotonic()
        share = min(1.0, max(0.0, share, *(earlier for _, earlier in self._history[-1:])))
        self._history.append((now, share))
        if len(self._history) > tuning.PROGRESS_POINTS:
            del self._history[1::2]
        then, before = next(point for point in self._history if 2 * point[0] >= self._started + now)
        left = (
            (1 - share) * (now - then) / (share - before) if share - before > tuning.TELLING_SHARE else None
        )
        state = Progress(share, found, now - self._started, left)
        if self._callback:
            self._callback(state)
        return state


Aside = Callable[[float], str | None]
"""Works for the given seconds on a part of the answer, and words it."""


class _Prospects:
    """What is done about a count that may not end: it gets advice, and a part of the answer is found."""

    def __init__(self, aside: Aside | None) -> None:
        self._aside, self._started, self._settings = aside, time.monotonic(), settings.current()
        deadline = self._settings.deadline
        self._halfway = inf if deadline is None else (self._started + deadline) / 2
        self._is_advised = False
        self.part: str | None = None

    def watch_the_time_limit(self) -> None:
        if time.monotonic() > self._halfway:
            self.part = self._step_aside()

    def advise(self, state: Progress) -> None:
        seems_endless = (state.seconds_left or inf) > tuning.LONG_RUN_SECONDS
        if seems_endless and state.seconds > tuning.ADVICE_SECONDS and not self._is_advised:
            self._is_advised = True
            note(_ADVICE)
            if part := self.part or self._step_aside():
                note(part)

    def _step_aside(self) -> str | None:
        self._halfway = inf
        seconds = tuning.ASIDE_SHARE * (time.monotonic() - self._started)
        with settings.applied(self._settings._replace(progress=None)):
            return self._aside(seconds) if self._aside else None


@contextmanager
def reporting(aside: Aside | None = None) -> Iterator[Report]:
    """For a count. If it is cut short, the error carries the best lower bound, and a note what `aside` has
    found."""
    meter, prospects, known = Meter(), _Prospects(aside), 0

    def report(found: int, share: float) -> None:
        nonlocal known
        known = max(known, found)
        prospects.watch_the_time_limit()
        if meter.due():
            prospects.advise(meter.report(share, known))

    try:
        yield report
    except LimitError as error:
        error.lower_bound = known
        if prospects.part:
            note(prospects.part)
        raise
    except KeyboardInterrupt:
        raise InterruptedCount(known) from None
