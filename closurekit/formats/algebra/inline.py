"""Tables as a census lists them: as rows of digits or as nested lists, each alone, after a word or in a
cell."""

import re

from closurekit.core.errors import InputError
from closurekit.formats.algebra import table_lists
from closurekit.formats.data import AlgebraOptions, CayleyTables
from closurekit.formats.document import Document
from closurekit.formats.syntax.brackets import Named, Value, parse

_DIGITS = "|".join(rf"\d{{{n}}}(?:(?:[ /;]| *\n *)\d{{{n}}}){{{n - 1}}}" for n in range(10, 1, -1))
_TABLE = re.compile(rf"\[\s*+(?:\[[^\[\]]*+\][\s,]*+)++\]|(?<![\w.])(?:{_DIGITS})(?![\w.]|[ /]\d)")


def _found(text: str) -> list[tuple[str, str, int]] | None:
    """Each table with its name and its line. None if more than a title or a header stands between two."""
    text, tables, end, line = re.sub(r"(?m)^ *#.*", "", text), list[tuple[str, str, int]](), 0, 1
    for table in _TABLE.finditer(text):
        gap = text[end : table.start()]
        *above, before = gap.split("\n")
        titles = [title.strip() for title in above[bool(tables) :] if title.strip()]
        if len(titles) > 1 or (tables and not above) or not all(re.search(r"[^\W\d]", x) for x in titles):
            return None
        if table[0][0] != "[" and re.fullmatch(r"[\d\s/]*\d[ /]", before):
            return None  # the end of a row of numbers
        name = re.split("[,;\t]", before)[0] if before.strip('" ') else "".join(titles)
        line += gap.count("\n")
        tables.append((name.strip(' ":=') if "," not in name else "", table[0], line))
        end, line = table.end(), line + table[0].count("\n")
    return None if "\n" in text[end:].rstrip() else tables


def fits(document: Document) -> bool:
    return bool(_TABLE.search(document.sample.text) and _found(document.text))


def read(document: Document, options: AlgebraOptions) -> list[CayleyTables]:
    if not (tables := _found(document.text)):
        raise InputError("expected tables such as 000 012 021 or [[0, 0], [0, 1]], each perhaps after a name")
    are_named = len({name for name, _, _ in tables}) == len(tables)
    if document.header or (tables[0][2] > 1 and re.search("[,;\t]", document.lines[0])):
        document.found_header(1)
    return table_lists.records_of(
        document,
        [Named(name if are_named else "", _rows(text), line) for name, text, line in tables],
        options,
    )


def _rows(table: str) -> Value:
    if table.startswith("["):
        return parse(table.replace('""', '"'))[0].value
    return [[*row] for row in re.findall(r"\d+", table)]
