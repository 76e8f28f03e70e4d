"""Weka's ARFF: declared columns, and then an object a line, in full or sparse."""

import re
from typing import NamedTuple

from closurekit.core import limits
from closurekit.core.errors import InputError, listed, plural, quoted
from closurekit.formats.context.scaling import of_table
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import clean
from closurekit.formats.syntax.grid import Line
from closurekit.formats.values.table import Table

_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|%.*|[{}'"]|[^\s,{}%'"][^\s,{}%]*+""")


class _Attribute(NamedTuple):
    name: str
    kind: str
    values: list[str]  # of a nominal one

    @property
    def default(self) -> str:
        """What a sparse line leaves out is not missing: it is 0, or the first value."""
        return self.values[0] if self.values else "" if self.kind == "string" else "0"


def read(document: Document, options: ContextOptions) -> list[CrossTable]:
    """ARFF names no objects, but a first column of distinct strings is taken for their names."""
    lines = [(n, tokens) for n, line in enumerate(document.lines, 1) if (tokens := _tokens(line, n))]
    start = next((i for i, (_, tokens) in enumerate(lines) if tokens[0].lower() == "@data"), None)
    if start is None:
        raise InputError("expected the line @data; found none")
    declared = [_attribute(tokens, n) for n, tokens in lines[:start] if tokens[0].lower() != "@relation"]
    body = lines[start + 1 :]
    limits.check(len(declared) * len(body), limits.TABLE_CELLS, "table cells")
    rows = [Line(number, _row(tokens, declared, number)) for number, tokens in body]
    first = declared[0].name if declared and declared[0].kind == "string" else None
    if (
        options.names
        and first
        and len(declared) > 1
        and not (options.chosen.objects or options.chosen.mention(first))
    ):
        if len({cells[0] for _, cells in rows} - {""}) == len(rows):
            document.note(f"{quoted(first)} names the objects; if it is data, give `names=False`")
            options = options._replace(chosen=options.chosen._replace(objects=[first]))
    return [of_table(document, Table(document, rows), 0, [x.name for x in declared], options, missing=[""])]


def _tokens(line: str, number: int) -> list[str]:
    tokens = [token for token in _TOKEN.findall(line) if token[0] != "%"]
    if "'" in tokens or '"' in tokens:
        raise at(number, "expected a closing quote")
    return tokens


def _value(token: str) -> str:
    if token[0] in "'\"":
        return clean(re.sub(r"\\(.)", r"\1", token[1:-1]))
    return "" if token == "?" else clean(token)


def _attribute(tokens: list[str], line: int) -> _Attribute:
    if len(tokens) > 2 and tokens[0].lower() == "@attribute":
        if tokens[2] == "{" and tokens[-1] == "}":
            return _Attribute(_value(tokens[1]), "nominal", list(map(_value, tokens[3:-1])))
        if (kind := tokens[2].lower()) in ("numeric", "integer", "real", "string", "date"):
            return _Attribute(_value(tokens[1]), kind, [])
    wanted = "@attribute, a name, and numeric, string, date or values in braces"
    raise at(line, f"expected {wanted}; found {quoted(' '.join(tokens))}")


def _row(tokens: list[str], declared: list[_Attribute], line: int) -> list[str]:
    if len(tokens) > 3 and tokens[-3] == "{" and tokens[-1] == "}":  # the weight of the line
        tokens = tokens[:-3]
    if tokens[0] != "{":
        row = list(map(_value, tokens))
    else:
        row, places = [attribute.default for attribute in declared], tokens[1:-1:2]
        if tokens[-1] != "}" or len(tokens) % 2 or not all(re.fullmatch("[0-9]{1,9}", x) for x in places):
            raise at(line, "expected pairs of a column's number and a value, in braces")
        for place, token in zip(map(int, places), tokens[2::2], strict=True):
            if place >= len(row):
                raise at(line, f"expected column numbers below {len(row)}; found {place}")
            row[place] = _value(token)
    if len(row) != len(declared):
        raise at(line, f"expected {plural(len(declared), 'value')}; found {len(row)}")
    for value, attribute in zip(row, declared, strict=True):
        if value and attribute.values and value not in attribute.values:
            raise at(
                line, f"expected one of {listed(attribute.values)}; found {quoted(value)}", attribute.name
            )
    return row
