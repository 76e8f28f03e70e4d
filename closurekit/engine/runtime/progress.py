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
    "no route finds this count quickly. A filter such as `max_size` or `including` makes it smaller, "
    "`checkpoint` lets it be stopped and resumed, and `cluster` shares it out"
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
def reporting() -> Iterator[Report]:
    """For a count. If it is cut short, the error carries the best lower bound."""
    meter, known, advised = Meter(), 0, False

    def report(found: int, share: float) -> None:
        nonlocal known, advised
        known = max(known, found)
        if meter.due():
            state = meter.report(share, known)
            if (
                not advised
                and state.seconds > tuning.ADVICE_SECONDS
                and (state.seconds_left or inf) > tuning.LONG_RUN_SECONDS
            ):
                advised = True
                note(_ADVICE)

    try:
        yield report
    except LimitError as error:
        error.lower_bound = known
        raise
    except KeyboardInterrupt:
        raise InterruptedCount(known) from None
