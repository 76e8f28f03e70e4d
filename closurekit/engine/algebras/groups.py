"""Subgroups of a group that some endomorphisms keep: normal subgroups, and the ideals of a ring."""

from collections.abc import Iterable, Sequence

from closurekit.core.generation import compose
from closurekit.core.operation import Operation
from closurekit.core.sets import Member
from closurekit.engine.algebras.automorphisms import is_automorphism
from closurekit.engine.algebras.semigroup import Semigroup
from closurekit.engine.algebras.subalgebras import Subalgebras


class WithOperators(Subalgebras):
    """The subgroups that a few operators keep. These rest on a choice of generators, so the family is
    identified by its `noun` and by the operations that define it."""

    def __init__(
        self, noun: str, defining: Sequence[Operation], subgroups: Subalgebras, maps: Iterable[Sequence[int]]
    ) -> None:
        order = subgroups.width
        operators = dict.fromkeys(tuple(images) for images in maps if list(images) != list(range(order)))
        super().__init__(order, [*subgroups.operations, *(Operation.of("", order, 1, f) for f in operators)])
        self.noun, self.defining = noun, defining

    def describe(self) -> str:
        return f"the {self.noun}"

    def mathematics(self) -> object:
        return self.noun, Subalgebras(self.width, self.defining).cayley_tables()

    def has_symmetry(self, permutation: Member) -> bool | None:
        return is_automorphism(self.defining, permutation) or super().has_symmetry(permutation)


def all_subgroups(group: Semigroup, operations: Sequence[Operation]) -> Subalgebras:
    """Those that are closed under the operations, among which is the group's product."""
    return Subalgebras(group.order, [*operations, Operation.of("1", group.order, 0, group.idempotents)])


def normal_subgroups(group: Semigroup, operations: Sequence[Operation]) -> Subalgebras:
    times = group.times
    conjugations = (compose(times.row(group.inverses[g]), times.column(g)) for g in group.generators)
    return WithOperators("normal subgroups", operations, all_subgroups(group, operations), conjugations)


def ring_ideals(additive: Semigroup, product: Operation, side: str) -> Subalgebras:
    """By the distributive laws it is enough to multiply by generators of the additive group."""
    left = () if side == "right" else map(product.row, additive.generators)
    right = () if side == "left" else map(product.column, additive.generators)
    noun = f"{'two-sided' if side == 'both' else side} ideals of a ring"
    subgroups = all_subgroups(additive, [additive.times])
    return WithOperators(noun, [additive.times, product], subgroups, [*left, *right])
