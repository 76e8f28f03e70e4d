"""Diagrams stay with their problem for later questions. Those of all problems share one `memory`, and the
one that was used longest ago goes first."""

from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary, ref

from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.runtime import native, settings

if TYPE_CHECKING:
    from closurekit.engine.diagrams.diagram import Diagram

_clock = count()
_all = WeakValueDictionary[int, "Kept"]()


class Kept:
    """`steps` are those that its making offered to other routes, if they were counted."""

    def __init__(self, shelf: "Shelf", query: Query, diagram: "Diagram", steps: list[int]) -> None:
        self.shelf, self.query, self.diagram, self.steps = ref(shelf), query, diagram, steps
        self.route, self.room, self.used = settings.current().route, settings.table_bytes(), next(_clock)
        _all[self.used] = self

    @property
    def is_usable(self) -> bool:
        """With more memory, one that had to be streamed might fit."""
        if self.route != settings.current().route or not native.in_use():
            return False
        memory = self.diagram.memory
        return settings.table_bytes() <= self.room if memory is None else memory <= settings.all_table_bytes()


class Shelf:
    """The diagrams of one problem."""

    def __init__(self) -> None:
        self._kept: frozenset[Kept] = frozenset()  # it is replaced whole, since threads may share a family

    def own(self, query: Query, repeatable: bool) -> Kept | None:
        """The diagram that was made for this very filter. If it must be the one that would be made now, the
        room must be the same too, since with more or less of it another route may have made it."""
        room = settings.table_bytes()
        made_for_it = (x for x in self._usable() if x.query == query and (x.room == room or not repeatable))
        return _touched(max(made_for_it, key=lambda kept: kept.room, default=None))

    def covering(self, query: Query) -> Kept | None:
        """The smallest diagram in memory that has all the members which pass this filter."""
        wide_enough = (x for x in self._usable() if x.diagram.memory and x.query.meet(query) == query)
        return _touched(min(wide_enough, key=lambda x: (x.diagram.memory, x.used), default=None))

    def add(self, query: Query, diagram: "Diagram", steps: list[int]) -> None:
        self._kept |= {Kept(self, query, diagram, steps)}
        room = settings.all_table_bytes()
        alive = filter(None, (reference() for reference in _all.valuerefs()))
        for newer, kept in enumerate(sorted(alive, key=lambda kept: -kept.used)):
            room -= kept.diagram.memory or 0
            if (room < 0 or newer >= tuning.MOST_KEPT) and (shelf := kept.shelf()):
                shelf._kept -= {kept}

    def _usable(self) -> Iterator[Kept]:
        return (kept for kept in self._kept if kept.is_usable)


def _touched(kept: Kept | None) -> Kept | None:
    if kept:
        kept.used = next(_clock)
    return kept
