"""A line of progress in Jupyter, which appears unasked while a cell works for long."""

import time
from typing import Any

from closurekit.core.progress import Progress, duration, in_words

_PATIENCE = 2.0  # seconds of work before the line appears, and of silence after which new work begins
_REFRESH = 0.5  # seconds between two versions of it


class ProgressLine:
    """It is the `progress` callback. For work that reports none, `tick` shows the time."""

    def __init__(self, shell: Any) -> None:
        self._display: Any = None
        self._started = self._ticked = self._shown = self._reported = -_PATIENCE
        self._words = ""
        shell.events.register("post_run_cell", self.clear)

    def __call__(self, state: Progress) -> None:
        self._words, self._reported = in_words(state), time.monotonic()
        self.tick()

    def tick(self) -> None:
        now = time.monotonic()
        if now - self._ticked > _PATIENCE and self._display is None:
            self._started = now
        self._ticked = now
        if now - self._started > _PATIENCE and now - self._shown > _REFRESH:
            from IPython.display import display

            words = self._words if now - self._reported < _PATIENCE else duration(now - self._started)
            self._shown, line = now, {"text/plain": f"closurekit is working: {words}"}
            if self._display is None:
                self._display = display(line, raw=True, display_id=True)
            else:
                self._display.update(line, raw=True)

    def clear(self, *_: object) -> None:
        if self._display is not None:
            self._display.update({"text/plain": ""}, raw=True)
        self._display, self._ticked = None, -_PATIENCE
