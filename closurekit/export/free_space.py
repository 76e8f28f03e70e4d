"""Whether a list will fit on the disk, or in memory, before it is made."""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from math import inf

from closurekit.core.errors import LimitError
from closurekit.core.files import is_stream
from closurekit.core.numbers import brief
from closurekit.core.progress import Progress
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.selection import Selection

_TRIFLE = 1 << 18  # words of chunks that are written without asking
_PATIENCE = 6  # seconds for a count; listing as many members as a frame can have takes about as long


def free_disk(path: str | None) -> int | None:
    if (
        path is None
        or is_stream(path)
        or not os.path.isdir(folder := os.path.dirname(os.path.realpath(path)))
    ):
        return None
    return shutil.disk_usage(folder).free


def least_bytes(format: str, layout: str, width: int, packed: bool) -> Callable[[int], float]:
    """What a member of some size takes at least, in a layout or in a table of "numbers". Packing saves a
    factor of a few hundred at best."""
    factor = 1 / 300 if packed or format in ("parquet", "xlsx") else 1
    if layout == "numbers":
        return lambda _: factor * 2
    if layout == "matrix" and format not in ("text", "jsonl"):
        return lambda _: factor * 2 * width
    return lambda size: factor * max(3, size * (4 if layout == "long" or format == "jsonl" else 2))


def set_bytes(size: int) -> int:
    """A frozenset, whose table is at most a third full, and its place in a frame."""
    return 240 + (48 * size if size > 4 else 0)


def members_for_disk(
    selection: Selection, limit: int | None, room: int | None, cost: Callable[[int], float]
) -> Iterable[bytes]:
    """The members, unless they need more than `room` bytes. Only a family that proves large is counted."""
    found = selection.member_chunks(limit)
    if room is None or not _is_worth_a_count(selection, limit, room, cost):
        return found
    return _checked(found, lambda: check(selection, limit, room, cost, "the disk"))


def members_for_frame(
    selection: Selection, limit: int | None, cost: Callable[[int], float], noun: str = "members"
) -> Iterator[bytes]:
    """The members, unless their frame cannot fit. A quick count tells that first. If the count is not quick,
    the listing stops once the members are too many."""

    def count_briefly() -> None:
        with suppress(_SlowCountError):
            check(selection, limit, settings.room_for_results(), cost, "memory", patience=_PATIENCE)

    room, found = FrameRoom(noun), selection.member_chunks(limit, noun)
    if _is_worth_a_count(selection, limit, settings.room_for_results(), cost):
        found = _checked(found, count_briefly)
    for chunk in found:
        if count := chunks.count(chunk):
            room.take(count * cost((len(chunk) // 4 - 3 * count) // count))  # a row has a head of three words
        yield chunk


def _is_worth_a_count(
    selection: Selection, limit: int | None, room: int, cost: Callable[[int], float]
) -> bool:
    surely_fits = limit is not None and limit * cost(len(selection.ground)) < room
    return not surely_fits and not selection.counts_by_listing


class _SlowCountError(Exception):
    """The count would take longer than finding out by listing."""


class FrameRoom:
    """What is left of the memory for one DataFrame."""

    def __init__(self, noun: str) -> None:
        self._noun, self._left = noun, float(settings.room_for_results())

    def take(self, size: float) -> None:
        self._left -= size
        if self._left < 0:
            raise LimitError(
                f"a frame of these {self._noun} would take more than {_amount(settings.room_for_results())}, "
                "which is half the memory; ask for fewer, or write them to a file"
            )


def _checked(found: Iterator[bytes], on_large: Callable[[], None]) -> Iterator[bytes]:
    words = 0
    for chunk in found:
        if words < _TRIFLE <= (words := words + len(chunk) // 4 + chunks.count(chunk)):
            on_large()
        yield chunk


def check(
    selection: Selection,
    limit: int | None,
    room: int,
    cost: Callable[[int], float],
    place: str,
    cluster: object = None,
    patience: float = inf,
) -> None:
    """A count that is paused still gives a lower bound, so a long one ends as soon as that is too much."""

    def refuse_beyond(count: int, size: int, qualifier: str) -> None:
        if limit is not None and count > limit:
            count, size, qualifier = limit, size * limit // count, ""
        if size > room:
            raise LimitError(
                f"{qualifier}{brief(count)} members would take at least {_amount(size)}, "
                f"and {place} has room for {_amount(room)};"
                " compress them to rows, or give `limit` or a filter such as `max_size`"
            )

    def thousandths(size: int) -> int:
        return int(1000 * cost(size))

    def watch(progress: Progress) -> None:
        if outer:  # the time passes, though nothing is written
            outer(Progress(0, None, progress.seconds, None))
        if progress.seconds > 5 and progress.found:
            refuse_beyond(
                progress.found, progress.found * thousandths(selection.query.least) // 1000, "over "
            )
        if progress.seconds > patience:
            raise _SlowCountError

    width, outer = len(selection.ground), settings.current().progress
    by_size = cost(0) != cost(width) and width <= 2000
    with settings.settings(progress=watch):
        counts = selection.counts(by_size, cluster=cluster)
    size = sum(count * thousandths(k if by_size else 0) for k, count in enumerate(counts)) // 1000
    refuse_beyond(sum(counts), size, "")


def _amount(size: int) -> str:
    for power, unit in ((15, "PB"), (12, "TB"), (9, "GB"), (6, "MB"), (3, "kB")):
        if size >= 10 ** (power + 1):
            return f"{brief(size // 10**power)} {unit}"
    return f"{size:,} bytes"
