"""What `info` tells of an operation, and the checks that a product has the laws it is said to have."""

from collections.abc import Callable, Sequence
from typing import Any

from closurekit.core.errors import InputError, quoted
from closurekit.core.operation import Operation
from closurekit.engine.algebras.associativity import associativity_witness
from closurekit.engine.algebras.semigroup import Semigroup, idempotents, identity
from closurekit.engine.runtime import settings


def zero(table: Operation) -> int | None:
    return next((x for x in idempotents(table) if {*table.row(x)} == {x} == {*table.column(x)}), None)


def describe(operation: Operation, names: Sequence[str]) -> dict[str, Any]:
    facts: dict[str, Any] = {"name": operation.name, "arity": operation.arity, "partial": operation.partial}
    if operation.arity == 0:
        return facts | {"value": None if operation.partial else names[operation()]}
    if operation.arity != 2:
        return facts
    witness = associativity_witness(operation)
    facts |= {"associative": witness is None} | ({"witness": [names[x] for x in witness]} if witness else {})
    facts["commutative"] = all(
        operation.row(x) == operation.column(x) for x in operation.generators or range(operation.order)
    )
    facts |= {
        key: None if x is None else names[x]
        for key, x in (("identity", identity(operation)), ("zero", zero(operation)))
    }
    return facts | {"idempotents": [names[x] for x in idempotents(operation)]}


def spot_check(elements: Sequence[Any], table: Operation, product: Callable[[Any, Any], Any]) -> None:
    """The table was derived by associativity, so it is held against the product: in full up to 300
    elements."""
    for place in range(0, len(table.values), 1 + len(table.values) // 90_001):
        a, b = (elements[x] for x in divmod(place, table.order))
        if product(a, b) != elements[table.values[place]]:
            raise InputError(
                f"the product is not associative, as {quoted(a)} times {quoted(b)} shows; "
                f"give all the elements"
            )


def distributes(product: Operation, additive: Semigroup) -> bool:
    """Whether (x + y)a = xa + ya and a(x + y) = ax + ay. It is enough that y runs over the generators of the
    additive group and, in the second law, that a does too."""
    if product.partial:
        return False
    plus, times, generators = additive.times.cells(), product.cells(), list(additive.generators)
    for y in generators:
        settings.check_time()
        if (times[plus[y]] != plus[times[y], times]).any():
            return False
        rows = times[generators]
        if (rows[:, plus[y]] != plus[rows[:, [y]], rows]).any():
            return False
    return True
