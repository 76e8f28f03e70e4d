"""The format of operation tables that have no signature."""

import re

from closurekit.core.errors import InputError
from closurekit.formats import algebra
from closurekit.formats.data import AlgebraOptions
from closurekit.formats.document import Document
from closurekit.formats.syntax.brackets import has_brackets
from closurekit.formats.syntax.logs import PROMPT

_GENERATORS = (
    r"\b(?:\w*(?:Group|Semigroup|Monoid)(?:\w*Generators)?"
    r"|Transformation|PartialPerm|PermList|Bipartition|ZmodnZ) *\("
)
_CYCLES = r"(?:\s*+#.*+)*+\s*+\[?(?:\s*+\([\d\s,]*+\),?|\s*+#.*+)++\s*+\]?;*\s*"
_DRAWN = r"(?m)\\begin\{|-\+-|\+--|^[^|│┃\n]*+[|│┃].*+\n[ |:+]*+[-─━]"
_ROWS = r"(?m)\[\s*+\[[^(]|^\[[\d ]++\]\n\["


def format_of(document: Document) -> str:
    """A table comes first, wherever it stands in a log; then what generates one."""
    start = document.start.lstrip()
    is_code = re.search(rf"(?m)^(?:{PROMPT}|\w+ *:= *{_GENERATORS})", start) or has_brackets(document)
    if not is_code and algebra.inline.fits(document):
        return "inline"
    if document.suffix in ("csv", "tsv") and not start.startswith(("[[", "[ [", '{"')):
        return "csv"  # whose labels may start with a bracket
    if re.search(r"(?m)^[\s\[]*<(?:bipartition|block bijection):|\bBipartition *\( *\[", start):
        return "transformations"
    if not re.search(r"[\[{(]", start) or re.search(_DRAWN, start):
        return "csv"
    if not is_code and not re.match(rf"(?:#.*+\s++)*+(?:{_GENERATORS}|Permutation Group with)", start):
        return "csv"
    if not re.search(_ROWS, start) and (
        re.search(f"{_GENERATORS}|Group with", start) or re.fullmatch(_CYCLES, start)
    ):
        return "transformations"
    return "json" if "{" in start[:100] else "gap"


def check(format: str, options: AlgebraOptions) -> None:
    if options.cycles and format != "transformations":
        raise InputError("`cycles` is for an algebra that maps generate; a table names its own elements")
