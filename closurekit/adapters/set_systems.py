"""What complexes and hypergraphs share: both are lists of sets."""

from array import array
from collections.abc import Iterable, Mapping, Sequence, Set
from functools import reduce
from itertools import chain
from operator import iadd
from typing import Any, cast

from closurekit.core.errors import InputError, quoted
from closurekit.core.frames import as_pandas
from closurekit.core.ground import Ground, Label, is_missing, labels_of
from closurekit.core.sets import Sets
from closurekit.engine.runtime import native
from closurekit.formats.data import SetList

Ordered = Iterable[Label] | None
"""The labels of a ground set in their order, if they are given."""


def either(vertices: Ordered, elements: Ordered) -> Ordered:
    if vertices is not None and elements is not None:
        raise InputError("`vertices` and `elements` are two names for one argument; give one")
    return elements if vertices is None else vertices


def set_list(sets: Any, vertices: Iterable[Label] | None) -> SetList:
    """From collections of labels, the rows of an array or a DataFrame, or a Boolean incidence matrix."""
    sets = as_pandas(sets)
    is_mapping = isinstance(sets, Mapping) and not isinstance(sets, Set)  # the edges of NetworkX are both
    if is_mapping or isinstance(sets, str) or not isinstance(sets, Iterable):
        raise InputError(
            f"expected a list of sets, such as [[1, 2], [2, 3]]; found {quoted(sets)}. For a file use read"
        )
    columns = getattr(sets, "columns", None)
    table: Any = sets if columns is None else cast(Any, sets).to_numpy(object)
    given: list[Any] = table.tolist() if hasattr(table, "tolist") else list(table)
    ground = None if vertices is None else Ground(vertices, "vertex")
    if _is_incidence(given, ground):
        return _by_incidence(given, ground, columns)
    if not set(map(type, given)) <= {list, tuple, set, frozenset}:
        if odd := [labels for labels in given if isinstance(labels, str) or not isinstance(labels, Iterable)]:
            raise InputError(
                f"expected a list of sets, such as [[1, 2], [2, 3]]; found the item {quoted(odd[0])}"
            )
        given = [list(labels_of(labels)) for labels in given]
    if ground is None and (numbered := _by_numbers(given)):
        return numbered
    ground = Ground.of_sets(given, "vertex") if ground is None else ground
    if len(ground) <= 2 and set(ground.labels) <= {0, 1} and len(widths := set(map(len, given))) == 1:
        if widths.pop() > 2 or columns is not None:
            raise InputError(
                "rows of 0 and 1 may be sets of the vertices 0 and 1, or an incidence matrix; "
                "give sets, or a matrix of True and False"
            )
    packed = ground.pack(given)
    if 0 in packed.sizes and any(labels and all(map(is_missing, labels)) for labels in given):
        raise InputError(
            "one of the sets has only missing values; leave it out, or give [] for the empty set"
        )
    return SetList("", ground, packed)


def _is_incidence(rows: list[Any], vertices: Ground | None) -> bool:
    """Whether the rows are sequences of booleans, and those are not declared as vertices."""

    def is_boolean(value: object) -> bool:
        return type(value).__name__ == "bool"  # Python's or NumPy's

    def is_mask(row: Any) -> bool:
        ordered = isinstance(row, list | tuple) or (
            getattr(row, "ndim", 0) == 1 and not hasattr(row, "items")
        )
        return ordered and any(map(is_boolean, row)) and all(is_boolean(x) or is_missing(x) for x in row)

    declared = vertices is not None and any(map(is_boolean, vertices.labels))
    return bool(rows) and not declared and all(map(is_mask, rows))


def _by_incidence(rows: list[Any], vertices: Ground | None, columns: Iterable[Label] | None) -> SetList:
    """A row for each set, and a column for each vertex."""
    if columns is not None:
        titles = Ground(columns, "vertex")
    else:
        titles = Ground(range(len(rows[0])), "vertex") if vertices is None else vertices
    if any(len(row) != len(titles) for row in rows):
        raise InputError(f"expected {len(titles)} booleans in each row, one for each vertex")
    ground = titles if vertices is None else vertices
    sets = (ground.member(dict(zip(titles.labels, row, strict=True))) for row in rows)
    return SetList("", ground, Sets.of(sets))


def _by_numbers(sets: list[Any]) -> SetList | None:
    """A large mesh has its vertices numbered, and the kernel ranks numbers without a dictionary."""
    if len(sets) < 1000 or type(next(chain.from_iterable(sets), None)) is not int or not native.in_use():
        return None
    found = Sets(map(len, sets))
    try:
        found.items.fromlist(reduce(iadd, sets, []))
    except (TypeError, OverflowError):
        return None
    if (ranked := native.kernel.rank_numbers(found.items.tobytes())) is None:
        return None
    numbers = array("I", ranked[0])
    gapless = numbers[-1] - numbers[0] + 1 == len(numbers)
    found.items = array("I", ranked[1])
    return SetList("", Ground(range(numbers[0], numbers[-1] + 1) if gapless else numbers, "vertex"), found)


def widened(record: SetList, vertices: Sequence[Label]) -> SetList:
    """The sets of a file, on these vertices and then its other ones."""
    if not vertices:
        return record
    ground, image = Ground(dict.fromkeys(map(str, vertices)), "vertex").joined(record.ground)
    return SetList(record.name, ground, Sets(record.sets.sizes, map(image.__getitem__, record.sets.items)))
