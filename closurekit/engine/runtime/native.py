"""Loads the kernel, and waits for its work in a way that Ctrl-C and the time limit can end."""

import importlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from math import isqrt
from random import Random
from types import ModuleType
from typing import TYPE_CHECKING, TypeVar

from closurekit.core.card import Polynomial
from closurekit.core.errors import InputError, note
from closurekit.core.operation import Operation
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.runtime import settings

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Job, Product, Search, Stream

Result = TypeVar("Result")


@cache
def _best_module() -> ModuleType | None:
    """A wheel has both builds, and a checkout only the one that its processor runs best."""
    portable = _module("_portable")
    return portable if portable and not portable.has_avx2() else _module("_avx2") or portable


_refusals: list[ImportError] = []  # of modules that are there, and that the system has not loaded


def _module(name: str) -> ModuleType | None:
    try:
        return importlib.import_module(f"closurekit.engine.kernel.{name}")
    except ModuleNotFoundError:
        return None
    except ImportError as error:
        _refusals.append(error)
        return None


class _Kernel:
    def __getattr__(self, name: str) -> object:
        return getattr(_best_module(), name)


if TYPE_CHECKING:
    from closurekit.engine.kernel import _portable as kernel
else:
    kernel = _Kernel()

__all__ = ["kernel"]


def describe() -> str:
    module = _best_module()
    return f"native engine, {module.__name__.rpartition('._')[2]} build" if module else "reference engine"


def in_use() -> bool:
    engine = settings.current().engine
    if engine == "reference" or _best_module():
        return engine != "reference"
    if engine == "native":
        raise InputError(f"the native engine is missing: {_obstacle()}")
    _advise()
    return False


def _obstacle() -> str:
    """Why there is no kernel, and what would help. A build that fails leaves both in a file."""
    import sysconfig
    from pathlib import Path

    again = "install closurekit again, with pip's --no-cache-dir --force-reinstall"
    excuse = Path(__file__).parents[1] / "kernel" / "unbuilt.txt"
    if excuse.exists():
        return f"{excuse.read_text('utf-8')}, and then {again}"
    if _refusals:
        return f"the system does not load it ({_refusals[0]})"
    installed = Path(sysconfig.get_path("platlib"), "closurekit", "engine", "runtime", "native.py")
    if installed.exists() and not installed.samefile(__file__):
        return "these sources hide the installed closurekit; start Python with -P or in another folder"
    return "these sources were not built for this Python; install them with pip"


@cache
def _advise() -> None:
    note(f"using the slow reference engine, since the fast one is missing: {_obstacle()}")


def finish(job: "Job[Result]", watch: Callable[[], None] = lambda: None) -> Result:
    try:
        with _attended(job, watch) as attend:
            while not job.wait(_tick()):
                attend()
        return job.result()
    finally:
        job.stop()


def drain(stream: "Stream") -> Iterator[bytes]:
    """The stream's chunks. While it finds nothing, empty ones come, so that callers can watch the time."""
    try:
        with _attended(stream) as attend:
            while (chunk := stream.next(_tick())) is not None:
                attend()
                yield chunk
    finally:
        stream.stop()


def _tick() -> float:
    return tuning.STEP_TICK if settings.counting_steps() else tuning.TICK


@contextmanager
def _attended(search: "Search", watch: Callable[[], None] = lambda: None) -> Iterator[Callable[[], None]]:
    """Gives what to call between waits. Where turns are counted in steps, it renews the allowance."""
    turn = settings.current().turn
    searches = turn.searches if turn else []

    def attend() -> None:
        if search.spent():
            watch()
            settings.check_time(tuning.TURN_STEPS)
            search.allow(tuning.TURN_STEPS)
            return
        if not by_steps:  # there, what `watch` sees must not depend on the clock
            watch()
        settings.check_time()

    if by_steps := settings.counting_steps():
        search.allow(tuning.TURN_STEPS)
    searches.append(search)
    try:
        yield attend
    finally:
        searches.remove(search)


def seeds(count: int, random: Random) -> Iterator[list[int]]:
    """One for each draw, in batches."""
    for done in range(0, count, tuning.SEEDS_AT_ONCE):
        yield [random.getrandbits(64) for _ in range(min(tuning.SEEDS_AT_ONCE, count - done))]


def request(query: Query, counting: bool) -> tuple[bool, int, int, Sequence[int], Sequence[int]]:
    return counting, query.least, query.most, query.including, query.excluding


def widest_dense() -> int:
    """The most elements of a formula that a search keeps as sets of bits. It copies those for each decision,
    while it keeps a wider one as a list of clauses, which is slower and takes less room."""
    return isqrt(settings.memory_limit() // tuning.BRANCH_BYTES)


def product(times: Operation) -> "Product":
    return kernel.Product(times.order, times.values)


def polynomial(packed: tuple[int, int, bytes]) -> Polynomial:
    low, limbs, data = packed
    return [0] * low + [
        int.from_bytes(data[at : at + 8 * limbs], "little") for at in range(0, len(data), 8 * limbs)
    ]


def can_add(weights: Sequence[int]) -> bool:
    """Whether the kernel's longest integers will do."""
    return _bits_of_sums(weights) <= kernel.INTEGER_BITS


def integers(numbers: Sequence[int]) -> tuple[bytes, int]:
    """In two's complement, and the words of each."""
    length = -(-_bits_of_sums(numbers, spare=2) // 64)
    return b"".join(number.to_bytes(8 * length, "little", signed=True) for number in numbers), length


def _bits_of_sums(numbers: Sequence[int], spare: int = 4) -> int:
    """Two spare bits hold the sign and a difference of sums. Two more allow for limits on the sums."""
    return (sum(map(abs, numbers)) + 1).bit_length() + spare
