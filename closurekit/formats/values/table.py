"""The rows of a table, of which a reader wants some columns. Of a long file only the first lines are split
in Python: they show the header and the layout, and the rest is parsed in bulk."""

import re
import sys
from collections.abc import Sequence
from typing import Any

from closurekit.core.errors import quoted
from closurekit.core.lazy import lazy
from closurekit.formats.cells import Cells
from closurekit.formats.document import Document
from closurekit.formats.labels import is_numeric
from closurekit.formats.syntax.grid import Line, read_grid

# From so many bytes on, parsing in bulk is quicker; and from so many it also repays the import of pandas.
_FOR_BULK, _FOR_IMPORT = 1 << 16, 1 << 21


class Table:
    """Its `lines` are all those of the file, or the first few hundred. The options are for `read_grid`."""

    def __init__(self, document: Document, lines: list[Line] | None = None, **options: Any) -> None:
        self._document, self._options = document, options
        is_long = len(document.head) >= (_FOR_BULK if "pandas" in sys.modules else _FOR_IMPORT)
        is_typed = bool(document.container)
        self._is_begun = lines is None and (document.container == "parquet" if is_typed else is_long)
        if lines is None:
            lines = read_grid(document.sample if self._is_begun else document, **options)
        self.lines = lines
        if self._is_begun and not is_typed:
            document.findings["separator"] = document.sample.findings["separator"]
        self._skipped = self.height = 0

    def columns(self, skipped: int, width: int, places: Sequence[int]) -> list[Cells]:
        """Below the `skipped` lines, each line must have `width` cells."""
        self._skipped, places = skipped, places or [0]
        columns = self._in_bulk(self.lines[skipped:], width, places) if self._is_begun else None
        if columns is None:
            self._finish()
            rows = [line.require(width) for line in self.lines[skipped:]]
            columns = [Cells.of([row[place] for row in rows]) for place in places]
        self.height = len(columns[0].codes)
        return columns

    def line_of(self, row: int) -> int:
        if self._document.container == "parquet":
            return row + self._skipped + 1
        if self._is_begun and self._document.utf8.rstrip().count(b"\n") == self._first_line + self.height - 2:
            return self._first_line + row  # no line is empty, and no cell has several
        self._finish()
        return self.lines[self._skipped + row].number

    @property
    def _first_line(self) -> int:
        return self.lines[self._skipped].number

    def _finish(self) -> None:
        if self._is_begun:
            self.lines, self._is_begun = read_grid(self._document, **self._options), False

    def _in_bulk(self, first: list[Line], width: int, places: Sequence[int]) -> list[Cells] | None:
        """None unless it is sure to give what the lines would. They also name a fault."""
        if self._document.container:
            from closurekit.formats.containers.parquet import labels_of

            return [Cells.of_series(series, labels_of) for series in self._document.parquet.columns(places)]
        from closurekit.formats.values.bulk import parsed

        columns = parsed(self._document, first[0].number, width, places) if first else None
        if columns is None or len(columns[0].codes) < len(first):
            return None
        rows = [line.require(width) for line in first]
        for place, column in zip(places, columns, strict=True):
            if column.at(range(len(rows))) != [row[place] for row in rows]:
                return None
        return columns

    def as_numbers(self, title: object, column: Cells) -> Cells:
        """Beside decimal commas, the point in 1.200 groups thousands, and the other way round."""
        if (marks := self._marks_in_numbers) is None:
            return column
        grouped = re.compile(rf"[-+]?[1-9]\d?\d?(?:[{marks[0]}]\d{{3}})+(?:[{marks[1]}]\d+)?")
        if not any(map(grouped.fullmatch, column.distinct[:300])):
            return column
        names = [cell.replace(marks[0], "") if grouped.fullmatch(cell) else cell for cell in column.distinct]
        if any(marks[0] in name and is_numeric(name) for name in names):
            return column
        example = next(filter(grouped.fullmatch, column.distinct))
        self._document.note(
            f"in the column {quoted(title)}, {example} was read as {example.replace(marks[0], '')}"
        )
        return column.renamed(names)

    @lazy
    def _marks_in_numbers(self) -> tuple[str, str] | None:
        """Those of thousands and of decimals, if some number needs them and none needs the opposite."""
        cells = "\n".join(cell for line in self.lines[:300] for cell in line.cells)
        shown = []
        for grouping, decimal in ".,", ",.":
            group = rf"(?:[{grouping}]\d{{3}})"
            if re.search(rf"(?m)^[-+]?\d+(?:{group}*[{decimal}](?:\d\d?|\d{{4,}})|{group}{{2,}})$", cells):
                shown.append((grouping, decimal))
        is_text = not self._document.container
        has_commas = self._document.findings.get("separator") == "comma"  # then "1,5" is rather a list
        return shown[0] if is_text and len(shown) == 1 and not (has_commas and shown[0][1] == ",") else None
