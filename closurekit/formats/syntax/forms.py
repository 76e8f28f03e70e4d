"""Markup among lines that would otherwise pass for labels. A label in double quotes is never taken for it."""

import re
from collections.abc import Sequence

from closurekit.core.errors import quoted
from closurekit.formats.errors import ExplainedError, at
from closurekit.formats.labels import STRING
from closurekit.formats.syntax.logs import PROMPT

_DRAWING = [
    r"(?<!\S)[─-╿]",  # a character for boxes
    r"^[-=+|:~_ \t]*(?:---|===|~~~|___)[-=+|:~_ \t]*$",  # a rule, as +-----+---+
    r"^ *\|.*\| *$",  # | a | b |
    r"^ *(?:-+(?: +-+)+|=+(?: +=+)+) *$",  # short rules under narrow columns, as -- --
]
_NUMBERING = [
    r"\d+\.(?![ \t]+\d+\.)",  # 1. but not NumPy's floats 1. 2.
    r"[a-z\d]+\)",  # 1) or a)
    r"(\(|\[)\d+[])](?![ \t]+\1)",  # (1) or [1], but not a row of such labels
]
_ON_ANY_LINE = {
    "the prompt of another program": rf"^{PROMPT}",
    "the tags of XML or HTML": r"^[ \t]*(?=<).*(?:</[a-zA-Z][\w:.-]*>|/>)[ \t]*$",
    "a drawn table or tree": "|".join(_DRAWING),
    "the description of a Python object": r"^<[\w.]+ object at ",
    "LaTeX": r"\\(?:[a-zA-Z]+\{|hline|\\ *$)",
    "a table that was cut short for printing": r"^[^,;\t\n]*(?<!\S)(?:\.\.\.|…)(?!\S)[^,;\t\n]*$",
}
_ON_MOST_LINES = {
    "a list with bullets": r"^[ \t]*[-*+•◦‣▪·–—>][ \t]+\S",
    "a numbered list": rf"^[ \t]*(?:{'|'.join(_NUMBERING)})[ \t]+\S",
}


def refuse_markup(lines: Sequence[str], literal: str) -> None:
    """`literal` is the format that takes the lines as they are."""
    text = re.sub(rf"{STRING}|(?<!\S)# .*", lambda found: "q" * (found[0][0] != "#"), "\n".join(lines))
    filled = sum(map(bool, lines))
    for form, pattern in (_ON_ANY_LINE | _ON_MOST_LINES).items():
        found = list(re.finditer(pattern, text, re.MULTILINE))
        if found and (form in _ON_ANY_LINE or 2 * len(found) >= filled > 1):
            number = text.count("\n", 0, found[0].start()) + 1
            seen = f"{form}: {quoted(lines[number - 1].strip())}"
            advice = f'If these are just labels, give `format="{literal}"`'
            raise at(number, f"expected plain labels; found {seen}. {advice}", kind=ExplainedError)
