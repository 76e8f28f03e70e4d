"""A table as an Excel workbook, in which every label is text and none is run as a formula."""

import zipfile
from collections.abc import Sequence
from datetime import datetime
from typing import IO, Any

from closurekit.core.errors import InputError, LimitError, quoted, require
from closurekit.engine.runtime import settings
from closurekit.export.output import Target, binary
from closurekit.export.tables.table import Table

openpyxl = require("openpyxl", "files")
_ROWS, _COLUMNS, _CHARACTERS = 1_048_576, 16_384, 32_767  # Excel's limits, the last for one cell
_TELLING_RECORDS, _WIDEST_COLUMN = 100, 80  # the first so many records decide how wide the columns are
_EPOCH = datetime(1980, 1, 1)  # the earliest date of a zip file


def write_workbook(table: Table, target: Target) -> None:
    rows = _rows(table)
    book = openpyxl.Workbook(write_only=True)
    book.properties.creator, book.properties.created, book.properties.modified = "closurekit", _EPOCH, _EPOCH
    sheet = book.create_sheet("table")
    sheet.freeze_panes = "A2"
    for place, cells in enumerate(zip(*rows[:_TELLING_RECORDS], strict=True), 1):
        width = min(_WIDEST_COLUMN, 2 + max(len(str(cell)) for cell in cells))
        sheet.column_dimensions[openpyxl.utils.get_column_letter(place)].width = width
    for row in settings.in_time(rows):
        sheet.append([_as_text(sheet, cell) if isinstance(cell, str) else cell for cell in row])
    with binary(target) as file:
        openpyxl.writer.excel.ExcelWriter(book, _UndatedZipFile(file, "w", zipfile.ZIP_DEFLATED)).save()


def _rows(table: Table) -> list[Sequence[Any]]:
    """They are checked before the slow writing begins."""
    _check(len(table.columns), _COLUMNS, "columns")
    rows: list[Sequence[Any]] = [table.names]
    for columns in table.converted(lambda kind, cells: kind.in_sheet(cells)):
        settings.check_time()
        rows += zip(*columns, strict=True)
        _check(len(rows), _ROWS, "rows")
    for text in (cell for row in rows for cell in row if isinstance(cell, str)):
        _check(len(text), _CHARACTERS, "characters in a cell")
        if openpyxl.cell.cell.ILLEGAL_CHARACTERS_RE.search(text):
            raise InputError(f"a workbook cannot hold the control characters in {quoted(text)}")
    return rows


def _check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(
            f"a workbook may have {limit:,} {what}, and this table has more; write CSV or Parquet"
        )


def _as_text(sheet: Any, text: str) -> Any:
    cell = openpyxl.cell.WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    return cell


class _UndatedZipFile(zipfile.ZipFile):
    """So that the same table gives the same bytes."""

    def open(self, name: str | zipfile.ZipInfo, *others: Any, **options: Any) -> IO[bytes]:
        if isinstance(name, zipfile.ZipInfo):
            name.date_time = _EPOCH.timetuple()[:6]
        return super().open(name, *others, **options)
