"""A table of values, whose first line names the columns."""

from collections.abc import Iterator
from itertools import repeat

from closurekit.core.errors import InputError, listed
from closurekit.core.ground import Ground
from closurekit.formats.cells import Cells
from closurekit.formats.columns import Columns
from closurekit.formats.data import ValueTable
from closurekit.formats.document import Document
from closurekit.formats.labels import DECIMAL, distinct, from_cell, numbered, to_cell, values_of
from closurekit.formats.syntax.headers import has_header
from closurekit.formats.values.oddities import note_oddities
from closurekit.formats.values.table import Table


def read(document: Document, chosen: Columns) -> list[ValueTable]:
    if document.container == "parquet":
        return [_of_parquet(document, chosen)]
    table = Table(document, titled=document.header is not False, blank_rows=True)
    width, header = len(table.lines[0].cells), has_header(document, table.lines[0], True)
    cells = table.columns(header, width, range(width))
    titles = _titles(document, table) if header else numbered(width, "column")
    _, data = chosen.places(titles)
    note_oddities([cells[place] for place in data], document.note)
    values = [_values(document, table.as_numbers(titles.labels[place], cells[place])) for place in data]
    ground = Ground((titles.labels[place] for place in data), "column")
    return [ValueTable(document.stem, ground, values, dict(zip(titles.names, cells, strict=True)))]


def _of_parquet(document: Document, chosen: Columns) -> ValueTable:
    """The index that pandas stores is no column."""
    names, first = document.parquet.names, document.parquet.levels
    document.found_header(None if document.header is False else 1)
    titles = (
        numbered(len(names), "column") if document.header is False else distinct(names, repeat(1), "column")
    )
    _, data = chosen.places(titles)
    places = [
        place for place, name in enumerate(names) if place in data or not document.parquet.is_nested(name)
    ]
    cells = dict(
        zip(places, map(Cells.of_series, document.parquet.columns([first + x for x in places])), strict=True)
    )
    note_oddities([cells[place] for place in data], document.note)
    ground = Ground((titles.labels[place] for place in data), "column")
    return ValueTable(
        document.stem, ground, [cells[x] for x in data], {titles.names[x]: cells[x] for x in cells}
    )


def _titles(document: Document, table: Table) -> Ground:
    top, *body = table.lines
    advice = "if the first line is data, give `header=False`"
    titles = [from_cell(cell) if cell else f"column {place}" for place, cell in enumerate(top.cells, 1)]
    ground = distinct(titles, repeat(top.number), "column", f"; {advice}")
    if document.header:
        return ground
    recurs = any(cell == title for _, cells in body for cell, title in zip(cells, titles, strict=False))
    if recurs or any(map(DECIMAL.fullmatch, titles)):
        document.note(f"line {top.number} was taken for the names of the columns; {advice}")
    elif top.number > 1 or not all(top.cells):
        document.note(f"the names of the columns were taken from line {top.number}: {listed(titles)}")
    return ground


def _values(document: Document, cells: Cells) -> Cells:
    """A workbook's numbers have one spelling each, so there cells that differ are different values."""
    if not (document.container or cells.are_apart):
        value_of = values_of(filter(None, cells.distinct))
        cells = cells.renamed([value_of.get(cell, "") for cell in cells.distinct])
    return cells.without_blank()


def write(table: ValueTable, separator: str) -> Iterator[str]:
    if not len(table.ground):
        raise InputError("a table needs a column, and the ground set is empty")
    yield separator.join(map(to_cell, table.ground.names_to_write()))
    yield from (separator.join(map(str, row)) for row in zip(*map(Cells.each, table.columns), strict=True))
