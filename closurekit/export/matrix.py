"""Members as a 0/1 matrix, and wildcard rows in the same shape. As CSV they go at the speed of the disk."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from closurekit.core.ground import Ground
from closurekit.engine.runtime import chunks
from closurekit.export.output import Target, excel_mark, note_apostrophes, write_blocks
from closurekit.export.tables.cells import Integers
from closurekit.export.tables.table import Table
from closurekit.formats.labels import csv_quoted, to_cell
from closurekit.formats.rows.layouts import LONG_HEADER, SETS_HEADER

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

_CELLS_AT_ONCE = 1 << 24  # each batch costs a little for each column


def write_cells(ground: Ground, found: Iterable[bytes], target: Target, separator: str) -> None:
    """Members or rows, with a column for each element."""
    names = ground.names_to_write()
    cells = (
        [csv_quoted(name, always=True) for name in names]
        if names in (SETS_HEADER, LONG_HEADER)
        else map(to_cell, names)
    )
    note_apostrophes(names)
    header = excel_mark(target, names) + separator.join(cells) + "\n"
    spell = partial(chunks.cells_text, width=len(ground), separator=separator)
    body = chunks.in_text(spell, chunks.narrow(found, len(ground)))
    write_blocks(target, chain([header.encode()], body))


def matrix_table(ground: Ground, found: Iterable[bytes]) -> Table:
    names, height = ground.names_to_write(), 1 + _CELLS_AT_ONCE // (len(ground) or 1)
    batches = (matrix.T.copy() for matrix in _matrices(len(ground), found, height))
    return Table.of_columns(((name, Integers("uint8")) for name in names), batches, labels=names)


def frames_of(ground: Ground, found: Iterable[bytes], height: int | None) -> Iterator["pd.DataFrame"]:
    import pandas as pd

    columns, start = pd.Index(ground.labels, tupleize_cols=False), 0
    for matrix in _matrices(len(ground), found, height):
        yield pd.DataFrame(matrix, pd.RangeIndex(start, start := start + len(matrix)), columns, copy=False)


def _matrices(width: int, found: Iterable[bytes], height: int | None) -> Iterator["NDArray[np.uint8]"]:
    """Each but the last has `height` rows. With no height there is exactly one."""
    import numpy as np

    cells, count = bytearray(), 0
    for chunk in found:
        cells += (
            (np.frombuffer(chunks.cells_text(chunk, width, ","), np.uint8)[::2] & 1).data if width else b""
        )
        count += chunks.count(chunk)
        while height and count >= height:
            yield np.frombuffer(cells[: height * width], np.uint8).reshape(height, width)
            del cells[: height * width]
            count -= height
    if count or not height:
        yield np.frombuffer(cells, np.uint8).reshape(count, width)
