"""The kinds of cells that a column may hold."""

import json
from collections.abc import Callable, Sequence
from functools import cache
from math import inf
from numbers import Rational
from typing import Any, Literal

from closurekit.core.errors import printable
from closurekit.core.ground import Ground
from closurekit.core.lazy import lazy
from closurekit.core.numbers import fraction
from closurekit.core.pairs import PairGround, pair_at
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.labels import frozensets, tuples
from closurekit.export.spelling import chunk_speller, names_in
from closurekit.formats.labels import csv_quoted, to_cell, to_item, to_string

Style = Literal["csv", "json", "terminal", "print"]
_EXACT_IN_A_SHEET = 10**15  # a spreadsheet keeps 15 digits of a number


class Kind:
    """Any plain values: None, Booleans, exact numbers of any size, text, and lists of those."""

    dtype: str | None = None
    """The type of its values in NumPy and Arrow, if that does not depend on them."""

    def __init__(self, is_number: bool = False) -> None:
        self.is_number = is_number

    def texts(self, cells: Any, style: Style) -> Sequence[str]:
        return list(map(_SPELLINGS[style], cells))

    def values(self, cells: Any) -> Sequence[Any]:
        """For a DataFrame."""
        return list(cells)

    def stored(self, cells: Any) -> Sequence[Any]:
        """For Parquet."""
        return self.values(cells)

    def in_sheet(self, cells: Any) -> Sequence[Any]:
        """What a spreadsheet would round is text."""
        return [x if _fits_a_sheet(x) else as_text(x) for x in self.stored(cells)]


class Integers(Kind):
    """Whole numbers that fit a machine's word."""

    def __init__(self, dtype: str = "int64") -> None:
        self.is_number, self.dtype = True, dtype

    def texts(self, cells: Any, style: Style) -> Sequence[str]:
        return list(map(str, cells))

    def values(self, cells: Sequence[int]) -> Sequence[int]:
        return cells

    def in_sheet(self, cells: Any) -> Sequence[int]:
        return list(map(int, cells))


class Ratios(Kind):
    """Floats. A reader gets them in the `brief` format."""

    dtype = "float64"

    def __init__(self, brief: str) -> None:
        self.is_number, self._brief = True, brief

    def texts(self, cells: Any, style: Style) -> Sequence[str]:
        if style == "json":  # which has no infinity
            return ["null" if x == inf else repr(x) for x in cells]
        return list(map(repr, cells)) if style == "csv" else [format(x, self._brief) for x in cells]


class Labels(Kind):
    """Single labels, by their places. The place after the last stands for none."""

    def __init__(self, ground: Ground) -> None:
        self.is_number, self._ground = False, ground
        self._texts: Callable[[Style], Sequence[str]] = cache(lambda style: PLAIN.texts(self._names, style))

    @lazy
    def _names(self) -> list[str | None]:
        return [*self._ground.names_to_write(), None]

    def texts(self, cells: Sequence[int], style: Style) -> Sequence[str]:
        return list(map(self._texts(style).__getitem__, cells))

    def values(self, cells: Sequence[int]) -> Sequence[Any]:
        return list(map([*self._ground.labels, None].__getitem__, cells))

    def stored(self, cells: Sequence[int]) -> Sequence[str | None]:
        return list(map(self._names.__getitem__, cells))


class Subsets(Kind):
    """Sets of labels, as a chunk of members. With `as_words`, CSV has them as a list of members in text does,
    and with `as_tuples` a DataFrame keeps the order of their elements."""

    dtype = "object"

    def __init__(self, ground: Ground, as_words: bool = False, as_tuples: bool = False) -> None:
        self.is_number, self.ground, self._as_words, self._as_tuples = False, ground, as_words, as_tuples
        self._speller: Callable[[str], Callable[[bytes], list[str]]] = cache(self._new_speller)

    @property
    def labels(self) -> Sequence[str]:
        return names_in(self.ground)

    @property
    def labels_in_front(self) -> Sequence[str]:
        """Those with which a cell of CSV may begin."""
        return self.labels if self._as_words and not isinstance(self.ground, PairGround) else ()

    def texts(self, cells: bytes, style: Style) -> Sequence[str]:
        if style != "csv":
            return self._speller("braces" if style == "terminal" else style)(cells)
        if self._as_words:
            return list(map(to_cell, self._speller("words")(cells)))
        return [csv_quoted(text, always=True) for text in self._speller("cell")(cells)]

    def values(self, cells: bytes) -> Sequence[Any]:
        return tuples(self.ground, cells) if self._as_tuples else list(frozensets(self.ground, cells))

    def stored(self, cells: bytes) -> Sequence[Any]:
        return list(map(json.loads, self.texts(cells, "json")))

    def in_sheet(self, cells: bytes) -> Sequence[str]:
        return self._speller("cell")(cells)

    def _new_speller(self, style: str) -> Callable[[bytes], list[str]]:
        return chunk_speller(self.ground, style)


class Pairs(Subsets):
    """Sets of pairs that need not be equivalence relations, and so are not shown as partitions."""

    ground: PairGround

    def _new_speller(self, style: str) -> Callable[[bytes], list[str]]:
        names = self.labels

        def spell(chunk: bytes) -> list[str]:
            """The pairs may be millions, so only those that occur get a name."""
            members = list(chunks.decode_members([chunk]))
            places = {pair: place for place, pair in enumerate(sorted(set().union(*members)))}
            used = Ground("~".join(names[x] for x in pair_at(pair, len(names))) for pair in places)
            renumbered = chunks.of_members(tuple(map(places.__getitem__, member)) for member in members)
            return chunk_speller(used, style)(b"".join(renumbered))

        return spell


INTEGERS, EXACT, PLAIN = Integers(), Kind(is_number=True), Kind()


def as_json(value: Any) -> str:
    """JSON has no fractions, so there they are strings."""
    if isinstance(value, str):
        return to_string(value)
    if value is None or isinstance(value, bool | float):
        return json.dumps(value)
    if isinstance(value, dict):
        return "{" + ", ".join([f"{to_string(str(key))}: {as_json(x)}" for key, x in value.items()]) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_json, value))}]"
    return fraction(value) if value.denominator == 1 else f'"{fraction(value)}"'


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, dict):
        return as_text([f"{key}: {as_text(x)}" for key, x in value.items()])
    if isinstance(value, list | tuple):
        return "{" + "; ".join(to_item(as_text(x)) for x in value) + "}"
    return fraction(value) if isinstance(value, Rational) else str(value)  # type: ignore[arg-type]


def _in_csv(value: Any) -> str:
    return to_cell(value) if isinstance(value, str) else csv_quoted(as_text(value))


def _for_a_reader(value: Any) -> str:
    return ("yes" if value else "no") if isinstance(value, bool) else printable(as_text(value))


def _fits_a_sheet(value: Any) -> bool:
    if isinstance(value, Rational):
        return isinstance(value, int) and abs(value) < _EXACT_IN_A_SHEET
    return value is None or (isinstance(value, float) and value != inf)


_SPELLINGS: dict[Style, Callable[[Any], str]] = {
    "csv": _in_csv,
    "json": as_json,
    "terminal": _for_a_reader,
    "print": _for_a_reader,
}
