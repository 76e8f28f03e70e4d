"""A table in Parquet, where a set is a list of strings."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from closurekit.core.errors import InputError, require
from closurekit.core.pairs import PairGround
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.progress import Meter
from closurekit.export.output import Target, binary
from closurekit.export.tables.cells import Pairs, Subsets, as_text
from closurekit.export.tables.table import Column, Table

arrow, parquet = require("pyarrow", "files"), require("pyarrow.parquet", "files")
_GROUP_CELLS = 1 << 24  # of a row group: enough to compress well, and little to hold
_LABEL_CELLS = 8  # of a 0/1 matrix, which take the room of one label in a list


def write_parquet(table: Table, target: Target) -> None:
    if not table.columns:
        raise InputError("Parquet cannot hold a table without columns, and the ground set is empty")
    types, batches = list(map(_type, table.columns)), table.batches
    if None in types:  # only all the values of such a column tell its type
        batches = list(batches)
        types = [
            own or _type_of_values(column, batches) for own, column in zip(types, table.columns, strict=True)
        ]
    schema = arrow.schema(zip(table.names, types, strict=True))
    with binary(target) as file, parquet.ParquetWriter(file, schema) as writer:
        for group in _row_groups(_record_batches(table._replace(batches=batches), schema)):
            writer.write_table(arrow.Table.from_batches(group, schema).combine_chunks())


def _record_batches(table: Table, schema: Any) -> Iterator[Any]:
    meter, done = Meter(), 0
    for batch in table.batches:
        settings.check_time()
        arrays = [_array(column, batch, own) for column, own in zip(table.columns, schema.types, strict=True)]
        yield (records := arrow.RecordBatch.from_arrays(arrays, schema=schema))
        done += len(records)
        if meter.due():
            meter.report(0, done)


def _row_groups(batches: Iterator[Any]) -> Iterator[list[Any]]:
    """Where one ends depends on the records alone, and not on how the threads have put them into batches."""
    waiting, room = list[Any](), _GROUP_CELLS
    for records in batches:
        cells = np.full(len(records), records.num_columns)
        for lists in (column for column in records.columns if arrow.types.is_list(column.type)):
            cells += _LABEL_CELLS * (1 + np.diff(lists.offsets))
        while (end := 1 + int(cells.cumsum().searchsorted(room, "right"))) <= len(cells):
            yield [*waiting, records[:end]]
            waiting, room, records, cells = [], _GROUP_CELLS, records[end:], cells[end:]
        if len(records):
            waiting.append(records)
            room -= int(cells.sum())
    if waiting:
        yield waiting


def _type(column: Column) -> Any:
    kind = column.kind
    if not isinstance(kind, Subsets):
        return kind.dtype and arrow.from_numpy_dtype(kind.dtype)
    is_partition = isinstance(kind.ground, PairGround) and not isinstance(kind, Pairs)
    return arrow.list_(arrow.list_(arrow.string()) if is_partition else arrow.string())


def _type_of_values(column: Column, batches: Sequence[Any]) -> Any:
    """Fractions, and whole numbers beyond 64 bits, make it a column of text."""
    values = [x for batch in batches for x in _stored(column, batch) if x is not None]
    if values and all(isinstance(x, bool) for x in values):
        return arrow.bool_()
    if values and all(isinstance(x, list) for x in values):
        return arrow.list_(
            arrow.string() if any(isinstance(y, str) for x in values for y in x) else arrow.int64()
        )
    are_whole = all(
        type(x) is not str and getattr(x, "denominator", 0) == 1 and abs(x) < 2**63 for x in values
    )
    return arrow.int64() if are_whole and (values or column.kind.is_number) else arrow.string()


def _array(column: Column, batch: Any, own: Any) -> Any:
    kind = column.kind
    if isinstance(kind, Subsets) and not isinstance(kind.ground, PairGround):
        lists = _lists(column.cells(batch), kind.labels)
        return lists if column.picks is None else lists.take(np.asarray(column.picks(batch), np.int64))
    values = _stored(column, batch)
    if kind.dtype is None and own in (arrow.string(), arrow.int64()):
        convert = as_text if own == arrow.string() else int
        values = [None if x is None else convert(x) for x in values]
    return arrow.array(values, own)


def _stored(column: Column, batch: Any) -> Sequence[Any]:
    return column.of(batch, lambda kind, cells: kind.stored(cells))


def _lists(members: bytes, labels: Sequence[str]) -> Any:
    """Before its elements, each member has a head of three words."""
    ends = np.cumsum([0, *chunks.sizes(members)])
    heads = ends[:-1] + 3 * np.arange(len(ends) - 1)
    elements = np.delete(np.frombuffer(members, np.uint32), (heads[:, None] + np.arange(3)).ravel())
    used, places = np.unique(elements, return_inverse=True)
    names = arrow.array([labels[x] for x in used.tolist()], arrow.string())
    return arrow.ListArray.from_arrays(ends.astype(np.int32), names.take(places))
