"""Whether a file that has no signature seems to be meant for another command."""

import re
from contextlib import suppress

from closurekit.core.errors import InputError
from closurekit.formats.document import Document
from closurekit.formats.errors import NotAnElementError
from closurekit.formats.syntax.grid import read_grid


def table_kind(document: Document) -> str | None:
    """The command whose kind of table the file seems to hold."""
    if document.is_large:
        return None
    with suppress(InputError):
        header, *body = (line.cells for line in read_grid(document))
        if len(body) < 2 or len({len(row) for row in body}) > 1 or not 0 <= len(body[0]) - len(header) <= 1:
            return None
        titles, names = header[1 - len(body[0]) :], [row[0] for row in body]
        cells = {cell for row in body for cell in row[1:]}
        if sorted(titles) == sorted(names) and cells <= set(names) and header[0] not in names:
            return "algebra"
        if (
            cells
            and cells <= {"", "x", "X", ".", "0", "1", "True", "False", "yes", "no"}
            and len(titles) > 1
            and cells != {""}
        ):
            return "rows" if set(names) <= {"0", "1"} else "context"
        symbols = all(re.fullmatch(r"[012]|[ne]\d*", cell) for cell in cells.union(names))
        bubbles = {cell for cell in cells if cell[:1] in ("n", "e") and cell[1:]}
        if symbols and bubbles and not any(re.fullmatch(r"[ne]\d+", title) for title in header):
            return "rows"
    return None


def likely_kind(document: Document, failed: str, error: InputError) -> str | None:
    """The command that may read the file, after the command `failed` could not."""
    if (kind := table_kind(document)) or failed not in ("algebra", "horn", "context"):
        return kind
    if isinstance(error, NotAnElementError) or document.suffix in ("csv", "tsv", "cnf", "cxt"):
        return None
    with suppress(InputError):
        sets = [re.findall(r"\d+", part) for part in re.findall(r"\d[\d, \t]*", document.text)]
        has_more_labels = len(set().union(*sets)) > max(map(len, sets), default=0)  # than a row of a table
        are_sets = all(len(set(x)) == len(x) for x in sets) and (failed != "algebra" or has_more_labels)
        are_sets = are_sets and max(map(len, sets), default=0) > 1
        return "complex" if are_sets and re.fullmatch(r"[\s\d\[\]{},]+", document.text) else None
    return None
