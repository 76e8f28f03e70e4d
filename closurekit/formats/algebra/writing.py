"""Operation tables as the readers take them. An undefined value is a blank, or null."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from closurekit.core.errors import InputError
from closurekit.core.operation import Operation
from closurekit.formats.data import CayleyTables
from closurekit.formats.labels import to_cell


def cayley_tables(tables: CayleyTables, separator: str) -> Iterator[str]:
    if (
        not tables.operations
        or not len(tables.ground)
        or any(operation.arity != 2 for operation in tables.operations)
    ):
        raise InputError("a Cayley table holds a binary operation; write this algebra as JSON")
    cells = list(map(to_cell, tables.ground.names_to_write()))
    entries = [*cells, ""]
    for operation in tables.operations:
        yield separator.join([to_cell(operation.name), *cells])
        for x, cell in enumerate(cells):
            yield separator.join([cell, *map(entries.__getitem__, operation.row(x))])


def as_json(tables: CayleyTables) -> Iterator[str]:
    names = tables.ground.names_to_write()
    operations = {operation.name: nested(operation, [*names, None]) for operation in tables.operations}
    yield json.dumps({"elements": names, "operations": operations}, ensure_ascii=False)


def nested(operation: Operation, entries: Sequence[object]) -> Any:
    """A level of lists for each argument. The last of the `entries` stands for "undefined"."""
    level: list[Any] = list(map(entries.__getitem__, operation.values))
    for _ in range(operation.arity):
        starts = range(0, len(level), operation.order or 1)
        level = [level[start : start + operation.order] for start in starts] or [[]]
    return level[0]
