"""An algebra as a file for GAP's Read, which defines `elements`, `operations` and perhaps `structure`.

The tables have the places of the elements, from 1 on, and `fail` where they are undefined.
"""

import json
import re
from collections.abc import Iterator

from closurekit.core.errors import InputError, quoted
from closurekit.core.operation import Operation
from closurekit.engine.algebras.semigroup import identity, semigroup_of
from closurekit.formats.algebra import table_lists
from closurekit.formats.algebra.writing import nested
from closurekit.formats.data import AlgebraOptions, CayleyTables
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import STRING

_OURS = re.compile(
    r"(?P<comments>(?:#.*+\n)*+)elements := (?P<elements>\[.*\]);;\n"
    r"operations := rec\((?P<tables>(?s:.*?))\n\);;"
)
_STRUCTURE = re.compile(rf"\s*(?:structure := \w+ByMultiplicationTable\(operations\.\({STRING}\)\);;)?\s*")


def write(tables: CayleyTables) -> Iterator[str]:
    yield "# In each table, i stands for elements[i], and the row is the left factor."
    yield f"elements := [{', '.join(map(_string, tables.ground.names_to_write()))}];;"
    yield "operations := rec("
    for number, operation in enumerate(tables.operations, 1):
        table = json.dumps(nested(operation, [*range(1, operation.order + 1), None]))
        rows = table.replace("null", "fail").replace("], ", "],\n    ")
        yield f"  ({_string(operation.name)}) := {rows}" + ("," if number < len(tables.operations) else "")
    yield ");;"
    products = [own for own in tables.operations if own.arity == 2 and not own.partial]
    if len(products) == 1 and len(tables.ground):
        table = f"operations.({_string(products[0].name)})"
        yield f"structure := {_kind(products[0])}ByMultiplicationTable({table});;"


def read(document: Document, options: AlgebraOptions) -> list[CayleyTables]:
    """Any other file has its tables as plain lists."""
    whole = re.sub(r"(?m)[ \t]+$", "", document.text)
    if not (found := _OURS.match(whole)):
        return table_lists.read(document, options)
    if not _STRUCTURE.fullmatch(whole, found.end()):
        raise at(found[0].count("\n") + 2, "expected nothing after the operations but their structure")
    tables = re.sub(rf"\(({STRING})\) :=|\bfail\b", lambda x: f"{x[1]}:" if x[1] else "null", found["tables"])
    text = (
        "\n" * found["comments"].count("\n")
        + f'{{"elements": {found["elements"]},\n"operations": {{{tables}}}}}'
    )
    return table_lists.read(document.with_text(text), options._replace(numbered_from=1))


def _string(text: str) -> str:
    """GAP has the escapes of JSON, but for those of rare control characters."""
    if re.search(r"[\x00-\x07\x0b\x0c\x0e-\x1f]", text):
        raise InputError(f"the label {quoted(text)} holds a control character; write this algebra as JSON")
    return json.dumps(text, ensure_ascii=False)


def _kind(product: Operation) -> str:
    if (semigroup := semigroup_of(product)) is None:
        return "Magma"
    if semigroup.is_group:
        return "Group"
    return "Semigroup" if identity(product) is None else "Monoid"
