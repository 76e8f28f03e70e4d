"""How the time of an estimate is spent: first on trials that choose and teach a sampler, and then on runs.

All that a run does is settled before it starts. So whatever came before, its expected value is the count.
"""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import ceil, exp, inf
from random import Random
from statistics import fmean, pstdev

from closurekit.core.errors import TimeLimitError
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.estimates.logarithms import Tally, add_to_tally, log_of_sum
from closurekit.engine.estimates.samplers import Leaves, Sampler, descent_bytes
from closurekit.engine.estimates.terms import Term
from closurekit.engine.runtime import settings


class _Contestant:
    """A sampler of one term, with its pace."""

    def __init__(self, term: Term, sampler: Sampler, by_size: bool) -> None:
        self._term, self._sampler = term, sampler
        self._needs_members = term.sifts or (by_size and not term.keeps_sizes)
        threads = min(settings.threads(), settings.cores())
        self.width = threads if sampler.is_parallel else 1  # descents at a time
        self.totals: list[float] = []  # of its latest trials, as logarithms
        self._particles, self._seconds_each = 0, inf  # of its latest descent

    @property
    def least_seconds(self) -> float:
        return tuning.FEWEST_PARTICLES * self._seconds_each

    def divide(self, seconds: float) -> tuple[int, int]:
        """How many descents, and of how many particles each, fill this time."""
        most = min(self._sampler.most_particles(descent_bytes()), tuning.PARTICLE_GROWTH * self._particles)
        wanted, most = seconds / self._seconds_each, max(most, tuning.FEWEST_PARTICLES)
        descents = max(1, ceil(wanted / most))
        return descents, max(tuning.FEWEST_PARTICLES, int(wanted / descents))

    def start(self, particles: int, random: Random, learns: bool) -> Callable[[], Tally]:
        members = max(tuning.FEWEST_PARTICLES, particles // tuning.PARTICLES_A_TEST) * self._needs_members
        descent = self._sampler.start(particles, random.getrandbits(64), learns, members)

        def finish() -> Tally:
            leaves = descent()
            started, tally = time.monotonic(), self._tally(leaves)
            seconds = leaves.seconds + self.width * (time.monotonic() - started)
            self._sampler, self._particles = leaves.taught, particles
            self._seconds_each = max(seconds, tuning.SHORTEST_DESCENT) / particles
            return tally

        return finish

    def merit(self) -> tuple[int, float]:
        """All samplers have the same mean, and a poor one reaches it only by rare hits. So the best is the
        one whose results are high and steady."""
        hits = [total for total in self.totals if total > -inf]
        return len(hits), fmean(hits) - pstdev(hits) if hits else 0

    def _tally(self, leaves: Leaves) -> Tally:
        sizes: Sequence[int | None] = leaves.sizes
        if self._needs_members:
            sizes = list(map(self._size_of, settings.in_time(leaves.members)))
        tally: Tally = {}
        entries = zip(sizes, leaves.log_weights, strict=True)
        add_to_tally(
            tally, ((size, weight) for size, weight in entries if size is not None), self._term.factor
        )
        return tally

    def _size_of(self, leaf: Member) -> int | None:
        member: Member | None = leaf
        for step in self._term.steps:
            member = None if member is None else step(member)
        return None if member is None else len(member)


class Schedule:
    """`watch` is called between descents."""

    def __init__(self, end: float, seed: int, by_size: bool, watch: Callable[[], None]) -> None:
        self._end, self._random, self._by_size, self._watch = end, Random(seed), by_size, watch

    def runs(self, terms: Sequence[Term]) -> list[Tally]:
        """Independent estimates of the sum of the terms. There is at least one, however long it takes."""
        # The first term is mostly the largest, as that of the identity is in Burnside's sum, and gets half.
        each = tuning.TRIAL_SHARE * self._seconds_left() / (2 * len(terms))
        winners = [
            self._winner(term, each * (1 if place else len(terms) + 1)) for place, term in enumerate(terms)
        ]
        shares, width = _shares_of_time(winners), max(winner.width for winner in winners)
        least_seconds = sum(winner.least_seconds * (width // winner.width) for winner in winners)
        runs: list[Tally] = []
        for waves_left in range(ceil(tuning.RUNS / width), 0, -1):
            seconds = self._seconds_left()
            if runs and seconds < least_seconds:
                break
            wave: list[Tally] = [{} for _ in range(width)]
            for winner, share in zip(winners, shares, strict=True):
                self._add_term(wave, winner, share * seconds / waves_left)
            runs += wave
        return runs

    def _seconds_left(self) -> float:
        return max(0, self._end - time.monotonic())

    def _add_term(self, wave: list[Tally], winner: _Contestant, seconds: float) -> None:
        descents, particles = winner.divide(seconds * winner.width / len(wave))
        for _ in range(descents):
            started = [winner.start(particles, self._random, learns=False) for _ in wave]
            for run, finish in zip(wave, started, strict=True):
                add_to_tally(run, finish().items(), 1 / descents)
            self._watch()

    def _winner(self, term: Term, seconds: float) -> _Contestant:
        """Successive halving: after each stage, the better half of the samplers goes on."""
        field = [_Contestant(term, sampler, self._by_size) for sampler in term.samplers]
        end = time.monotonic() + seconds
        self._trial(field[: field[0].width], 0)
        with suppress(TimeLimitError), settings.settings(time_limit=max(0, end - time.monotonic())):
            self._trial(field[field[0].width :], 0)
            for stages_left in range(tuning.STAGES, 0, -1):
                self._stage(field, tuning.PLANNED_SHARE * (end - time.monotonic()) / stages_left)
                field = sorted(field, key=_Contestant.merit, reverse=True)[: ceil(len(field) / 2)]
        settings.check_time()
        return max(field, key=_Contestant.merit)

    def _stage(self, field: list[_Contestant], seconds: float) -> None:
        waves = tuning.TRIALS_A_STAGE * ceil(len(field) / field[0].width)
        for _ in range(tuning.TRIALS_A_STAGE):
            self._trial(field, seconds / waves)

    def _trial(self, field: list[_Contestant], seconds: float) -> None:
        """Each makes one descent, and learns from it."""
        width = field[0].width if field else 1
        for first in range(0, len(field), width):
            wave = field[first : first + width]
            started = [each.start(each.divide(seconds)[1], self._random, learns=True) for each in wave]
            for each, finish in zip(wave, started, strict=True):
                each.totals = [*each.totals, log_of_sum(finish().values())][-tuning.JUDGED_TRIALS :]
            self._watch()


def _shares_of_time(winners: Sequence[_Contestant]) -> list[float]:
    """Mostly by the size of each term, and partly even, since a trial may have missed most of one."""
    totals = [log_of_sum(winner.totals) for winner in winners]
    whole, even = log_of_sum(totals), 1 / len(winners)
    sizes = [even if whole == -inf else exp(total - whole) for total in totals]
    return [tuning.EVEN_TIME_SHARE * even + (1 - tuning.EVEN_TIME_SHARE) * size for size in sizes]
