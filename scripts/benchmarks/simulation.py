"""A simulated cluster. The real dealer deals, and each worker's stretch really runs, but one after another.

Each worker has a cache of its own. A call takes a round trip on top of its measured time, and the scheduler
and the dealer take no time.
"""

import heapq
import pickle
import time
from collections.abc import Iterator
from itertools import count
from typing import Any

import closurekit as ck
from closurekit.engine.runtime.dealing import Stretch, count_for, share_out
from closurekit.engine.runtime.partial_count import PartialCount, Sum
from closurekit.engine.runtime.progress import unheard
from closurekit.family import selection_of

ROUND_TRIP = 0.02
MEMORY = 16 << 20  # for each worker; a thousand of them must fit this machine


class SimulatedWorkers:
    def __init__(self, whole: Sum, size: int) -> None:
        self.running: dict[Any, Any] = {}
        self._problem, self._size, self._now = pickle.dumps(whole), size, 0.0
        self._idle = dict.fromkeys(map(str, range(size)))
        self._kept: dict[str, Sum] = {}
        self._ends: list[tuple[float, int, Stretch, str]] = []
        self._calls = count()

    def slots(self) -> int:
        return self._size

    def clock(self) -> float:
        return self._now

    def submit(self, tag: object, *arguments: Any, near: str | None = None) -> None:
        worker = near or next(reversed(self._idle))
        del self._idle[worker]
        started = time.perf_counter()
        if worker not in self._kept:
            self._kept[worker] = pickle.loads(self._problem)
        stretch = count_for(self._kept[worker], *arguments)
        end, call = self._now + ROUND_TRIP + time.perf_counter() - started, next(self._calls)
        heapq.heappush(self._ends, (end, call, stretch, worker))
        self.running[call] = tag

    def finished(self) -> Iterator[tuple[Any, Any, str]]:
        self._now, call, stretch, worker = heapq.heappop(self._ends)
        self._idle[worker] = None
        yield self.running.pop(call), stretch, worker


def simulate(family: ck.Family, workers: int) -> tuple[int, float]:
    """The count, and the seconds that it would take."""
    whole = Sum([selection_of(family).planner().in_cubes(by_size=False).terms[0]._replace(rivals=None)])
    crew, under_way = SimulatedWorkers(whole, workers), PartialCount(whole, unheard)
    with ck.settings(threads=1, memory=MEMORY):
        share_out(under_way, crew)
    return sum(under_way.finish()), crew.clock()
