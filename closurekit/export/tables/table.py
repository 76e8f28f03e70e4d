"""A stream of records with typed columns."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

from closurekit.core.errors import InputError, listed, quoted
from closurekit.export.tables.cells import Kind, Style

Row = Mapping[str, Any]


class Column(NamedTuple):
    """`cells` gives those of a batch, in the form that the `kind` takes. Where cells repeat, it may give each
    once, and `picks` then has the place of each record's cell."""

    name: str
    kind: Kind
    cells: Callable[[Any], Any]
    picks: Callable[[Any], Sequence[int]] | None = None

    def of(self, batch: Any, convert: Callable[[Kind, Any], Sequence[Any]]) -> Sequence[Any]:
        """What the cell of each record becomes."""
        converted = convert(self.kind, self.cells(batch))
        return converted if self.picks is None else list(map(converted.__getitem__, self.picks(batch)))

    def through(self, part: Callable[[Any], Any]) -> "Column":
        """The same column, of a part of each batch."""
        return self._replace(cells=lambda batch: self.cells(part(batch)))


class Table(NamedTuple):
    """Nothing is computed before the `batches` are gone through, which happens once."""

    columns: Sequence[Column]
    batches: Iterable[Any]
    labels: Sequence[str] = ()  # the user's own, as far as they are headings or whole cells
    text: Callable[["Table"], Iterable[str]] | None = None  # in place of aligned columns
    is_slow: bool = False  # then no record waits for later ones
    marks_unicode: bool = True  # whether a CSV file gets a byte-order mark where Excel needs one

    @classmethod
    def of_rows(cls, kinds: Mapping[str, Kind], batches: Iterable[Sequence[Row]], **more: Any) -> "Table":
        """Each record is a mapping from names of columns to values. It may lack some."""

        def column(name: str) -> Column:
            return Column(name, kinds[name], lambda rows: [row.get(name) for row in rows])

        return cls(list(map(column, kinds)), batches, **more)

    @classmethod
    def of_columns(cls, kinds: Iterable[tuple[str, Kind]], batches: Iterable[Any], **more: Any) -> "Table":
        """Each batch has the cells of one column after another."""
        columns = [Column(name, kind, itemgetter(place)) for place, (name, kind) in enumerate(kinds)]
        return cls(columns, batches, **more)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def converted(self, convert: Callable[[Kind, Any], Sequence[Any]]) -> Iterator[list[Sequence[Any]]]:
        """For each batch, what the cells of each column become."""
        return ([column.of(batch, convert) for column in self.columns] for batch in self.batches)

    def records(self, style: Style) -> Iterator[tuple[str, ...]]:
        spelled = self.converted(lambda kind, cells: kind.texts(cells, style))
        return chain.from_iterable(zip(*columns, strict=True) for columns in spelled)


def chosen(
    names: Iterable[str], offered: Iterable[Column], elsewhere: Mapping[str, str] = {}
) -> list[Column]:
    """The columns with these names. `elsewhere` says of some that are not offered where they have a
    meaning."""
    wanted, known = [names] if isinstance(names, str) else list(names), {own.name: own for own in offered}
    offer = f"expected some of the columns {listed(list(known), len(known))}"
    if not wanted:
        raise InputError(f"{offer}; found none")
    for place, name in enumerate(wanted):
        if not isinstance(name, str) or name not in known:
            hint = f", which is for {elsewhere[str(name)]}" if str(name) in elsewhere else ""
            raise InputError(f"{offer}; found {quoted(name)}{hint}")
        if name in wanted[:place]:
            raise InputError(f"{offer}; found {quoted(name)} twice")
    return [known[name] for name in wanted]
