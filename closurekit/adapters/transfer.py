"""Transfer systems of a lattice, as a closure system on its comparable pairs."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from closurekit.core.errors import InputError, LimitError, quoted
from closurekit.core.ground import Ground, Label
from closurekit.core.lazy import lazy
from closurekit.core.rules import Rule, merged
from closurekit.core.sets import Member, mask_of
from closurekit.engine import tuning
from closurekit.engine.posets.order import Order
from closurekit.engine.runtime import settings


class ComparablePairs(Ground):
    """The pairs (a, b) with a < b. Each is written a<b."""

    def __init__(self, points: Ground, order: Order) -> None:
        self.points, self.order = points, order
        self.below = [order.below(x) for x in range(order.width)]
        if sum(len(self.below[b]) for below in self.below for b in below) > tuning.MOST_RULES:
            raise LimitError(f"transfer systems of this poset need over {tuning.MOST_RULES:,} implications")
        pairs = sorted((a, b) for b, below in enumerate(self.below) for a in below)
        self.numbers = {pair: number for number, pair in enumerate(pairs)}
        super().__init__(((points.labels[a], points.labels[b]) for a, b in pairs), "comparable pair")

    @lazy
    def names(self) -> list[str]:
        return [f"{self.points.names[a]}<{self.points.names[b]}" for a, b in self.numbers]

    def find(self, label: Label) -> int | None:
        if not isinstance(label, tuple) or len(label) != 2:
            return super().find(label)
        a, b = map(self.points.find, label)
        return None if a is None or b is None else self.numbers.get((a, b))

    def permutation(self, mapping: Mapping[Any, Any]) -> Member:
        """The mapping is an automorphism of the poset."""
        if not self.order.is_kept_by(image := self.points.permutation(mapping)):
            raise InputError("expected an automorphism of the poset; found another permutation")
        return self.moved_by(image)

    def moved_by(self, automorphism: Member) -> Member:
        return tuple(self.numbers[automorphism[a], automorphism[b]] for a, b in self.numbers)


def transfer_rules(pairs: ComparablePairs, symmetries: Sequence[Member]) -> Iterator[Rule]:
    """Pairs that a symmetry exchanges imply each other, and the first of them stands for all in the rules."""
    moves = list(map(pairs.moved_by, symmetries))
    leaders: dict[int, int] = {}
    for first in range(len(pairs)):
        if first not in leaders:
            orbit, front = {first}, {first}
            while front := {move[pair] for pair in front for move in moves} - orbit:
                orbit |= front
            leaders |= dict.fromkeys(orbit, first)
    image = [leaders[pair] for pair in range(len(pairs))]
    ties = [Rule((a,), (b,)) for x, y in enumerate(image) if x != y for a, b in ((x, y), (y, x))]
    return merged([*(rule.renamed(image) for rule in _axioms(pairs)), *ties])


def _axioms(pairs: ComparablePairs) -> Iterator[Rule]:
    """Restricting to the elements that b covers is enough, since restriction can be repeated."""
    number, labels = pairs.numbers, pairs.points.labels
    down_sets = [mask_of({x, *below}) for x, below in enumerate(pairs.below)]
    generator_of = {down_set: x for x, down_set in enumerate(down_sets)}
    for (a, b), pair in number.items():
        settings.check_time()
        for c in pairs.order.lower[b]:
            if (meet := generator_of.get(down_sets[a] & down_sets[c])) is None:
                both = f"{quoted(labels[a])} and {quoted(labels[c])}"
                raise InputError(f"transfer systems need a lattice; {both} have no meet")
            if meet != c:
                yield Rule((pair,), (number[meet, c],))
        yield from (Rule((number[x, a], pair), (number[x, b],)) for x in sorted(pairs.below[a]))
