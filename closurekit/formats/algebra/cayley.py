"""Cayley tables as CSV, as spreadsheets or with drawn borders. Tables below each other are several
operations."""

import re
from array import array
from itertools import chain, repeat

from closurekit.core.errors import InputError, listed, plural, quoted
from closurekit.core.ground import Ground
from closurekit.core.operation import Operation
from closurekit.formats.algebra.entries import UNDEFINED, Translator, numbering
from closurekit.formats.data import AlgebraOptions, CayleyTables
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import distinct, from_cell, is_number
from closurekit.formats.syntax.grid import RULE, Line, read_grid
from closurekit.formats.syntax.headers import has_header
from closurekit.formats.syntax.logs import parts_of_interest

_BORDER = re.compile("[|│┃]")
# GAP puts spaces inside the brackets of an element, and after the name of the identity.
_CELL = r"(?:<identity> of \.\.\.|\((?:[^()]|\([^()]*+\))*+\)|\[[^\[\]]*+\]|<[^<>]*+>|\S)++"


def read(document: Document, options: AlgebraOptions) -> list[CayleyTables]:
    lines = _bordered(document) or read_grid(document)
    first = lines[0].cells
    square = len(lines) == len(first) == len(lines[-1].cells)
    numeric = all(is_number(cell) or cell in UNDEFINED for cell in first) and (
        first[0] or len(set(first)) < len(first)
    )
    numeric = numeric or (
        len(set(first[1:])) < len(first) - 1 and is_number(first[-1]) and all(map(is_number, lines[-1].cells))
    )
    is_bare = numeric and len(lines) <= len(first) <= len(lines[-1].cells) + 1
    if not has_header(document, lines[0], not is_bare):
        return [_headerless(document.stem, lines, options)]
    if (
        square
        and not document.header
        and first[0]
        and first[0] not in first[1:]
        and any(first[0] in line.cells[1:] for line in lines[1:])
    ):
        raise at(
            lines[0].number, "expected a header row and column that name the element of each row and column"
        )
    if len(lines) == len(first) + 1 and len(lines[1].cells) == len(first) and _has_no_row_labels(lines):
        lines = [
            Line(number, [label, *cells]) for label, (number, cells) in zip(["", *first], lines, strict=True)
        ]
    ground: Ground | None = None
    operations: list[Operation] = []
    while lines:
        ground, operation = _with_header(lines, ground, options)
        name = operation.name or "*"
        taken = any(other.name == name for other in operations)
        operations.append(operation._replace(name=f"{name}{len(operations) + 1}" if taken else name))
        lines = lines[len(ground) + 1 :]
    assert ground is not None
    return [CayleyTables(document.stem, ground, operations)]


def _bordered(document: Document) -> list[Line]:
    """One upright border after the row labels, and one rule below the header, as GAP, Sage and Mace4 draw
    them."""
    if (
        document.has_columns
        or not any(border in document.text for border in "|│┃")
        or "\\begin{" in document.text
    ):
        return []
    text = parts_of_interest(document.text, _BORDER.search)
    lines = [
        (n, line)
        for n, line in enumerate(text.rstrip().split("\n"), 1)
        if not re.match(r"Let:|\S+ := ", line)
    ]
    borders = {len(_BORDER.findall(line)) for _, line in lines[:200] if not RULE.fullmatch(line)}
    if borders - {0} != {1} or any(separator in lines[-1][1] for separator in ";\t"):
        return []
    if "," in text and not any(RULE.fullmatch(line) for _, line in lines):
        return []
    rows = [
        Line(n, re.findall(_CELL, _BORDER.sub(" ", line)))
        for n, line in lines
        if line.strip() and not RULE.fullmatch(line)
    ]
    return [row for row in rows if row.cells]


def _has_no_row_labels(lines: list[Line]) -> bool:
    corner = lines[0].cells[0]
    return is_number(corner) or bool(
        corner and any(corner in line.cells[1:] or corner == line.cells[0] for line in lines[1:])
    )


def _headerless(name: str, lines: list[Line], options: AlgebraOptions) -> CayleyTables:
    order = len(lines[0].cells)
    if len(lines) < order:
        raise at(
            lines[-1].number, f"expected {plural(order, 'row')}, one for each column; found {len(lines)}"
        )
    ground = numbering(options, order, chain.from_iterable(line.cells for line in lines))
    translator = Translator(ground, options.partial)
    values = array("I")
    for line in lines:
        values += translator.row(line.require(order), line.number, ground.names)
    return CayleyTables(name, ground, [Operation("*", order, 2, values)])


def _with_header(
    lines: list[Line], ground: Ground | None, options: AlgebraOptions
) -> tuple[Ground, Operation]:
    """The table at the start of the lines. The order of its rows is the order of the elements."""
    top, header = lines[0].number, list(lines[0].cells)
    while not header[-1]:
        header.pop()
    cornerless = (
        len(lines) > 1
        and header[0]
        and len(lines[1].cells) > len(header)
        and any(lines[1].cells[len(header) :])
    )
    name = "" if cornerless else header.pop(0)
    if not header or (ground is not None and len(header) != len(ground)):
        raise at(
            top,
            (
                f"expected a header with {'the' if ground is None else len(ground)} elements; "
                f"found {quoted(name)}"
            ),
        )
    if "" in header:
        raise at(top, "expected an element's name; found a blank", header.index("") + 2)
    advice = ". Unless its elements are numbers, a table needs a header row and column"
    columns = distinct([from_cell(cell) for cell in header], repeat(top), "element", advice)
    body = lines[1 : len(columns) + 1]
    rows = distinct([from_cell(line.cells[0]) for line in body], (line.number for line in body), "element")
    in_columns = Translator(columns, False)
    for line in body:
        if in_columns.find(line.cells[0]) is None:
            raise _not_an_element(line, columns)
    if len(body) < len(columns):
        raise at(
            lines[-1].number,
            f"expected {plural(len(columns), 'row')}, one for each column; found {len(body)}",
        )
    ground = rows if ground is None else ground
    known = Translator(ground, False)
    row_places, column_places = known.row([line.cells[0] for line in body], top), known.row(header, top)
    if len(set(row_places)) < len(ground) or len(set(column_places)) < len(ground):
        raise at(top, "expected each element once as a row and once as a column")
    order = sorted(range(len(ground)), key=column_places.__getitem__)
    translator = Translator(ground, options.partial)
    values = array("I")
    for _, line in sorted(zip(row_places, body, strict=True)):
        row = translator.row(line.require(len(ground) + 1)[1:], line.number, columns.names)
        values.extend(map(row.__getitem__, order))
    return ground, Operation(from_cell(name), len(ground), 2, values)


def _not_an_element(line: Line, columns: Ground) -> InputError:
    return at(
        line.number,
        f"expected a row for one of the elements {listed(columns.names)}; found {quoted(line.cells[0])}",
    )
