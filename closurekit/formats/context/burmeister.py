"""Burmeister's .cxt format, and Galicia's SLF, which has the same parts under headings."""

import re
from collections.abc import Iterator

from closurekit.core import limits
from closurekit.core.errors import InputError, plural, quoted
from closurekit.core.sets import Sets
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.errors import at, count_at
from closurekit.formats.labels import clean, from_word, made_distinct, to_string

_SLF_HEADINGS = ["[lattice]", "[objects]", "[attributes]", "[relation]"]
_SLF_NOUNS = ("objects", "attributes", "rows")


def read(document: Document, _: ContextOptions) -> list[CrossTable]:
    lines = [(number, line) for number, text in enumerate(document.lines, 1) if (line := text.strip())]
    if not lines or lines[0][1] != "B":
        raise at(lines[0][0] if lines else 1, "expected the letter B, with which a .cxt file starts")
    start = 1 if _counts_fit(lines, 1) or (_are_counts(lines[1:3]) and not _counts_fit(lines, 2)) else 2
    if len(lines) < start + 2:
        raise at(lines[-1][0], "expected the numbers of objects and attributes; found the end of the file")
    height, width = (
        count_at(text, n, noun)
        for (n, text), noun in zip(lines[start:], ("objects", "attributes"), strict=False)
    )
    limits.check(height * width, limits.TABLE_CELLS, "table cells")
    body = lines[start + 2 :]
    if len(body) != (needed := _lines_needed(height, width)):
        counts = f"{plural(height, 'object')} and {plural(width, 'attribute')}"
        raise at(
            lines[-1][0], f"expected {needed:,} lines of names and crosses for {counts}; found {len(body):,}"
        )
    objects, attributes = (
        made_distinct([_name(text) for _, text in part], noun, document.note)
        for part, noun in ((body[:height], "object"), (body[height : height + width], "attribute"))
    )
    rows = [_crosses(text, number, attributes.names) for number, text in body[height + width :]] or [
        []
    ] * height
    return [
        CrossTable(clean(lines[1][1]) if start == 2 else document.stem, objects, attributes, Sets.of(rows))
    ]


def read_slf(document: Document, _: ContextOptions) -> list[CrossTable]:
    parts: dict[str, list[tuple[int, str]]] = {}
    for number, line in enumerate(map(str.strip, document.lines), 1):
        if line.lower() in _SLF_HEADINGS and line.lower() not in parts:
            parts[line.lower()] = []
        elif line and parts:
            parts[next(reversed(parts))].append((number, line))
    if list(parts) != _SLF_HEADINGS or len(parts["[lattice]"]) != 2:
        raise InputError(
            "expected [Lattice] with two counts, and then [Objects], [Attributes] and [relation]"
        )
    counts, names, titles, relation = parts.values()
    for (number, text), part, noun in zip(
        [*counts, counts[0]], (names, titles, relation), _SLF_NOUNS, strict=True
    ):
        if count_at(text, number, noun) != len(part):
            raise at(number, f"expected {text} {noun}, as announced; found {len(part):,}")
    rows = []
    for number, line in relation:
        if len(cells := line.split()) != len(titles) or not set(cells) <= {"0", "1"}:
            raise at(number, f"expected {plural(len(titles), 'cell')}, each 0 or 1; found {quoted(line)}")
        rows.append([column for column, cell in enumerate(cells) if cell == "1"])
    objects = made_distinct([clean(name) for _, name in names], "object", document.note)
    attributes = made_distinct([clean(title) for _, title in titles], "attribute", document.note)
    return [CrossTable(document.stem, objects, attributes, Sets.of(rows))]


def _are_counts(lines: list[tuple[int, str]]) -> bool:
    return len(lines) == 2 and all(re.fullmatch("[0-9]{1,30}", text) for _, text in lines)


def _lines_needed(height: int, width: int) -> int:
    return height + width + (height if width else 0)


def _counts_fit(lines: list[tuple[int, str]], start: int) -> bool:
    """The context's name is optional, and may itself be a number."""
    counts = lines[start : start + 2]
    return _are_counts(counts) and len(lines) == start + 2 + _lines_needed(*(int(text) for _, text in counts))


def _crosses(text: str, number: int, attributes: list[str]) -> list[int]:
    if len(text) != len(attributes):
        raise at(
            number,
            f"expected {plural(len(attributes), 'cell')}, each X or a dot; found {len(text)}: {quoted(text)}",
        )
    if other := re.search("[^Xx.]", text):
        raise at(number, f"expected X or a dot; found {quoted(other[0])}", attributes[other.start()])
    return [column for column, mark in enumerate(text) if mark != "."]


def _needs_quotes(name: str) -> bool:
    """Only a name that a line cannot hold is quoted, and so is one that would be mistaken for such."""
    return not name or name != clean(name) or name.splitlines() != [name] or _name(name) != name


def _name(text: str) -> str:
    try:
        inner = from_word(text) if text.startswith('"') else None
    except ValueError:
        inner = None
    return inner if inner is not None and _needs_quotes(inner) else clean(text)


def write(table: CrossTable) -> Iterator[str]:
    yield from ("B", "", str(len(table.objects)), str(len(table.attributes)), "")
    for name in table.objects.names_to_write() + table.attributes.names_to_write():
        yield to_string(name) if _needs_quotes(name) else name
    for row in map(set, table.rows):
        yield "".join("X" if column in row else "." for column in range(len(table.attributes)))
