"""How the cubes of a count are dealt out among workers."""

import time
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol

from closurekit.core.card import Polynomial, add_to
from closurekit.engine import tuning
from closurekit.engine.runtime.cluster import Workers, connected
from closurekit.engine.runtime.partial_count import Cube, PartialCount, Sum
from closurekit.engine.runtime.progress import unheard

Lesson = tuple[int, bytes]
"""A term, and costly entries of its cache."""


class Stretch(NamedTuple):
    counts: Polynomial
    cubes: list[Cube]
    lessons: list[Lesson]


def count_for(whole: Sum, cubes: list[Cube], seconds: float, wanted: int, lessons: list[Lesson]) -> Stretch:
    """Works through some cubes for about so long, and leaves the rest in at least `wanted` cubes if it can.
    The work stays with one term, since each has a cache."""
    count, number = PartialCount(whole, unheard, cubes), cubes[-1].term
    task = whole.terms[number].task
    for other in whole.terms:
        if other.task is not task:
            other.task.release()
    task.exchange(b"".join(entries for owner, entries in lessons if owner == number))
    end = time.monotonic() + seconds
    while count.cubes and count.cubes[-1].term == number and (left := end - time.monotonic()) > 0:
        count.work(left if task.pauses_freely else 2 * seconds)
    count.split(wanted)
    return Stretch(count.total, count.cubes, [(number, task.exchange(b""))])


class Crew(Protocol):
    """Workers that run `count_for`; `Workers` describes the calls."""

    running: dict[Any, Any]

    def slots(self) -> int: ...
    def clock(self) -> float: ...
    def submit(self, tag: object, *arguments: object, near: str | None = None) -> None: ...
    def finished(self) -> Iterator[tuple[Any, Any, str]]: ...


class _Lessons:
    """The latest costly results of all workers. On a symmetric input, each would otherwise count every class
    of sub-problems for itself."""

    def __init__(self) -> None:
        self._latest: list[tuple[set[str], int, bytes]] = []
        self._bytes = 0

    def add(self, teacher: str, lessons: list[Lesson], workers: int) -> None:
        """Each lesson is sent to every worker, so the more they are, the fewer lessons are kept."""
        self._latest += [({teacher}, term, entries) for term, entries in lessons if entries]
        self._bytes += sum(len(entries) for _, entries in lessons)
        while len(self._latest) > 2 and self._bytes * workers > tuning.LESSON_BYTES:
            self._bytes -= len(self._latest.pop(0)[2])

    def new_to(self, worker: str) -> list[Lesson]:
        new = [(term, entries) for knowers, term, entries in self._latest if worker not in knowers]
        for knowers, _, _ in self._latest:
            knowers.add(worker)
        return new


def share_out(count: PartialCount, crew: Crew) -> None:
    """Each worker holds a bundle of cubes and reports after a stretch of time. What it has left goes back to
    it, unless workers are idle: then the bundle is dealt out among them."""
    lessons, started = _Lessons(), crew.clock()

    def deal(cubes: list[Cube], holder: str | None) -> None:
        idle = crew.slots() - len(crew.running)
        hands = min(len(cubes), max(1, idle))
        if idle > hands:
            seconds, wanted = tuning.SHORTEST_STRETCH, min(tuning.FAN_OUT, idle)
        else:
            seconds, wanted = _stretch(crew.clock() - started), 0
        for hand in range(hands):
            bundle, near = cubes[hand::hands], None if hand else holder
            crew.submit(bundle, bundle, seconds, wanted, lessons.new_to(near) if near else [], near=near)

    deal(count.cubes, None)
    while crew.running:
        found: Polynomial = []
        changed = False
        for _, (counts, rest, learnt), holder in crew.finished():
            lessons.add(holder, learnt, crew.slots())
            deal(rest, holder)
            add_to(found, counts)
            changed = True
        if changed:
            count.book(found, [cube for bundle in crew.running.values() for cube in bundle])
        count.report()


def _stretch(elapsed: float) -> float:
    """At the end of a count, workers wait for the last stretches, so those are a small part of the whole."""
    seconds: float = min(
        elapsed * tuning.STRETCH_SHARE, tuning.STRETCH_GROWTH * elapsed**0.5, tuning.LONGEST_STRETCH
    )
    return max(tuning.SHORTEST_STRETCH, seconds)


def count_on(cluster: object, count: PartialCount) -> None:
    whole = count.whole._replace(terms=[term._replace(rivals=None) for term in count.whole.terms])
    with connected(cluster) as client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        workers = Workers(client, whole, count_for)
        try:
            share_out(count, workers)
        finally:
            workers.close()
