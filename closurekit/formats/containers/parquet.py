"""Parquet files. pandas keeps the index of a DataFrame in columns that its metadata names."""

import io
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any

from closurekit.core import limits
from closurekit.core.errors import InputError, quoted, require
from closurekit.core.ground import is_missing
from closurekit.formats.containers.cells import as_csv, text_of


@contextmanager
def opened_table(data: bytes, has_lists: bool = False) -> Iterator[tuple[Any, list[str], list[str]]]:
    """The ParquetFile, the columns of its index, and the other columns."""
    parquet, arrow = require("pyarrow.parquet", "files"), require("pyarrow", "files")
    try:
        file = parquet.ParquetFile(io.BytesIO(data))
        schema = file.schema_arrow
        nested = [field.name for field in schema if arrow.types.is_nested(field.type)]
        if nested and not has_lists:
            raise InputError(
                f"expected single values; found lists or records in the column {quoted(nested[0])}"
            )
        index = [
            name for name in (schema.pandas_metadata or {}).get("index_columns", ()) if name in schema.names
        ]
        yield file, index, [name for name in schema.names if name not in index]
    except InputError:
        raise
    except (OSError, ValueError, NotImplementedError, arrow.ArrowException) as error:
        raise InputError(f"expected a Parquet file; found another or a damaged one ({error})") from None


def table_as_csv(data: bytes) -> str:
    """The index comes first, below an empty corner."""
    with opened_table(data) as (file, index, others):
        if len(index) > 1:
            raise InputError("expected an index of one level; found several. Save it after reset_index()")
        limits.check(file.metadata.num_rows * len(others), limits.TABLE_CELLS, "table cells")
        table = file.read()
        columns = [_cells(table.column(name)) for name in index + others]
    return as_csv([[""] * len(index) + others, *map(list, zip(*columns, strict=True))])


def typed_columns(data: bytes) -> tuple[list[str], list[list[Hashable]]]:
    """The names and the values of all but the index. None is a missing value."""
    with opened_table(data) as (file, _, names):
        limits.check(file.metadata.num_rows * len(names), limits.TABLE_CELLS, "table cells")
        columns = file.read(columns=names).columns
        return names, [[None if is_missing(x) else x for x in column.to_pylist()] for column in columns]


def list_column(data: bytes, name: str) -> list[Any] | None:
    """Its lists, if there is such a column."""
    with opened_table(data, has_lists=True) as (file, _, names):
        if name not in names or not str(file.schema_arrow.field(name).type).startswith(
            ("list", "large_list")
        ):
            return None
        return list(file.read(columns=[name]).column(0).to_pylist())


def _cells(column: Any) -> list[str]:
    """A float is spelled at its own precision, and a Boolean as 1 or 0."""
    if str(column.type) in ("float", "halffloat"):
        return [text_of(float(str(value))) for value in column.to_numpy()]
    return [text_of(int(value) if isinstance(value, bool) else value) for value in column.to_pylist()]
