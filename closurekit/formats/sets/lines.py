"""A set a line, with spaces or with one of the CSV separators between its labels.

Nearly any text could be split like that, so unless the format is stated, a file must look like a plain list.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import repeat

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.core.sets import Sets
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError, at
from closurekit.formats.labels import MISSING, distinct, is_integer, to_word, without_decimals
from closurekit.formats.sets import signs
from closurekit.formats.syntax.grid import Line
from closurekit.formats.syntax.headers import HEADINGS, below_header, evidence, title_lines
from closurekit.formats.syntax.named import starts_with_ids
from closurekit.formats.syntax.words import DECLARATION, data_lines, labelled_lines

_EXAMINED = 1000  # lines: a sign of another structure shows in far fewer
_FOR_ARRAYS = 1 << 20  # bytes, whose words take longer to split than NumPy takes to import


def read(document: Document, _: SetOptions) -> list[SetList]:
    return [read_sets(document, "vertex")]


def read_sets(document: Document, noun: str, blank_is_empty: bool = False) -> SetList:
    """With `blank_is_empty`, a blank line between others is an empty set."""
    if len(document.head) >= _FOR_ARRAYS and not (document.header or document.container):
        from closurekit.formats.sets.numbers import read_numbers

        if found := read_numbers(document, noun, blank_is_empty):
            if not document.stated:
                heed(document, signs.of_labels(labelled_lines(document.sample), len(found.sets)))
            return found
    return as_sets(document, labelled_lines(document), noun, blank_is_empty)


def as_sets(document: Document, lines: list[Line], noun: str, blank_is_empty: bool = False) -> SetList:
    """The sets of these lines. The first may declare the labels, or be a title."""
    if not lines:
        raise InputError("expected a set a line; found an empty file")
    declared = None
    if re.match(DECLARATION, document.text) and lines[0].cells[0].endswith(":"):
        number, (_, *labels) = lines.pop(0)
        declared = distinct(labels, repeat(number), noun)
    elif document.stated:
        lines = whole_numbers(document, below_header(document, lines))
    else:
        lines = _plain(document, lines)
    if blank_is_empty and lines:
        lines = _with_blanks(document, lines)
    if declared is not None:
        for number, labels in lines:
            if unknown := [label for label in labels if label not in declared.places]:
                raise at(number, f"expected one of the labels of the first line; found {quoted(unknown[0])}")
    return SetList.of(document.stem, [labels for _, labels in lines], noun, declared)


def _plain(document: Document, lines: list[Line]) -> list[Line]:
    """Without a title and padding, if nothing speaks against a plain list."""
    if not document.has_columns and any(mark in document.text for mark in "[](){}|"):
        heed(document, signs.of_brackets(data_lines(document), lines))
    lines = whole_numbers(document, below_header(document, without_padding(document, lines)))
    heed(document, signs.of_labels(lines[:_EXAMINED], len(lines)))
    heed(document, signs.of_strays(lines))
    if len(lines) > _EXAMINED and "." in document.text:
        heed(document, (sign for sign in signs.of_values(lines) if sign.strong))
    return lines


def heed(document: Document, found: Iterable[signs.Sign], literal: str = "lines") -> None:
    """Refuses the file at a strong sign, and notes a weak one. `literal` is the format that overrides
    them."""
    found = list(found)
    if sign := next((sign for sign in found if sign.strong), None):
        from closurekit.formats.other_kinds import table_kind

        if (kind := table_kind(document)) not in (None, document.kind):
            sign = sign._replace(
                advice=f"It looks like a table; try: closurekit {kind} count {document.argument}. "
            )
        advice = f'{sign.advice}If these are just labels, give `format="{literal}"`'
        raise at(
            sign.line, f"expected a plain list of sets; found {sign.what}. {advice}", kind=ExplainedError
        )
    for what in dict.fromkeys(sign.what for sign in found):
        document.note(f"read as a plain list, although it has {what}")


def without_padding(document: Document, lines: list[Line]) -> list[Line]:
    """pandas and R fill the short rows of a table with NaN or NA. Among words, NA and None may be labels."""
    is_even = len({len(cells) for _, cells in lines[1:]}) < 2
    if document.container or not is_even or not any(word in document.text for word in MISSING):
        return lines
    numeric = all(label in MISSING or is_integer(label) for _, labels in lines[1:] for label in labels)
    padding = MISSING if numeric else ("NaN", "nan", "<NA>")
    short = [Line(number, [label for label in labels if label not in padding]) for number, labels in lines]
    at_ends = all(
        new.cells and new.cells == old.cells[: len(new.cells)] for new, old in zip(short, lines, strict=True)
    )
    return short if at_ends else lines


def whole_numbers(document: Document, lines: list[Line]) -> list[Line]:
    """Among whole numbers, 3.0 is 3, unless it is text: in quotes, or in a typed source."""
    if document.container or not any(mark in document.text for mark in (".0", ",0", "0e+")):
        return lines
    labels = {label for _, cells in lines[1:] or lines for label in cells}
    if re.search(r'"\d+[.,]0+"', document.text) or not all(map(is_integer, labels)):
        return lines
    return [Line(number, list(map(without_decimals, cells))) for number, cells in lines]


def _with_blanks(document: Document, lines: list[Line]) -> list[Line]:
    texts, used = document.lines, {line.number for line in lines}
    unused = (number for number in range(lines[0].number, lines[-1].number) if number not in used)
    blanks = [number for number in unused if not texts[number - 1].strip().strip(',;"')]
    if not texts[0].strip() or not texts[-1].strip():
        document.note(
            "empty lines at the start and the end are no objects; write {} for one without attributes"
        )
    if blanks:
        document.note(f"an empty line, such as line {blanks[0]}, is an object without attributes")
    return sorted(lines + [Line(number, []) for number in blanks]) if blanks else lines


def write(ground: Ground, sets: Sets) -> Iterator[str]:
    words = list(map(to_word, ground.names_to_write()))
    if not sets or _needs_declaration(ground, sets):
        yield " ".join(["vertices:" if ground.noun == "vertex" else "elements:", *words])
    yield from (" ".join(map(words.__getitem__, member)) or "{}" for member in sets)


def _needs_declaration(ground: Ground, sets: Sets) -> bool:
    """Whether a reader could not tell the labels and their order from the sets alone, or would doubt that the
    lines are plain sets."""
    names = ground.names
    rows = [[names[x] for x in member] for member in sets]
    if hides_elements(ground, rows) or not all(re.fullmatch(r"\w+(?:[-+/]\w+)*", name) for name in names):
        return True
    lines = [Line(number, labels) for number, labels in enumerate(rows[:_EXAMINED], 1)]
    numeric = is_integer(names[0])
    like_matrix = all(re.fullmatch("[01]+|[xX]+", name) for name in names)
    like_counts = numeric and len(rows[0]) in (2, 3) and rows[0][0] == str(len(rows) - 1)
    like_other_words = not numeric and (max(map(len, rows)) == 1 or not set(names).isdisjoint(MISSING))
    strong = any(sign.strong for sign in signs.of_labels(lines, len(rows)))
    return (
        like_matrix
        or like_counts
        or like_other_words
        or strong
        or starts_with_ids(lines)
        or title_lines(rows) > 0
        or bool(evidence(rows))
    )


def hides_elements(ground: Ground, sets: Iterable[Iterable[str]]) -> bool:
    """Whether these sets of names do not show all the labels, in their order and unmistakably."""
    names = ground.names
    mixed = len(set(map(is_integer, names))) > 1 or any(" " in name for name in names)
    mixed |= any({name.lower() for name in names}.issuperset(heading) for heading in HEADINGS)
    return mixed or not names or Ground.of_sets(sets).names != names
