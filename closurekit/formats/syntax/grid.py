"""From text to rows of cells: the one place that finds separators, titles and empty margins."""

import csv
import io
import re
from collections import Counter
from typing import NamedTuple

from closurekit.core import limits
from closurekit.core.errors import InputError, plural
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError, at
from closurekit.formats.syntax import markup

SEPARATORS = "\t;|,"
RULE = re.compile(r"(?=[\s|+:=─-╿-]*?(?:---|===|[─━═]|-\+|\+-|-\||\|-))[\s|+:=─-╿-]*+")
_COMMENTS = re.compile(r"(?:\s*+((?:#+|%+|//)(?: [^\r\n]*+|[^\r\n\t,;|]*+)\r?\n))++(?=\s*\S)")
_QUOTED = re.compile(r'"[^"]*"')


class Line(NamedTuple):
    number: int
    cells: list[str]  # trimmed; `from_cell` makes a label of one

    def require(self, count: int) -> list[str]:
        """Exactly so many cells, not counting empty ones after them."""
        if len(self.cells) < count or any(self.cells[count:]):
            found = max((i + 1 for i, cell in enumerate(self.cells) if cell or i < count), default=0)
            raise at(self.number, f"expected {plural(count, 'cell')}; found {found}")
        return self.cells[:count]


def read_grid(
    document: Document,
    separator: str | None = None,
    titled: bool = True,
    blank_rows: bool = False,
    blank_columns: bool = False,
    commented: bool = True,
) -> list[Line]:
    """With `titled`, a title may stand above the table, and with `commented` comments. Blank rows and margins
    are left out, unless they are asked for: where a table names no rows, or no columns, a blank one is
    data."""
    everything = _cells(document, separator, commented)
    lines = [line for line in everything if any(line.cells)]
    if not lines:
        raise InputError("expected a table; found an empty file")
    if document.container == "parquet":  # it has no title and no margins
        return everything if blank_rows else lines
    lines = _without_title(lines) if titled else lines
    start, end = _margins(lines)
    # A table that writes 0 or a dot for what is absent has no use for blanks.
    uses_blanks = not document.container and (blank_rows or blank_columns) and _uses_blanks(lines, start, end)
    if blank_columns and uses_blanks:
        start, end = (0 if blank_rows else start), max(end, min(len(line.cells) for line in lines))
    if blank_rows:
        first = 0 if uses_blanks and not titled else lines[0].number
        last = everything[-1].number if uses_blanks else lines[-1].number
        blank = [""] * end
        blanks = [
            Line(number, blank)
            for number, cells in everything
            if first <= number <= last
            and not any(cells)
            and (len(cells) > 1 or (end == 1 and number < lines[-1].number))
        ]
        lines = sorted(lines + blanks)
        limits.check(len(lines) * (end - start), limits.TABLE_CELLS, "table cells")
    return [Line(number, cells[start:end]) for number, cells in lines]


def declared_separator(document: Document) -> re.Match[str] | None:
    """Excel's first line, such as sep=;"""
    return re.match(r'"?sep=(.)"?[,;\t]*(\r+\n?|\n)', document.raw_text[:1000])


def separator_name(separator: str | None) -> str:
    """As `info` shows it."""
    return {None: "spaces", ",": "comma", ";": "semicolon", "\t": "tab", "|": "pipe"}.get(
        separator, f"{separator}"
    )


def _cells(document: Document, separator: str | None, commented: bool) -> list[Line]:
    if document.container:
        return [Line(number, cells) for number, cells in enumerate(document.cells, 1)]
    text, first = document.raw_text, 1
    if rows := markup.latex_rows(document.text) or markup.markdown_rows(document.text):
        document.findings["separator"] = "ampersand" if "\\begin" in text else "pipe"
        return [Line(number, cells) for number, cells in rows]
    if declared := declared_separator(document):
        text, separator, first = text[declared.end() :], declared[1], 2
    text = _without_comments(document, text) if commented else text
    if document.kind in ("context", "table") and re.match(r"""\s*(?:\[\s*[\[{]|\{\s*(?:["']|\d+:))""", text):
        raise ExplainedError("expected a table; found the brackets of JSON or Python. Save it as CSV")
    if not text.isascii() and re.search("(?m)^[ ─-╿]*[─━═]{3}", text):  # a table in a box
        text = re.sub("[│┃║]", "|", text)
    separator = (separator or find_separator(text) or "").strip(" ") or None
    document.findings["separator"] = separator_name(separator)
    limits.check(text.count(separator or " ") + text.count("\n"), limits.TABLE_CELLS, "table cells")
    lines = (
        split_cells(text, separator, first)
        if separator
        else _split_at_spaces(re.split(r"\r*\n|\r", text.rstrip("\r\n")))
    )
    return [line for line in lines if not any(line.cells) or not _is_rule(line, separator)]


def _without_comments(document: Document, text: str) -> str:
    """Those above the table become empty lines, but for one that is its header."""
    comments = _COMMENTS.match(text)
    end = header_among_comments(document, text) if comments else None
    end = (comments.end() if comments else 0) if end is None else end
    return "\n" * text.count("\n", 0, end) + text[end:]


