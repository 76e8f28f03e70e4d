"""From columns of values to crosses: plain marks, or conceptual scales."""

import operator
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, chain
from typing import Any, NamedTuple

from closurekit.core import limits
from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Ground, Label, in_natural_order
from closurekit.core.numbers import exact
from closurekit.core.sets import Sets
from closurekit.formats.data import ContextOptions, CrossTable, ScaleOption
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError
from closurekit.formats.labels import DECIMAL, from_cell, made_distinct, numbered, values_of, without_decimals
from closurekit.formats.syntax.grid import Line

Scales = dict[Label | None, "Scale"]

_TRUE = {"x", "1", "true", "yes", "y", "t", "×", "✓", "✔", "•", "wahr", "vrai", "verdadero", "ja", "oui"}
_FALSE = {"", "0", "false", "no", "n", "f", ".", "-", "falsch", "faux", "falso", "nein", "non"}
_COMPARISONS = {"ordinal": {"<=": operator.le}, "interordinal": {"<=": operator.le, ">=": operator.ge}}


class Scale(NamedTuple):
    kind: str
    steps: list[str]  # cut points for numbers, the values in increasing order, or the number of bins


class Column(NamedTuple):
    title: Label
    holders: Mapping[str, Sequence[int]]  # the rows that hold each value
    number: Callable[[str], Any] = exact  # of a value or a cut point, in the column's own type
    order: Sequence[str] = ()  # of the values, if the column states one
    missing: Sequence[str] = ("", "?", "NA")
    is_typed: bool = False  # then each value has one spelling, and NA may be North America


def holders_of(cells: Iterable[str]) -> dict[str, list[int]]:
    holders: dict[str, list[int]] = {}
    for row, cell in enumerate(cells):
        holders.setdefault(cell, []).append(row)
    return holders


def parse_scales(option: ScaleOption) -> Scales:
    """The key None stands for all the columns that are not named."""
    scales = {}
    for column, text in ({None: option} if isinstance(option, str) else option or {}).items():
        kind, _, steps = str(text).partition(":")
        if kind not in ("nominal", "ordinal", "interordinal", "bins"):
            raise InputError(
                f"expected the scale nominal, ordinal, interordinal or bins; found {quoted(kind)}"
            )
        if kind == "bins" and not re.fullmatch(r" *[1-9]\d{0,8} *", steps):
            raise InputError(f"expected a number of bins, as in bins:4; found {quoted(text)}")
        scales[column] = Scale(kind, [from_cell(step.strip()) for step in steps.split(",") if steps])
    return scales


def truth(cell: str) -> bool | None:
    word = without_decimals(cell).lower()
    return True if word in _TRUE else False if word in _FALSE else None


def of_cells(
    document: Document,
    titles: Sequence[str],
    lines: list[Line],
    names: Ground | None,
    options: ContextOptions,
    **how: Any,
) -> CrossTable:
    """The context of a table whose `lines` have a cell for each title. `how` is for each `Column`."""
    keys, data = options.chosen.places(Ground(titles, "column"))
    if keys:
        labels = [", ".join(from_cell(cells[key]) for key in keys) for _, cells in lines]
        names = made_distinct(labels, "object", document.note)
    objects = numbered(len(lines), "object") if names is None else names
    how["is_typed"] = bool(document.container)
    columns = [Column(titles[i], holders_of([cells[i] for _, cells in lines]), **how) for i in data]
    scales = parse_scales(options.scale)
    attributes, extents = scaled(len(lines), columns, scales, lambda row: f"line {lines[row].number}")
    rows = Sets.of([*chain(*parts)] for parts in extents).transposed(len(lines))
    return CrossTable(document.stem, objects, attributes, Sets.of(rows))


def scaled(
    height: int, columns: list[Column], scales: Scales, place: Callable[[int], str]
) -> tuple[Ground, list[list[Sequence[int]]]]:
    """The attributes, and the objects of each in disjoint parts."""
    titles = Ground((column.title for column in columns), "column")
    own = {titles.place(title): scale for title, scale in scales.items() if title is not None}
    chosen = [own.get(number) or _suiting(column, scales.get(None)) for number, column in enumerate(columns)]
    _check_size(
        height, {column.title: _size(column, x) for column, x in zip(columns, chosen, strict=True) if x}
    )
    labels, extents = list[Label](), list[list[Sequence[int]]]()
    for column, scale in zip(columns, chosen, strict=True):
        try:
            for label, values in _attributes(column, scale) if scale else _marks(column):
                labels.append(label)
                extents.append([column.holders[value] for value in values])
        except _BadValue as error:
            value, message = error.args
            where = f"{place(column.holders[value][0])}, column {quoted(column.title)}"
            raise InputError(f"{where}: {message}") from None
    return Ground(labels, "attribute"), extents


