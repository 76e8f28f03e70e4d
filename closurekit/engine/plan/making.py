"""The diagram of a family: the first that a maker finishes or, if none fits into memory, a stream of
pieces."""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from functools import partial
from math import inf

from closurekit.core.errors import note
from closurekit.core.query import Query
from closurekit.engine.diagram.diagram import Diagram
from closurekit.engine.diagram.pieces import Piece, collected
from closurekit.engine.plan.candidates import Candidate, Routes
from closurekit.engine.plan.choice import Choice
from closurekit.engine.plan.questions import MakeDiagram, Rows
from closurekit.engine.plan.route import AnyRoute
from closurekit.engine.plan.shelf import Shelf
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.turns import GaveUpError, forecast, logged_steps


def diagram_of(routes: Routes, shelf: Shelf, query: Query) -> Diagram:
    """It is the same whatever was asked before. So of the kept ones, only that will do which the same race
    has made. Its rivals in an outer race get the turns that they would have had, and so the same one wins
    there."""
    if kept := shelf.made_for(query):
        if settings.counting_steps():
            for steps in kept.turns:
                settings.check_time(steps)
        return kept.diagram
    makers = _makers(routes).round()
    with logged_steps() if len(makers) > 1 else nullcontext(list[int]()) as turns:
        try:
            diagram = in_memory(routes, query)
        except GaveUpError:
            if not _row_makers(routes).round():
                raise
            if not all(map(_has_rows, makers)):
                note("the diagram does not fit into `memory`; rows are streamed, which may take far longer")
            diagram = Diagram(query.width, partial(_streamed, routes))
    shelf.add(query, diagram, turns)
    return diagram


def in_memory(routes: Routes, query: Query) -> Diagram:
    """Makers that take turns share a given `memory`. If none fits into its share, each tries with all."""

    def made(route: AnyRoute) -> list[Piece]:
        return collected(_pieces(route))

    choice = _makers(routes)
    is_shared = len(choice.round()) > 1 and settings.current().memory is not None
    try:
        pieces = choice.race(made)
    except GaveUpError:
        if not is_shared:
            raise
        pieces = _makers(routes).one_at_a_time(made)
    return Diagram(query.width, lambda: pieces, sum(piece.memory() for piece in pieces))


def _streamed(routes: Routes) -> Iterator[Piece]:
    forecast(0, inf)  # rows that do not fit may never end, so rivals should have most of the time
    return _row_makers(routes).stream(_pieces)


def _makers(routes: Routes) -> Choice:
    return Choice(MakeDiagram(), routes.offered(MakeDiagram()))


def _row_makers(routes: Routes) -> Choice:
    return Choice(Rows(few=False), filter(_has_rows, routes.offered(MakeDiagram())))


def _has_rows(maker: Candidate) -> bool:
    return issubclass(Rows, maker.route.questions)


def _pieces(route: AnyRoute) -> Iterable[Piece]:
    diagram: Diagram = route.answer(MakeDiagram())
    return diagram.pieces()
