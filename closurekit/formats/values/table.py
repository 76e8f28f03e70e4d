"""A table of values, whose first line names the columns."""

import re
from collections.abc import Hashable, Sequence
from decimal import Decimal
from itertools import repeat

from closurekit.core.errors import listed
from closurekit.formats.data import ValueTable
from closurekit.formats.document import Document
from closurekit.formats.labels import clean, distinct, from_cell, numbered
from closurekit.formats.syntax.grid import read_grid

_NUMBER = re.compile(
    r"[-+]?(?:(?:0|[1-9][0-9]*)(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?"
)  # 007 is a code


def read(document: Document, header: bool) -> list[ValueTable]:
    lines = read_grid(document, titled=header, blank_rows=True)
    top, body = lines[0], lines[1:] if header else lines
    document.findings["header"] = f"line {top.number}" if header else "none"
    rows = [line.require(len(top.cells)) for line in body]
    columns = [[row[place] for row in rows] for place in range(len(top.cells))]
    if not header:
        return [ValueTable(document.stem, numbered(len(columns), "column"), list(map(_values, columns)))]
    advice = "if the first line is data, give `header=False`"
    titles = [from_cell(cell) or f"column {place}" for place, cell in enumerate(top.cells, 1)]
    ground = distinct(titles, repeat(top.number), "column", f"; {advice}")
    if any(
        _NUMBER.fullmatch(title) or title in column for title, column in zip(titles, columns, strict=True)
    ):
        document.note(f"line {top.number} was taken for the names of the columns; {advice}")
    elif top.number > 1 or not all(top.cells):
        document.note(f"the names of the columns were taken from line {top.number}: {listed(titles)}")
    return [ValueTable(document.stem, ground, list(map(_values, columns)))]


def _values(cells: Sequence[str]) -> list[Hashable]:
    """In a column of numbers, 0.5 and 0.50 are one value."""
    spellings = set(cells) - {""}
    value = Decimal if all(map(_NUMBER.fullmatch, spellings)) else clean
    values: dict[str, Hashable] = {cell: value(cell) for cell in spellings}
    return list(map(values.get, cells))
