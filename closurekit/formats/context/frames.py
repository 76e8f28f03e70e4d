"""Contexts from pandas and SciPy. What is sparse stays sparse."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from closurekit.core.errors import InputError, note, quoted
from closurekit.core.ground import Ground, Label, is_missing
from closurekit.core.numbers import exact
from closurekit.core.sets import Sets
from closurekit.formats.cells import Cells, as_array
from closurekit.formats.context.scaling import scaled
from closurekit.formats.context.values import Column
from closurekit.formats.data import CrossTable, ScaleOption, Scaling
from closurekit.formats.labels import made_distinct
from closurekit.formats.values.oddities import note_totals


def of_series(objects: Ground, given: Sequence[tuple[Label, Any]], scale: ScaleOption) -> CrossTable:
    """Each Series comes after its title."""
    titles = Ground((title for title, _ in given), "column")
    if isinstance(scale, Scaling):
        with_scales = {own.column for own in scale.attributes.values() if own.test != "mark"}
    else:
        with_scales = {None} if isinstance(scale, str) else set(scale or ())
    own = {titles.place(title) for title in with_scales if title is not None}
    columns, coded = [], []
    for place, (title, series) in enumerate(given):
        column = None if None in with_scales or place in own else _marks(title, series.array)
        if column is None:
            coded.append(Cells.of_series(series, _spelled))
        columns.append(column or _values(title, series, coded[-1]))
    note_totals(objects.labels, coded, note)
    return scaled(objects, columns, scale, lambda row: f"row {quoted(objects.names[row])}", note)


def of_sparse(matrix: Any, objects: Iterable[Label] | None, attributes: Iterable[Label] | None) -> CrossTable:
    if len(matrix.shape) != 2:
        raise InputError(f"expected a matrix; found an array of shape {matrix.shape}")
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    if len(odd := rows.data[rows.data != 1]):
        raise InputError(f"expected a matrix of 0 and 1; found {quoted(odd[0])}. For counts give matrix > 0")
    height, width = rows.shape
    names = (
        Ground(range(height), "object") if objects is None else made_distinct(list(objects), "object", note)
    )
    titles = Ground(range(width) if attributes is None else attributes, "attribute")
    if (len(names), len(titles)) != (height, width):
        raise InputError(
            f"expected labels for {height} rows and {width} columns; found {len(names)} and {len(titles)}"
        )
    return CrossTable("", names, titles, _sets(np.diff(rows.indptr), rows.indices))


def _sets(sizes: Any, items: Any) -> Sets:
    return Sets(sizes.astype(np.uint32).tobytes(), items.astype(np.uint32).tobytes())


def _marks(title: Label, cells: Any) -> Column | None:
    """If the column plainly holds 0 and 1, only its crosses are looked at."""
    is_sparse = hasattr(cells, "sp_values") and (is_missing(cells.fill_value) or cells.fill_value == 0)
    values = cells.sp_values if is_sparse else np.asarray(cells)
    if values.dtype.kind not in "biuf" or (values.dtype.kind != "b" and not np.isin(values, (0, 1)).all()):
        return None
    places: Any = np.flatnonzero(values)
    rows = cells.sp_index.to_int_index().indices[places] if is_sparse else places
    return Column(title, {"1": as_array(rows)})


def _spelled(series: Any) -> list[str]:
    """A float is spelled at its own precision: the 0.1 of a float32 column is not 0.10000000149."""
    present = series.dropna()
    values = np.asarray(present)
    is_short = values.dtype.kind == "f" and values.dtype.itemsize < 8
    texts = map(str.strip, map(str, values if is_short else present.tolist()))
    return ["" if gap else next(texts) for gap in series.isna().tolist()]


def _values(title: Label, series: Any, cells: Cells) -> Column:
    values = series.dropna() if series.dtype == object else series.dropna().head(1)
    column = Column(title, cells.holders(), is_typed=all(isinstance(value, str) for value in values))
    if getattr(series.dtype, "ordered", False):
        column.order = _spelled(series.cat.categories.to_series())
    if (dtype := np.asarray(values).dtype).kind == "f":
        column.number = lambda text: dtype.type(_as_float(text))
    return column


def _as_float(text: str) -> float:
    try:
        return float(exact(text))
    except OverflowError:
        raise InputError(f"expected a number that a float can hold; found {quoted(text)}") from None
