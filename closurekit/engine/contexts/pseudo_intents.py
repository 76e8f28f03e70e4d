"""The canonical base of a context, by a search over its intents and pseudo-intents."""

import time
from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.formulas.canonical_base import as_base, in_pairs
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.progress import Meter


class State(NamedTuple):
    """Where the kernel's search stands, in the numbers of the frequent attributes."""

    open: Sets  # for each unfinished branch, the attributes that lead to its next set
    found: Sets  # each pseudo-intent, followed by its closure


def fits_kernel(context: Incidence, min_support: int = 0) -> bool:
    return native.in_use() and len(frequent(context, min_support)) <= native.kernel.PSEUDO_INTENT_WIDTH


def searched_base(
    context: Incidence,
    min_support: int = 0,
    state: State | None = None,
    save: Callable[[State], None] | None = None,
) -> list[Rule]:
    """The implications whose premises have enough support. No rarer set is looked at.

    The kernel goes on from `state`, and now and then gives a later one to `save`.
    """
    if min_support > context.height:
        return []
    if not fits_kernel(context, min_support):
        return as_base(_by_size(context, min_support))
    names = frequent(context, min_support)
    part = context.keeping(names)
    state = state or State(Sets.of([m] for m in range(part.width)), Sets())
    meter, started = Meter(), time.monotonic()
    pauses = save is not None or settings.current().progress is not None
    while len(state.open):
        seconds = max(tuning.FIRST_PAUSE, (time.monotonic() - started) * tuning.BASE_PAUSE_SHARE)
        state = _advanced(part, min_support, state, seconds if pauses else None, meter)
        if save:
            save(state)
    return as_base(in_pairs(state.found.renamed(names)))


def _advanced(
    context: Incidence, min_support: int, state: State, seconds: float | None, meter: Meter
) -> State:
    job = native.kernel.pseudo_intents(
        context.width,
        context.objects.packed(),
        min_support,
        state.open.packed(),
        state.found.packed(),
        settings.threads(),
    )
    started = time.monotonic()

    def watch() -> None:
        if meter.due():
            meter.report(0, len(state.found) // 2)
        if seconds is not None and time.monotonic() - started > seconds:
            job.pause()

    return State(*(Sets(*part) for part in native.finish(job, watch)))


def frequent(context: Incidence, min_support: int) -> list[int]:
    return [m for m, support in enumerate(context.attribute_supports) if support >= min_support]


def _by_size(context: Incidence, min_support: int) -> Iterator[tuple[Member, Member]]:
    """Each pseudo-intent with its closure. A set that obeys the implications of all smaller ones is an intent
    or a pseudo-intent."""
    found: list[tuple[set[int], Member]] = []
    waiting, seen = list[tuple[int, Member]]([(0, ())]), set[Member]()
    while waiting:
        settings.check_time()
        _, member = heappop(waiting)
        chosen, extent = set(member), context.extent(member)
        grown = chosen.union(*(closure for premise, closure in found if premise < chosen))
        if grown != chosen:
            following = [grown]
        elif (closure := context.intent(extent)) != member:
            found.append((chosen, closure))
            yield member, closure
            following = [set(closure)]
        else:
            columns = enumerate(context.columns)
            following = [
                chosen | {m} for m, c in columns if m not in chosen and (extent & c).count() >= min_support
            ]
        for larger in {tuple(sorted(x)) for x in following} - seen:
            seen.add(larger)
            heappush(waiting, (len(larger), larger))
