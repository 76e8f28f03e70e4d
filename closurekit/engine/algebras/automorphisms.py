"""The automorphism group of operation tables, as generators."""

from collections.abc import Sequence

from closurekit.core.generation import compose
from closurekit.core.operation import Operation
from closurekit.core.sets import Member
from closurekit.engine.algebras.semigroup import semigroup_of


def is_automorphism(operations: Sequence[Operation], permutation: Member) -> bool:
    return all(_respects(permutation, operation) for operation in operations)


def _respects(permutation: Member, operation: Operation) -> bool:
    """Of an associative product, the rows of the generators are enough."""
    if operation.generators is not None:
        rows = ((operation.row(g), operation.row(permutation[g])) for g in operation.generators)
        return all(compose(row, permutation) == compose(permutation, moved) for row, moved in rows)
    import numpy as np

    image, cells = np.array([*permutation, len(permutation)]), operation.cells()  # "undefined" stays so
    return np.array_equal(image[cells], cells[np.ix_(*[image[:-1]] * cells.ndim)])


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
