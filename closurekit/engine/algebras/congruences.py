"""Congruences, from operation tables."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations
from typing import TYPE_CHECKING

from closurekit.core.errors import plural
from closurekit.core.lazy import lazy
from closurekit.core.operation import Operation
from closurekit.core.pairs import Pair, Partition, count_pairs, pair_at
from closurekit.core.rules import Rule, merged
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.algebras.semigroup import Semigroup, semigroup_of
from closurekit.engine.algebras.subalgebras import TOO_MANY_RULES
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.problem import Problem
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.turns import GaveUpError, NoRoomError

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import CongruenceLattice


class Congruences(RuleProblem):
    """Equivalence relations that total operations respect, as sets of pairs a < b in lexicographic order.

    With `side` "left" or "right", a product need only respect them with the fixed factor on that side.
    """

    def __init__(self, order: int, operations: Sequence[Operation], side: str = "both") -> None:
        self.order, self.width, self.operations, self.side = order, count_pairs(order), operations, side

    def describe(self) -> str:
        kind = "congruences" if self.side == "both" else f"{self.side} congruences"
        return f"the {kind} of {plural(len(self.operations), 'operation')}, as sets of pairs"

    def mathematics(self) -> object:
        return "congruences", sorted(images.tobytes() for images in self.maps)

    @lazy
    def maps(self) -> list["array[int]"]:
        """All the translations."""
        return _distinct(images for operation in self.operations for images in self._translations(operation))

    @lazy
    def generating_maps(self) -> list["array[int]"]:
        """Translations of which all others are composed."""
        maps: list[array[int]] = []
        for operation in self.operations:
            semigroup = semigroup_of(operation)
            maps += semigroup.translations(self.side) if semigroup else self._translations(operation)
        return _distinct(maps)

    def make_rules(self) -> Iterable[Rule]:
        if self.width * (self.order + len(self.maps)) > tuning.MOST_RULES:
            raise GaveUpError(
                f"the congruences of this algebra need more than {tuning.MOST_RULES:,} implications"
            )
        pair: dict[Pair, int] = {}
        for number, (a, b) in enumerate(combinations(range(self.order), 2)):
            pair[a, b] = pair[b, a] = number
        rules = [
            Rule((pair[a, b],), tuple({pair[f[a], f[b]] for f in self.maps if f[a] != f[b]}))
            for a, b in combinations(range(self.order), 2)
        ]
        for a, b, c in combinations(range(self.order), 3):
            x, y, z = pair[a, b], pair[a, c], pair[b, c]
            rules += [Rule((x, y), (z,)), Rule((x, z), (y,)), Rule((y, z), (x,))]
        return merged(rules)

    def obstacle_to_rules(self) -> str | None:
        return TOO_MANY_RULES if native.in_use() and self.order > tuning.LARGEST_RULED_ORDER else None

    def renamed(self, image: Member) -> Problem | None:
        return None if self.obstacle_to_rules() else Formula(self.width, self.rules()).renamed(image)

    def pairs(self, member: Iterable[int]) -> list[Pair]:
        return [pair_at(place, self.order) for place in member]

    def generated_by(self, pairs: Iterable[Pair]) -> Partition:
        """The least congruence that holds them. Only a pair that merges two blocks is translated."""
        partition = Partition(self.order)
        merging = [(a, b) for a, b in pairs if partition.unite(a, b)]
        for a, b in merging:
            settings.check_time()
            merging += [(f[a], f[b]) for f in self.generating_maps if partition.unite(f[a], f[b])]
        return partition

    def closure(self, member: Member) -> Member | None:
        return self.generated_by(self.pairs(member)).member()

    def contains(self, member: Member) -> bool:
        blocks = self.generated_by(self.pairs(member)).blocks()
        return sum(count_pairs(len(block)) for block in blocks) == len(member)

    @lazy
    def lattice(self) -> "CongruenceLattice":
        """The kernel's. It is kept here, since each filter has a route of its own."""
        maps, seeds = b"".join(images.tobytes() for images in self.generating_maps), self._seeds()
        points = None if seeds is None else list(chain.from_iterable(seeds))
        job = native.kernel.congruence_lattice(self.order, maps, points, settings.memory_share())
        if (lattice := native.finish(job)) is None:
            raise NoRoomError("the principal congruences do not fit into `memory`; give more")
        return lattice

    def _seeds(self) -> Iterable[Pair] | None:
        """Pairs whose congruences generate all others, if fewer than all pairs are known to do."""
        for semigroup in filter(None, map(semigroup_of, self.operations)):
            if semigroup.is_group:
                (identity,) = semigroup.idempotents
                return ((identity, x) for x in range(semigroup.order) if x != identity)
            if len(semigroup.idempotents) == semigroup.order and semigroup.is_commutative:
                return _covers(semigroup)
        return None

    def _translations(self, operation: Operation) -> Iterable["array[int]"]:
        positions: Iterable[int] = range(operation.arity)
        if operation.arity == 2 and self.side != "both":
            positions = [0] if self.side == "right" else [1]
        return (images for position in positions for images in operation.translations(position))


def _distinct(maps: Iterable["array[int]"]) -> list["array[int]"]:
    return list({images.tobytes(): images for images in maps}.values())


def _covers(semilattice: Semigroup) -> Iterator[Pair]:
    """The blocks of a congruence are convex subsemilattices, so the covers within them generate it. Each
    cover of x is its product with a generator."""
    for x, multiples in enumerate(zip(*semilattice.translations("left"), strict=True)):
        settings.check_time()
        nearest: list[int] = []
        for y in sorted({*multiples} - {x}, key=semilattice.r_class.__getitem__, reverse=True):
            if all(semilattice.times(y, cover) != y for cover in nearest):
                nearest.append(y)
                yield x, y
