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


@contextmanager
def reporting(aside: Callable[[float], str | None] | None = None) -> Iterator[Report]:
    """For a count. If it is cut short, the error carries the best lower bound.

    `aside` works for the given seconds on a part of the answer, and words it. That is done if the count
    has used half of its time limit or seems unlikely to end. Only an unfinished count mentions the result.
    """
    meter, started, chosen = Meter(), time.monotonic(), settings.current()
    known, is_advised, part = 0, False, None
    halfway = inf if chosen.deadline is None else (started + chosen.deadline) / 2

    def step_aside() -> str | None:
        nonlocal halfway
        halfway = inf
        with settings.applied(chosen._replace(progress=None)):
            return aside(tuning.ASIDE_SHARE * (time.monotonic() - started)) if aside else None

    def report(found: int, share: float) -> None:
        nonlocal known, is_advised, part
        known = max(known, found)
        if time.monotonic() > halfway:
            part = step_aside()
        if not meter.due():
            return
        state = meter.report(share, known)
        is_long = (
            state.seconds > tuning.ADVICE_SECONDS and (state.seconds_left or inf) > tuning.LONG_RUN_SECONDS
        )
        if is_long and not is_advised:
            is_advised = True
            note(_ADVICE)
            if early := part or step_aside():
                note(early)

    try:
        yield report
    except LimitError as error:
        error.lower_bound = known
        if part:
            note(part)
        raise
    except KeyboardInterrupt:
        raise InterruptedCount(known) from None
