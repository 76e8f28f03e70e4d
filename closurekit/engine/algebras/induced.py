"""The operations that a subalgebra or a quotient inherits."""

from array import array
from collections.abc import Sequence

from closurekit.core.operation import Operation
from closurekit.core.sets import Member
from closurekit.engine.runtime import settings


def restricted(operation: Operation, elements: Member) -> Operation:
    """On a subset, whose elements are numbered by their places. A value outside it is undefined."""
    places = [len(elements)] * (operation.order + 1)
    for place, x in enumerate(elements):
        places[x] = place
    return _induced(operation, elements, places)


def on_blocks(operation: Operation, blocks: Sequence[Member]) -> Operation:
    """A total operation on the classes of one of its congruences."""
    block_of = [0] * operation.order
    for number, block in enumerate(blocks):
        for x in block:
            block_of[x] = number
    return _induced(operation, [block[0] for block in blocks], block_of)


def _induced(operation: Operation, arguments: Sequence[int], image: Sequence[int]) -> Operation:
    """The image of each value on these arguments."""
    order = operation.order
    if not operation.arity:
        return Operation.of(operation.name, len(arguments), 0, [image[operation()]])
    row_starts, values = [0], array("I")
    for _ in range(operation.arity - 1):
        row_starts = [(start + x) * order for start in row_starts for x in arguments]
    for start in settings.in_time(row_starts):
        row = operation.values[start : start + order]
        values.fromlist([image[row[x]] for x in arguments])
    return Operation(operation.name, len(arguments), operation.arity, values)
