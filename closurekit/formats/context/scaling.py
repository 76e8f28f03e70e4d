"""From columns of values to crosses: plain marks, or conceptual scales."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

from closurekit.core import limits
from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Ground, Label
from closurekit.core.sets import Sets
from closurekit.formats.cells import Cells, transposed
from closurekit.formats.context import scales
from closurekit.formats.context.values import BadValueError, Column
from closurekit.formats.data import Attribute, ContextOptions, CrossTable, ScaleOption, Scaling
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError
from closurekit.formats.labels import made_distinct, numbered
from closurekit.formats.values.oddities import note_totals
from closurekit.formats.values.table import Table


def of_table(
    document: Document,
    table: Table,
    skipped: int,
    titles: Sequence[str],
    options: ContextOptions,
    names_of: Callable[[Cells], Ground] | None = None,
    **how: Any,
) -> CrossTable:
    """The context of the rows below the `skipped` lines. With `names_of`, a column of names stands before
    those that have `titles`. `how` is for each `Column`."""
    keys, data = options.chosen.places(headings := Ground(titles, "column"))
    first = 1 if names_of else 0
    cells = table.columns(skipped, first + len(titles), [*range(first), *(first + x for x in keys + data)])
    if blank := next((line.number for line in table.lines[skipped:] if not any(line.cells)), None):
        document.note(f"a blank row, such as line {blank}, is an object without attributes")
    named, values = cells[: first + len(keys)], cells[first + len(keys) :][: len(data)]
    if keys:
        labels = (column.as_labels().each() for column in named[first:])
        objects = made_distinct(list(map(", ".join, zip(*labels, strict=True))), "object", document.note)
    else:
        objects = names_of(named[0]) if names_of else numbered(table.height, "object")
    note_totals(objects.labels, values, document.note)
    if options.scale:
        values = [table.as_numbers(titles[place], own) for place, own in zip(data, values, strict=True)]
    how["is_typed"] = bool(document.container)
    columns = [Column(titles[place], own.holders(), **how) for place, own in zip(data, values, strict=True)]
    scale = scales.of_chosen(options.scale, headings, data)
    found = scaled(objects, columns, scale, lambda row: f"line {table.line_of(row)}", document.note)
    return found._replace(name=document.stem)


def scaled(
    objects: Ground,
    columns: list[Column],
    scale: ScaleOption,
    place: Callable[[int], str],
    note: Callable[[str], None],
) -> CrossTable:
    """The scales are fitted to the columns, unless they were fitted to others before."""
    height = len(objects)
    titles = Ground((column.title for column in columns), "column")

    def of_column(column: Column, work: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return work(column, *arguments)
        except BadValueError as error:
            cell, message = error.args
            raise InputError(
                f"{place(column.holders[cell][0])}, column {quoted(column.title)}: {message}"
            ) from None

    if isinstance(scale, Scaling):
        attributes = list(scale.attributes.values())
    else:
        chosen = zip(columns, _scales_of(height, columns, titles, scales.parse_scales(scale)), strict=True)
        attributes = [x for column, own in chosen for x in of_column(column, scales.fitted, *own)]
    extents, of_each = Sets(), [list[Attribute]() for _ in columns]
    for attribute in attributes:
        column = columns[number := titles.place(attribute.column)]
        extents.append(*(column.holders[cell] for cell in of_column(column, Column.cells_with, attribute)))
        of_each[number].append(attribute)
    scaled_columns = list(zip(columns, of_each, strict=True))
    if isinstance(scale, Scaling):
        _note_new_values(scaled_columns, scale.left_out, note)
    ground = Ground((attribute.label for attribute in attributes), "attribute")
    if aliases := {x.label: x.alias for x in attributes if x.alias and x.alias != x.label}:
        ground = ground.with_aliases(aliases)
    left_out = scale.left_out if isinstance(scale, Scaling) else ()
    scaling = Scaling({x.label: x for x in attributes}, _missing(scaled_columns, note), left_out)
    return CrossTable("", objects, ground, transposed(extents, height), scaling)


def _scales_of(
    height: int, columns: list[Column], titles: Ground, given: scales.Scales
) -> list[tuple[list[scales.Scale], bool]]:
    """For each column its scales, and whether it was named."""
    named = {titles.place(title): own for title, own in given.items() if title is not None}
    chosen = [named.get(number) or scales.suiting(x, given.get(None, [])) for number, x in enumerate(columns)]
    pairs = zip(columns, chosen, strict=True)
    _check_size(height, {x.title: sum(scales.size(x, scale) for scale in own) for x, own in pairs if own})
    return [(own, number in named) for number, own in enumerate(chosen)]


def _missing(
    columns: Iterable[tuple[Column, list[Attribute]]], note: Callable[[str], None]
) -> dict[Label, int]:
    """The number of missing cells in each column that has some. A note names those that pass unmarked."""
    counts, unmarked = dict[Label, int](), list[str]()
    for column, attributes in columns:
        if attributes and attributes[0].test == "mark" and not column.has_gaps_among_marks:
            continue
        cells = column.missing_cells(column.named_by(attributes))
        if count := sum(len(column.holders[cell]) for cell in cells):
            counts[column.title] = count
            if all(attribute.test != "missing" for attribute in attributes):
                unmarked.append(f"{count:,} in {quoted(column.title)}")
    if unmarked:
        note(
            f"missing cells count as no, which lowers the confidence of rules: {listed(unmarked, 20)}. "
            'Leave their rows out, or give them an attribute with a scale such as "nominal+missing"'
        )
    return counts


def _note_new_values(
    columns: Iterable[tuple[Column, list[Attribute]]],
    left_out: Sequence[Attribute],
    note: Callable[[str], None],
) -> None:
    new = list[str]()
    for column, attributes in columns:
        if known := [attribute for attribute in attributes if attribute.test == "value"]:
            known += (x for x in left_out if x.test == "value" and x.column == known[0].column)
            held = set(chain.from_iterable(map(column.cells_with, known)))
            new += (
                f"{column.title}={name}" for name, cells in column.values.items() if held.isdisjoint(cells)
            )
    if new:
        note(f"the scales that were fitted before have no attribute for {listed(list(map(quoted, new)))}")


def _check_size(height: int, sizes: dict[Label, int]) -> None:
    cells, culprits = height * sum(sizes.values()), []
    for title in sorted(sizes, key=sizes.__getitem__, reverse=True):
        if cells > limits.TABLE_CELLS:
            cells -= height * sizes[title]
            culprits.append(f"{quoted(title)} ({sizes[title]:,} attributes)")
    if culprits:
        raise ExplainedError(
            f"expected at most {limits.TABLE_CELLS:,} table cells after scaling; found "
            f"{height * sum(sizes.values()):,}. The columns at fault: {listed(culprits)}. "
            'Leave them out with `drop`, or cut numbers into bins, as in `scale="bins:4"`'
        )
