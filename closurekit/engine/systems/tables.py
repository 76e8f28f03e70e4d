"""The functional dependencies of a table. Its closed sets of columns are the intersections of its agree sets:
those on which two rows agree. As in HyFD (Papenbrock and Naumann, 2016), pairs of similar rows suggest the
dependencies, and partitions of the rows check them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.runtime import native, settings
from closurekit.engine.systems.exploring import explored

Numbers = NDArray[np.intp]


class _Partition(NamedTuple):
    """The rows that agree with another one on some columns, block by block."""

    rows: Numbers
    blocks: Numbers


class CodedTable:
    """In each column the values are numbered from 0, and a missing one is -1."""

    def __init__(self, codes: Sequence[ArrayLike], missing_are_equal: bool) -> None:
        self._columns = [np.array(column, np.intp) for column in codes]
        self.width, self.height = len(codes), max(map(len, self._columns), default=0)
        for column in self._columns:
            gaps = np.flatnonzero(column < 0)
            column[gaps] = column.max(initial=0) + 1 + (0 if missing_are_equal else np.arange(len(gaps)))
        self._values = [int(column.max(initial=0)) + 1 for column in self._columns]

    def repeated_rows(self) -> int:
        (partition,) = self._partitions([self._finest_first(range(self.width))])
        return len(self._neighbours(partition)[0])

    def context(self) -> Incidence:
        if self.height**2 <= 2 * tuning.FEW_PAIRS_OF_ROWS:
            return Incidence(self.width, Sets.of(self._agree_sets(*np.triu_indices(self.height, 1))))
        return explored(self.width, dict.fromkeys(self._of_similar_rows()), self._counterexamples)

    def rows_to_go(self, premises: list[Member], conclusions: list[Member], most: int) -> Iterable[int]:
        """For each conclusion of each premise, so that it holds. Beyond the `most`, it need not be exact."""
        if native.in_use():
            columns = [column.astype(np.uint32).tobytes() for column in self._columns]
            sides = Sets.of(premises).packed(), Sets.of(conclusions).packed()
            return native.finish(native.kernel.dependency_errors(columns, *sides, most))
        pairs = zip(self._partitions(premises), conclusions, strict=True)
        return (self._rows_to_go(partition, element) for partition, own in pairs for element in own)

    def _rows_to_go(self, partition: _Partition, element: int) -> int:
        """In each block, all but those with its commonest value."""
        staying = np.zeros(1 + partition.blocks.max(initial=0), np.intp)
        np.maximum.at(staying, partition.blocks, _times(self._keys(partition, element)))
        return len(partition.rows) - int(staying.sum())

    def clashing_rows(self, premise: Member, conclusion: Member) -> Numbers:
        """Those that agree with another on the premise, and differ from it on the conclusion. The rows of a
        block stay together, and those with its rarest values come first."""
        (partition,) = self._partitions([premise])
        parts = partition.blocks
        for element in conclusion:
            parts = np.unique(self._keys(partition._replace(blocks=parts), element), return_inverse=True)[1]
        first_rows = np.full(1 + partition.blocks.max(initial=0), self.height)
        np.minimum.at(first_rows, partition.blocks, partition.rows)
        order = np.lexsort([partition.rows, parts, _times(parts), first_rows[partition.blocks]])
        return partition.rows[order[(_times(parts) < _times(partition.blocks))[order]]]

    def _keys(self, partition: _Partition, element: int) -> Numbers:
        """For each of its rows, a number for the block and the value together."""
        return partition.blocks * self._values[element] + self._columns[element][partition.rows]

    def _of_similar_rows(self) -> Iterator[Member]:
        """Each stable sort by one more column brings other similar rows together."""
        order = np.arange(self.height)
        for column, values in zip(self._columns, self._values, strict=True):
            order = order[np.argsort(column[order].astype(np.min_scalar_type(values)), kind="stable")]
            yield from self._agree_sets(order[:-1], order[1:])

    def _counterexamples(self, doubts: list[Rule]) -> list[Member]:
        ordered = sorted((self._finest_first(rule.premise), rule.conclusion) for rule in doubts)
        pairs = [np.empty((2, 0), np.intp)]
        for (_, conclusion), partition in zip(
            ordered, self._partitions([x for x, _ in ordered]), strict=True
        ):
            neighbours = self._neighbours(partition)
            for element in conclusion if len(partition.rows) else ():
                first, second = self._columns[element][neighbours]
                pairs.append(neighbours[:, np.flatnonzero(first != second)[: tuning.VIOLATIONS_KEPT]])
        return self._agree_sets(*np.concatenate(pairs, axis=1))

    def _finest_first(self, elements: Iterable[int]) -> Member:
        """Columns with many values leave the fewest rows."""
        return tuple(sorted(elements, key=lambda x: (-self._values[x], x)))

    def _partitions(self, premises: list[Member]) -> Iterator[_Partition]:
        """A premise uses the work of the one before it, as far as they begin alike."""
        path = [_Partition(np.arange(self.height), np.zeros(self.height, np.intp))]
        last: Member = ()
        for premise in premises:
            settings.check_time()
            while premise[: len(path) - 1] != last[: len(path) - 1]:
                path.pop()
            for element in premise[len(path) - 1 :]:
                path.append(self._refined(path[-1], element))
            last = premise
            yield path[-1]

    def _refined(self, partition: _Partition, element: int) -> _Partition:
        if not len(partition.rows):
            return partition
        keys = self._keys(partition, element)
        keys = keys[order := np.argsort(keys)]
        starts = np.concatenate([[True], keys[1:] != keys[:-1], [True]])
        shared = ~(starts[:-1] & starts[1:])
        return _Partition(partition.rows[order[shared]], np.cumsum(starts[:-1][shared]))

    @staticmethod
    def _neighbours(partition: _Partition) -> Numbers:
        """Each row with the next one of its block, as two lists."""
        places = np.flatnonzero(partition.blocks[1:] == partition.blocks[:-1])
        return np.array([partition.rows[places], partition.rows[places + 1]])

    def _agree_sets(self, first: Numbers, second: Numbers) -> list[Member]:
        """The distinct ones."""
        words = np.zeros((1 + self.width // 64, len(first)), np.uint64)
        for element, column in enumerate(settings.in_time(self._columns)):
            words[element // 64] |= (column[first] == column[second]).astype(np.uint64) << np.uint64(
                element % 64
            )
        distinct = np.unique(words)[:, None] if len(words) == 1 else np.unique(words.T, axis=0)
        octets = np.ascontiguousarray(distinct, "<u8").view(np.uint8)
        rows, elements = np.nonzero(np.unpackbits(octets, axis=1, bitorder="little"))
        ends, listed = np.searchsorted(rows, np.arange(len(distinct) + 1)).tolist(), elements.tolist()
        return [tuple(listed[start:end]) for start, end in pairwise(ends)]


def _times(keys: Numbers) -> Numbers:
    """For each, how often it occurs."""
    _, places, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return counts[places]
