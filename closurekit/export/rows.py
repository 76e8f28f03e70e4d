"""Wildcard rows as a table with a column for each element. For a reader, as in the paper, the last column has
the number of members."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from closurekit.core.ground import Ground
from closurekit.core.numbers import digits
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.runtime import chunks
from closurekit.export.matrix import write_cells
from closurekit.export.output import SEPARATORS, Target, blocks_of, reported, write_blocks
from closurekit.export.tables.cells import EXACT, PLAIN
from closurekit.export.tables.table import Table
from closurekit.export.tables.writing import PRINTED, write_table
from closurekit.formats.labels import to_word
from closurekit.formats.rows.layouts import COUNT_HEADING

PART_FORMATS = ("csv", "tsv", "jsonl", "text")


def write_rows(ground: Ground, found: Iterable[bytes], target: Target, format: str) -> None:
    if format in SEPARATORS:
        write_cells(ground, reported(found, chunks.count), target, SEPARATORS[format])
    elif format == "text":
        write_blocks(target, blocks_of(_as_text(ground, chunks.decode(reported(found, chunks.count)))))
    elif format == "jsonl" and not len(ground):
        write_blocks(target, blocks_of("{}" for _ in chunks.decode(found)))
    else:
        names = ground.names_to_write()
        kinds = [(name, PLAIN) for name in names] + ([(COUNT_HEADING, EXACT)] if format in PRINTED else [])
        parts = (
            [_cells(row, len(names)) for row in chunks.decode([x])] for x in chunks.narrow(found, len(names))
        )
        batches = (list(zip(*rows, strict=True)) for rows in parts if rows)
        write_table(Table.of_columns(kinds, batches, labels=names), target, format)


def _cells(row: WildcardRow, width: int) -> list[str]:
    return [*row.symbols(width), digits(row.shape().cardinality())]


def _as_text(ground: Ground, rows: Iterator[WildcardRow]) -> Iterator[str]:
    """The first rows decide how wide the columns are."""
    lines = (_cells(row, len(ground)) for row in rows)
    first = [[*map(to_word, ground.names_to_write()), COUNT_HEADING], *islice(lines, 100)]
    widths = [max(2, *map(len, column)) for column in zip(*first, strict=True)]
    for line in chain(first, lines):
        yield " ".join(map(str.ljust, line[:-1], widths)) + "   " + line[-1].rjust(widths[-1])
