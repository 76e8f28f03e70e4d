"""Operation tables as nested lists: as GAP, Sage, Python and NumPy print them, and in JSON."""

from array import array
from itertools import chain, repeat

from closurekit.core.errors import plural, quoted
from closurekit.core.limits import table_size
from closurekit.core.operation import Operation
from closurekit.formats.algebra.entries import UNDEFINED, Translator, numbering
from closurekit.formats.data import AlgebraOptions, CayleyTables
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import distinct, is_number
from closurekit.formats.syntax.brackets import Named, Value, read_values


def read(document: Document, options: AlgebraOptions) -> list[CayleyTables]:
    values = read_values(document, wanted=r"[\[{]\s*[\[\"]|(?m:^\[[\d ]+\]$)")
    if values and all(
        _depth(row.value) == 1 and len(row.value) == len(values) and not row.name for row in values
    ):
        values = [Named("", [row.value for row in values], values[0].line)]  # as Sage prints a matrix
    return records_of(document, values, options)


def records_of(document: Document, values: list[Named], options: AlgebraOptions) -> list[CayleyTables]:
    def record(table: Named) -> list[CayleyTables]:
        name, value, line = table
        if not isinstance(value, dict) and _depth(value) != 2:
            raise at(line, 'expected a list of rows; other tables go under "operations" in a JSON object')
        return [
            _record(
                name or document.stem, value if isinstance(value, dict) else {"table": value}, line, options
            )
        ]

    return document.each_record(record, chain.from_iterable(map(_tables, values)))


def _tables(given: Named) -> list[Named]:
    """A value may be a list of objects or, as GAP prints those of many semigroups, of tables."""
    name, value, line = given
    if not isinstance(value, list) or not value:
        return [given]
    are_tables = _depth(value) == 3 and len(value[0]) != len(value)  # a cube may be a ternary operation
    are_many = are_tables or all(isinstance(item, dict) for item in value)
    return [Named(name, item, line) for item in value] if are_many else [given]


def _depth(value: Value) -> int:
    if not isinstance(value, list):
        return 0
    return 1 + _depth(value[0]) if value else 1


def _record(name: str, fields: dict[str, Value], line: int, options: AlgebraOptions) -> CayleyTables:
    """Under "operations" everything is a table. Beside it, every list of lists is one."""
    labels, given = fields.get("elements"), fields.get("operations", {})
    if not isinstance(given, dict) and given != []:
        raise at(line, 'expected "operations" to map names to tables')
    tables = {
        "*" if key == "table" else key: value
        for key, value in fields.items()
        if key != "elements" and _depth(value) > 1
    }
    tables |= given if isinstance(given, dict) else {}
    if other := [
        key
        for key, value in fields.items()
        if not isinstance(value, str) and _depth(value) < 2 and key not in ("elements", "operations")
    ]:
        raise at(
            line,
            f'the key {quoted(other[0])} is not supported; if it is an operation, put it under "operations"',
        )
    sized = [value for value in (labels, *tables.values()) if isinstance(value, list)]
    if not sized or (labels is not None and not isinstance(labels, list)):
        raise at(line, 'expected a "table", or a list of "elements" and their "operations"')
    order = len(sized[0])
    cells = {key: _flat(table, order, line, key) for key, table in tables.items()}
    found = {cell for table in cells.values() for cell in table}
    if labels is None:
        ground = coding = numbering(options, order, found)
    else:
        ground = coding = distinct(_flat(labels, order, line, "elements", 1), repeat(line), "element")
        named = found <= {*ground.names, *UNDEFINED} and options.numbered_from is None
        if not named and all(is_number(cell) or cell in UNDEFINED for cell in found):
            coding = numbering(options, order, found)
    translator = Translator(coding, options.partial)
    operations = []
    for key, table in cells.items():
        values = array("I")
        for start in range(0, len(table), order or 1):
            values += translator.row(
                table[start : start + order],
                line,
                where=f" in row {start // (order or 1) + 1} of {quoted(key)}",
            )
        operations.append(Operation(key, order, _depth(tables[key]), values))
    title = fields.get("name")
    return CayleyTables(title if isinstance(title, str) else name, ground, operations)


def _flat(table: Value, order: int, line: int, name: str, arity: int | None = None) -> list[str]:
    level = [table]
    arity = _depth(table) if arity is None else arity
    table_size(order, arity)
    for _ in range(arity):
        for number, row in enumerate(level, 1):
            if not isinstance(row, list) or len(row) != order:
                found = len(row) if isinstance(row, list) else quoted(row)
                raise at(
                    line,
                    f"expected {plural(order, 'value')} in row {number} of {quoted(name)}; found {found}",
                )
        level = [item for row in level for item in row]
    cells = [cell for cell in level if isinstance(cell, str)]
    if len(cells) < len(level):
        raise at(line, f"expected single labels in {quoted(name)}; found a list")
    return cells
