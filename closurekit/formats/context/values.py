"""A column of a many-valued table, and the tests by which an attribute picks some of its cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Label, in_natural_order
from closurekit.core.lazy import lazy
from closurekit.core.numbers import exact
from closurekit.formats.data import Attribute
from closurekit.formats.labels import DECIMAL, from_cell, truth, values_of, without_decimals

_MISSING = ("", "?", "NA")
_MISSING_NUMBERS = ("n/a", "N/A", "#N/A", "n.a.", "NaN", "nan", "<NA>", "null", "NULL")
_MIDNIGHT = " 00:00:00"  # which pandas and Excel add to a date


class BadValueError(Exception):
    """Carries the cell and the message."""


@dataclass
class Column:
    title: Label
    holders: Mapping[str, Sequence[int]]  # the rows that hold each cell
    number: Callable[[str], Any] = exact  # of a value or a cut point, in the column's own type
    order: Sequence[str] = ()  # of the values, if the column states one
    missing: Sequence[str] = _MISSING
    is_typed: bool = False  # then each value has one spelling, and NA may be North America
    _ranked: dict[Sequence[str], tuple[list[Any], list[str]]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        """Among numbers, there are more words for a missing one."""
        words = [word for word in _MISSING_NUMBERS if word in self.holders]
        if words and self.missing == _MISSING and self.has_numbers:
            if all(is_number(cell) for cell in self.holders if cell not in (*_MISSING, *words)):
                self.missing = (*_MISSING, *words)

    def cells_with(self, attribute: Attribute) -> list[str]:
        match attribute.test:
            case "mark":
                return self._marks()
            case "missing":
                return self.missing_cells(attribute.order)
            case "value":
                return self.values.get(attribute.value) or self._by_key.get(self._key(attribute.value), [])
        ranks, cells = self.ranked(attribute.order)
        start, end = 0, len(cells)
        if low := attribute.low:
            start = (bisect_left if low.is_inside else bisect_right)(
                ranks, self.rank(low.text, attribute.order)
            )
        if high := attribute.high:
            end = (bisect_right if high.is_inside else bisect_left)(
                ranks, self.rank(high.text, attribute.order)
            )
        return cells[start:end]

    def missing_cells(self, values: Iterable[str] = ()) -> list[str]:
        """Unless it is blank, a cell that is named among the `values` of a scale is not missing."""
        named = {*values, *(["NA"] if self.is_typed and not self.has_numbers else [])}
        return [
            cell
            for cell in dict.fromkeys(["", *self.missing])
            if cell in self.holders and not (cell and cell in named)
        ]

    def named_by(self, attributes: Iterable[Attribute]) -> tuple[str, ...]:
        """The spellings of a missing cell that are values for these attributes."""
        names = {name for attribute in attributes for name in (*attribute.order, attribute.value)}
        return tuple(cell for cell in self.missing if cell in names)

    @lazy
    def has_numbers(self) -> bool:
        return any(map(is_number, self.holders))

    @property
    def has_gaps_among_marks(self) -> bool:
        """Beside a mark for "no", a blank is a missing value."""
        return "" in self.holders and any(cell and truth(cell) is False for cell in self.holders)

    @lazy
    def values(self) -> dict[str, list[str]]:
        """The cells of each value, under its shortest spelling."""
        if self.is_typed:
            return {cell: [cell] for cell in in_natural_order(x for x in self.holders if x not in ("", "?"))}
        names = {cell: without_decimals(from_cell(cell)) for cell in self.holders if cell not in self.missing}
        value_of, groups = values_of(names.values()), dict[Hashable, list[str]]()
        for cell, name in names.items():
            groups.setdefault(value_of[name] if DECIMAL.fullmatch(name) else name, []).append(cell)
        named = {min(sorted(names[cell] for cell in cells), key=len): cells for cells in groups.values()}
        return {name: named[name] for name in in_natural_order(named)}

    def rank(self, name: str, order: Sequence[str]) -> Any:
        """Without an order of the values, they are numbers."""
        return order.index(name) if order else self.number(name)

    def ranked(self, order: Sequence[str]) -> tuple[list[Any], list[str]]:
        """The ranks of the cells that are not missing, in rising order, and those cells."""
        if order not in self._ranked:
            missing = {*self.missing} - {*order} | {""}
            ranks = {cell: self._rank_of_cell(cell, order) for cell in self.holders if cell not in missing}
            cells = sorted(ranks, key=ranks.__getitem__)
            self._ranked[order] = list(map(ranks.__getitem__, cells)), cells
        return self._ranked[order]

    def _rank_of_cell(self, cell: str, order: Sequence[str]) -> Any:
        try:
            return self.rank(from_cell(cell), order)
        except ValueError as error:
            example = {str(self.title): "ordinal:low,high"}
            advice = f"{error}. Give the order of other values, as in `scale={example}`"
            unknown = f"expected one of {listed(list(order))}; found {quoted(from_cell(cell))}"
            raise BadValueError(cell, unknown if order else advice) from None

    @lazy
    def _by_key(self) -> dict[Hashable, list[str]]:
        """Other rows may spell a number or a date in another way."""
        return {self._key(name): cells for name, cells in self.values.items()}

    def _key(self, name: str) -> Hashable:
        day = name.removesuffix(_MIDNIGHT)
        return day if self.is_typed else values_of([day])[day]

    def _marks(self) -> list[str]:
        """A column with both x and y has two values, although either alone could be a mark."""
        spellings: dict[bool | None, str] = {}
        for cell in filter(None, self.holders):
            word = without_decimals(cell).lower()
            if truth(cell) is None or spellings.setdefault(truth(cell), word) != word:
                wanted = "expected X or blank, 1 or 0, True or False, yes or no"
                advice = 'For many values give a scale, such as `scale="nominal"`'
                raise BadValueError(cell, f"{wanted}; found {quoted(cell)}. {advice}")
        return [cell for cell in self.holders if truth(cell)]


def is_number(text: str) -> bool:
    try:
        exact(text)
    except InputError:
        return False
    return True
