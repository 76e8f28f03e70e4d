"""The workbooks of LibreOffice, as part 3 of the OpenDocument standard has them."""

import io
import zipfile
from functools import partial
from xml.etree.ElementTree import Element, fromstring

from closurekit.core import limits
from closurekit.core.errors import InputError
from closurekit.formats.containers.workbook import UNSAVED, Sheet, Sheets, text_of
from closurekit.formats.errors import at

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)


def sheets_of(data: bytes) -> Sheets:
    content = zipfile.ZipFile(io.BytesIO(data)).read("content.xml").decode()
    if "<!ENTITY" in content:
        raise InputError("XML entity declarations are not accepted")
    tables = fromstring(content).iterfind(f".//{_OFFICE}spreadsheet/{_TABLE}table")
    return {table.get(f"{_TABLE}name", ""): partial(_read, table) for table in tables}


def _read(table: Element) -> Sheet:
    """Equal rows or cells in a run are written once. The blank ones up to the sheet's edge are not made."""
    sheet, top = Sheet([], []), 1
    for row in table.iter(f"{_TABLE}table-row"):
        cells, left, height = list[str](), 1, _number(row, "rows-repeated")
        for cell in row:
            width = _number(cell, "columns-repeated")
            if value := _value(cell, top, left):
                limits.check((top + height - 1) * (left + width - 1), limits.TABLE_CELLS, "table cells")
                cells += [""] * (left - 1 - len(cells)) + [value] * width
                columns, rows = _number(cell, "columns-spanned"), _number(cell, "rows-spanned")
                if columns * rows > 1:
                    sheet.merged.append((left, top, left + columns - 1, top + rows - 1))
            left += width
        if cells:
            sheet.rows.extend([] for _ in range(len(sheet.rows) + 1, top))
            sheet.rows.extend(cells.copy() for _ in range(height))
        top += height
    return sheet


def _number(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _value(cell: Element, line: int, column: int) -> str:
    """Its paragraphs only show a number or a date, in the style that the user has chosen."""
    kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
    if kind is None and not paragraphs and cell.get(f"{_TABLE}formula"):
        raise at(line, UNSAVED, column)
    if kind in ("float", "percentage", "currency"):
        number = cell.attrib[f"{_OFFICE}value"]
        return number if number.lstrip("-").isdigit() else text_of(float(number))
    if kind == "boolean":
        return cell.attrib[f"{_OFFICE}boolean-value"].capitalize()
    if kind == "date":
        return cell.attrib[f"{_OFFICE}date-value"].replace("T", " ")
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " " * min(int(space.get(f"{_TEXT}c", 1)), 1 << 15)  # the most that Excel's cells hold
    for tag, character in ("tab", "\t"), ("line-break", "\n"):
        for mark in cell.iter(_TEXT + tag):
            mark.text = character
    return "\n".join("".join(paragraph.itertext()) for paragraph in paragraphs).strip()
