"""Parquet files. pandas keeps the index of a DataFrame in columns that its metadata names."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from closurekit.core import limits
from closurekit.core.errors import InputError, is_lack_of_memory, quoted, require
from closurekit.formats.containers.arrow import arrow_source
from closurekit.formats.containers.workbook import text_of


class Parquet:
    """Its columns are numbered, with the `levels` of the index first. An unnamed level has a blank title."""

    def __init__(self, data: bytes) -> None:
        self._arrow = require("pyarrow", "files")
        with self.reading():
            self.file = require("pyarrow.parquet", "files").ParquetFile(arrow_source(data))
            self.height, self._schema = self.file.metadata.num_rows, self.file.schema_arrow
            index = (self._schema.pandas_metadata or {}).get("index_columns", ())
        stored = [name for name in index if name in self._schema.names]
        self.names: list[str] = [name for name in self._schema.names if name not in stored]
        # Of a RangeIndex only the ends are stored. That from 0 on is what a frame has if it has no index.
        ranges = [
            x for x in index if isinstance(x, dict) and (x["name"] or (x["start"], x["step"]) != (0, 1))
        ]
        self._fields = [*stored, *(range(x["start"], x["stop"], x["step"]) for x in ranges), *self.names]
        levels = ["" if x.startswith("__index_level_") else x for x in stored] + [
            x["name"] or "" for x in ranges
        ]
        self.levels, self.titles = len(levels), [*map(str, levels), *self.names]

    @contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (OSError, ValueError, NotImplementedError, self._arrow.ArrowException) as error:
            if is_lack_of_memory(error):
                raise MemoryError from None
            raise InputError(f"expected a Parquet file; found another or a damaged one ({error})") from None

    def is_nested(self, name: str) -> bool:
        return bool(self._arrow.types.is_nested(self._schema.field(name).type))

    def columns(self, places: Sequence[int], height: int | None = None) -> list[Any]:
        """As Series of pandas, with their types. Only these are read, and perhaps only their first rows."""
        import pandas as pd

        fields = [self._fields[place] for place in places]
        names = [field for field in fields if isinstance(field, str)]
        limits.check((height or self.height) * len(names), limits.TABLE_CELLS, "table cells")
        with self.reading():
            if height is None and (nested := next(filter(self.is_nested, names), None)):
                raise InputError(
                    f"expected single values; found lists or records in the column {quoted(nested)}"
                )
            table = next(self.file.iter_batches(height, columns=names), None) if height else None
            table = self.file.read(names) if table is None else table
            return [  # as floats, long numbers would be rounded
                table[x].to_pandas(integer_object_nulls=True) if x in names else pd.Series(x[: len(table)])
                for x in fields
            ]

    def rows(self, height: int | None = None) -> list[list[str]]:
        """As labels, for the readers that need no types."""
        columns = [labels_of(series) for series in self.columns(range(len(self.titles)), height)]
        return list(map(list, zip(*columns, strict=True)))


def labels_of(series: Any) -> list[str]:
    """A float is spelled at its own precision, and a Boolean as 1 or 0."""
    if series.dtype.kind in "iu" and not series.hasnans:
        return list(map(str, series.tolist()))
    if series.dtype.kind == "f":
        return [text_of(float(str(value))) for value in series.to_numpy()]
    return [text_of(int(value) if isinstance(value, bool) else value) for value in series.tolist()]
