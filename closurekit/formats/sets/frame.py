"""Sets in a table with a header: as pandas and R write them, as lists of edges, and as `list` saves them."""

import re
from collections.abc import Sequence

from closurekit.core.errors import listed
from closurekit.core.ground import Ground
from closurekit.core.sets import Sets
from closurekit.engine.runtime import chunks
from closurekit.formats import rows
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import ambiguous
from closurekit.formats.labels import from_cell, is_number, is_numeric, without_decimals
from closurekit.formats.sets import lines as plain
from closurekit.formats.sets import signs
from closurekit.formats.syntax.grid import Line, read_grid
from closurekit.formats.syntax.headers import HEADINGS
from closurekit.formats.syntax.named import list_in

_INDEX = r"(?i)|unnamed: 0|index|name|id|(?:(?:hyper)?edge|facet|simplex)(?:[ _]?id)?|(?:face|set)[ _]?id"
_MEMBER = r"(?i)(?:node|vertex|element)(?:[ _]?id)?"
_MEMBERS = r"(?i)nodes|vertices|elements|members"
_OTHER_DATA = r"(?i)weights?|cost|value|length|distance|capacity|time(?:stamp)?|date|type|label|colou?r"


def read(document: Document, _: SetOptions) -> list[SetList]:
    """The first line is the header. An index, and columns such as weights, hold no vertices."""
    if is_saved(document.sample):
        [(ground, found, _lines)] = rows.layouts.read_table(document, None)
        return [
            SetList(document.stem, Ground(ground.labels, "vertex"), Sets.of(chunks.decode_members(found)))
        ]
    (number, titles), *body = _table(document)
    document.found_header(number)
    lines = [
        Line(line.number, Line(line.number, line.cells + [""] * len(titles)).require(len(titles)))
        for line in body
    ]
    if _is_long(titles):
        grouped: dict[str, Line] = {}
        for number, (name, vertex) in lines:
            grouped.setdefault(name, Line(number, [])).cells.append(vertex)
        lines = list(grouped.values())
    else:
        columns = _vertex_columns(titles, lines)
        if others := [title for column, title in enumerate(titles) if title and column not in columns]:
            document.note(f"these columns were taken to hold no vertices: {listed(others)}")
        lines = [Line(number, [cells[column] for column in columns]) for number, cells in lines]
        if len(columns) == 1 and re.fullmatch(_MEMBERS, titles[columns[0]]):
            lines = [
                Line(n, list_in(cell) if re.search("[,;[{]", cell) else cell.split()) for n, (cell,) in lines
            ]
    lines = [
        Line(n, [from_cell(cell) for cell in cells if cell])
        for n, cells in plain.without_padding(document, lines)
    ]
    lines = plain.whole_numbers(document, lines)
    if not document.stated:
        plain.heed(document, signs.of_values(lines))
    return [SetList.of(document.stem, [labels for _, labels in lines])]


def _table(document: Document) -> list[Line]:
    """A DataFrame that was printed has nothing above its index."""
    lines = read_grid(document, titled=False)
    while (
        len(lines) > 1 and lines[0].cells[0].startswith("# ") and not (document.header or document.container)
    ):
        lines.pop(0)
    corner = next((i for i, (_, cells) in enumerate(lines[:5]) if len(cells) > 2 and not cells[0]), 0)
    if all(sum(map(bool, cells)) == 1 and not is_number(cells[0]) for _, cells in lines[:corner]):
        del lines[:corner]  # a title
    top = lines[0]
    if len(lines) > 1 and {len(line.cells) for line in lines[1:]} == {len(top.cells) + 1}:
        if document.stated or (
            document.lines[top.number - 1][:1] == " " and _counts([c[0] for _, c in lines[1:]])
        ):
            lines[0] = Line(top.number, ["", *top.cells])
    return lines


def _is_long(titles: list[str]) -> bool:
    return len(titles) == 2 and bool(re.fullmatch(_INDEX, titles[0]) and re.fullmatch(_MEMBER, titles[1]))


