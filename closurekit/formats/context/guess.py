"""The format of a context that has no signature: a matrix, a cross table, a long table, or baskets."""

import re
from collections import Counter

from closurekit.core.errors import InputError
from closurekit.core.ground import Ground
from closurekit.formats import context
from closurekit.formats.columns import NoSuchColumnError
from closurekit.formats.data import ContextOptions
from closurekit.formats.document import Document
from closurekit.formats.labels import COMMENTS, MISSING, is_numeric, truth
from closurekit.formats.syntax.grid import Line, read_grid
from closurekit.formats.syntax.headers import are_numbered, title_lines
from closurekit.formats.syntax.named import has_colons
from closurekit.formats.syntax.words import labelled_lines


def check(format: str, options: ContextOptions) -> None:
    """Only tables have columns to scale, and only long ones have columns to choose."""
    if (options.scale and format not in ("csv", "arff")) or not (
        options.names or format in ("csv", "arff", "matrix")
    ):
        raise InputError(f"`scale` and `names=False` are for tables, and this file is in the format {format}")
    if options.chosen.are_given and (options.columns or format not in ("csv", "arff", "matrix", "pairs")):
        other = "`columns` has chosen already" if options.columns else f"this file is in the format {format}"
        if options.chosen.objects:
            raise InputError(f"`objects` chooses the columns of a table, and {other}")
        raise NoSuchColumnError(f"`keep` and `drop` name no columns, since {other}", Ground([], "column"))
    if options.columns and format != "pairs":
        raise InputError(f"`columns` is for long tables, and this file is in the format {format}")


def format_of(document: Document, options: ContextOptions) -> str:
    """The options for tables say that it is one."""
    sample = document.sample
    if options.columns:
        return "pairs"
    if options.scale:
        return "csv"
    if options.chosen.objects:
        return "pairs" if context.pairs.is_chosen(sample, options) else "csv"
    if not options.names or (document.header is False and _is_table(sample)):
        return "matrix" if sample.text.startswith("binary CSV") else "csv"
    if document.has_columns:
        return _layout_of(document, False)
    if context.named.is_colibri(document):
        return "colibri"
    if document.header is not False and re.match(r'"?object"?[,;\t]"?attribute"?\s*\n', sample.text):
        return "pairs"
    if re.match(r"(?:#.*\n)*(?:elements:|@CONVERTED_FROM|@ITEM=)", sample.text):
        return "dat"
    if re.match(COMMENTS + r"""(?:\[\s*[\[{]|\{\s*["'])""", sample.text):
        return "json"
    numbers = re.fullmatch(r"[\d \t\n]+", sample.text)
    if numbers and not re.search(r"\d[ \t]+[01]\s*\Z|\n(?:[012]{3,}|[01]{2})\s*\Z", sample.text):
        return "dat"  # the last cell of a table would be 0 or 1
    return _layout_of(document, bool(numbers))


def _is_table(document: Document) -> bool:
    """Whether a file without a header has marks beside its first column."""
    cells = [cell for line in read_grid(document, titled=False) for cell in line.cells[1:]]
    return 2 * sum(truth(cell) is not None for cell in cells) >= len(cells)


def _layout_of(document: Document, only_numbers: bool) -> str:
    sample, named_dat = document.sample, document.suffix == "dat"
    try:
        lines = read_grid(sample)
    except InputError:
        return "dat" if named_dat else "csv"  # whose reader names the fault, if it is one
    spaced = sample.findings.get("separator") == "spaces"
    if not document.header and document.container != "parquet" and context.matrix.fits(document):
        return "matrix"
    if document.header is not False and context.pairs.has_headings(lines):
        return "pairs"
    is_ragged = any(len(line.cells) > len(lines[0].cells) + 1 for line in lines)
    if (lines[0].cells[:3] == ["", "0", "1"] or is_ragged) and not _has_crosses(lines, strictly=True):
        if context.baskets.has_ids(document):  # as pandas and R write a list of baskets
            return "named"
    if _has_crosses(lines, strictly=only_numbers or named_dat):
        return "csv"
    if not (only_numbers or named_dat) and _is_blank_table(read_grid(sample, titled=False)):
        return "csv"
    if re.fullmatch(r"(?:\s*+(?:\w++ *+[:=] *+)?[\[{][^][{}\n]*+[]}],?)++\s*", sample.text):
        return "json"
    if only_numbers:
        return "dat"
    if has_colons(sample) or context.baskets.has_ids(document):
        return "named"
    listed = labelled_lines(sample) if spaced else read_grid(sample, titled=False)
    if (named_dat or _are_baskets(listed)) and not _has_own_columns(document, lines):
        return "dat"
    return "pairs" if not spaced and context.pairs.has_shape(lines) else "csv"


