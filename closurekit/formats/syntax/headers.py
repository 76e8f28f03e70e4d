"""The one decision about headers. The user's word comes first, then the header that Parquet has of its own,
and then the evidence, which as far as possible holds in any language."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from itertools import chain, takewhile

from closurekit.formats.document import Document
from closurekit.formats.labels import DECIMAL, is_integer, is_numeric
from closurekit.formats.syntax.grid import Line

Rows = Sequence[Sequence[str]]
ARC_HEADINGS = {("source", "target"), ("from", "to"), ("src", "dst"), ("source", "destination")}
HEADINGS = {("object", "attribute"), ("objects", "attributes"), *ARC_HEADINGS}
TITLE_LINES = 5  # more seldom stand above the data
_MOST_APART = 0.1  # the share of the other lines that may stand apart too, as the lone edges of a graph do


class Evidence(IntEnum):
    NONE = 0
    SLIGHT = 1  # its labels occur nowhere else, but look just like all the others
    APART = 2  # its labels occur nowhere else, and that is rare among the other lines
    UNLIKE = 3  # its labels occur nowhere else, and no others have their shape


def has_header(document: Document, top: Line, is_evident: bool) -> bool:
    """Whether this line is the header. `is_evident` is what a format with a shape of its own makes of it."""
    is_header = is_evident or document.container == "parquet" if document.header is None else document.header
    document.found_header(top.number if is_header else None)
    return is_header


def below_header(document: Document, lines: list[Line], is_evident: bool = False) -> list[Line]:
    """The data of a list, below its header and any titles. In the format `lines`, nothing is guessed."""
    if not lines or document.has_found_header:
        return lines
    count = 0
    if document.header is None and document.container != "parquet" and not document.is_literal:
        count = 1 if is_evident else title_lines([cells for _, cells in lines])
        count = count or _set_off_title(lines) or _apart(document, lines)
        if count:
            last = lines[count - 1].number
            document.note(f"up to line {last} was taken for a header; if not, give `header=False`")
    count = max(count, 1) if has_header(document, lines[max(0, count - 1)], count > 0) else 0
    return lines[count:]


def evidence(rows: Rows) -> Evidence:
    """
    >>> body = [["ann", "bob"], ["bob", "cy"]]
    >>> [evidence([top, *body]).name for top in (["V1", "V2"], ["von", "an"], ["cy", "di"])]
    ['UNLIKE', 'APART', 'NONE']
    """
    top, *body = rows
    numbers = all(map(str.isdigit, top))
    if (
        len(set(top)) < max(2, len(top))
        or not body
        or (numbers and not (top[0] == "0" and are_numbered(top)))
    ):
        return Evidence.NONE
    times = Counter(chain.from_iterable(body))
    if len(top) < max(map(len, body)) or not times.keys().isdisjoint(top):
        return Evidence.NONE
    shapes = set(map(_shape, top))
    is_table = len(body) > 1 and all(len(row) == len(top) for row in body)
    if shapes.isdisjoint(map(_shape, times)) and (is_table or are_numbered(top)):
        return Evidence.UNLIKE
    apart = sum(all(times[label] == 1 for label in row) for row in body)
    may_be_titles = numbers or shapes == {"word"}
    if not (is_table and may_be_titles and apart <= _MOST_APART * len(body)):
        return Evidence.NONE
    return Evidence.SLIGHT if not numbers and _are_alike([*top, *times]) else Evidence.APART


def stands_above_digits(rows: Rows) -> bool:
    """Whether the first row has no number, and a word above a column of numbers, codes or dates."""
    top, *body = rows
    if not body or any(map(is_numeric, top)):
        return False
    columns = zip(top, *body, strict=False)
    return any(
        not re.search(r"\d", title) and all(re.search(r"\d", cell) for cell in cells)
        for title, *cells in columns
    )


def title_lines(rows: Rows) -> int:
    """How many lines are plainly no sets: a header, words above numbers, or phrases above single words."""
    if rows and rows[0] and all(map(str.isdigit, chain(*rows[:2]))):
        return 0
    if len(rows) > 1 and (_has_known_titles(rows) or evidence(rows) is Evidence.UNLIKE):
        return 1
    numeric = next((i for i, labels in enumerate(rows[:10]) if labels and all(map(is_integer, labels))), 0)
    if 0 < numeric <= len(rows) / 2:
        below = set(chain.from_iterable(rows[numeric:]))
        if all(map(is_integer, below)) and not any(_may_be_a_set(labels, below) for labels in rows[:numeric]):
            return numeric
    phrases = next((i for i, labels in enumerate(rows[:10]) if len(labels) != 1 or " " not in labels[0]), 0)
    return 0 if any(" " in label for labels in rows[phrases:] for label in labels) else phrases


def are_numbered(titles: Sequence[str]) -> bool:
    """As item1, item2, item3 are, or pandas' 0, 1, 2."""
    stem = titles[0][:-1]
    return any(list(titles) == [f"{stem}{i + first}" for i in range(len(titles))] for first in (0, 1))


