"""Contexts as tables: CSV, spreadsheets and pipe-ruled text, with crosses or with many values."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import repeat

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.core.limits import OverLimitError
from closurekit.formats.cells import Cells
from closurekit.formats.context.scaling import of_table
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import (
    distinct,
    from_cell,
    made_distinct,
    numbered,
    one_spelling,
    to_cell,
    truth,
)
from closurekit.formats.syntax.grid import Line, read_grid
from closurekit.formats.syntax.headers import has_header
from closurekit.formats.values.table import Table

_BOOLEANS = ({"0", "1"}, {"True", "False"}, {"TRUE", "FALSE"})


def read(document: Document, options: ContextOptions) -> list[CrossTable]:
    if document.container == "parquet":
        from closurekit.formats.context import parquet

        return [parquet.read(document, options)]
    scales, names, header = bool(options.scale), options.names, document.header is not False
    if options.chosen.objects or (header and options.chosen.mention(read_grid(document.sample)[0].cells[0])):
        names = False
    if names and header and not scales:
        names, header = _names_and_header(document)
    first = 1 if names else 0  # the first column of data
    table = Table(document, titled=header, blank_rows=not names, blank_columns=not header)
    lines = table.lines
    header = has_header(document, lines[0], header)
    if names and header and len(lines[0].cells) == 1 and len(lines[-1].cells) == 1 and len(lines) > 1:
        raise InputError(
            'expected attributes beside the names; found one column. For an item a line give `format="dat"`'
        )
    body = lines[1:] if header else lines
    width = max((len(line.cells) for line in body[:1]), default=len(lines[0].cells))
    titles = (
        _titles(lines[0], width, names, bool(scales or document.header))
        if header
        else numbered(width - first, "attribute").names
    )
    cornered = names and header and len(lines[0].cells) == width and lines[0].cells[0]
    if cornered and len(body) == 2 and {cell for _, cells in body for cell in cells} in _BOOLEANS:
        raise at(
            body[0].number, "the first column may be names or data; give `names=False`, or empty its heading"
        )
    names_of = partial(_objects, document, table) if names else None
    try:
        found = of_table(document, table, header, titles, options, names_of)
    except InputError as error:
        is_told = scales or not options.names or document.stated or options.chosen.are_given
        if is_told or not lines[0].cells[0] or isinstance(error, OverLimitError):
            raise
        raise InputError(f'{error}; for a basket a line give `format="dat"`') from None
    # `body` has only the first lines of a long table.
    is_blank = not found.rows.items and not any(any(cells[1:]) for _, cells in body)
    if cornered and body and not document.stated and is_blank:
        document.note('read as a table without any cross; for a basket a line give `format="dat"`')
    return [found]


def _objects(document: Document, table: Table, cells: Cells) -> Ground:
    """A few names may repeat. If most do, the column is hardly one of names."""
    if "" in cells.distinct:
        line = table.line_of(cells.codes.index(cells.distinct.index("")))
        raise at(
            line, "expected an object's name; found a blank. If the first column is data, give `names=False`"
        )
    names = cells.as_labels()
    advice = "; if the first column is data, give `names=False`, and for a long table `columns`"
    if 3 * len(names.distinct) < 2 * table.height:
        row = next(row for row, code in enumerate(names.codes) if code < row)
        twice = f"expected distinct object labels; found {quoted(*names.at([row]))} twice"
        raise at(table.line_of(row), f"{twice}{advice}. To number them give `objects`")
    return made_distinct(names.each(), "object", lambda message: document.note(message + advice))


def _names_and_header(document: Document) -> tuple[bool, bool]:
    """A row or a column of marks in which one repeats cannot be names, so it is data."""

    def are_data(cells: list[str]) -> bool:
        return "" in cells or len(set(cells)) < len(cells)

    top, *body = (line.cells for line in read_grid(document.sample, titled=False))
    if not document.header and top[0] and are_data(top[1:]) and all(len(row) == len(top) for row in body):
        if one_spelling(cell for row in [top, *body] for cell in row[1:]):
            names = not (
                are_data([row[0] for row in [top, *body]]) and one_spelling(row[0] for row in [top, *body])
            )
            document.note(
                "the first row holds marks, so it was read as an object and the attributes are numbered"
            )
            return names, False
    top, *body = (line.cells for line in read_grid(document.sample))
    if top[0] and all(len(row) == len(top) for row in body) and are_data([row[0] for row in body]):
        if one_spelling(cell for row in body for cell in row):
            document.note(
                "the first column holds marks, so it was read as an attribute and the objects are numbered"
            )
            return False, True
    return True, True


def _titles(line: Line, width: int, names: bool, many_valued: bool) -> list[str]:
    cells = list(line.cells)
    if names and not (cells[0] and len(cells) == width - 1):
        cells.pop(0)
    marks = all(truth(cell) is not None for cell in cells) and not many_valued
    if "" in cells or (
        marks and (len(set(cells)) < len(cells) or (line.cells[0] and set(cells) <= {"0", "1"} and cells))
    ):
        found = "a blank" if "" in cells else quoted(cells[0])
        raise at(
            line.number,
            f"expected the names of the attributes; found {found}. If there are none, give `header=False`",
        )
    return distinct([from_cell(cell) for cell in cells], repeat(line.number), "attribute").names


def write(table: CrossTable, separator: str) -> Iterator[str]:
    if not len(table.attributes):
        raise InputError("a table cannot hold a context without attributes; write .cxt")
    lines = [["", *map(to_cell, table.attributes.names_to_write())]]
    for name, row in zip(table.objects.names_to_write(), map(set, table.rows), strict=True):
        lines.append(
            [to_cell(name), *("X" if column in row else "" for column in range(len(table.attributes)))]
        )
    if separator != "|":
        return map(separator.join, lines)
    lines = [
        [cell[1:-1] if re.fullmatch(r'"\w[\w ()<=>.-]*"', cell) else cell for cell in line] for line in lines
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return ("".join(f"{cell:{width}}|" for cell, width in zip(line, widths, strict=True)) for line in lines)
