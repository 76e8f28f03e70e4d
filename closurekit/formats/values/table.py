"""A table of values, whose first line names the columns."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import repeat
from typing import Any

from closurekit.core.errors import InputError, listed
from closurekit.core.ground import Ground
from closurekit.formats.columns import Columns
from closurekit.formats.data import ValueTable
from closurekit.formats.document import Document
from closurekit.formats.labels import DECIMAL, distinct, from_cell, numbered, to_cell, values_of
from closurekit.formats.syntax.grid import Line, read_grid


def read(document: Document, chosen: Columns) -> list[ValueTable]:
    if document.container == "parquet":
        return [_of_parquet(document, chosen)]
    header = document.header is not False
    lines = read_grid(document, titled=header, blank_rows=True)
    top, body = lines[0], lines[1:] if header else lines
    document.found_header(top.number if header else None)
    rows = [line.require(len(top.cells)) for line in body]
    columns = [[row[place] for row in rows] for place in range(len(top.cells))]
    titles = _titles(document, top, columns) if header else numbered(len(columns), "column")
    values = _typed_values if document.container else _values
    return [_table(document, titles, chosen, columns, values)]


def _of_parquet(document: Document, chosen: Columns) -> ValueTable:
    """It has types and a header of its own. The index that pandas stores is no column."""
    from closurekit.formats.containers.parquet import typed_columns

    names, columns = typed_columns(document.data)
    if document.header is False:
        return _table(document, numbered(len(names), "column"), chosen, columns, list)
    document.found_header(1)
    return _table(document, distinct(names, repeat(1), "column"), chosen, columns, list)


def _table(
    document: Document,
    titles: Ground,
    chosen: Columns,
    cells: Sequence[Sequence[Any]],
    values: Callable[[Sequence[Any]], list[Hashable]],
) -> ValueTable:
    _, data = chosen.places(titles)
    ground = Ground((titles.labels[place] for place in data), "column")
    columns = [values(cells[place]) for place in data]
    return ValueTable(document.stem, ground, columns, dict(zip(titles.names, cells, strict=True)))


def _titles(document: Document, top: Line, columns: list[list[str]]) -> Ground:
    advice = "if the first line is data, give `header=False`"
    titles = [from_cell(cell) if cell else f"column {place}" for place, cell in enumerate(top.cells, 1)]
    ground = distinct(titles, repeat(top.number), "column", f"; {advice}")
    if document.header:
        return ground
    if any(DECIMAL.fullmatch(x) or x in column for x, column in zip(titles, columns, strict=True)):
        document.note(f"line {top.number} was taken for the names of the columns; {advice}")
    elif top.number > 1 or not all(top.cells):
        document.note(f"the names of the columns were taken from line {top.number}: {listed(titles)}")
    return ground


def _values(cells: Sequence[str]) -> list[Hashable]:
    return list(map(values_of(set(cells) - {""}).get, cells))


def _typed_values(cells: Sequence[str]) -> list[Hashable]:
    """A workbook's numbers have one spelling each, so cells that differ are different values."""
    return [cell or None for cell in cells]


def write(table: ValueTable, separator: str) -> Iterator[str]:
    if not len(table.ground):
        raise InputError("a table needs a column, and the ground set is empty")
    yield separator.join(map(to_cell, table.ground.names_to_write()))
    yield from (separator.join(map(str, row)) for row in zip(*table.columns, strict=True))
