"""Which routes have answered a count, for a verification."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

Result = TypeVar("Result")


class Winner(NamedTuple):
    name: str
    has_worked: bool  # itself, and not by asking about other families


_winners = ContextVar[list[Winner] | None]("closurekit winners", default=None)


@contextmanager
def winners() -> Iterator[list[Winner]]:
    found: list[Winner] = []
    token = _winners.set(found)
    try:
        yield found
    finally:
        _winners.reset(token)


def is_kept() -> bool:
    return _winners.get() is not None


def traced(name: str, work: Callable[[], Result]) -> Callable[[], Result]:
    """Does a route's work. Calling what it gives makes that route a winner, and gives the result."""
    if (outer := _winners.get()) is None:
        result = work()
        return lambda: result
    with winners() as inner:
        result = work()

    def win() -> Result:
        outer.extend([Winner(name, has_worked=not inner), *inner])
        return result

    return win
