"""A set a line, with spaces or with one of the CSV separators between its labels.

This is the format of last resort, so unless it is stated it takes only what looks like a plain list.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat, takewhile

from closurekit.core import limits
from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.core.sets import Sets
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError, at
from closurekit.formats.labels import MISSING, distinct, to_word, without_decimals
from closurekit.formats.sets import signs
from closurekit.formats.syntax.grid import HEADINGS, Line
from closurekit.formats.syntax.headers import Evidence, evidence
from closurekit.formats.syntax.named import starts_with_ids
from closurekit.formats.syntax.words import data_lines, labelled_lines

DECLARATION = r"(?:\s*+#.*+\n)*+\s*+(?:vertices|elements):(?![^\s,;])"
_EXAMINED = 1000  # lines: a sign of another structure shows in far fewer
_TITLE_LINES = 5  # more seldom stand above the data
_FOR_ARRAYS = 1 << 20  # bytes, whose words take longer to split than NumPy takes to import


def read(document: Document, _: SetOptions) -> list[SetList]:
    return [read_sets(document, "vertex")]


def read_sets(document: Document, noun: str, blank_is_empty: bool = False) -> SetList:
    """With `blank_is_empty`, a blank line between others is an empty set."""
    if len(document.head) >= _FOR_ARRAYS and not document.header:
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
    sets = [labels for _, labels in lines]
    ground = Ground.of_sets(sets, noun) if declared is None else declared
    limits.check(len(ground), limits.ELEMENTS, f"{noun} labels")
    if declared is not None:
        for number, labels in lines:
            if unknown := [label for label in labels if label not in ground.places]:
                raise at(number, f"expected one of the labels of the first line; found {quoted(unknown[0])}")
    return SetList(document.stem, ground, ground.pack(sets))


def _plain(document: Document, lines: list[Line]) -> list[Line]:
    """Without a title and padding, if nothing speaks against a plain list."""
    if any(mark in document.text for mark in "[](){}|>:"):
        heed(document, signs.of_brackets(data_lines(document), lines))
    lines = whole_numbers(document, below_header(document, without_padding(document, lines)))
    heed(document, signs.of_labels(lines[:_EXAMINED], len(lines)))
    if len(lines) > _EXAMINED and "." in document.text:
        heed(document, signs.of_values(lines))
    return lines


def below_header(document: Document, lines: list[Line]) -> list[Line]:
    """The lines of data. Without `header`, the evidence decides."""
    if document.findings.get("header", "none") != "none":
        return lines
    count = int(bool(document.header))
    if document.header is None and not document.stated and lines:
        rows = [labels for _, labels in lines]
        count = title_lines(rows) or _set_off_title(lines) or _apart(document, lines)
        if count:
            document.note(
                f"up to line {lines[count - 1].number} was taken for a header; if not, give `header=False`"
            )
    document.found_header(lines[count - 1].number if count and lines else None)
    return lines[count:]


def _apart(document: Document, lines: list[Line]) -> int:
    """How many lines there are up to a header that stands apart, with any narrower titles above it. CSV
    mostly has a header, and a list with spaces mostly has none."""
    rows = [labels for _, labels in lines]
    if all(map(str.isdigit, rows[0])) and not evidence(rows):
        return 0
    times = Counter(chain.from_iterable(rows))
    count = len(list(takewhile(lambda row: row and all(times[x] == 1 for x in row), rows[:_TITLE_LINES])))
    if not count or not (found := evidence(rows[count - 1 :])):
        return 0
    *titles, top = rows[:count]
    is_csv = document.findings.get("separator") != "spaces" and not top[0].isdigit()
    if found >= (Evidence.APART if is_csv else Evidence.UNLIKE) and all(
        len(title) < len(top) for title in titles
    ):
        return count
    document.note(f"line {lines[count - 1].number} was read as data; if it is a header, give `header`")
    return 0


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
    for sign in found:
        document.note(f"read as a plain list, although it has {sign.what}")


def without_padding(document: Document, lines: list[Line]) -> list[Line]:
    """pandas and R fill the short rows of a table with NaN or NA. Among words, NA and None may be labels."""
    if not any(word in document.text for word in MISSING) or len({len(cells) for _, cells in lines[1:]}) > 1:
        return lines
    numeric = all(label in MISSING or _is_number(label) for _, labels in lines[1:] for label in labels)
    padding = MISSING if numeric else ("NaN", "nan", "<NA>")
    short = [Line(number, [label for label in labels if label not in padding]) for number, labels in lines]
    at_ends = all(
        new.cells and new.cells == old.cells[: len(new.cells)] for new, old in zip(short, lines, strict=True)
    )
    return short if at_ends else lines


def whole_numbers(document: Document, lines: list[Line]) -> list[Line]:
    """Among whole numbers, 3.0 is 3."""
    if any(mark in document.text for mark in (".0", ",0", "0e+")) and not re.search(
        r'"\d+[.,]0+"', document.text
    ):
        if all(map(_is_number, {label for _, labels in lines[1:] or lines for label in labels})):
            return [Line(number, list(map(without_decimals, labels))) for number, labels in lines]
    return lines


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


def title_lines(sets: Sequence[list[str]]) -> int:
    """A header, words above numbers, or phrases above single words."""
    if sets and sets[0] and all(map(str.isdigit, chain(*sets[:2]))):
        return 0
    if len(sets) > 1 and (_has_known_titles(sets) or evidence(sets) is Evidence.UNLIKE):
        return 1
    numeric = next((i for i, labels in enumerate(sets[:10]) if labels and all(map(_is_number, labels))), 0)
    if 0 < numeric <= len(sets) / 2:
        below = set(chain.from_iterable(sets[numeric:]))
        mixed = any(_is_mixed_set(labels, below) for labels in sets[:numeric])
        worded = not any(all(map(signs.is_numeric, labels)) for labels in sets[:numeric])
        if all(map(_is_number, below)) and worded and not mixed:
            return numeric
    phrases = next((i for i, labels in enumerate(sets[:10]) if len(labels) != 1 or " " not in labels[0]), 0)
    return (
        phrases if phrases and not any(" " in label for labels in sets[phrases:] for label in labels) else 0
    )


def _is_mixed_set(labels: list[str], numbers: set[str]) -> bool:
    """Lines such as "apex 1 2" and "a 1" share numbers with the others, and are sets. "Table 1" is a
    title."""
    words = [label for label in labels if label not in numbers]
    shared = len(labels) - len(words)
    return shared > max(1, len(words) - 1) or (shared > 0 and all(len(word) <= 2 for word in words))


def _set_off_title(lines: list[Line]) -> int:
    """1 if a phrase that occurs nowhere else stands alone above a gap."""
    (number, top), *body = lines
    phrase = len(top) == 1 and " " in top[0] and len(body) > 1 and body[0].number > number + 1
    return 1 if phrase and all(top[0] not in line.cells for line in body) else 0


def _has_known_titles(sets: Sequence[list[str]]) -> bool:
    """Such words settle it where a file is too short, or too ragged, to give evidence."""
    top = [label.lower() for label in sets[0]]
    if top and all(
        re.fullmatch(r"(?:item|product|basket|transaction)s?|items?(?:\(s\)| \d+)", x) for x in top
    ):
        return not any(label.lower().startswith(top[0][:4]) for label in set(chain.from_iterable(sets[1:])))
    return tuple(top) in HEADINGS


def _is_number(label: str) -> bool:
    return without_decimals(label).lstrip("-").isdigit()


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
    numeric = _is_number(names[0])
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
    mixed = len(set(map(_is_number, names))) > 1 or any(" " in name for name in names)
    mixed |= any({name.lower() for name in names}.issuperset(heading) for heading in HEADINGS)
    return mixed or not names or Ground.of_sets(sets).names != names
