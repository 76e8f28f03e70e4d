"""A cross table with its arrows."""

from collections.abc import Iterator

from closurekit.engine.contexts.arrows import arrows
from closurekit.engine.contexts.incidence import Incidence
from closurekit.export.output import SEPARATORS, Target, excel_mark, prepare, write_lines
from closurekit.formats.data import CrossTable
from closurekit.formats.labels import to_cell, to_string, to_word

_SIGNS = {"up": "↗", "down": "↙", "both": "↕"}


def write_arrows(table: CrossTable, target: Target, format: str | None) -> None:
    """As a table, or in jsonl an arrow a line."""
    format = prepare(target, format, ("csv", "tsv", "jsonl", "text"))
    objects, attributes = table.objects.names_to_write(), table.attributes.names_to_write()
    up, down = arrows(Incidence(len(attributes), table.rows))
    kinds = dict.fromkeys(up, "up") | dict.fromkeys(down, "down") | dict.fromkeys(up & down, "both")
    if format == "jsonl":
        pattern = '{{"object": {}, "attribute": {}, "arrow": "{}"}}'
        cells = sorted(kinds.items())
        write_lines(
            target,
            (pattern.format(to_string(objects[g]), to_string(attributes[m]), x) for (g, m), x in cells),
        )
        return
    spell = to_cell if format in SEPARATORS else to_word

    def rows() -> Iterator[list[str]]:
        yield ["", *map(spell, attributes)]
        for g, row in enumerate(map(set, table.rows)):
            signs = (
                "X" if m in row else _SIGNS.get(kinds.get((g, m), ""), "") for m in range(len(attributes))
            )
            yield [spell(objects[g]), *signs]

    if format in SEPARATORS:
        write_lines(target, map(SEPARATORS[format].join, rows()), excel_mark(target, _SIGNS.values()))
    else:
        widths = [
            max((len(spell(name)) for name in objects), default=0),
            *(len(spell(x)) for x in attributes),
        ]
        write_lines(target, ("|".join([*map(str.ljust, row, widths), ""]) for row in rows()))
