"""A cross table with its arrows."""

from collections.abc import Iterator
from itertools import chain

from closurekit.engine.contexts.arrows import arrows
from closurekit.engine.contexts.incidence import Incidence
from closurekit.export.output import Target, prepare
from closurekit.export.tables.cells import PLAIN
from closurekit.export.tables.table import Table
from closurekit.export.tables.writing import FORMATS, write_table
from closurekit.formats.data import CrossTable
from closurekit.formats.labels import to_word

_SIGNS = {"up": "↗", "down": "↙", "both": "↕"}


def write_arrows(table: CrossTable, target: Target, format: str | None) -> None:
    """As a cross table, or in jsonl and Parquet an arrow a record."""
    format = prepare(target, format, FORMATS)
    objects, attributes = table.objects.names_to_write(), table.attributes.names_to_write()
    up, down = arrows(Incidence(len(attributes), table.rows))
    kinds = dict.fromkeys(up, "up") | dict.fromkeys(down, "down") | dict.fromkeys(up & down, "both")
    if format in ("jsonl", "parquet"):
        cells = sorted(kinds.items())
        found = [{"object": objects[g], "attribute": attributes[m], "arrow": x} for (g, m), x in cells]
        columns = dict.fromkeys(("object", "attribute", "arrow"), PLAIN)
        write_table(Table.of_rows(columns, [found]), target, format)
        return

    def rows() -> Iterator[list[str | None]]:
        for g, row in enumerate(map(set, table.rows)):
            yield ["X" if m in row else _SIGNS.get(kinds.get((g, m), "")) for m in range(len(attributes))]

    def drawn(_: Table) -> Iterator[str]:
        names, headings = list(map(to_word, objects)), ["", *map(to_word, attributes)]
        widths = [max(map(len, names), default=0), *map(len, headings[1:])]
        lines = ([name, *(sign or "" for sign in signs)] for name, signs in zip(names, rows(), strict=True))
        return ("|".join([*map(str.ljust, line, widths), ""]) for line in chain([headings], lines))

    batches = ([[cell] for cell in (name, *signs)] for name, signs in zip(objects, rows(), strict=True))
    labels = [*objects, *attributes, *_SIGNS.values()]
    headings = ((name, PLAIN) for name in ("", *attributes))
    write_table(Table.of_columns(headings, batches, labels=labels, text=drawn), target, format)
