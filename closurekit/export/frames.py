"""Members for pandas and Parquet: as 0/1 matrices, or as sets with their supports."""

from array import array
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from closurekit.core.errors import InputError, require
from closurekit.core.ground import Ground
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.labels import frozensets, paused_collector
from closurekit.engine.selection import Selection
from closurekit.export.free_space import members_for_frame
from closurekit.export.output import Target, binary

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray


def _set_bytes(size: int) -> int:
    """A frozenset, whose table is at most a third full, and its place in a frame."""
    return 240 + (48 * size if size > 4 else 0)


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


def frames_of(ground: Ground, found: Iterable[bytes], height: int | None) -> Iterator["pd.DataFrame"]:
    import pandas as pd

    columns, start = pd.Index(ground.labels, tupleize_cols=False), 0
    for matrix in _matrices(len(ground), found, height):
        yield pd.DataFrame(matrix, pd.RangeIndex(start, start := start + len(matrix)), columns, copy=False)


def supports_frame(family: Selection, context: Incidence) -> "pd.DataFrame":
    import numpy as np
    import pandas as pd

    sets, supports = list[frozenset[object]](), array("I")
    with paused_collector():
        for chunk in chunks.joined(list(members_for_frame(family, None, _set_bytes, "sets"))):
            supports.extend(context.supports(chunk))
            sets += frozensets(family.ground, chunk)
    itemsets = pd.Series(np.fromiter(sets, object, len(sets)), dtype=object, copy=False)
    return pd.DataFrame({"itemset": itemsets, "support": np.array(supports, np.int64)}, copy=False)


def write_parquet(ground: Ground, found: Iterable[bytes], target: Target) -> None:
    arrow, parquet = require("pyarrow", "files"), require("pyarrow.parquet", "files")
    if not len(ground):
        raise InputError("Parquet cannot hold a table without columns, and the ground set is empty")
    schema = arrow.schema([(name, arrow.uint8()) for name in ground.names_to_write()])
    with binary(target) as file, parquet.ParquetWriter(file, schema) as writer:
        for matrix in _matrices(len(ground), found, 1 + (1 << 24) // len(ground)):
            writer.write_table(arrow.Table.from_arrays(list(matrix.T.copy()), schema=schema))