def _suiting(column: Column, scale: Scale | None) -> Scale | None:
    """Bins for all columns leave a column of words nominal."""
    is_wordy = scale and scale.kind == "bins" and not any(map(_is_number, column.holders))
    return Scale("nominal", []) if is_wordy else scale


def _size(column: Column, scale: Scale) -> int:
    """About the number of attributes."""
    values = len(column.holders)
    if scale.kind == "bins":
        return min(values, int(scale.steps[0]))
    return (len(scale.steps) or values) * (2 if scale.kind == "interordinal" else 1)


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


class _BadValue(Exception):
    """Carries the value and the message."""


def _marks(column: Column) -> Iterator[tuple[Label, list[str]]]:
    """A column with both x and y has two values, although either alone could be a mark."""
    spellings: dict[bool | None, str] = {}
    for value in filter(None, column.holders):
        word = without_decimals(value).lower()
        if truth(value) is None or spellings.setdefault(truth(value), word) != word:
            wanted = "expected X or blank, 1 or 0, True or False, yes or no"
            raise _BadValue(
                value,
                f'{wanted}; found {quoted(value)}. For many values give a scale, such as `scale="nominal"`',
            )
    yield column.title, [value for value in column.holders if truth(value)]


def _is_number(text: str) -> bool:
    try:
        exact(text)
    except InputError:
        return False
    return True


def _attributes(column: Column, scale: Scale) -> Iterator[tuple[Label, list[str]]]:
    title = column.title
    if scale.kind == "nominal" and not scale.steps:
        yield from ((f"{title}={name}", cells) for name, cells in _by_value(column))
        return
    steps = [] if scale.kind == "bins" else scale.steps or list(column.order)
    missing = {*column.missing} - {*steps} | {""}  # a value that has its place in the order is not missing
    names = {cell: from_cell(cell) for cell in column.holders if cell not in missing}
    numeric = all(map(_is_number, steps)) if scale.steps else not column.order
    rank = column.number if numeric else steps.index
    ranks = {}
    for cell, name in names.items():
        try:
            ranks[cell] = rank(name)
        except ValueError as error:
            example = {str(title): f"{scale.kind.replace('bins', 'nominal')}:low,high"}
            advice = f"{error}. Give the order of other values, as in `scale={example}`"
            raise _BadValue(
                cell, advice if numeric else f"expected one of {listed(steps)}; found {quoted(name)}"
            ) from None
    if steps:
        cuts = sorted((rank(step), step) for step in dict.fromkeys(steps))
    else:
        cuts = sorted({ranks[cell]: name for cell, name in names.items()}.items())
    if scale.kind == "bins":
        held = Counter[Any]()
        for cell, x in ranks.items():
            held[x] += len(column.holders[cell])
        cuts = [cuts[i] for i in _quantiles([held[x] for x, _ in cuts], int(scale.steps[0]))]
    if scale.kind in ("nominal", "bins"):  # the intervals between the cuts
        for low, high in zip([None, *cuts], [*cuts, None], strict=True):
            inside = [
                cell for cell, x in ranks.items() if (not low or low[0] < x) and (not high or x <= high[0])
            ]
            yield (f"{low[1]}<" if low else "") + str(title) + (f"<={high[1]}" if high else ""), inside
        return
    for symbol, compare in _COMPARISONS[scale.kind].items():
        for cut, step in cuts:
            yield f"{title}{symbol}{step}", [cell for cell, x in ranks.items() if compare(x, cut)]


def _by_value(column: Column) -> Iterator[tuple[str, list[str]]]:
    """The cells of each value, under its shortest spelling."""
    if column.is_typed:
        values = (cell for cell in column.holders if cell not in ("", "?"))
        return ((cell, [cell]) for cell in in_natural_order(values))
    names = {cell: without_decimals(from_cell(cell)) for cell in column.holders if cell not in column.missing}
    value_of, groups = values_of(names.values()), dict[Hashable, list[str]]()
    for cell, name in names.items():
        groups.setdefault(value_of[name] if DECIMAL.fullmatch(name) else name, []).append(cell)
    named = {min(sorted(names[cell] for cell in cells), key=len): cells for cells in groups.values()}
    return ((name, named[name]) for name in in_natural_order(named))


def _quantiles(counts: list[int], bins: int) -> list[int]:
    """After which values to cut, given how often each occurs. Equal values stay together, so a cut falls on
    the nearest gap between two, and there may be fewer bins."""
    *below, total = accumulate(counts or [0])
    if bins >= total:
        return list(range(len(below)))
    cuts = set()
    for step in range(1, bins if below else 0):
        above = bisect_left(below, step * total, key=lambda count: count * bins)
        near = range(max(0, above - 1), min(above + 1, len(below)))
        cuts.add(min(near, key=lambda i: abs(below[i] * bins - step * total)))
    return sorted(cuts)
