"""Contexts from pandas and SciPy. What is sparse stays sparse."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from closurekit.core.errors import InputError, note, quoted
from closurekit.core.ground import Ground, Label, is_missing
from closurekit.core.numbers import exact
from closurekit.core.sets import Sets
from closurekit.formats.context.scaling import scaled
from closurekit.formats.context.values import Column, holders_of
from closurekit.formats.data import CrossTable, ScaleOption, Scaling
from closurekit.formats.labels import made_distinct


def of_frame(frame: Any, names: Sequence[Label], scale: ScaleOption) -> CrossTable:
    objects, titles = made_distinct(names, "object", note), Ground(frame.columns.tolist(), "column")
    if isinstance(scale, Scaling):
        with_scales = {own.column for own in scale.attributes.values() if own.test != "mark"}
    else:
        with_scales = {None} if isinstance(scale, str) else set(scale or ())
    own = {titles.place(title) for title in with_scales if title is not None}
    columns = []
    for place, (title, series) in enumerate(frame.items()):
        marks = None if None in with_scales or place in own else _marks(title, series.array)
        columns.append(marks or _values(title, series))
    attributes, extents, scaling = scaled(
        len(objects), columns, scale, lambda row: f"row {quoted(objects.names[row])}", note
    )
    parts = [np.asarray(part, np.uint32) for extent in extents for part in extent]
    sizes = [sum(map(len, extent)) for extent in extents]
    rows = np.concatenate([np.empty(0, np.uint32), *parts])
    # NumPy sorts short numbers by their digits, in linear time.
    order = np.lexsort([(rows & 0xFFFF).astype(np.uint16), (rows >> 16).astype(np.uint16)])
    crosses = np.repeat(np.arange(len(attributes)), sizes)[order]
    return CrossTable(
        "", objects, attributes, _sets(np.bincount(rows, minlength=len(objects)), crosses), scaling
    )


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


def _marks(title: Label, array: Any) -> Column | None:
    """If the column plainly holds 0 and 1, only its crosses are looked at."""
    is_sparse = hasattr(array, "sp_values") and (is_missing(array.fill_value) or array.fill_value == 0)
    values = array.sp_values if is_sparse else np.asarray(array)
    if values.dtype.kind not in "biuf" or (values.dtype.kind != "b" and not np.isin(values, (0, 1)).all()):
        return None
    places: Any = np.flatnonzero(values)
    return Column(title, {"1": array.sp_index.to_int_index().indices[places] if is_sparse else places})


def _values(title: Label, series: Any) -> Column:
    """A float is spelled at its own precision: the 0.1 of a float32 column is not 0.10000000149."""

    def spelled(values: Any) -> list[str]:
        array = np.asarray(values)
        return [str(value).strip() for value in (array if array.dtype.kind == "f" else values.tolist())]

    present = series.dropna()
    texts = iter(spelled(present))
    column = Column(title, holders_of("" if gap else next(texts) for gap in series.isna()))
    if all(isinstance(value, str) for value in present):
        column.is_typed = True
    if getattr(series.dtype, "ordered", False):
        column.order = spelled(series.cat.categories)
    if (dtype := np.asarray(present).dtype).kind == "f":
        column.number = lambda text: dtype.type(_as_float(text))
    return column


def _as_float(text: str) -> float:
    try:
        return float(exact(text))
    except OverflowError:
        raise InputError(f"expected a number that a float can hold; found {quoted(text)}") from None
