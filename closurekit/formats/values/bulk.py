"""Long CSV files, through Arrow or else pandas. Those pass over some faults that we name, so these are
looked for here."""

import io
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from typing import Any

import numpy as np

from closurekit.core import limits
from closurekit.engine.runtime import settings
from closurekit.formats.cells import Cells, as_array
from closurekit.formats.containers.arrow import arrow_source
from closurekit.formats.document import Document
from closurekit.formats.syntax.grid import SEPARATORS, separator_name, split_cells

_MANY = 1000  # distinct numbers, from which on it pays to compare them here


def parsed(document: Document, line: int, width: int, places: Sequence[int]) -> list[Cells] | None:
    """Some columns, from this line on. None unless the file is plain CSV, with `width` cells on each line."""
    separator = {separator_name(mark): mark for mark in SEPARATORS}.get(document.findings["separator"])
    above = re.match(rb"(?:.*\n){%d}" % (line - 1), document.utf8)
    if separator is None or above is None or b"\0" in document.utf8:
        return None
    data, has_quotes = memoryview(document.utf8)[above.end() :], document.utf8.find(b'"', above.end()) >= 0
    cells = next(len(x) for n, x in split_cells(document.sample.raw_text, separator) if n == line)
    if cells < width or (has_quotes and not _quotes_enclose_cells(data, separator)):
        return None
    wanted = [*places, *range(width, cells)]  # some programs end each line in a separator
    # Arrow reserves a gigabyte of addresses, and may abort the process when they run out.
    parse = _by_arrow if find_spec("pyarrow") and not settings.has_limited_address_space() else _by_pandas
    try:
        columns = parse(data, separator, cells, wanted, has_quotes)
    except ValueError:
        return None
    limits.check(len(columns[0].codes) * len(places), limits.TABLE_CELLS, "table cells")
    columns = [x if x.are_apart else x.renamed(list(map(str.strip, x.distinct))) for x in columns]
    blank_row = rf'\n[ "]*+[{separator}][ "{separator}]*+\r?(?:\n|\Z)'.encode()
    if all("" in column.distinct for column in columns) and re.search(blank_row, data):
        return None
    return columns[: len(places)] if all(x.distinct == [""] for x in columns[len(places) :]) else None


def _quotes_enclose_cells(data: memoryview, separator: str) -> bool:
    codes = np.frombuffer(data, np.uint8)
    quotes = np.flatnonzero(codes == ord('"'))
    outside = codes.take(np.concatenate([quotes[::2] - 1, quotes[1::2] + 1]), mode="clip")
    return len(quotes) % 2 == 0 and not outside.tobytes().translate(None, f'{separator}"\r\n'.encode())


def _by_arrow(
    data: memoryview, separator: str, cells: int, places: list[int], has_quotes: bool
) -> list[Cells]:
    """It refuses a line with another number of cells."""
    import pyarrow as arrow
    from pyarrow import csv

    names, wanted, threads = list(map(str, range(cells))), list(map(str, places)), settings.threads()
    table = csv.read_csv(
        arrow_source(data),
        csv.ReadOptions(column_names=names, use_threads=threads > 1),
        csv.ParseOptions(delimiter=separator, newlines_in_values=has_quotes),
        csv.ConvertOptions(column_types=dict.fromkeys(wanted, arrow.string()), include_columns=wanted),
    )
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(_coded, table.columns))


def _coded(column: Any) -> Cells:
    """Ids and measurements are all different. Sorting them as floats shows that sooner than hashing their
    texts does, and no reader of such a column looks at more than a few."""
    from pyarrow.compute import not_equal

    if len(column.slice(0, _MANY).unique()) == _MANY and _are_apart(column):
        return Cells(_Texts(column), as_array(np.arange(len(column))), True)
    coded = column.dictionary_encode().combine_chunks()
    are_apart = len(coded.dictionary) >= _MANY and _are_apart(
        coded.dictionary.filter(not_equal(coded.dictionary, ""))
    )
    return Cells(coded.dictionary.to_pylist(), as_array(coded.indices.to_numpy()), are_apart)


def _are_apart(texts: Any) -> bool:
    """Whether all are numbers, and differ even as floats."""
    try:
        return bool((np.diff(np.sort(texts.cast("float64").to_numpy())) > 0).all())
    except ValueError:
        return False


class _Texts(Sequence[str]):
    """Numbers as they are written, which stay in Arrow until they are needed."""

    def __init__(self, column: Any) -> None:
        self._column = column

    def __len__(self) -> int:
        return len(self._column)

    def __getitem__(self, place: Any) -> Any:
        return self._column[place].to_pylist() if isinstance(place, slice) else self._column[place].as_py()

    def __iter__(self) -> Iterator[str]:
        return iter(self._column.to_pylist())

    def __contains__(self, cell: object) -> bool:
        return bool(cell) and cell in list(self)


def _by_pandas(
    data: memoryview, separator: str, cells: int, places: list[int], has_quotes: bool
) -> list[Cells]:
    """It would fill a short line and cut a long one, so the separators outside quotes are counted."""
    import pandas as pd

    options: dict[str, Any] = {"header": None, "usecols": places, "dtype": object, "na_filter": False}
    frame = pd.read_csv(io.BytesIO(data), sep=separator, **options)
    marks = bytes(data).translate(None, bytes(set(range(256)).difference(f'{separator}"\n'.encode())))
    lines = (b"".join(marks.split(b'"')[::2]) if has_quotes else marks).split(b"\n")
    if set(map(len, lines)) - {0} != {cells - 1} or len(lines) - lines.count(b"") != len(frame):
        raise ValueError("the lines differ in length")
    return [Cells.of_series(frame[place]) for place in places]
