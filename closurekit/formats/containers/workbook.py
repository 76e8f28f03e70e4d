"""Workbooks: the choice of a sheet, and its cells. Each program's file is parsed in a module of its own."""

import io
import zipfile
from collections.abc import Callable, Mapping
from typing import NamedTuple

from closurekit.core import limits
from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import is_missing
from closurekit.formats.containers.packing import check_unpacking

UNSAVED = "this formula has no saved value; open the workbook in a spreadsheet program and save it again"


class Sheet(NamedTuple):
    rows: list[list[str]]
    merged: list[tuple[int, int, int, int]]  # left, top, right and bottom, from 1 on

    def add(self, cells: list[str]) -> None:
        """A row, without the blanks at its end."""
        while cells and not cells[-1]:
            cells.pop()
        self.rows.append(cells)
        limits.check(len(self.rows) * len(cells), limits.TABLE_CELLS, "table cells")


Sheets = Mapping[str, Callable[[], Sheet]]
"""For each title, the function that reads the sheet."""


def text_of(value: object) -> str:
    """A whole number has no decimals, and a missing value is blank."""
    if is_missing(value):
        return ""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


def read_sheet(data: bytes, sheets_of: Callable[[bytes], Sheets], wanted: str | None) -> list[list[str]]:
    """Its rows, all of one length."""
    try:
        size = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
        check_unpacking(len(data), size)
        limits.check(size, limits.FILE_BYTES, "bytes in the unpacked workbook")
        rows, merged = _chosen(sheets_of(data), wanted)
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets the errors of each of its parsers through
        raise InputError(f"expected a workbook; found another or a damaged zip file ({error})") from None
    while rows and not rows[-1]:
        rows.pop()
    _fill(rows, merged)
    width = max(map(len, rows), default=0)
    limits.check(len(rows) * width, limits.TABLE_CELLS, "table cells")
    return [row + [""] * (width - len(row)) for row in rows]


def _chosen(sheets: Sheets, wanted: str | None) -> Sheet:
    if wanted is None:
        used = {title: sheet for title, read in sheets.items() if any((sheet := read()).rows)}
        if len(used) > 1:
            raise InputError(f"it has several sheets ({listed(list(used))}); choose one with `sheet`")
        return next(iter(used.values()), Sheet([], []))
    titles = {str(number): title for number, title in enumerate(sheets, 1)} | {x: x for x in sheets}
    if wanted not in titles:
        raise InputError(f"expected one of the sheets {listed(list(sheets))}; found {quoted(wanted)}")
    return sheets[titles[wanted]]()


def _fill(rows: list[list[str]], ranges: list[tuple[int, int, int, int]]) -> None:
    """The value of a merged range holds in each of its cells, unless it is a title above the table."""
    first = next((number for number, row in enumerate(rows, 1) if sum(map(bool, row)) > 1), 1)
    filled = 0
    for left, top, right, bottom in ranges:
        if first <= top <= len(rows) and left <= len(rows[top - 1]) and (value := rows[top - 1][left - 1]):
            filled += (bottom - top + 1) * (right - left + 1)
            limits.check(max(filled, max(bottom, len(rows)) * right), limits.TABLE_CELLS, "table cells")
            rows += [[] for _ in range(len(rows), bottom)]
            for row in rows[top - 1 : bottom]:
                row += [""] * (right - len(row))
                row[left - 1 : right] = [value] * (right - left + 1)
