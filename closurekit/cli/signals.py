"""Ends the command from outside, by an exception, so that drafts go and checkpoints are saved."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from closurekit.cli import terminal
from closurekit.core.errors import TimeLimitError

_GRACE = 0.7  # seconds after the time limit, in which the engine ends by itself and reports its lower bound
_LONGEST = 4e6  # seconds, about the most that Windows can wait
_LATE = "the time limit was reached"
_armed = ExitStack()


def install() -> None:
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    sys.unraisablehook = _signal_again


def _signal_again(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops the exception of a signal that arrives during a finaliser, as at the end of an import."""
    if isinstance(error := lost.exc_value, KeyboardInterrupt | SystemExit):
        from threading import Timer

        number = int(error.code or 0) - 128 if isinstance(error, SystemExit) else signal.SIGINT
        Timer(0.01, _signal_this_process, [number]).start()
    else:
        sys.__unraisablehook__(lost)


def _signal_this_process(number: int) -> None:
    if sys.platform == "win32":  # there, os.kill would end it at once
        signal.raise_signal(number)
    else:
        os.kill(os.getpid(), number)


@contextmanager
def alarm(seconds: float | None) -> Iterator[None]:
    """The engine watches the time limit. A little later, this ends a step that does not, such as a read."""
    if seconds is None or not seconds < _LONGEST:
        yield
        return
    with _armed:
        _armed.enter_context(_timer(seconds + _GRACE))
        yield


def disarm() -> None:
    """For when the work has ended, and what it has found is still to be written."""
    _armed.close()


def _ring(*_: object) -> None:
    raise TimeLimitError(_LATE)


if sys.platform == "win32":

    @contextmanager
    def _timer(seconds: float) -> Iterator[None]:
        """Windows has no alarm, so a thread raises a signal that nothing else sends there. No signal ends a
        read that waits, so if the command is still there some seconds later, the thread ends the process."""
        from threading import Event, Thread

        def watch() -> None:
            if done.wait(seconds):
                return
            signal.raise_signal(signal.SIGTERM)
            if not done.wait(3) and not heard.is_set():
                terminal.say(_LATE)
                os._exit(3)

        def ring(*_: object) -> None:
            heard.set()
            _ring()

        done, heard = Event(), Event()
        signal.signal(signal.SIGTERM, ring)
        Thread(target=watch, daemon=True).start()
        try:
            yield
        finally:
            done.set()

else:

    @contextmanager
    def _timer(seconds: float) -> Iterator[None]:
        signal.signal(signal.SIGALRM, _ring)
        signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
