"""The ideals of a product, and the groups inside a semigroup."""

from collections.abc import Iterable, Iterator, Sequence

from closurekit.core.lazy import lazy
from closurekit.core.operation import Operation
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.algebras.automorphisms import is_automorphism
from closurekit.engine.algebras.semigroup import idempotents, semigroup_of
from closurekit.engine.algebras.subalgebras import TOO_MANY_RULES, AlgebraProblem, Subalgebras
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.problem import Reduction


class Ideals(AlgebraProblem):
    """Sets that multiplication on the "left", the "right" or "both" sides keeps, as the other operations
    do."""

    def __init__(self, product: Operation, side: str, operations: Sequence[Operation]) -> None:
        super().__init__(product.order, operations)
        others = [operation for operation in operations if operation is not product]
        self.product, self.side, self._others = product, side, Subalgebras(product.order, others)

    def describe(self) -> str:
        return f"the {'two-sided' if self.side == 'both' else self.side} ideals of a product"

    def mathematics(self) -> object:
        return "ideals", self.side, self.cayley_tables()

    def make_rules(self) -> Iterator[Rule]:
        for x in range(self.width):
            left = () if self.side == "right" else self.product.column(x)
            right = () if self.side == "left" else self.product.row(x)
            yield Rule((x,), tuple(sorted({*left, *right} - {x, self.width})))
        yield from self._others.rules()

    def reduction(self, query: Query) -> Reduction:
        reason = "products with the generators are enough" if semigroup_of(self.product) else ""
        return Reduction(self._sparse, query, reason)

    def has_symmetry(self, permutation: Member) -> bool | None:
        return is_automorphism(self.operations, permutation) or self._sparse.has_symmetry(permutation)

    @lazy
    def _sparse(self) -> Formula:
        if (semigroup := semigroup_of(self.product)) is None:
            return Formula(self.width, self.rules())
        multiples = enumerate(zip(*semigroup.translations(self.side), strict=True))
        rules = [Rule((x,), tuple(sorted({*products} - {x}))) for x, products in multiples]
        return Formula(self.width, [*(rule for rule in rules if rule.conclusion), *self._others.rules()])


class Subgroups(AlgebraProblem):
    """The subalgebras that are groups under the product of a semigroup, whatever their identity."""

    def __init__(self, product: Operation, operations: Sequence[Operation]) -> None:
        super().__init__(product.order, operations)
        self.product, self._subalgebras = product, Subalgebras(product.order, operations)
        self._idempotents = idempotents(product)

    def describe(self) -> str:
        return "the groups inside a semigroup"

    def mathematics(self) -> object:
        return "subgroups", self.cayley_tables()

    def make_rules(self) -> Iterator[Rule]:
        """A subsemigroup is a group when it has one idempotent, which is an identity for all its elements."""
        yield from self._subalgebras.rules()
        yield Rule.clause((), self._idempotents)
        for x in range(self.width):
            yield from (Rule.clause((x, e)) for e in self._idempotents if not self._is_identity(e, [x]))

    def obstacle_to_rules(self) -> str | None:
        return TOO_MANY_RULES if self.width > tuning.SMALL_ALGEBRA and self.semigroup else None

    def can_close(self, member: Member) -> bool:
        """Groups that share an element share their identity."""
        return bool(member or self.constants) or len(self._idempotents) == 1

    def contains(self, member: Member) -> bool:
        own = [x for x in member if self.product(x, x) == x]
        return len(own) == 1 and self._is_identity(own[0], member) and self._subalgebras.contains(member)

    def closure(self, member: Member) -> Member | None:
        closed = self._subalgebras.closure((*member, *self.constants) or tuple(self._idempotents))
        return closed if closed is not None and self.contains(closed) else None

    def splitting_order(self) -> Sequence[int]:
        return ()

    def _is_identity(self, e: int, elements: Iterable[int]) -> bool:
        return all(self.product(e, x) == x == self.product(x, e) for x in elements)
