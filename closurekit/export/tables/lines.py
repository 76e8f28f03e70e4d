"""The formats in which a record is a line of text."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from closurekit.core.errors import printable
from closurekit.export.latex import escaped
from closurekit.export.tables.table import Table
from closurekit.formats.labels import to_cell, to_string

_TELLING_RECORDS = 100  # the first so many decide how wide the columns are
_WIDEST_COLUMN = 40  # so that one long set does not push the other columns off the screen
_MARKDOWN_SIGNS = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")  # within a word, _ means nothing


def delimited(table: Table, separator: str) -> Iterator[str]:
    """Our own headings need no quotes."""
    labels = set(table.labels)
    headings = (to_cell(name) if name in labels else name for name in table.names)
    return map(separator.join, chain([tuple(headings)], table.records("csv")))


def json_lines(table: Table) -> Iterator[str]:
    fields = (to_string(name).replace("%", "%%") + ": %s" for name in table.names)
    return map(("{" + ", ".join(fields) + "}").__mod__, table.records("json"))


def aligned(table: Table) -> Iterator[str]:
    """Numbers stand to the right. Where later ones are longer than the first, their column grows."""
    records, are_numbers = table.records("terminal"), [column.kind.is_number for column in table.columns]
    first = [table.names, *islice(records, 1 if table.is_slow else _TELLING_RECORDS)]
    widths = [min(_WIDEST_COLUMN, max(map(len, cells))) for cells in zip(*first, strict=True)]
    for record in chain(first, records):
        widths = [max(width, min(_WIDEST_COLUMN, len(x))) for width, x in zip(widths, record, strict=True)]
        cells = zip(record, widths, are_numbers, strict=True)
        yield "  ".join(x.rjust(width) if right else x.ljust(width) for x, width, right in cells).rstrip()


def markdown(table: Table) -> Iterator[str]:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(_MARKDOWN_SIGNS.sub(r"\\\g<0>", cell) for cell in cells) + " |"

    yield line(list(map(printable, table.names)))
    yield "|" + "".join("--:|" if column.kind.is_number else "---|" for column in table.columns)
    yield from map(line, table.records("print"))


def latex(table: Table) -> Iterator[str]:
    """A tabular for \\input. Our own headings have spaces in place of their underscores."""

    def line(cells: Sequence[str]) -> str:
        return " & ".join(map(escaped, cells)) + r" \\"

    labels = set(table.labels)
    yield r"\begin{tabular}{" + "".join("r" if own.kind.is_number else "l" for own in table.columns) + "}"
    yield r"\hline"
    yield line([printable(name) if name in labels else name.replace("_", " ") for name in table.names])
    yield r"\hline"
    yield from map(line, table.records("print"))
    yield r"\hline"
    yield r"\end{tabular}"
