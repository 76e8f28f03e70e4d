"""A pair a line, the lower element first. A line may also be one element, or a chain such as a < b < c."""

import re
from collections.abc import Iterator
from itertools import pairwise

from closurekit.core.errors import plural, quoted
from closurekit.formats.data import PosetOptions, Relation
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import from_cell, is_decimal, is_numeric, to_word
from closurekit.formats.sets.edges import has_dictionaries, without_dictionaries
from closurekit.formats.sets.lines import as_sets
from closurekit.formats.syntax.grid import Line, read_grid
from closurekit.formats.syntax.headers import (
    ARC_HEADINGS,
    TITLE_LINES,
    Evidence,
    are_numbered,
    evidence,
    has_header,
    stands_above_digits,
)
from closurekit.formats.syntax.words import DECLARATION, labelled_lines

_RISING = ("<=", "->", "-->", "--->", "=>", "<", "≤", "→", "≺", "⋖")
_FALLING = (">=", "<-", "<--", "<---", ">", "≥", "←", "≻", "⋗")
# A whole run of such characters, so that no part of it is left in a label. In a<-1 the dash is a minus.
_SIGN = re.compile(r"\s*([-=]*[<>][=<>]*(?:-+(?!\d)>?)?|[≤→≺⋖≥←≻⋗])\s*")
_HEADINGS = {  # each with the title of the lower elements first
    ("lower", "upper"),
    ("smaller", "larger"),
    ("less", "greater"),
    ("child", "parent"),
    ("before", "after"),
    *ARC_HEADINGS,
}


def read(document: Document, _: PosetOptions) -> list[Relation]:
    if document.format != "lines" and has_dictionaries(document):
        document = document.with_text("\n".join(without_dictionaries(document)))
    lines = labelled_lines(document)
    if re.match(DECLARATION, document.text):
        lines[1:] = (pair for line in lines[1:] for pair in _pairs_in(line, literal=True))
    elif document.format != "lines":
        lines = _upwards(document, _arcs(document, lines))
        if (
            lines
            and any(map(_SIGN.search, lines[0].cells))
            and not document.header
            and not document.has_found_header
        ):
            document.header = False  # a line with a sign is data, however unlike the others
        lines = [p for line in lines for p in _pairs_in(line, '"' in document.lines[line.number - 1])]
    name, ground, sets = as_sets(document, list(lines), "element")
    pairs, end = [], 0
    for line, size in zip(lines[len(lines) - len(sets) :], sets.sizes, strict=True):
        if size > 2:
            found = f"{plural(size, 'label')}: {quoted(' '.join(line.cells))}"
            raise at(
                line.number,
                f"expected a lower and an upper element, or a < b < c; found {found}. "
                "Further columns need a header",
            )
        end += size
        if size == 2:
            pairs.append((sets.items[end - 2], sets.items[end - 1]))
    return [Relation(name, ground, pairs)]


def _arcs(document: Document, lines: list[Line]) -> list[Line]:
    """Of a list of arcs with further columns, the two ends. A header names them, or they come first."""
    if not lines or max(len(cells) for _, cells in lines) < 3 or any(map(_SIGN.search, lines[0].cells)):
        return lines
    top, *body = grid = read_grid(document)
    if body and len(body[0].cells) == len(top.cells) + 1:  # a printed table has nothing above its index
        grid[0] = top = Line(top.number, ["", *top.cells])
    titles = [title.lower() for title in top.cells]
    named = [sorted(map(titles.index, pair)) for pair in sorted(_HEADINGS) if set(pair) <= set(titles)]
    if named and document.header is not False:
        ends = named[0]
    elif titles[0] and len(titles) > 2 and _start_with_ends(document, grid):
        ends, grid = [0, 1], body if document.has_found_header else grid
    else:
        return lines
    document.note(f"only the columns {ends[0] + 1} and {ends[1] + 1} were read, as the ends of each arc")
    rows = ((line.number, line.require(len(titles))) for line in grid)
    return [Line(number, [from_cell(cells[end]) for end in ends if cells[end]]) for number, cells in rows]


def _start_with_ends(document: Document, grid: list[Line]) -> bool:
    """Whether the first two columns share labels, and what follows them is unlike those."""
    rows = [cells for _, cells in grid]
    if len(set(map(len, rows))) > 1:
        return False
    header = has_header(document, grid[0], stands_above_digits(rows) or evidence(rows) >= Evidence.APART)
    lowers, uppers, *further = map(set, zip(*rows[header:], strict=True)) if rows[header:] else [set(), set()]
    ends, others = lowers | uppers, set[str]().union(*further)
    if all(map(is_numeric, ends | others)):
        are_data = any(map(is_decimal, others)) or (header and not are_numbered(rows[0]))
    else:
        are_data = ends.isdisjoint(others) and (header or all(map(is_numeric, others)))
    return bool(document.header) or (are_data and not lowers.isdisjoint(uppers))


def _upwards(document: Document, lines: list[Line]) -> list[Line]:
    """The lines below a header that says which column is the lower. Its words are no labels of other
    lines."""
    for place, header in enumerate(lines[:TITLE_LINES] if document.header is not False else ()):
        titles, body = tuple(map(str.lower, header.cells)), lines[place + 1 :]
        if _HEADINGS.isdisjoint([titles, titles[::-1]]):
            continue
        top = {label for line in lines[: place + 1] for label in line.cells}
        if all(top.isdisjoint(cells) for _, cells in body):
            lower = header.cells[0] if titles in _HEADINGS else header.cells[1]
            document.note(
                f"up to line {header.number} was taken for a header, with the lower elements under "
                f"{quoted(lower)}; if not, give `header=False`"
            )
            document.found_header(header.number)
            return body if titles in _HEADINGS else [Line(n, cells[::-1]) for n, cells in body]
    return lines


def _pairs_in(line: Line, literal: bool) -> Iterator[Line]:
    """With `literal`, a sign counts only as a word of its own."""
    number, cells = line
    if not any(map(_SIGN.search, cells)):
        yield line
        return
    chains = [cells] if literal or _is_chain(cells) else [_SIGN.split(cell) for cell in cells]
    if all(map(_is_chain, chains)):
        for words in chains:
            for pair, sign in zip(pairwise(words[::2]), words[1::2], strict=True):
                yield Line(number, list(pair if sign in _RISING else pair[::-1]))
    elif not literal and any(_is_chain(words) or _is_unfinished(words) for words in chains):
        raise at(
            number,
            f"expected a < b, or two labels; found {quoted(' '.join(cells))}. "
            "A label with such a sign needs double quotes",
        )
    else:
        yield line


def _is_chain(words: list[str]) -> bool:
    signs = words[1::2]
    return len(words) % 2 == 1 and bool(signs) and all(words) and {*_RISING, *_FALLING}.issuperset(signs)


def _is_unfinished(words: list[str]) -> bool:
    """One sign that is unknown, or has nothing on one of its sides. A label such as <g> has two."""
    return len(words) == 3 and words != ["", "<>", ""]


def write(relation: Relation) -> Iterator[str]:
    words = list(map(to_word, relation.ground.names_to_write()))
    yield " ".join(["elements:", *words])
    yield from (f"{words[lower]} {words[upper]}" for lower, upper in relation.pairs)
