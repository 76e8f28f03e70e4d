"""Which members the kernel's searches for rows are to look for."""

from collections.abc import Sequence

from closurekit.core.query import Query
from closurekit.engine.routes.route import Bound
from closurekit.engine.runtime import native


def kernel_goal(query: Query, bound: Bound | None) -> tuple[int, int, Sequence[int], int | None] | None:
    """What to ask of the kernel, or None if it cannot serve: it adds weights in 64 bits."""
    weights, threshold = bound or ((), None)
    if not native.in_use() or not native.can_add(weights):
        return None
    reach = sum(map(abs, weights)) + 1
    return query.least, query.most, weights, None if threshold is None else max(-reach, min(threshold, reach))


def with_engine(reason: str, weights: Sequence[int]) -> str:
    """The reason of a route that runs in Python where the kernel cannot serve."""
    if native.in_use() and not native.can_add(weights):
        return f"{reason}; it runs in Python, since the weights do not fit into 64 bits"
    return reason
