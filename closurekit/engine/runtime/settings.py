"""How searches run: engine, threads, memory, time and progress."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from closurekit.core.errors import InputError, TimeLimitError, quoted, whole_number
from closurekit.core.progress import Progress
from closurekit.engine import tuning
from closurekit.engine.runtime.notebook import ProgressLine

Item = TypeVar("Item")


class Turn:
    """The running work's place among routes that take turns; see turns.py."""

    by_steps: bool
    searches: list[Any]  # the kernel's, which are held while another route runs

    def offer(self, steps: int) -> None:
        """Returns when it is this route's turn again."""


class Settings(NamedTuple):
    engine: str = "auto"
    threads: int | None = None
    memory: int | None = None
    deadline: float | None = None
    progress: Callable[[Progress], None] | None = None
    route: str | None = None
    turn: Turn | None = None
    share: float = 1  # of the memory, for one of several routes that take turns
    avoided: frozenset[str] = frozenset()  # routes, in the second count of a verification


def _line_in_a_notebook() -> ProgressLine | None:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return ProgressLine(shell) if hasattr(shell, "kernel") else None


_line = _line_in_a_notebook()
_current = ContextVar("closurekit settings", default=Settings(progress=_line))  # noqa: B039


def current() -> Settings:
    return _current.get()


@contextmanager
def applied(chosen: Settings) -> Iterator[None]:
    token = _current.set(chosen)
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def settings(
    *,
    engine: str | None = None,
    threads: int | None = None,
    memory: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    route: str | None = None,
) -> Iterator[None]:
    """Sets how all work inside a `with` block runs. What is not given stays as it is outside.

    `engine` is "auto", "native" or "reference". `memory` is the number of bytes for caches and tables.
    `time_limit` is the seconds for the whole block, after which LimitError is raised. `progress` is called
    with a `Progress` about ten times a second, and takes the place of the line that Jupyter shows otherwise.
    `route` forces one of the methods that `Family.explain` names.

    >>> import closurekit as ck
    >>> with ck.settings(threads=1, time_limit=10):
    ...     ck.Algebra.symmetric_group(4).subgroups().count()
    30
    """
    if engine not in (None, "auto", "native", "reference"):
        raise InputError(f"`engine`: expected auto, native or reference; found {quoted(engine)}")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"`time_limit`: expected a number of seconds; found {quoted(time_limit)}")
    outer = current()
    deadlines = [outer.deadline, None if time_limit is None else time.monotonic() + time_limit]
    chosen = Settings(
        engine or outer.engine,
        outer.threads if threads is None else min(whole_number(threads, "threads", 1), tuning.MOST_THREADS),
        outer.memory if memory is None else whole_number(memory, "memory"),
        min((deadline for deadline in deadlines if deadline is not None), default=None),
        progress or outer.progress,
        route or outer.route,
        outer.turn,
        outer.share,
        outer.avoided,
    )
    with applied(chosen):
        yield


def check_time(steps: int = 0) -> None:
    """Long loops call this. It ends them at the time limit, and lets other routes have their turns."""
    now = current()
    if now.deadline is not None and time.monotonic() > now.deadline:
        raise TimeLimitError("the time limit was reached")
    if _line and now.progress is _line:
        _line.tick()
    if now.turn:
        now.turn.offer(steps)


def in_time(items: Iterable[Item]) -> Iterator[Item]:
    """For a loop whose steps may be short or long: it looks at the clock before every few of them."""
    rest = iter(items)
    while batch := list(islice(rest, tuning.ITEMS_BETWEEN_CHECKS)):
        check_time()
        yield from batch


def counting_steps() -> bool:
    turn = current().turn
    return turn is not None and turn.by_steps


def threads() -> int:
    return current().threads or cores()


def memory_share() -> int:
    """For the running route."""
    return int(memory_limit() * current().share)


def memory_limit() -> int:
    memory = current().memory
    if memory is None:
        return min(int(total_memory() * tuning.DEFAULT_MEMORY_SHARE), tuning.DEFAULT_MEMORY)
    return min(memory, total_memory())


def room_for_results() -> int:
    """For an answer that is given whole, such as a DataFrame. `memory` is only for the work on it."""
    return total_memory() // 2


@cache
def cores() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for numbers in (
        _control_group("cpu.max"),
        _control_group("cpu/cpu.cfs_quota_us") + _control_group("cpu/cpu.cfs_period_us"),
    ):
        if len(numbers) == 2:
            count = min(count, -(-numbers[0] // numbers[1]))
    return count


@cache
def total_memory() -> int:
    """What the machine has, or what its container allows."""
    limits = _control_group("memory.max") + _control_group("memory/memory.limit_in_bytes")
    with suppress(ValueError, OSError):
        limits.append(_physical_memory())
    return min(limits, default=8 << 30)


def has_limited_address_space() -> bool:
    """As after `ulimit -v`, or in a job of some clusters."""
    if sys.platform == "win32":
        return False
    import resource

    return resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY


def _physical_memory() -> int:
    if sys.platform == "win32":
        import ctypes

        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX starts with its own size, and then has the total
        if not ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
            raise ctypes.WinError()
        return int(status[1])
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _control_group(name: str) -> list[int]:
    """The numbers in a limit file of this process's own control group (a Slurm job's, say) or the root
    one."""
    folders = [""]
    with suppress(OSError), open("/proc/self/cgroup") as groups:
        folders += [line[3:].strip() for line in groups if line.startswith("0::")]
    for folder in reversed(folders):
        with suppress(OSError), open(f"/sys/fs/cgroup{folder}/{name}") as file:
            words = file.read().split()
            if all(map(str.isdigit, words)):
                return [int(word) for word in words]
    return []
