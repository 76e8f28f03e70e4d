"""Diagrams stay with their problem for later questions. Those of all problems share one `memory`, and the
one that was used longest ago goes first. Only the planner looks here."""

from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary, ref

from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.runtime import native, settings

if TYPE_CHECKING:
    from closurekit.engine.diagram.diagram import Diagram

_clock = count()
_all = WeakValueDictionary[int, "Kept"]()


class Kept:
    """`turns` are the steps that its making offered to other routes. They are None if no question asked for
    it. Whether such a diagram exists depends on the clock, so it gives only answers that are unique."""

    def __init__(self, shelf: "Shelf", query: Query, diagram: "Diagram", turns: list[int] | None) -> None:
        self.shelf, self.query, self.diagram = ref(shelf), query, diagram
        self.was_asked_for, self.turns = turns is not None, turns or []
        self.route, self.room = settings.current().route, settings.memory_share()
        self.last_used = next(_clock)
        _all[self.last_used] = self

    @property
    def is_usable(self) -> bool:
        if self.route != settings.current().route or not native.in_use():
            return False
        return (self.diagram.memory or 0) <= settings.memory_limit()


class Demand:
    """The counts that a user has asked of one problem, and that searches have answered."""

    def __init__(self, query: Query) -> None:
        self.query = query  # all their members pass it
        self.counts = 0
        self.seconds = 0.0
        self.next_try = 0.0  # when they have taken so many seconds, a diagram is worth another try


class Shelf:
    """The diagrams of one problem."""

    def __init__(self) -> None:
        self._kept: frozenset[Kept] = frozenset()  # it is replaced whole, since threads may share a family
        self.demand: Demand | None = None

    def made_for(self, query: Query) -> Kept | None:
        """The diagram that would be made now. With more or less room, another route might make it."""
        for kept in self._usable():
            if kept.was_asked_for and kept.query == query and kept.room == settings.memory_share():
                return _touched(kept)
        return None

    def covering(self, query: Query, for_unique_answer: bool) -> Kept | None:
        """The smallest diagram in memory that has all the members which pass this filter."""
        if not self._kept:
            return None
        suitable = [
            kept
            for kept in self._usable()
            if kept.diagram.memory and kept.query.meet(query) == query
            if kept.was_asked_for or for_unique_answer
        ]
        if not suitable:
            return None
        return _touched(min(suitable, key=lambda kept: (kept.diagram.memory, kept.last_used)))

    def add(self, query: Query, diagram: "Diagram", turns: list[int] | None) -> None:
        self._kept |= {Kept(self, query, diagram, turns)}
        make_room()

    def _usable(self) -> Iterator[Kept]:
        return (kept for kept in self._kept if kept.is_usable)


def make_room() -> None:
    """Drops the diagrams for which the more recent ones leave no memory."""
    room = settings.memory_limit()
    alive = filter(None, (reference() for reference in _all.valuerefs()))
    for newer, kept in enumerate(sorted(alive, key=lambda kept: -kept.last_used)):
        room -= kept.diagram.memory or 0
        shelf = kept.shelf()
        if shelf and (room < 0 or newer >= tuning.MOST_KEPT):
            shelf._kept -= {kept}


def _touched(kept: Kept) -> Kept:
    kept.last_used = next(_clock)
    return kept
