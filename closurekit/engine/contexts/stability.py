"""Kuznetsov's stability of a concept: the share of the subsets of its extent that have its intent."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from heapq import nlargest
from itertools import accumulate
from math import inf, log2
from typing import NamedTuple

from closurekit.core.sets import Member, mask_of, member_of
from closurekit.engine import tuning
from closurekit.engine.contexts.incidence import Incidence, packed
from closurekit.engine.runtime import chunks, native, settings


class Stability(NamedTuple):
    subsets: int
    support: int

    @property
    def share(self) -> Fraction:
        return Fraction(self.subsets, 1 << self.support)

    @property
    def logarithmic(self) -> float:
        """-log2(1 - share). Each object that must go before the intent changes adds about 1."""
        others = (1 << self.support) - self.subsets
        return self.support - log2(others) if others else inf


class Stabilities:
    """What it has counted for one concept serves the next."""

    def __init__(self, context: Incidence) -> None:
        self.context = context
        self._kernel = (
            native.kernel.Stability(context.in_kernel, settings.memory_share()) if native.in_use() else None
        )

    def of(self, intents: bytes) -> list[Stability]:
        if self._kernel:
            counts = native.finish(self._kernel.count(intents, settings.threads()))
            subsets = [int.from_bytes(count, "little") for count in counts]
        else:
            subsets = list(map(self._generating_subsets, chunks.decode_members([intents])))
        return list(map(Stability, subsets, self.context.supports(intents)))

    def greatest(self, count: int, intents: Iterable[bytes]) -> list[tuple[Member, Stability]]:
        """The most stable first; of equals, the one with more objects, and then the earlier intent.

        A concept with d more objects than its largest lower neighbour has a stability of at most 1 - 2^-d,
        and with n neighbours of at least 1 - n 2^-d. So only those with large gaps d are counted.
        """
        slack, waiting, room = self.context.width.bit_length(), list[tuple[int, Member]](), 2 * count
        for entry in self._gaps(intents):
            waiting.append(entry)
            if len(waiting) > room:
                least = nlargest(count, waiting)[-1][0] - slack
                waiting = [(gap, intent) for gap, intent in waiting if gap >= least]
                room = 2 * len(waiting)
        waiting.sort(reverse=True)
        best: list[tuple[Member, Stability]] = []
        step = max(count, tuning.STABILITIES_AT_ONCE)
        for start in range(0, len(waiting), step):
            needed = best[-1][1].share if best else 0
            batch = [x for gap, x in waiting[start : start + step] if 1 - Fraction(1, 1 << gap) >= needed]
            best += zip(batch, self.of(packed(batch)), strict=True)
            best = sorted(best, key=lambda pair: (-pair[1].share, -pair[1].support, pair[0]))[:count]
        return best

    def _gaps(self, intents: Iterable[bytes]) -> Iterator[tuple[int, Member]]:
        """The bottom, which has no neighbour and is wholly stable, gets a gap that no other can have."""
        for found in self.context.lower_neighbours(intents):
            for intent, support, count, end in zip(
                chunks.decode_members([found.uppers]),
                self.context.supports(found.uppers),
                found.counts,
                accumulate(found.counts),
                strict=True,
            ):
                yield (support - found.supports[end - count] if count else self.context.height + 1), intent

    def _generating_subsets(self, intent: Member) -> int:
        def extent(attributes: Member) -> int:
            return mask_of(member_of(self.context.extent(attributes)))

        @cache
        def outside(objects: int, parts: frozenset[int]) -> int:
            """The sets of these objects that lie in no part: all, less those of each part in no earlier."""
            settings.check_time()
            largest = [a for a in parts if not any(a != b and a & b == a for b in parts)]
            return (1 << objects.bit_count()) - sum(
                outside(part, frozenset(part & other for other in largest[:place]))
                for place, part in enumerate(largest)
            )

        return outside(extent(intent), frozenset(map(extent, self.context.next_intents(intent))))
