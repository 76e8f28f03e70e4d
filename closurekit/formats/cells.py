"""A column that holds each of its values once, so that a million rows cost no million steps in Python."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from closurekit.core.sets import Sets
from closurekit.engine.contexts.incidence import Incidence
from closurekit.formats.labels import from_cell

_FOR_NUMPY = 100_000  # rows, from which on it repays its import


class Cells(NamedTuple):
    distinct: Sequence[Any]  # in the order in which they first occur
    codes: "array[int]"  # for each row, the place of its cell among those
    are_apart: bool = False  # whether they are known to be numbers, of which no two are equal

    @classmethod
    def of(cls, cells: Iterable[Any]) -> "Cells":
        places: dict[Any, int] = {}
        codes = array("I", [places.setdefault(cell, len(places)) for cell in cells])
        return cls(list(places), codes)

    @classmethod
    def of_series(cls, series: Any, spelled: Callable[[Any], list[str]] | None = None) -> "Cells":
        """With its own values and None for a missing one, or with what `spelled` makes of a Series of
        those."""
        import pandas as pd

        if spelled and series.dtype == object:  # its values may be of any type, and pandas takes True for 1
            return cls.of(spelled(series))
        codes, found = pd.factorize(series, use_na_sentinel=False)
        values = pd.Series(found.array, dtype=series.dtype if series.dtype.kind in "fO" else None)
        if spelled:
            return cls([], as_array(codes)).renamed(spelled(values))
        distinct = values.tolist()
        for place in values.index[values.isna()]:
            distinct[place] = None
        return cls(distinct, as_array(codes))

    @classmethod
    def together(cls, columns: Sequence["Cells"]) -> "Cells":
        """The cells of several columns are tuples."""
        return columns[0] if len(columns) == 1 else cls.of(zip(*map(cls.each, columns), strict=True))

    def renamed(self, names: list[Any]) -> "Cells":
        """With a new name for each distinct cell. Those that get the same become one."""
        if names == self.distinct or len(set(names)) == len(names):
            return self._replace(distinct=names)
        merged = Cells.of(names)
        return Cells(merged.distinct, picked(merged.codes, self.codes))

    def as_labels(self) -> "Cells":
        """Of cells of text, what `from_cell` makes of them. None stays."""
        text = "".join(filter(None, cells := list(self.distinct)))
        is_plain = text.isascii() and "'" not in text
        return self.renamed(cells if is_plain else [cell and from_cell(cell) for cell in cells])

    def without_blank(self) -> "Cells":
        """With None in its place."""
        if "" not in self.distinct:
            return self
        return self._replace(distinct=[None if cell == "" else cell for cell in self.distinct])

    def each(self) -> list[Any]:
        """Row by row."""
        return list(map(self.distinct.__getitem__, self.codes))

    def at(self, rows: Iterable[int]) -> list[Any]:
        return [self.distinct[self.codes[row]] for row in rows]

    def rows(self) -> Sets:
        """Those that hold each distinct cell."""
        if len(self.codes) >= _FOR_NUMPY and len(self.distinct) <= 1 << 16:
            import numpy as np

            codes = np.asarray(self.codes).astype(np.uint16)  # which NumPy sorts by their digits
            return Sets(
                as_array(np.bincount(codes)).tobytes(), as_array(codes.argsort(kind="stable")).tobytes()
            )
        ones = array("I", [1]) * len(self.codes)
        return transposed(Sets(ones.tobytes(), self.codes.tobytes()), len(self.distinct))

    def holders(self) -> dict[Any, Sequence[int]]:
        return dict(zip(self.distinct, self.rows().as_stored(), strict=True))


def transposed(sets: Sets, width: int) -> Sets:
    return Incidence(width, sets).transposed.objects


def picked(numbers: "array[int]", places: "array[int]") -> "array[int]":
    """The numbers at these places."""
    if len(places) < _FOR_NUMPY:
        return array("I", map(numbers.__getitem__, places))
    import numpy as np

    return as_array(np.asarray(numbers)[np.asarray(places)])


def as_array(numbers: Any) -> "array[int]":
    """From one of NumPy."""
    return array("I", numbers.astype("uint32", copy=False).tobytes())
