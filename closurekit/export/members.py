"""Members as a plain list, as a matrix, or as a table with some columns."""

from collections.abc import Iterable, Iterator
from itertools import chain, count, repeat
from operator import itemgetter

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.engine.derived.saved_rows import SavedRows
from closurekit.engine.provenance import Provenance
from closurekit.engine.runtime import chunks
from closurekit.engine.selection import Selection
from closurekit.export import free_space
from closurekit.export.matrix import matrix_table, write_cells
from closurekit.export.output import SEPARATORS, Target, format_for, path_of, prepare, reported, write_blocks
from closurekit.export.spelling import spelled
from closurekit.export.tables import writing
from closurekit.export.tables.cells import INTEGERS, Labels, Subsets
from closurekit.export.tables.table import Column, Table
from closurekit.formats.rows.layouts import LONG_HEADER, SETS_HEADER

FORMATS = ("text", *(format for format in writing.FORMATS if format != "text"))
PART_FORMATS = ("text", "csv", "tsv", "jsonl", "parquet")
LAYOUTS = ("matrix", "sets", "long")


def checked_format(target: Target, format: str | None, layout: str, has_columns: bool = False) -> str:
    """As `format_for`, if that format has the layout."""
    format = format_for(target, format, writing.FORMATS if has_columns else FORMATS)
    if layout not in LAYOUTS:
        raise InputError(f"expected the layout matrix, sets or long; found {quoted(layout)}")
    if layout != "matrix" and has_columns:
        raise InputError("a table has either a `layout` or chosen columns, and not both")
    if layout != "matrix" and format in ("text", "jsonl", "parquet"):
        raise InputError(f"the layout {layout} is for CSV; give csv as `format`, or a file that ends in .csv")
    return format


def write_family(
    family: Selection,
    provenance: Provenance,
    target: Target,
    format: str | None,
    layout: str,
    names: Iterable[str] | None,
    limit: int | None,
) -> None:
    """`names` are those of the columns. A matrix is not fit to print, so there it gives way to some."""
    format = prepare(target, checked_format(target, format, layout, names is not None), FORMATS)
    if names is None and (format not in writing.PRINTED or layout != "matrix"):
        write_members(family.ground, _members(family, target, format, layout, limit), target, format, layout)
        return
    from closurekit.export.columns import named_columns

    columns = named_columns(family, provenance, names)
    layout = "sets" if any(column.name == "members" for column in columns) else "numbers"
    found = chunks.joined(_members(family, target, format, layout, limit))
    writing.write_table(Table(columns, found), target, format)


def write_members(ground: Ground, found: Iterable[bytes], target: Target, format: str, layout: str) -> None:
    if format in ("text", "jsonl"):
        style = "words" if format == "text" else "json"
        write_blocks(target, spelled(ground, reported(found, chunks.count), style))
    elif layout == "matrix" and format in SEPARATORS:
        write_cells(ground, reported(found, chunks.count), target, SEPARATORS[format])
    else:
        make = {"matrix": matrix_table, "sets": _table_of_sets, "long": _long_table}[layout]
        writing.write_table(make(ground, found), target, format)


def _members(
    family: Selection, target: Target, format: str, layout: str, limit: int | None
) -> Iterable[bytes]:
    """A table in print has the smallest first, unless the members were given in some order."""
    if format in writing.PRINTED and not isinstance(family.problem, SavedRows):
        found = chunks.decode_members(free_space.members_for_frame(family, limit, free_space.set_bytes))
        return chunks.of_members(sorted(found, key=lambda member: (len(member), member)))
    path = path_of(target)
    cost = free_space.least_bytes(format, layout, len(family.ground), (path or "").endswith(".gz"))
    return free_space.members_for_disk(family, limit, free_space.free_disk(path), cost)


def _table_of_sets(ground: Ground, found: Iterable[bytes]) -> Table:
    size, members = SETS_HEADER
    columns = [Column(size, INTEGERS, chunks.sizes), Column(members, Subsets(ground, as_words=True), bytes)]
    return Table(columns, found)


def _long_table(ground: Ground, found: Iterable[bytes]) -> Table:
    """The empty set has a line with no element."""
    names = ground.names_to_write()

    def batches() -> Iterator[tuple[range, list[int], list[int]]]:
        """The numbers of some members, and for each line the place of its member and its element."""
        first = 1
        for chunk in found:
            members = [member or (len(names),) for member in chunks.decode_members([chunk])]
            places = chain.from_iterable(map(repeat, count(), map(len, members)))
            yield range(first, first + len(members)), list(places), list(chain.from_iterable(members))
            first += len(members)

    numbers = Column(LONG_HEADER[0], INTEGERS, itemgetter(0), picks=itemgetter(1))
    return Table([numbers, Column(LONG_HEADER[1], Labels(ground), itemgetter(2))], batches(), names)
