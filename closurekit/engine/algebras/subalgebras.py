"""Subalgebras, from operation tables."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import TYPE_CHECKING

from closurekit.core.errors import plural
from closurekit.core.lazy import lazy
from closurekit.core.operation import Operation
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.algebras.automorphisms import is_automorphism
from closurekit.engine.algebras.semigroup import Semigroup, semigroup_of
from closurekit.engine.formulas import bit_sets
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.problem import Problem
from closurekit.engine.runtime import native, settings

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Closer

TOO_MANY_RULES = "the rules would be far more than the members"


class AlgebraProblem(RuleProblem):
    """Subsets of an algebra that are defined by its operations, so that its automorphisms keep the family."""

    def __init__(self, order: int, operations: Sequence[Operation]) -> None:
        self.width, self.operations = order, operations
        self.unary = [operation for operation in operations if operation.arity == 1]
        self.constants = tuple(
            value for operation in operations if not operation.arity for _, value in operation.entries()
        )

    @lazy
    def semigroup(self) -> Semigroup | None:
        """If one operation is an associative product, and all others are unary or constant."""
        products = [operation for operation in self.operations if operation.arity > 1]
        return semigroup_of(products[0]) if len(products) == 1 else None

    def cayley_tables(self) -> object:
        """The operations, for `mathematics`."""
        return sorted({(operation.arity, operation.values.tobytes()) for operation in self.operations})

    def has_symmetry(self, permutation: Member) -> bool | None:
        return is_automorphism(self.operations, permutation) or super().has_symmetry(permutation)

    def renamed(self, image: Member) -> Problem | None:
        return None if self.obstacle_to_rules() else Formula(self.width, self.rules()).renamed(image)


class Subalgebras(AlgebraProblem):
    def describe(self) -> str:
        return f"the subsets that are closed under {plural(len(self.operations), 'operation')}"

    def mathematics(self) -> object:
        return "subalgebras", self.cayley_tables()

    def make_rules(self) -> Iterable[Rule]:
        """A subset is closed when it holds the value of each operation on its own elements."""
        conclusions: dict[Member, set[int]] = {}
        for operation in self.operations:
            for arguments, value in operation.entries():
                if not any(arguments[1:]):
                    settings.check_time()
                if value not in arguments:
                    conclusions.setdefault(tuple(sorted(set(arguments))), set()).add(value)
        return [Rule(premise, tuple(sorted(values))) for premise, values in conclusions.items()]

    @lazy
    def group(self) -> Semigroup | None:
        """If the members other than the empty set are the subgroups that hold the constants."""
        if (group := self.semigroup) is None or not group.is_group:
            return None
        (identity,) = group.idempotents
        are_inverses = (group.times(x, y) == identity for op in self.unary for (x,), y in op.entries())
        return group if all(are_inverses) else None

    @property
    def closer(self) -> "Closer | None":
        """The kernel's closure operator, if it has one for these tables."""
        return self._closer if native.in_use() else None

    @property
    def has_few_members(self) -> bool:
        return self.closer is not None and self._has_short_chains

    def has_few_small_members(self) -> bool:
        """Not so where most products are one of their factors, and nearly every small set is closed."""
        cayley_table = next((operation for operation in self.operations if operation.arity == 2), None)
        if cayley_table is None:
            return False
        pairs = list(product(range(0, self.width, 1 + self.width // tuning.PROBED_FACTORS), repeat=2))
        return 2 * sum(cayley_table(a, b) in (a, b, self.width) for a, b in pairs) < len(pairs)

    def obstacle_to_rules(self) -> str | None:
        return TOO_MANY_RULES if self.width > tuning.SMALL_ALGEBRA and self.has_few_members else None

    def closure(self, member: Member) -> Member | None:
        if self.closer is not None:
            return tuple(sorted(self.closer.close([*member, *self.constants])))
        if self.semigroup and not self.unary:
            return tuple(sorted(self.semigroup.closure([*member, *self.constants])))
        return super().closure(member)

    def generating_sets(self, given: Member, members: bytes) -> bytes | None:
        if self.closer is None:
            return None
        return native.finish(self.closer.generating_sets([*given, *self.constants], members))

    def contains(self, member: Member) -> bool:
        if self.semigroup and self.closer is not None:
            return self.closure(member) == member
        inside = {*member, self.width}
        return all(
            op(*arguments) in inside
            for op in self.operations
            for arguments in product(member, repeat=op.arity)
        )

    def fixed_by(self, permutation: Member) -> Problem | None:
        if not self.has_few_members:
            return None
        return Subalgebras(self.width, [*self.operations, Operation.of("", self.width, 1, permutation)])

    def truth_table(self) -> int | None:
        """A set is not closed if it holds the arguments of an operation and lacks the value."""
        if sum([len(operation.values) for operation in self.operations]) > tuning.MOST_TRUTH_TABLE_STEPS:
            return None
        lacking = (*bit_sets.lacking(self.width), 0)  # no set lacks an undefined value
        not_closed = 0
        for operation in self.operations:
            holding = bit_sets.holding_tuples(self.width, operation.arity)
            for sets, value in zip(holding, operation.values, strict=True):
                not_closed |= sets & lacking[value]
        return bit_sets.every_set(self.width) ^ not_closed

    @lazy
    def _closer(self) -> "Closer | None":
        if any(operation.arity > 2 for operation in self.operations) or not self.width:
            return None
        unary = b"".join(operation.values.tobytes() for operation in self.unary)
        if self.semigroup:
            return native.kernel.Subsemigroups(native.product(self.semigroup.times), unary)
        binary = b"".join(op.values.tobytes() for op in self.operations if op.arity == 2)
        return native.kernel.Subalgebras(self.width, unary, binary)

    @lazy
    def _has_short_chains(self) -> bool:
        """In a group each step up at least doubles the size; long chains of small steps mean many members."""
        if self.semigroup and self.semigroup.is_group:
            return True
        enough = self.width.bit_length() + tuning.CHAIN_SLACK
        return self._closer is not None and native.finish(self._closer.slow_chain_length(enough)) < enough