def _has_crosses(lines: list[Line], strictly: bool) -> bool:
    """Whether marks stand beside the names. Unless `strictly`, most will do: the reader names a stray
    cell."""
    top, *body = (line.cells for line in lines)
    cells = [cell for row in body for cell in row[1:] if cell]
    marks = {cell.lower() for cell in cells if truth(cell) is not None}
    even = _fit_below(top, body)
    if strictly:
        repeats = any(len(set(row[1:])) < len(row[1:]) for row in body)
        return even and repeats and len(marks) <= 2 and all(truth(cell) is not None for cell in cells)
    if len(top) > 1 and not top[0]:
        return True
    mostly = 2 * sum(cell.lower() in marks for cell in cells) > len(cells)
    # The letters t, f, y and n may be items, so in rows of several lengths they are no marks.
    if mostly and (even or marks.isdisjoint("tfyn")):
        return even or any("" in row or len(set(row)) < len(row) for row in body)
    return False


def _is_blank_table(lines: list[Line]) -> bool:
    """Whether there are only headings and names, all different. That is too little to allow for a title."""
    top, *body = (line.cells for line in lines)
    labels = [*top, *(row[0] for row in body)]
    is_blank = all(len(row) > 1 and not any(row[1:]) for row in body)
    return _fit_below(top, body) and is_blank and all(top) and len(set(labels)) == len(labels)


def _fit_below(top: list[str], body: list[list[str]]) -> bool:
    """Whether the rows have one length, which is that of the header with its corner or without."""
    return len(set(map(len, body))) == 1 and 0 <= len(body[0]) - len(top) <= 1


def _has_own_columns(document: Document, lines: list[Line]) -> bool:
    """Whether a header gives each column a meaning of its own. Then the same number in two of them is no
    one item: an age of 64 is not the year 64."""
    top, *body = (line.cells for line in lines)
    titles = [title for title in top if title]
    if len(titles) < 2 or are_numbered(titles) or any(len(row) < len(top) for row in body):
        return False
    numbers = sum(
        any(map(is_numeric, cells)) and all(is_numeric(x) or x in ("", *MISSING) for x in cells)
        for cells in zip(*body, strict=False)
    )
    return document.container == "parquet" or (numbers > 1 and not any(map(is_numeric, top)))


def _are_baskets(lines: list[Line]) -> bool:
    """In a table each column has its own values, and the header has others. Items turn up in any column."""
    if not (lines := [line for line in lines if line.cells]):
        return True
    rows = [[cell for cell in line.cells if cell and cell not in MISSING] for line in lines]
    gaps = sum("" in line.cells[: len(row)] for line, row in zip(lines, rows, strict=True))
    repeats = sum(len(set(row)) < len(row) for row in rows)
    widths = Counter(len(line.cells) for line in lines[1:] or lines)
    even = widths.total() > 1 and 10 * max(widths.values()) >= 9 * widths.total()  # but for a faulty row
    if 2 * max(gaps, repeats) > len(rows):
        return False
    if not even or max(widths) == 1 or (all(cell.isdigit() for row in rows for cell in row) and _rise(rows)):
        return True
    recurring = not set(rows[0]).isdisjoint(cell for row in rows[1:] for cell in row)
    if not gaps and len(set(map(len, rows))) > 1 and (recurring or title_lines(rows) > 0):
        return True  # padded, or with a first line that differs in length
    later = {cell for row in rows[1:] for cell in row[1:]}
    wandering = not later.isdisjoint(row[0] for row in rows if row)
    short = len(rows[0]) < max(map(len, rows)) and not gaps and len(set(map(len, rows[1:]))) > 1
    return wandering and (recurring or short or title_lines(rows) > 0)


def _rise(rows: list[list[str]]) -> bool:
    return all(row == sorted(set(row), key=lambda item: (len(item), item)) for row in rows)
