"""A matrix whose rows are single words, such as 0110 or X..X. A title and its sizes may stand above it.

Knowledge space theory has its files in this form, as the R package kstIO documents them. Those of the KST
tools start with the numbers of items and of states, and those of SRBT with a comment before these. In a
basis, both 1 and 2 say that the state holds the item.
"""

import re

from closurekit.core import limits
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError, at
from closurekit.formats.syntax.grid import Line


def _lines(document: Document) -> list[tuple[int, str]]:
    texts = enumerate(map(str.strip, document.lines), 1)
    return [(number, text) for number, text in texts if text and not text.startswith("#")]


def packed_rows(document: Document) -> list[Line] | None:
    """A cell for each character; None unless the file has this form."""
    if document.has_columns or not re.fullmatch(
        "[012xX.]+", document.sample.text.strip().rpartition("\n")[2].strip()
    ):
        return None
    lines = _lines(document)
    texts = [text for _, text in lines]
    width = len(texts[-1])
    is_announced = width > 1 and texts[:2] == [str(width), str(len(texts) - 2)]
    is_row = re.compile(f"[{'012' if is_announced else '01xX.'}]{{{width}}}").fullmatch
    start = 2 if is_announced else next((i for i, text in enumerate(texts[:4]) if is_row(text)), 0)
    if is_srbt(document) and not is_announced:
        start, is_row = 1 if "relation" in document.lines[0] else 2, re.compile(f"[012]{{{width}}}").fullmatch
    if stray := next((line for line in lines[start:] if not is_row(line[1])), None):
        if not (is_announced or is_srbt(document)) or width < 3:
            return None
        raise at(
            stray[0], f"expected {width} digits, each 0 or 1; found {stray[1][:60]}", kind=ExplainedError
        )
    has_title = start > 0 and not texts[0][0].isdigit()
    sizes, height = " ".join(texts[has_title:start]).split(), len(texts) - start
    if not all(map(str.isdigit, sizes)) or not (
        is_announced or is_srbt(document) or _are_no_labels(texts[start:])
    ):
        return None
    if sizes and (len(sizes) > 2 or set(sizes) != {str(width), str(height)}):
        found = f"{height:,} rows of {width:,} digits"
        raise at(lines[0][0], f"expected the sizes {' and '.join(sizes)}; found {found}", kind=ExplainedError)
    limits.check(height * width, limits.TABLE_CELLS, "table cells")
    return [Line(number, list(text.replace("2", "1"))) for number, text in lines[start:]]


def is_srbt(document: Document) -> bool:
    return document.start.startswith("#SRBT")


def _are_no_labels(words: list[str]) -> bool:
    """10 and 11 are rather numbers, and so is a lone 100."""
    is_number = all(re.fullmatch("1[01]*", word) for word in words)
    return len(words[0]) > 1 and not (is_number and (len(words[0]) == 2 or len(words) == 1))
