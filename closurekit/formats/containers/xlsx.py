"""The workbooks of Excel, through openpyxl."""

import io
import re
import warnings
import zipfile
from functools import partial
from typing import Any

from closurekit.core.errors import require
from closurekit.formats.containers.workbook import UNSAVED, Sheet, Sheets, text_of
from closurekit.formats.errors import at


def sheets_of(data: bytes) -> Sheets:
    return {sheet.title: partial(_read, data, sheet) for sheet in _book(data, formulas=False).worksheets}


def _book(data: bytes, formulas: bool) -> Any:
    openpyxl = require("openpyxl", "files")
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some writers store a wrong extent
    return book


def _read(data: bytes, values: Any) -> Sheet:
    """In its streaming mode openpyxl does not report the merged ranges."""
    source = zipfile.ZipFile(io.BytesIO(data)).read(values._worksheet_path)
    ranges = re.findall(rb'<(?:\w+:)?mergeCell\s+ref="([^"]+)"', source)
    sheet = Sheet([], [require("openpyxl.utils", "files").range_boundaries(x.decode()) for x in ranges])
    with warnings.catch_warnings(action="ignore"):
        if re.search(rb"<(?:\w+:)?f[\s>/]", source):
            _check_formulas(values, _book(data, formulas=True))
        for row in values.values:
            sheet.add(list(map(text_of, row)))
    return sheet


def _check_formulas(values: Any, book: Any) -> None:
    """A program that cannot calculate saves no value for a formula, or 0 and a request to recalculate."""
    results = {}
    for number, rows in enumerate(zip(values.iter_rows(), book[values.title].iter_rows(), strict=True), 1):
        for column, (cell, source) in enumerate(zip(*rows, strict=True), 1):
            if source.data_type == "f":
                if cell.value is None and cell.data_type == "n":
                    raise at(number, UNSAVED, column)
                results[number, column] = cell.value
    if book.calculation and book.calculation.fullCalcOnLoad and set(results.values()) == {0}:
        number, column = min(results)
        raise at(number, UNSAVED, column)
