"""The automorphism group of operation tables, as generators."""

from collections.abc import Sequence

from closurekit.core.generation import compose
from closurekit.core.operation import Operation
from closurekit.core.sets import Member, inverse
from closurekit.engine.algebras.semigroup import identity, semigroup_of


def is_automorphism(operations: Sequence[Operation], permutation: Member) -> bool:
    return is_isomorphism(operations, operations, permutation)


def is_isomorphism(operations: Sequence[Operation], others: Sequence[Operation], permutation: Member) -> bool:
    """Whether it turns each of the operations into the one at the same place among the others."""
    return all(_turns(permutation, *pair) for pair in zip(operations, others, strict=True))


def _turns(permutation: Member, operation: Operation, other: Operation) -> bool:
    """Of associative products, the rows of the generators are enough."""
    if operation.generators is not None and other.generators is not None:
        rows = ((operation.row(g), other.row(permutation[g])) for g in operation.generators)
        return all(compose(row, permutation) == compose(permutation, moved) for row, moved in rows)
    import numpy as np

    image = np.array([*permutation, len(permutation)])  # "undefined" stays so
    return np.array_equal(image[operation.cells()], other.cells()[np.ix_(*[image[:-1]] * other.arity)])


def conjugations(operations: Sequence[Operation]) -> list[Member] | None:
    """By generators of the group of units, in each product that makes a monoid. None if no product does.

    In a finite monoid the factors of a unit are units, so the units among its generators generate the others.
    """
    monoids = [(own, identity(own.times)) for own in filter(None, map(semigroup_of, operations))]
    if all(one is None for _, one in monoids):
        return None
    # Conjugation by g takes gx to xg.
    return [
        compose(inverse(monoid.times.row(g)), monoid.times.column(g))
        for monoid, one in monoids
        for g in monoid.generators
        if one in monoid.times.row(g) and not monoid.is_commutative
    ]


def automorphism_generators(order: int, operations: Sequence[Operation]) -> list[Member]:
    """Trying images for the generators of a semigroup is mostly far quicker than building a graph. Where it
    is not, it gives up, and bliss takes over."""
    from closurekit.engine.algebras import generator_images

    semigroups = list(filter(None, map(semigroup_of, operations)))
    if semigroups:
        semigroup = min(semigroups, key=lambda own: len(own.generators))
        others = [operation for operation in operations if operation is not semigroup.times]
        found = generator_images.automorphisms(semigroup, lambda image: is_automorphism(others, image))
        if found is not None:
            return found
    from closurekit.engine.algebras import operation_graph

    return operation_graph.automorphisms(order, operations)