def _vertex_columns(titles: list[str], body: list[Line]) -> list[int]:
    """A heading such as name is an index only above distinct labels that are no vertices too. Nothing is left
    out if that would leave one vertex a line."""
    firsts = ["".join(cells[:1]) for _, cells in body]
    own = all(map(is_number, firsts)) or {x for _, cells in body for x in cells[1:]}.isdisjoint(firsts)
    is_index = re.fullmatch(_INDEX, titles[0]) and (
        not titles[0] or (own and len(set(firsts)) == len(firsts))
    )
    first = 1 if len(titles) > 1 and is_index else 0
    if tuple(title.lower() for title in titles[first : first + 2]) in HEADINGS:
        return [first, first + 1]
    kept = [column for column in range(first, len(titles)) if not re.fullmatch(_OTHER_DATA, titles[column])]
    if len(kept) > 1 or any(re.fullmatch(_MEMBERS, titles[column]) for column in kept):
        return kept
    return list(range(0 if titles[0] else first, len(titles)))


def _counts(cells: Sequence[str], first: int = 0) -> bool:
    return list(map(without_decimals, cells)) == list(map(str, range(first, first + len(cells))))


def is_saved(document: Document) -> bool:
    """The CSV layouts that `list` writes. A line of three cells or more, each 0 or 1, is no set."""
    top, _, rest = document.text.partition("\n")
    matrix = top.count(",") > 1 and re.fullmatch(r"(?:[01](?:,[01]){2,}+(?:\n|\Z))++", rest)
    labelled = not top.startswith(",") and not set(top) <= set("01,")
    return bool(matrix and labelled) or top in ("size,members", "member,element")


def fits(document: Document) -> bool:
    """Whether the file is such a table. One that may as well be a plain list is refused."""
    sample = document.sample
    if document.container == "parquet":
        return True
    (number, top), *body = _table(sample)
    below = {cell for _, cells in body for cell in cells}
    if not body or any(len(cells) > len(top) for _, cells in body):
        return False
    index = [cells[0] for _, cells in body]
    if not top[0]:
        return all(top[1:]) and len(set(index)) == len(index)
    if document.header:
        return len(top) > 1
    named = len(_vertex_columns(top, body)) < len(top) or _is_long(top)
    if named and below.isdisjoint(top) and not any(map(is_numeric, top)):
        if all(len(cells) == len(top) for _, cells in body) or re.fullmatch(_INDEX, top[0]):
            document.note(f"line {number} was taken for a header; if not, give `header=False`")
            return True
    return sample.findings.get("separator") != "spaces" and _numbers_columns(
        document, Line(number, top), body
    )


def _numbers_columns(document: Document, top: Line, body: list[Line]) -> bool:
    """pandas numbers columns and rows from 0, and so do many people their vertices."""
    options = {"a header as pandas writes it": '`format="frame"`', "a set": '`format="lines"`'}
    rows = [set(cells) - {""} for _, cells in body]
    overlapping = sum(map(len, rows)) > len(set().union(*rows))
    if len(top.cells) > 1 and _counts(top.cells) and all(len(cells) == len(top.cells) for _, cells in body):
        floats = {cells[-1] for _, cells in body} - {"", "NaN", "nan"}
        if floats and all(cell.endswith(".0") for cell in floats) and top.cells[-1].isdigit():
            return True
        if all(row.isdisjoint(top.cells) for row in rows) and overlapping:
            raise ambiguous(top.number, ",".join(top.cells), options)
        if set(top.cells) not in rows and all("0" not in row for row in rows):
            document.note(f"line {top.number} was read as a set; if it is a header, give `header`")
    index = [line.cells[0] for line in [top, *body]]
    rest = [cell for line in [top, *body] for cell in line.cells[1:] if cell]
    if len(index) > 3 and len(top.cells) > 2 and _counts(index) and len(set(rest)) < len(rest):
        if set(index).isdisjoint(rest):
            readings = {"an index as pandas writes it": '`format="named"`', "vertices": '`format="lines"`'}
            raise ambiguous(top.number, "the first column, which counts from 0,", readings)
    return False
