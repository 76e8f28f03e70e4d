"""What can go wrong, and how it is worded."""

import importlib
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from types import ModuleType
from typing import Self, SupportsFloat

_BETWEEN = ("closurekit", "contextlib", "functools", "heapq")  # a user's call and a note
_quiet = ContextVar("quiet", default=False)


class InputError(ValueError):
    """The input, or what was asked of it, makes no sense. The message says where and why.

    `file` names the file at fault, if there is one.

    >>> import closurekit as ck
    >>> ck.HornFormula([1, 2]).closure([3])
    Traceback (most recent call last):
    closurekit.core.errors.InputError: "3" is no element; there are: 1, 2
    """

    file: str | None = None


class LimitError(RuntimeError):
    """A limit of time, memory, disk or size was reached.

    After a count, `lower_bound` is the number of members found by then; otherwise it is None. The
    `KeyboardInterrupt` that ends a count has a `lower_bound` too.
    """

    lower_bound: int | None = None


class TimeLimitError(LimitError):
    """No further work would get anywhere."""


class DisagreementError(RuntimeError):
    """The two counts of `Family.verify` differ. That is a fault in closurekit, or in the machine."""


class InterruptedCount(KeyboardInterrupt):
    """Ctrl-C during a count."""

    def __init__(self, lower_bound: int) -> None:
        self.lower_bound = lower_bound

    def __reduce__(self) -> tuple[type[Self], tuple[int]]:
        return type(self), (self.lower_bound,)


class MissingExtraError(ImportError):
    """An optional dependency is not installed. The message names the extra that has it."""


class Note(UserWarning):
    """A warning about something that was assumed or left out. Python's `warnings` module can filter it."""


def in_file(name: str, message: str) -> InputError:
    error = InputError(f"{name}{',' if message.startswith('line ') else ':'} {message}")
    error.file = name
    return error


def note(message: str) -> None:
    """It points at the line from which the library was called."""
    if _quiet.get():
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _BETWEEN:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, Note, stacklevel=level)


@contextmanager
def without_notes() -> Iterator[None]:
    """For work that nobody has asked for. A filter of `warnings` would silence other threads too."""
    before = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(before)


# What the system's loader, Python and Arrow say when the address space is used up.
_SIGNS_OF_NO_ROOM = ("failed to map segment", "can't start new thread", "Failed to launch worker thread")


def is_lack_of_memory(error: BaseException) -> bool:
    """Under a limit on the address space, a library or a thread fails to start as if it were broken."""
    if isinstance(error, MemoryError) or any(sign in str(error) for sign in _SIGNS_OF_NO_ROOM):
        return True
    cause = error.__cause__ or error.__context__
    return cause is not None and is_lack_of_memory(cause)


def require(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        if is_lack_of_memory(error):
            raise MemoryError from None
        package = module.partition(".")[0]
        raise MissingExtraError(
            f"this needs {package}: install closurekit with its '{extra}' extra "
            f"(pip install '.[{extra}]' in its folder)"
        ) from None


def quoted(value: object) -> str:
    """A value as a message shows it: short, and on one line."""
    text = str(value)
    return f'"{printable(text[:60])}{"..." if len(text) > 60 else ""}"'


def printable(text: str) -> str:
    """With escapes for the characters that would steer a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def listed(values: list[str], most: int = 8) -> str:
    return ", ".join(values[:most]) + (", ..." if len(values) > most else "")


def plural(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def whole_number(value: object, name: str, least: int = 0) -> int:
    index = getattr(value, "__index__", None)
    if index is None or isinstance(value, bool) or index() < least:
        raise InputError(f"{name}: expected a whole number of at least {least}; found {quoted(value)}")
    return int(index())


def seconds_of(value: object, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, SupportsFloat) or not 0 < float(value) < inf:
        raise InputError(f"`{name}`: expected a positive number of seconds; found {quoted(value)}")
    return float(value)
