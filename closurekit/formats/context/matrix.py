"""Contexts as bare matrices of 0 and 1 or of crosses, perhaps below a title or their two counts.

conexp-clj's binary CSV and its anonymous Burmeister format are of this kind.
"""

import re
from collections.abc import Iterable

from closurekit.core import limits
from closurekit.core.errors import InputError, quoted
from closurekit.formats.context.scaling import of_cells
from closurekit.formats.context.values import truth
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import numbered, without_decimals
from closurekit.formats.syntax.grid import Line, read_grid


def one_spelling(cells: Iterable[str]) -> bool:
    """Whether all are marks, with one way to say yes and one to say no."""
    words = {without_decimals(cell).lower() for cell in set(cells)}
    meanings = set(map(truth, words))
    return None not in meanings and len(meanings) == len(words)


def _parts(document: Document) -> tuple[list[Line], list[Line]]:
    """The lines above the matrix, and its rows. A row may be one word, as in X..X or 0110."""
    lines = read_grid(document, titled=False, blank_rows=True, blank_columns=True)
    lines = [line for line in lines if not line.cells[0].startswith("#")] or lines
    last = lines[-1].cells
    packed = len(last) == 1 and re.fullmatch(r"[01]{3,}|[xX.]{2,}", last[0])
    if packed:
        limits.check(len(lines) * len(last[0]), limits.TABLE_CELLS, "table cells")
        lines = [
            Line(
                number,
                list(cells[0])
                if len(cells) == 1 and re.fullmatch(f"[01xX.]{{{len(last[0])}}}", cells[0])
                else cells,
            )
            for number, cells in lines
        ]
    width = len(lines[-1].cells)
    rows = (i for i, (_, cells) in enumerate(lines[:5]) if len(cells) == width and one_spelling(cells))
    start = next(rows, 0)
    while 0 < start < len(lines) - 1 and not any(lines[start].cells) and lines[0].cells[0] != "binary CSV":
        start += 1  # the gap below a title
    return lines[:start], lines[start:]


def _counts(above: list[Line]) -> list[str] | None:
    """The numbers above the matrix; None if there is more than those and a title."""
    words = [cell for line in above for cell in " ".join(line.cells).split()]
    if words[:2] == ["binary", "CSV"] or (
        above and sum(map(bool, above[0].cells)) == 1 and not words[0].isdigit()
    ):
        words = [cell for line in above[1:] for cell in " ".join(line.cells).split()]
    return words if len(words) in (0, 2) and all(map(str.isdigit, words)) else None


def fits(document: Document) -> bool:
    """Whether the file has only marks, and these are not the names of a small table or the items 0 and 1."""
    above, lines = _parts(document.sample)
    rows, counts = [line.cells for line in lines], _counts(above)
    if counts is None or len(set(map(len, rows))) > 1 or counts[1:] not in ([], [str(len(rows[0]))]):
        return False
    if len(rows[0]) < 2 or not one_spelling(cell for row in rows for cell in row):
        return False
    titles, names = rows[0][1:], [row[0] for row in rows[1:]]
    if "|" in document.sample.text and not any(row[-1] for row in rows):
        titles = titles[:-1]  # a drawn table closes each line with a bar
    named = (
        not rows[0][0]
        and all(titles + names)
        and len(set(titles)) == len(titles)
        and len(set(names)) == len(names)
    )
    if named or all(row == ["0", "1"] for row in rows):
        return False
    document.note(
        f"read as a matrix without names: each row is an object, and there are {len(rows[0])} attributes"
    )
    return True


def read(document: Document, options: ContextOptions) -> list[CrossTable]:
    above, lines = _parts(document)
    width, counts = len(lines[0].cells), _counts(above)
    if counts is None:
        raise at(above[0].number, f"expected a row of 0 and 1; found {quoted(' '.join(above[0].cells))}")
    if counts not in ([], [str(len(lines)), str(width)]):
        raise InputError(f"expected {counts[0]} rows of {counts[1]} cells; found {len(lines)} of {width}")
    rows = [Line(line.number, line.require(width)) for line in lines]
    document.found_header(None)
    if blank := next((line.number for line in lines if not any(line.cells)), None):
        document.note(f"a blank row, such as line {blank}, is an object without attributes")
    return [of_cells(document, numbered(width, "column").names, rows, None, options)]