def _apart(document: Document, lines: list[Line]) -> int:
    """How many lines there are up to a header that stands apart, with any narrower titles above it. CSV
    mostly has a header, and a list with spaces mostly has none."""
    rows = [labels for _, labels in lines]
    if all(map(str.isdigit, rows[0])) and not evidence(rows):
        return 0
    times = Counter(chain.from_iterable(rows))
    count = len(list(takewhile(lambda row: row and all(times[x] == 1 for x in row), rows[:TITLE_LINES])))
    if not count or not (found := evidence(rows[count - 1 :])):
        return 0
    *titles, top = rows[:count]
    is_csv = document.findings.get("separator") != "spaces" and not top[0].isdigit()
    needed = Evidence.APART if is_csv and not document.stated else Evidence.UNLIKE
    if found >= needed and all(len(title) < len(top) for title in titles):
        return count
    document.note(f"line {lines[count - 1].number} was read as data; if it is a header, give `header`")
    return 0


def _set_off_title(lines: list[Line]) -> int:
    """1 if a phrase that occurs nowhere else stands alone above a gap."""
    (number, top), *body = lines
    phrase = len(top) == 1 and " " in top[0] and len(body) > 1 and body[0].number > number + 1
    return 1 if phrase and all(top[0] not in line.cells for line in body) else 0


def _has_known_titles(rows: Rows) -> bool:
    """Such words settle it where a file is too short, or too ragged, to give evidence."""
    top = [label.lower() for label in rows[0]]
    of_baskets = r"(?:item|product|basket|transaction)s?|items?(?:\(s\)| \d+)"
    if top and all(re.fullmatch(of_baskets, title) for title in top):
        return not any(label.lower().startswith(top[0][:4]) for label in set(chain.from_iterable(rows[1:])))
    return tuple(top) in HEADINGS


def _may_be_a_set(labels: Sequence[str], numbers: set[str]) -> bool:
    """Lines such as "apex 1 2" and "a 1" share numbers with the others. "Table 1" is a title."""
    words = [label for label in labels if label not in numbers]
    shared = len(labels) - len(words)
    is_mixed = shared > max(1, len(words) - 1) or (shared > 0 and all(len(word) <= 2 for word in words))
    return is_mixed or all(map(is_numeric, labels))


def _shape(label: str) -> str:
    if DECIMAL.fullmatch(label) or label.isdigit():
        return "number"
    if indexed := re.fullmatch(r"(\D+)\d+", label):
        return indexed[1] if len(indexed[1]) > 2 else "indexed letter"
    return "letter" if len(label) == 1 else "word"


def _are_alike(words: Sequence[str]) -> bool:
    """Of one length and in one case, as codes and short names are, and titles hardly ever."""
    return len({(len(word), word.islower(), word.isupper()) for word in words}) == 1
