"""A matrix whose rows are single words, such as 0110 or X..X. A title and its sizes may stand above it.

Knowledge space theory has its files in this form, as the R package kstIO documents them. Those of the KST
tools start with the numbers of items and of states, and those of SRBT with a comment before these. In a
basis, both 1 and 2 say that the state holds the item.
"""

import re

from closurekit.core import limits
from closurekit.core.errors import quoted
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError, at
from closurekit.formats.syntax.grid import Line


def packed_rows(document: Document) -> list[Line] | None:
    """A cell for each character; None unless the file has this form."""
    last = "" if document.has_columns else document.sample.text.strip().rpartition("\n")[2].strip()
    if not re.fullmatch("[012xX.]+", last):
        return None
    lines = [(n, text) for n, text in enumerate(map(str.strip, document.lines), 1) if text and text[0] != "#"]
    texts = [text for _, text in lines]
    width, start = len(texts[-1]), _announcing_lines(document, texts)
    is_announced = start > 0
    is_row = re.compile(f"[{'012' if is_announced else '01xX.'}]{{{width}}}").fullmatch
    start = start or next((i for i, text in enumerate(texts[:4]) if is_row(text)), 0)
    for number, text in lines[start:]:
        if not is_row(text):
            if not is_announced or width < 3:
                return None
            raise at(
                number, f"expected {width} digits, each 0 or 1; found {quoted(text)}", kind=ExplainedError
            )
    above = texts[:start] if texts[0][0].isdigit() else texts[1:start]  # without a title
    sizes, height = " ".join(above).split(), len(texts) - start
    if not all(map(str.isdigit, sizes)) or not (is_announced or _are_no_labels(texts[start:])):
        return None
    if not height or (sizes and (len(sizes) > 2 or set(sizes) != {str(width), str(height)})):
        found = f"{height:,} rows of {width:,} digits"
        raise at(lines[0][0], f"expected the sizes {' and '.join(sizes)}; found {found}", kind=ExplainedError)
    limits.check(height * width, limits.TABLE_CELLS, "table cells")
    return [Line(number, list(text.replace("2", "1"))) for number, text in lines[start:]]


def _announcing_lines(document: Document, texts: list[str]) -> int:
    """How many lines plainly give the sizes, as those of knowledge spaces do."""
    if is_srbt(document):
        return 1 if "relation" in document.lines[0] else 2
    return 2 if len(texts[-1]) > 1 and texts[:2] == [str(len(texts[-1])), str(len(texts) - 2)] else 0


def is_srbt(document: Document) -> bool:
    return document.start.startswith("#SRBT")


def _are_no_labels(words: list[str]) -> bool:
    """10 and 11 are rather numbers, and so is a lone 100."""
    is_number = all(re.fullmatch("1[01]*", word) for word in words)
    return len(words[0]) > 1 and not (is_number and (len(words[0]) == 2 or len(words) == 1))
