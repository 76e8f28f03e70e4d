"""The questions of attribute exploration, in Ganter's order but without a walk through the intents."""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heapreplace

from closurekit.core.rules import Closure, Rule
from closurekit.core.sets import Member
from closurekit.engine.runtime import settings


class Doubts:
    """A set that obeys the known rules and is no intent violates some implication of the canonical base, so
    it holds the closure of that premise under the known rules. The first such set in lectic order is
    therefore one of those closures.

    `settled` are implications that follow from the known rules; it adds those that it finds.
    """

    def __init__(self, width: int, base: Iterable[Rule], settled: set[Rule]) -> None:
        self._width, self._settled = width, settled
        self._waiting = [
            (self._rank(rule.premise), rule.premise, rule) for rule in base if rule not in settled
        ]
        heapify(self._waiting)

    def first(self, known: Sequence[Rule]) -> Rule | None:
        """The known rules must hold in the context, and may only grow from call to call."""
        close = Closure(known)
        while self._waiting:
            settings.check_time()
            _, premise, rule = self._waiting[0]
            closed = close(premise)
            if closed is None or closed.issuperset(rule.conclusion):
                self._settled.add(rule)
                heappop(self._waiting)
            elif len(closed) > len(premise):
                heapreplace(self._waiting, (self._rank(closed), tuple(sorted(closed)), rule))
            else:
                return Rule(premise, tuple(m for m in rule.conclusion if m not in closed))
        return None

    def _rank(self, attributes: Member | set[int]) -> int:
        return sum(1 << (self._width - m) for m in attributes)
