"""A stand-in for the kernel's builder of diagrams, whose nodes are only the counts of their sets."""

from collections.abc import Sequence
from itertools import zip_longest

from closurekit.core.card import Polynomial
from closurekit.engine.diagram.pieces import NONE


class SizeCounts:
    """Sets of more than `most` elements are dropped. Without `by_size`, all sets count as empty."""

    def __init__(self, by_size: bool, most: int) -> None:
        self._step, self._most = int(by_size), most
        # For each node, its least size and the counts from there on. In a graded poset, that is a single one.
        self._nodes: list[tuple[int, Polynomial]] = [(0, []), (0, [1])]

    def counts(self, node: int) -> Polynomial:
        least, counts = self._nodes[node]
        return [0] * least + counts

    def with_all(self, elements: Sequence[int], family: int, /) -> int:
        least, counts = self._nodes[family]
        least += self._step * len(elements)
        kept = max(0, self._most + 1 - least)
        return self._added(least, counts if len(counts) <= kept else counts[:kept])

    def sum(self, terms: Sequence[int], /) -> int:
        summands = [self._nodes[term] for term in terms if term != NONE]
        lowest = min((least for least, _ in summands), default=0)
        aligned = [
            [0] * (least - lowest) + counts if least > lowest else counts for least, counts in summands
        ]
        total = list(map(sum, zip_longest(*aligned, fillvalue=0)))
        return self._added(lowest, total)

    def _added(self, least: int, counts: Polynomial) -> int:
        if not counts:
            return NONE
        self._nodes.append((least, counts))
        return len(self._nodes) - 1
