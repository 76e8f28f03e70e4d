"""A relation as a square table of marks, with or without labels: an order, or the adjacency of a graph."""

from collections.abc import Iterator, Sequence
from itertools import repeat

from closurekit.core import limits
from closurekit.core.errors import InputError, plural, quoted
from closurekit.core.ground import Ground
from closurekit.formats.data import Relation
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError, ambiguous, at
from closurekit.formats.labels import distinct, from_cell, numbered, to_cell, truth
from closurekit.formats.syntax.brackets import Value, has_brackets, items_of, read_values
from closurekit.formats.syntax.digits import packed_rows
from closurekit.formats.syntax.grid import Line, read_grid
from closurekit.formats.syntax.headers import has_header


def mark_of(cell: str) -> bool | None:
    """None if the cell is no mark. Here a single letter other than x is more likely an element."""
    return None if cell in (*"tTfFyYnN-",) else truth(cell)


def is_evident(document: Document) -> bool:
    """Whether the file is a table of marks that is too wide for pairs."""
    try:
        if packed_rows(document):
            return True
        lines = read_grid(document.sample)
    except InputError as error:
        return isinstance(error, limits.OverLimitError | ExplainedError)
    refuse_two_by_two(lines, "pairs")
    body = [cells for _, cells in lines[1:]]
    wide = any(len(cells) > 2 for cells in body) or (len(body) == 1 and not lines[0].cells[0])
    marks = [mark_of(cell) for cells in body for cell in cells[1:]]
    return wide and 10 * marks.count(None) <= len(marks)  # with a few slips it is a matrix still


def refuse_two_by_two(lines: Sequence[Line], pairs_format: str) -> None:
    if len(lines) == 2 and all(len(cells) == 2 and set(cells) <= {"0", "1"} for _, cells in lines):
        readings = {"two pairs": f'`format="{pairs_format}"`', "a matrix": '`format="matrix"`'}
        raise ambiguous(lines[0].number, "these two rows", readings)


def _read_table(document: Document) -> list[Relation]:
    lines = packed_rows(document) or read_grid(document)
    top, body = lines[0], lines[1:]
    if document.header is not False and len(body) == len(top.cells) == len(lines[-1].cells):
        document.found_header(top.number)  # labels above the columns, and none beside the rows
        ground = distinct(list(map(from_cell, top.cells)), repeat(top.number), "element")
        return [Relation(document.stem, ground, _pairs(body, range(len(body)), ground.names))]
    if not has_header(document, top, _has_labels(top, body)):
        return [of_rows(document.stem, lines)]
    ground = distinct([from_cell(cells[0]) for _, cells in body], (line.number for line in body), "element")
    titles = [from_cell(cell) for cell in top.cells[len(top.cells) - len(body) :]]
    if lost := [label for label in ground.labels if label not in titles]:
        raise at(top.number, f"expected the labels of the rows above the columns; found no {quoted(lost[0])}")
    rows = [Line(number, cells[1:] + [""] * (len(body) + 1 - len(cells))) for number, cells in body]
    return [Relation(document.stem, ground, _pairs(rows, Ground(titles).image_in(ground), titles))]


def _has_labels(top: Line, body: Sequence[Line]) -> bool:
    """The labels 0 and 1 look like marks, but stand beside an empty corner or none."""
    if len(top.cells) not in (len(body), len(body) + 1) or not body:
        return False
    titles, names = top.cells[-len(body) :], [cells[0] for _, cells in body]
    if all(mark_of(cell) is not None for cell in top.cells):
        bare_corner = len(top.cells) == len(body) or not top.cells[0]
        return bare_corner and sorted(titles) == sorted(set(names))
    return any(mark_of(name) is None for name in names) or sorted(titles) == sorted(set(names))


def of_rows(name: str, rows: Sequence[Line]) -> Relation:
    """A matrix without labels has the elements 1, 2, 3, ..."""
    ground = numbered(len(rows), "element")
    return Relation(name, ground, _pairs(rows, range(len(rows)), range(1, len(rows) + 1)))


def _pairs(rows: Sequence[Line], elements: Sequence[int], titles: Sequence[object]) -> list[tuple[int, int]]:
    """`elements` and `titles` are those of the columns."""
    pairs = []
    for lower, (number, cells) in enumerate(rows):
        if len(cells) != len(rows):
            found = f"{plural(len(cells), 'column')} in one of {plural(len(rows), 'row')}"
            raise at(number, f"expected a square matrix; found {found}")
        for upper, title, cell in zip(elements, titles, cells, strict=True):
            if (mark := mark_of(cell)) is None:
                raise at(number, f"expected 0 or 1; found {quoted(cell)}", title)
            if mark:
                pairs.append((lower, upper))
    return pairs


def read(document: Document, _: object = None) -> list[Relation]:
    """What is said to be a matrix, in brackets or not."""
    if has_brackets(document):
        return [of_rows(name, rows) for name, rows in records(document)]
    return _read_table(document)


def records(document: Document) -> Iterator[tuple[str, list[Line]]]:
    """Each list of lists, with its name. Flat lists below each other are the rows of one."""
    values = read_values(document)
    if all(
        value and all(isinstance(item, str) for item in items_of(value, line)) for _, value, line in values
    ):
        yield document.stem, [row_of(value, line) for _, value, line in values]
        return
    for name, value, line in values:
        yield name or document.stem, [row_of(row, line) for row in items_of(value, line)]


def row_of(value: Value, line: int) -> Line:
    return Line(line, [_label(item, line) for item in items_of(value, line)])


def _label(value: Value, line: int) -> str:
    """An element of a product is itself a list."""
    if isinstance(value, str):
        return value
    return "(" + ", ".join(_label(item, line) for item in items_of(value, line)) + ")"


def write(relation: Relation, separator: str) -> Iterator[str]:
    cells, pairs = list(map(to_cell, relation.ground.names_to_write())), set(relation.pairs)
    if len(cells) < 2:
        raise InputError("a table of fewer than two elements would not read back; write text")
    yield separator.join(["", *cells])
    for x, cell in enumerate(cells):
        yield separator.join([cell, *(str(int((x, y) in pairs)) for y in range(len(cells)))])
