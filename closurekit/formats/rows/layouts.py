"""The layouts of saved rows and members: tables, text, JSON Lines and Parquet."""

import io
import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain, combinations, repeat

from closurekit.core import limits
from closurekit.core.errors import InputError, plural, quoted
from closurekit.core.ground import Ground
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.runtime import chunks, native
from closurekit.formats.data import Saved
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import (
    STRING,
    distinct,
    from_cell,
    from_word,
    items_in,
    numbered,
    without_decimals,
    words_of,
)
from closurekit.formats.syntax.brackets import Value, fields_of, read_values
from closurekit.formats.syntax.grid import Line, find_separator, read_grid

SETS_HEADER, LONG_HEADER, COUNT_HEADING = ["size", "members"], ["member", "element"], "|r|"
GENERATORS_HEADER = ["member size", "generators"]  # above a matrix, a label with a space would be in quotes
_MEMBERS = "members"  # the column from which a table with chosen columns is read
_LAYOUT_HEADERS = SETS_HEADER, LONG_HEADER, GENERATORS_HEADER


def format_of(document: Document) -> str:
    """Which of our own formats the file has."""
    if document.container == "parquet":
        return "parquet"
    if re.match(r'\s*(\[|\{\s*")', document.start) or document.suffix == "jsonl":
        return "jsonl"
    if document.suffix in ("csv", "tsv") or document.container or _is_large_matrix(document):
        return "csv"
    bare = re.sub(STRING, "q", document.start)
    if re.search("[,;\t]", bare) and not bare.startswith("{"):
        return "csv"
    one_column = len(bare.partition("\n")[0].split()) < 2 and set(document.lines[1:]) <= {"0", "1", "2", ""}
    if one_column and document.suffix != "txt":
        raise InputError(
            'this may be a table of one column or a list of sets; give `format="csv"` or `format="text"`'
        )
    return "text"


def _row(symbols: Iterable[str], ground: Ground, line: int) -> WildcardRow:
    symbols = list(symbols)
    try:
        return WildcardRow.from_symbols(symbols)
    except ValueError:
        symbols = [{"True": "1", "False": "0"}.get(symbol, without_decimals(symbol)) for symbol in symbols]
    try:
        return WildcardRow.from_symbols(symbols)
    except ValueError as error:
        message = (
            f"expected 0, 1, 2 or a bubble such as n1 or e1 in two cells or more; "
            f"found {quoted(error.args[0])}"
        )
        raise at(line, message, ground.names[symbols.index(error.args[0])]) from None


def _matrix(ground: Ground, lines: list[Line]) -> Saved:
    rows = (_row(line.require(len(ground)), ground, line.number) for line in lines)
    return Saved(ground, list(chunks.encode(rows)), array("I", (line.number for line in lines)))


def _members(sets: list[tuple[int, list[str]]]) -> Saved:
    ground = Ground.of_sets(labels for _, labels in sets)
    rows = (WildcardRow(ground.member(labels)) for _, labels in sets)
    return Saved(ground, list(chunks.encode(rows)), array("I", (number for number, _ in sets)))


def _header(line: Line) -> Ground:
    if "" in line.cells:
        raise at(line.number, "expected a label; found a blank", line.cells.index("") + 1)
    return distinct([from_cell(cell) for cell in line.cells], repeat(line.number), "element")


def read_table(document: Document, _: None) -> list[Saved]:
    streamed = document.header is not False and _is_large_matrix(document) and native.in_use()
    return [_large_matrix(document) if streamed else _table(document)]


def _table(document: Document) -> Saved:
    if document.text and not document.text.strip(
        "\n"
    ):  # no elements: the header and each row are empty lines
        return _matrix(Ground([]), [Line(number, []) for number in range(2, len(document.lines) + 1)])
    header, *lines = read_grid(document, find_separator(document.raw_text) or ",")
    document.found_header(None if document.header is False else header.number)
    if document.header is False:
        return _matrix(numbered(len(header.cells), "element"), [header, *lines])
    if _MEMBERS in header.cells:
        cells = [
            (line.number, line.require(len(header.cells))[header.cells.index(_MEMBERS)]) for line in lines
        ]
        if cells and all(re.match(r"(?:\| )?\{", cell) for _, cell in cells):
            return _members([(number, _in_braces(cell)) for number, cell in cells])
    is_quoted = not document.container and document.lines[header.number - 1].startswith('"')
    if is_quoted or header.cells not in _LAYOUT_HEADERS:
        return _matrix(_header(header), lines)
    sets: dict[object, tuple[int, list[str]]] = {}
    for line in lines:
        key, cell = line.require(2)
        if header.cells == LONG_HEADER:
            sets.setdefault(key, (line.number, []))[1].extend([from_cell(cell)] if cell else [])
            continue
        sets[line.number] = line.number, _spelled(words_of(from_cell(cell), line.number))
        if header.cells == SETS_HEADER and without_decimals(key) != str(len(sets[line.number][1])):
            raise at(
                line.number, f"expected {key} labels, as the size says; found {len(sets[line.number][1])}"
            )
    return _members(list(sets.values()))


