"""A table of values, whose first line names the columns."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import repeat

from closurekit.core.errors import InputError, listed
from closurekit.core.ground import Ground
from closurekit.formats.columns import Columns
from closurekit.formats.data import ValueTable
from closurekit.formats.document import Document
from closurekit.formats.labels import DECIMAL, distinct, from_cell, numbered, to_cell, values_of
from closurekit.formats.syntax.grid import Line, read_grid


def read(document: Document, chosen: Columns) -> list[ValueTable]:
    header = document.header is not False
    lines = read_grid(document, titled=header, blank_rows=True)
    top, body = lines[0], lines[1:] if header else lines
    document.found_header(top.number if header else None)
    rows = [line.require(len(top.cells)) for line in body]
    columns = [[row[place] for row in rows] for place in range(len(top.cells))]
    titles = _titles(document, top, columns) if header else numbered(len(columns), "column")
    _, data = chosen.places(titles)
    ground = Ground((titles.labels[place] for place in data), "column")
    return [ValueTable(document.stem, ground, [_values(columns[place]) for place in data])]


def _titles(document: Document, top: Line, columns: list[list[str]]) -> Ground:
    advice = "if the first line is data, give `header=False`"
    titles = [from_cell(cell) or f"column {place}" for place, cell in enumerate(top.cells, 1)]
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


def write(table: ValueTable, separator: str) -> Iterator[str]:
    if not len(table.ground):
        raise InputError("a table needs a column, and the ground set is empty")
    yield separator.join(map(to_cell, table.ground.names_to_write()))
    yield from (separator.join(map(str, row)) for row in zip(*table.columns, strict=True))
