"""Contexts as bare matrices of 0 and 1 or of crosses, perhaps below a title or their two counts.

conexp-clj's binary CSV and its anonymous Burmeister format are of this kind.
"""

from closurekit.core.errors import InputError, quoted
from closurekit.formats.context.scaling import of_table
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import numbered, one_spelling
from closurekit.formats.syntax.digits import packed_rows
from closurekit.formats.syntax.grid import Line, read_grid
from closurekit.formats.values.table import Table

_GRID = {"titled": False, "blank_rows": True, "blank_columns": True}


def _start(lines: list[Line]) -> int:
    """The number of lines above the matrix."""
    width = len(lines[-1].cells)
    rows = (i for i, (_, cells) in enumerate(lines[:5]) if len(cells) == width and one_spelling(cells))
    start = next(rows, 0)
    while 0 < start < len(lines) - 1 and not any(lines[start].cells) and lines[0].cells[0] != "binary CSV":
        start += 1  # the gap below a title
    return start


def _without_comments(lines: list[Line]) -> list[Line]:
    return [line for line in lines if not line.cells[0].startswith("#")] or lines


def _counts(above: list[Line]) -> list[str] | None:
    """The numbers above the matrix; None if there is more than those and a title."""
    words = [cell for line in above for cell in " ".join(line.cells).split()]
    if words[:2] == ["binary", "CSV"] or (
        above and sum(map(bool, above[0].cells)) == 1 and not words[0].isdigit()
    ):
        words = [cell for line in above[1:] for cell in " ".join(line.cells).split()]
    return words if len(words) in (0, 2) and all(map(str.isdigit, words)) else None


def _has_names(rows: list[list[str]], is_drawn: bool) -> bool:
    """Whether distinct titles and names meet in a blank corner."""
    titles, names = rows[0][1 : -1 if is_drawn else None], [row[0] for row in rows[1:]]
    are_distinct = len(set(titles)) == len(titles) and len(set(names)) == len(names)
    return not rows[0][0] and all(titles + names) and are_distinct


def fits(document: Document) -> bool:
    """Whether the file has only marks, and these are not the names of a small table or the items 0 and 1."""
    lines = packed_rows(document) or _without_comments(read_grid(document.sample, None, **_GRID))
    start = _start(lines)
    rows, counts = [line.cells for line in lines[start:]], _counts(lines[:start])
    if counts is None or len(set(map(len, rows))) > 1 or counts[1:] not in ([], [str(len(rows[0]))]):
        return False
    if len(rows[0]) < 2 or not one_spelling(cell for row in rows for cell in row):
        return False
    is_drawn = "|" in document.sample.text and not any(row[-1] for row in rows)  # a bar closes each line
    has_names = any(_has_names([line.cells for line in lines[top:]], is_drawn) for top in {0, start})
    if has_names or all(row == ["0", "1"] for row in rows):
        return False
    document.note(
        f"read as a matrix without names: each row is an object, and there are {len(rows[0])} attributes"
    )
    return True


def read(document: Document, options: ContextOptions) -> list[CrossTable]:
    table = Table(document, packed_rows(document), **_GRID)
    if len(_without_comments(table.lines)) < len(table.lines):
        table = Table(document, _without_comments(read_grid(document, None, **_GRID)))
    lines, start = table.lines, _start(table.lines)
    width, counts = len(lines[start].cells), _counts(lines[:start])
    if counts is None:
        raise at(lines[0].number, f"expected a row of 0 and 1; found {quoted(' '.join(lines[0].cells))}")
    document.found_header(None)
    found = of_table(document, table, start, numbered(width, "column").names, options)
    if counts not in ([], [str(table.height), str(width)]):
        raise InputError(f"expected {counts[0]} rows of {counts[1]} cells; found {table.height} of {width}")
    return [found]
