"""Lines that each give a name, and then labels: `e1: a b c`, or `T1,bread,milk`."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from closurekit.core.errors import InputError, quoted
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import STRING, clean, from_word
from closurekit.formats.syntax.grid import Line
from closurekit.formats.syntax.headers import has_header
from closurekit.formats.syntax.words import data_lines, labelled_lines

_NAME = rf'\s*+({STRING}|[^:",;\t]*+)\s*+:'
_PARTS = {"vertices", "elements", "nodes", "edges", "facets", "faces", "objects", "attributes", "sage"}


class NamedLine(NamedTuple):
    number: int
    name: str
    labels: list[str]


def has_colons(document: Document) -> bool:
    """Whether each line starts with a name and a colon. Labels such as 12:30 may hold colons too, so without
    a space after it the colon must be the only one, and the names must differ."""
    lines = [line for line in data_lines(document) if line.strip()]
    heads = [head for line in lines if (head := re.match(_NAME, line))]
    names = {head[1].strip().lower() for head in heads}
    if document.has_columns or not heads or len(heads) < len(lines) or names & _PARTS:
        return False
    rests = [head.string[head.end() :] for head in heads]
    if any(rest.lstrip().startswith(("[", "{", "(", "=")) for rest in rests) or "{" in "".join(names):
        return False
    if all(not rest[:1].strip() for rest in rests):
        return True
    several = any(re.search(r"[\s,;]\S", rest) for rest in rests)
    spaced_name = any(" " in name for name in names) and not any(re.search("[,;]", rest) for rest in rests)
    return several and not spaced_name and len(names) == len(lines) > 1 and ":" not in "".join(rests)


def starts_with_ids(lines: Sequence[Line], stems: str = r"\D*") -> bool:
    """Whether the first labels count the lines, as T1, T2, T3 do, and no other label is like them."""
    ids = [
        found for line in lines if (found := re.fullmatch(rf"({stems})(\d{{1,18}})", "".join(line.cells[:1])))
    ]
    if len(ids) < max(3, len(lines)) or len({found[1] for found in ids}) > 1:
        return False
    numbers = [int(found[2]) for found in ids]
    alike = re.compile(rf"{re.escape(ids[0][1])}\d+")
    others = {label for line in lines for label in line.cells[1:]}
    return numbers == sorted(set(numbers)) and bool(others) and not any(map(alike.fullmatch, others))


def below_names_header(document: Document, lines: list[Line]) -> list[Line]:
    """Above names that count the lines, a header starts with a word or with an empty corner."""
    is_evident = len(lines) > 1 and starts_with_ids(lines[1:]) and not starts_with_ids(lines)
    return lines[has_header(document, lines[0], is_evident) :] if lines else lines


def named_lines(document: Document) -> list[NamedLine]:
    """Without colons, the first label of a line is its name, and a second one may hold all the others."""
    texts = data_lines(document)
    first = next((text for text in texts if text.strip()), None)
    if first is None:
        raise InputError("expected a name and its labels on each line; found an empty file")
    if document.has_columns or not re.match(_NAME, first):
        lines = below_names_header(document, [line for line in labelled_lines(document, texts) if line.cells])
        if all(len(line.cells) <= 2 for line in lines):
            lines = [Line(n, cells[:1] + list_in("".join(cells[1:]))) for n, cells in lines]
        return [NamedLine(number, cells[0], cells[1:]) for number, cells in lines]
    names = {}
    for number, text in enumerate(texts, 1):
        if head := re.match(_NAME, text):
            names[number] = from_word(head[1]) if head[1].startswith('"') else clean(head[1])
            texts[number - 1] = text[head.end() :]
        elif text.strip():
            raise at(number, f"expected a name and a colon; found {quoted(text.strip())}")
    labels = dict(labelled_lines(document, texts))
    return [NamedLine(number, name, labels.get(number, [])) for number, name in names.items()]


def list_in(cell: str) -> list[str]:
    """The labels of one cell that holds a whole list.

    >>> list_in("bread, whole milk"), list_in("['jam', 'tea']")
    (['bread', 'whole milk'], ['jam', 'tea'])
    """
    if cell[:1] + cell[-1:] in ("[]", "{}"):
        return [label for part in cell[1:-1].split(",") if (label := clean(part).strip("'\""))]
    return [label for part in cell.split("," if "," in cell else ";") if (label := clean(part))]


def refuse_adjacency(named: Mapping[str, Sequence[str]], line: int) -> None:
    """Names that are vertices and list each other are no names of sets."""
    pairs = {(name, label) for name, labels in named.items() for label in labels}
    if len(pairs) > 1 and all(a != b and (b, a) in pairs for a, b in pairs):
        raise at(
            line, "these look like the neighbours of each vertex, and not like named sets; list the edges"
        )
