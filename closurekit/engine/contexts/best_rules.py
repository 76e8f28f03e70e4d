"""The best few association rules by some measure."""

from bisect import insort
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache

from closurekit.engine import tuning
from closurekit.engine.contexts.association import Batch, Sides, Wanted, rarest_conclusion
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.contexts.measures import MEASURES, Counts
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.turns import Way, first_result

Search = Callable[[Wanted], Iterator[Batch]]
Value = Fraction | float


def best_rules(context: Incidence, search: Search, wanted: Wanted, count: int, by: str) -> Batch:
    """One pass over all the rules costs no more than their list. Rounds with a falling least support may end
    far sooner, and get a small share of the time."""

    def in_one_pass() -> list[Sides]:
        best = _Best(context.height, count, by)
        best.take(search(wanted), rarer_than=context.height + 1)
        return best.rules()

    def in_rounds() -> list[Sides]:
        return _in_rounds(context, search, wanted, _Best(context.height, count, by))

    ways = [Way(in_one_pass), Way(in_rounds, tuning.ROUNDS_HANDICAP)]
    rules = first_result(ways) if count else []
    return Batch.of(context, rules)


class _Best:
    """Of equal rules the more frequent is the better, and then the shorter."""

    def __init__(self, objects: int, count: int, by: str) -> None:
        self.objects, self.count, self.by = objects, count, by
        self.value_of: Callable[[int, int, int], Value] = cache(
            lambda *supports: MEASURES[by].exact(Counts(objects, *supports))
        )
        self._found: list[tuple[Value, int, int, Sides]] = []  # the first two are negated

    @property
    def worst(self) -> tuple[Value, int] | None:
        """The value and the support that a rule must reach, once there are enough."""
        return (-self._found[-1][0], -self._found[-1][1]) if len(self._found) == self.count else None

    def rules(self) -> list[Sides]:
        return [sides for *_, sides in self._found]

    def take(self, batches: Iterator[Batch], rarer_than: int) -> None:
        """Floats rule out nearly all, and the others are compared exactly."""
        import numpy as np

        for batch in (batch for batch in batches if batch.rules):
            rules, supports = np.asarray(batch.rules).reshape(-1, 3), np.asarray(batch.supports, float)
            counts = Counts(
                self.objects, rules[:, 2].astype(float), supports[rules[:, 0]], supports[rules[:, 1]]
            )
            bounds = MEASURES[self.by].at_most(counts)
            is_open = (counts.both < rarer_than) & (
                bounds >= (float(self.worst[0]) if self.worst else -np.inf)
            )
            order = np.flatnonzero(is_open)[np.lexsort([-counts.both[is_open], -bounds[is_open]])]
            self._compare(batch, zip(bounds[order].tolist(), order.tolist(), strict=True))

    def _compare(self, batch: Batch, bounded: Iterator[tuple[float, int]]) -> None:
        """The places of some rules, each after a bound on its value. Those bounds fall."""
        sets, worst = None, self.worst
        for bound, place in settings.in_time(bounded):
            if worst and bound < worst[0]:
                return
            premise, conclusion, both = batch.rules[3 * place : 3 * place + 3]
            value = self.value_of(both, batch.supports[premise], batch.supports[conclusion])
            if worst is None or (value, both) >= worst:
                sets = sets or list(chunks.decode_members([batch.sets]))
                size = len(sets[premise]) + len(sets[conclusion])
                insort(self._found, (-value, -both, size, (sets[premise], sets[conclusion], both)))
                del self._found[self.count :]
                worst = self.worst


def _in_rounds(context: Incidence, search: Search, wanted: Wanted, best: _Best) -> list[Sides]:
    """The worst of the best so far raises the threshold of the next round."""
    least, rarest = context.height + 1, rarest_conclusion(context, wanted)
    while least > wanted.support and _may_improve(best, range(wanted.support, least), rarest):
        settings.check_time()  # a round without any rule would never hand over
        seen, least = least, max(wanted.support, int(least * tuning.SUPPORT_STEP))
        best.take(search(wanted._replace(support=least)), rarer_than=seen)
        if best.worst and best.by == "lift":
            wanted = wanted._replace(lift=Fraction(best.worst[0]))
        elif best.worst and best.by == "confidence":
            wanted = wanted._replace(confidence=Fraction(best.worst[0]))
    return best.rules()


def _may_improve(best: _Best, supports: range, rarest: int) -> bool:
    """Whether a rule with one of these supports could be better than the worst. At best it has no exception,
    and the rarest conclusion. The value of that rule rises or falls with its support, but for a turn where it
    reaches that of the conclusion, and one at half of the objects."""
    if best.worst is None:
        return True
    turns = (min(max(x, supports[0]), supports[-1]) for x in (0, rarest, best.objects // 2, best.objects))
    return any(best.value_of(both, both, max(both, rarest)) > best.worst[0] for both in turns)
