"""An estimate: the exact count if that comes soon, and otherwise the verdict of a sampler's runs."""

import time
from dataclasses import replace
from math import inf

from closurekit.core.errors import LimitError, without_notes
from closurekit.core.estimate import Estimate, exactly
from closurekit.engine import tuning
from closurekit.engine.estimates.logarithms import Tally, log_of_sum
from closurekit.engine.estimates.runs import Schedule
from closurekit.engine.estimates.terms import NoSamplerError, terms_of
from closurekit.engine.estimates.verdict import verdict
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.progress import Meter
from closurekit.engine.selection import Selection


def estimates(family: Selection, by_size: bool, seconds: float, seed: int) -> list[Estimate]:
    """One for each size, or else one for all the members."""
    started, deadline = time.monotonic(), settings.current().deadline
    if deadline is not None:
        seconds = min(seconds, tuning.PLANNED_SHARE * (deadline - started))
    end, exact_seconds = started + seconds, min(tuning.EXACT_SHARE * seconds, tuning.LONGEST_EXACT_TRY)
    try:
        return _counted(family, by_size, exact_seconds)
    except LimitError as error:
        settings.check_time()
        found = error.lower_bound or 0
    small = family.small_sizes(exact_seconds) if by_size else []  # they are the hardest for a sampler to meet
    try:
        return [*map(exactly, small), *sampled(family, by_size, end, seed, found)[len(small) :]]
    except NoSamplerError as error:
        obstacle = str(error)
    try:
        return _counted(family, by_size, end - time.monotonic())
    except LimitError:
        settings.check_time()
        raise LimitError(
            f"the count has not ended in {seconds:g} s, and there is no estimate: {obstacle}"
        ) from None


def sampled(family: Selection, by_size: bool, end: float, seed: int, found: int = 0) -> list[Estimate]:
    """It works until the clock shows `end`. `found` members are known to exist."""
    meter, started = Meter(), time.monotonic()

    def watch() -> None:
        if meter.due():
            meter.report((time.monotonic() - started) / max(end - started, tuning.TICK), None)

    problem, query = family.filtered()
    sizes = range(family.query.width + 1)
    if not (terms := list(terms_of(problem, query, by_size))):
        return [exactly(0)] * (len(sizes) if by_size else 1)
    runs = Schedule(end, seed, by_size, watch).runs(terms)
    if not by_size:
        return [verdict([log_of_sum(run.values()) for run in runs], found)]
    return [exactly(0) if query.sized(size, size).impossible else _of_size(runs, size) for size in sizes]


def _of_size(runs: list[Tally], size: int) -> Estimate:
    """It has no interval, since the coverage of those has been measured only for totals."""
    return replace(verdict([run.get(size, -inf) for run in runs]), low=None, high=None)


def _counted(family: Selection, by_size: bool, seconds: float) -> list[Estimate]:
    with settings.settings(time_limit=max(0, seconds), progress=lambda state: None), without_notes():
        counts = family.counts(by_size)
    return list(map(exactly, counts if by_size else [sum(counts)]))
