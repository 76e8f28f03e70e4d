"""From a table to a file, to a DataFrame, and to the first rows in a notebook."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from closurekit.core.errors import InputError, LimitError, without_notes
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.labels import paused_collector
from closurekit.export.output import SEPARATORS, Target, excel_mark, note_apostrophes, prepare, write_lines
from closurekit.export.tables import lines
from closurekit.export.tables.cells import Subsets
from closurekit.export.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

FORMATS = ("csv", "tsv", "jsonl", "text", "parquet", "xlsx", "md", "tex")
PRINTED = ("md", "tex")
SHOWN_ROWS = 10  # in a notebook
_PATIENCE = 0.5  # seconds that a notebook may spend on rows that nobody has asked for
_LINES: dict[str, Callable[[Table], Iterable[str]]] = {
    **{name: partial(lines.delimited, separator=separator) for name, separator in SEPARATORS.items()},
    "jsonl": lines.json_lines,
    "text": lambda table: (table.text or lines.aligned)(table),
    "md": lines.markdown,
    "tex": lines.latex,
}


def write_table(table: Table, target: Target, format: str | None) -> None:
    """The work begins only once the target is known to be writable."""
    format = prepare(target, format, FORMATS)
    if format == "parquet":
        from closurekit.export.tables.parquet import write_parquet

        write_parquet(table, target)
    elif format == "xlsx":
        from closurekit.export.tables.workbook import write_workbook

        write_workbook(table, target)
    else:
        start = _start_of_csv(table, target) if format in SEPARATORS else ""
        write_lines(target, _LINES[format](table), start, one_by_one=table.is_slow)


def _start_of_csv(table: Table, target: Target) -> str:
    sets = [column.kind for column in table.columns if isinstance(column.kind, Subsets)]
    note_apostrophes(chain(table.labels, *(kind.labels_in_front for kind in sets)))
    labels = chain(table.labels, *(kind.labels for kind in sets))
    return excel_mark(target, labels) if table.marks_unicode else ""


def frame_of(table: Table) -> "pd.DataFrame":
    import numpy as np
    import pandas as pd

    columns: list[list[Any]] = [[] for _ in table.columns]
    with paused_collector():
        for parts in table.converted(lambda kind, cells: kind.values(cells)):
            settings.check_time()
            for values, part in zip(columns, parts, strict=True):
                values += part
        series = {}
        for (name, kind, *_), values in zip(table.columns, columns, strict=True):
            cells = np.fromiter(values, kind.dtype, len(values)) if kind.dtype else values
            series[name] = pd.Series(cells, dtype=kind.dtype, copy=False)
    return pd.DataFrame(series, copy=False)


def first_rows(make: Callable[[int], Table], caption: str) -> str | None:
    """As HTML, or None if they are not found at once. `make` gives the table of so many records."""
    from html import escape

    try:
        with settings.settings(time_limit=_PATIENCE), without_notes():
            table = make(SHOWN_ROWS + 1)
            records = list(islice(table.records("print"), SHOWN_ROWS + 1))
    except (InputError, LimitError):
        return None
    if len(records) > SHOWN_ROWS:
        records[-1] = ("…",) * len(table.columns)
    rows = ["".join(f"<th>{escape(name)}</th>" for name in table.names)]
    rows += ["".join(f"<td>{escape(cell)}</td>" for cell in record) for record in records]
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<table><caption>{escape(caption.strip('<>'))}</caption>{body}</table>"