def _is_large_matrix(document: Document) -> bool:
    """Whether the file has many megabytes, just as we write it."""
    top, _, rest = document.head.partition(b"\n")
    regular = document.is_large and top.count(b'"') % 2 == 0 and bool(re.fullmatch(rb"[0-9ne,\n]+", rest))
    return regular and top.decode(errors="replace").split(",") not in _LAYOUT_HEADERS


def _large_matrix(document: Document) -> Saved:
    """It goes through the kernel block by block."""
    top, _, rest = document.head.partition(b"\n")
    ground = _header(read_grid(Document(document.name, io.BytesIO(top), document.encoding, None), ",")[0])
    document.found_header(1)
    blocks, found, count, pending = document.blocks(), [], 0, b""
    next(blocks)
    for block in chain([rest], blocks, [b"\n"]):
        whole, _, pending = (pending + block).rpartition(b"\n")
        limits.check(len(pending), limits.LINE_LENGTH, "characters in a line")
        if (chunk := native.kernel.read_cells(whole, len(ground))) is None:
            texts = enumerate(whole.decode(errors="replace").split("\n"), count + 2)
            lines = [
                Line(number, [cell.strip() for cell in text.split(",")])
                for number, text in texts
                if text.strip()
            ]
            chunk = b"".join(_matrix(ground, lines).chunks)
        found.append(chunk)
        count += chunks.count(chunk)
    return Saved(ground, found, range(2, count + 2))


def _pairs(blocks: Iterable[list[str]]) -> list[str]:
    return ["~".join(pair) for block in blocks for pair in combinations(block, 2)]


def _spelled(words: list[str]) -> list[str]:
    """A set, or a partition as the set of its pairs."""
    blocks: list[list[str]] = [[]]
    for word in words:
        if word == "|":
            blocks.append([])
        elif word != "{}":
            blocks[-1].append(from_word(word))
    return _pairs(blocks) if "|" in words else blocks[0]


def _in_braces(cell: str) -> list[str]:
    """A set or a partition, as a table with chosen columns has it."""
    if cell.startswith("{"):
        return items_in(cell)
    return _pairs(items_in(block.strip()) for block in re.findall(rf'(?:{STRING}|[^|"])+', cell))


def read_text(document: Document, _: None) -> list[Saved]:
    lines = [Line(n, words) for n, line in enumerate(document.lines, 1) if (words := words_of(line, n))]
    if not lines or lines[0].cells[-1] != COUNT_HEADING:
        return [_members([(number, _spelled(words)) for number, words in lines])]
    ground = distinct(list(map(from_word, lines[0].cells[:-1])), repeat(lines[0].number), "element")
    return [_matrix(ground, [Line(line.number, line.require(len(ground) + 1)[:-1]) for line in lines[1:]])]


def _strings(values: Iterable[Value], line: int) -> Iterator[str]:
    for value in values:
        if not isinstance(value, str):
            raise at(line, f"expected a label or a cell; found {quoted(value)}")
        yield value


def read_jsonl(document: Document, _: None) -> list[Saved]:
    records = read_values(document)
    if all(isinstance(own.value, dict) and isinstance(own.value.get(_MEMBERS), list) for own in records):
        records = [own._replace(value=fields_of(own.value, own.line, _MEMBERS)[0]) for own in records]
    if records and isinstance(first := records[0].value, dict):
        lines = []
        for _name, value, line in records:
            if not isinstance(value, dict) or value.keys() != first.keys():
                raise at(line, f"expected the same {plural(len(first), 'label')} as in the first line")
            lines.append(Line(line, list(_strings(map(value.__getitem__, first), line))))
        return [_matrix(Ground(first), lines)]
    return [_of_lists((line, value) for _name, value, line in records)]


def _of_lists(lists: Iterable[tuple[int, Value]]) -> Saved:
    """Each comes after its line, and is a set or a partition."""
    sets = []
    for line, value in lists:
        if not isinstance(value, list):
            raise at(line, f"expected a list of labels; found {quoted(value)}")
        nested = value and all(isinstance(block, list) for block in value)
        sets.append(
            (
                line,
                _pairs(list(_strings(block, line)) for block in value)
                if nested
                else list(_strings(value, line)),
            )
        )
    return _members(sets)


def read_parquet(document: Document, _: None) -> list[Saved]:
    parquet = document.parquet
    with parquet.reading():
        if _MEMBERS in parquet.names and parquet.is_nested(_MEMBERS):
            return [_of_lists(enumerate(parquet.file.read([_MEMBERS])[0].to_pylist(), 1))]
        ground = distinct(parquet.names, repeat(1), "element")
        batches = parquet.file.iter_batches(1 << 12, columns=parquet.names)
        rows = (row for batch in batches for row in zip(*batch.to_pydict().values(), strict=True))
        found = list(chunks.encode(_row(map(str, row), ground, number) for number, row in enumerate(rows, 1)))
    return [Saved(ground, found, range(1, parquet.height + 1))]
