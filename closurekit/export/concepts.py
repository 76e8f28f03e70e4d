"""The columns of a table of concepts, or of itemsets with their supports."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from closurekit.core.ground import Ground
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.contexts.stability import Stabilities, Stability
from closurekit.engine.provenance import Provenance
from closurekit.engine.runtime import chunks
from closurekit.engine.selection import Selection
from closurekit.export.columns import member_columns
from closurekit.export.tables import lines
from closurekit.export.tables.cells import EXACT, INTEGERS, Kind, Ratios, Style, Subsets
from closurekit.export.tables.table import Column, Table, chosen

if TYPE_CHECKING:
    from fractions import Fraction

_PLACES, _SHOWN_PLACES = 15, 6  # of a stability: what a float holds, and what a reader takes in


class _Concepts(NamedTuple):
    intents: bytes
    extents: bytes = b""  # only if they are shown


class _Shares(Kind):
    """Stabilities. As decimals they are rounded down, so that only a wholly stable concept shows a 1."""

    def texts(self, cells: Sequence[Stability], style: Style) -> Sequence[str]:
        if style in ("csv", "json"):
            return [_decimal(own, _PLACES).rstrip("0").rstrip(".") for own in cells]
        return [_decimal(own, _SHOWN_PLACES) for own in cells]

    def values(self, cells: Sequence[Stability]) -> Sequence["Fraction"]:
        return [own.share for own in cells]

    def stored(self, cells: Sequence[Stability]) -> Sequence[float]:
        return list(map(float, self.texts(cells, "csv")))


def concept_table(
    objects: Ground,
    intents: Selection,
    provenance: Provenance,
    names: Iterable[str],
    found: Iterable[bytes],
    **spelling: bool,
) -> Table:
    """The size, the generators and the rank are those of the intent. `spelling` is that of `Subsets`."""
    assert provenance.context
    find = lru_cache(1)(Stabilities(provenance.context).of)  # for three columns
    of_intents = [
        Column("intent", Subsets(intents.ground, **spelling), bytes),
        *(column for column in member_columns(intents, provenance) if column.name != "members"),
        Column("stability", _Shares(is_number=True), find),
        Column("log_stability", Ratios(".2f"), lambda chunk: [own.logarithmic for own in find(chunk)]),
        Column("subsets", EXACT, lambda chunk: [own.subsets for own in find(chunk)]),
    ]
    extent = Column("extent", Subsets(objects, **spelling), attrgetter("extents"))
    columns = chosen(names, [extent, *(column.through(attrgetter("intents")) for column in of_intents)])
    if extent in columns:
        return Table(columns, (_Concepts(*both) for both in provenance.context.extents(found)))
    return Table(columns, map(_Concepts, chunks.joined(found)))


def itemset_columns(attributes: Ground, context: Incidence) -> list[Column]:
    itemset = Column("itemset", Subsets(attributes, as_words=True), bytes)
    return [itemset, Column("support", INTEGERS, context.supports)]


def with_numbers_first(table: Table, on_terminal: bool) -> Table:
    """Its text has the long sets last. A terminal also gets headings, and a pipe the bare lines."""

    def text(table: Table) -> Iterator[str]:
        shown = [column for column in table.columns if column.name != "subsets"]
        table = table._replace(columns=sorted(shown, key=lambda column: not column.kind.is_number))
        if on_terminal:
            return lines.aligned(table)
        return ("  ".join([f"{support:>6}", *rest]) for support, *rest in table.records("terminal"))

    return table._replace(text=text)


def _decimal(stability: Stability, places: int) -> str:
    whole, part = divmod(stability.subsets * 10**places >> stability.support, 10**places)
    return f"{whole}.{part:0{places}}"