def header_among_comments(document: Document, text: str) -> int | None:
    """Where the last opening comment starts, if it has a cell for each of the next line's and is the header.
    NumPy writes such a one above numbers, and "# rooms" is a heading if the user has asked for a header."""
    if not (comments := _COMMENTS.match(text)):
        return None
    last, below = (
        _QUOTED.sub("q", line.strip()) for line in (comments[1], text[comments.end() :].partition("\n")[0])
    )
    has_cells = any(last.count(mark) == below.count(mark) > 0 for mark in SEPARATORS)
    are_numbers = re.fullmatch(r"[-+.eE\d\s,;|]+", below)
    is_one_element = document.kind == "rows" and " " not in last and below in ("0", "1", "2")
    if (has_cells and are_numbers) or is_one_element:
        return comments.start(1)
    has_words = len(last.lstrip("#%/").split()) == len(below.split()) > 1
    if document.header and (has_cells or (has_words and are_numbers)):
        number = text.count("\n", 0, comments.start(1)) + 1
        document.note(f"line {number} starts like a comment, and was taken for the header")
        return comments.start(1)
    return None


def _uses_blanks(lines: list[Line], start: int, end: int) -> bool:
    body = [line.cells[start:end] for line in lines[1:] or lines]
    return any("" in cells for cells in body) or len({cell for cells in body for cell in cells[1:]}) < 2


def find_separator(text: str) -> str | None:
    """The one that most lines hold equally often; None for spaces."""
    start = _QUOTED.sub("q", text[:2_000_000]).replace("\r", "\n")
    sample = [line for line in start.split("\n") if line.strip() and not RULE.fullmatch(line)]
    sample = sample[:: 1 + len(sample) // 500]  # lines from all over the text

    def evenness(separator: str) -> int:
        counts = Counter(line.count(separator) for line in sample if separator in line)
        return counts.total() + max(counts.values()) if 3 * counts.total() >= len(sample) > 0 else 0

    best = max(SEPARATORS, key=evenness)
    return best if evenness(best) else None


def split_cells(text: str, separator: str, first: int = 1) -> list[Line]:
    """The lines of CSV text, numbered from `first` on."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_LENGTH))
    if '"' in text:  # the csv module takes a space beside a quote for part of the cell
        edge = re.escape(separator)
        cell = rf'(?<![^{edge}\r\n])[ \xa0]*+("(?:[^"]|"")*+")[ \xa0]*+(?![^{edge}\r\n])'
        text = re.sub(cell, r"\1", text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    lines, number = [], first
    try:
        for cells in reader:
            lines.append(Line(number, list(map(str.strip, cells))))
            number = first + reader.line_num
    except csv.Error:
        raise at(number, "expected each opening double quote to be closed at the end of its cell") from None
    return lines


def _split_at_spaces(lines: list[str]) -> list[Line]:
    """Single spaces belong to the labels if only then the rows fit together."""

    def fits(rows: list[list[str]]) -> bool:
        first, *others = [len(row) for row in rows if row] or [0]
        return len(set(others)) <= 1 and 0 <= max(others, default=first) - first <= 1

    def split(cell: str) -> list[list[str]]:
        return [list(map(_unquoted, re.findall(rf'"(?:[^"]|"")*+"|{cell}', line))) for line in lines]

    rows = split(r"\S+") if any('"' in line for line in lines) else [line.split() for line in lines]
    if any("  " in line.strip() for line in lines[:3]):
        wide = split(r"\S+(?: \S+)*")
        if fits(wide) and (
            not fits(rows) or [row for row in wide if row][1:] == [row for row in rows if row][1:]
        ):
            rows = wide
    return [Line(number, cells) for number, cells in enumerate(rows, 1)]


def _unquoted(word: str) -> str:
    return word[1:-1].replace('""', '"') if len(word) > 1 and word[0] == word[-1] == '"' else word


def _is_rule(line: Line, separator: str | None) -> bool:
    drawn = separator in (None, "|") and re.match("[-|+:=─-╿]|$", line.cells[0]) is not None
    return drawn and all(len(cell) != 1 for cell in line.cells) and bool(RULE.fullmatch("|".join(line.cells)))


def _without_title(lines: list[Line]) -> list[Line]:
    """A title is a lone cell, a comment, or a short line above a gap or above a header with an empty
    corner."""
    width = max(i + 1 for line in lines[:20] for i, cell in enumerate(line.cells) if cell)
    for start, (line, below) in enumerate(zip(lines[:10], lines[1:], strict=False)):
        filled = sum(map(bool, line.cells))
        set_off = below.number > line.number + 1 or not below.cells[0] or line.cells[0].startswith("#")
        lone = (
            filled == 1
            and (line.cells[0] or not any(below.cells[:2]))
            and (width > 2 or (set_off and len(below.cells) > 1))
        )
        if not lone and not (
            set_off and line.cells[0] and filled < width - 1 and len(line.cells) != len(below.cells) - 1
        ):
            return lines[start:]
    return lines[min(10, len(lines) - 1) :]


def _margins(lines: list[Line]) -> tuple[int, int]:
    """The first column that holds anything, and the one after the last."""
    start, end = 0, max(len(line.cells) for line in lines)
    while not any(len(line.cells) >= end and line.cells[end - 1] for line in lines):
        end -= 1
    while not any(len(line.cells) > start and line.cells[start] for line in lines):
        start += 1
    only_header = start == 1 and len(lines) == 1  # with an empty corner, and no rows
    return 0 if only_header else start, end
