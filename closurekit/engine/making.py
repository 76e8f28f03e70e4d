"""The diagram of a family: one that is kept, the first that a route finishes, or a stream of pieces."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from math import inf
from typing import Any

from closurekit.core.errors import note
from closurekit.core.query import Query
from closurekit.engine.choice import Choice
from closurekit.engine.diagrams.diagram import Diagram, of_wanted_sizes, passing
from closurekit.engine.diagrams.pieces import Piece, collected
from closurekit.engine.problems.problem import Problem
from closurekit.engine.routes.route import Question, Route
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.turns import GaveUpError, forecast, logged_steps


def diagram_of(problem: Problem, query: Query, makers: Callable[[bool], Choice], own: bool) -> Diagram:
    """`makers` gives all the routes that make diagrams, or those that have rows."""
    if query.impossible:
        return Diagram(query.width, list)
    if kept := problem.shelf.own(query, repeatable=own):
        for turn in kept.steps if own and settings.counting_steps() else ():
            settings.check_time(turn)  # rivals get the turns that they would have had, and so the same wins
        return kept.diagram
    if not own and (kept := problem.shelf.covering(query)):
        try:
            return _in_memory(query, collected(passing(piece, query) for piece in kept.diagram.pieces()))
        except GaveUpError:
            pass
    choice = makers(False)
    racing = choice.round()
    with logged_steps() if len(racing) > 1 else nullcontext(list[int]()) as steps:
        try:
            diagram = _in_memory(query, _first_to_fit(choice, makers))
        except GaveUpError:
            if not makers(True).round():
                raise
            if not all(Question.MEMBERS in maker.route.questions for maker in racing):
                note("the diagram does not fit into `memory`; rows are streamed, which may take far longer")
            diagram = Diagram(query.width, partial(_streamed, makers))
    problem.shelf.add(query, diagram, steps)
    return diagram


def _first_to_fit(choice: Choice, makers: Callable[[bool], Choice]) -> list[Piece]:
    """Routes that take turns share a given `memory`. If none fits into its share, each tries with all."""

    def made(route: Route[Any]) -> list[Piece]:
        return collected(_pieces(route))

    is_shared = len(choice.round()) > 1 and settings.current().memory is not None
    try:
        return choice.race(made)
    except GaveUpError:
        if not is_shared:
            raise
        return makers(False).ask(made)


def _pieces(route: Route[Any]) -> Iterator[Piece]:
    return (of_wanted_sizes(piece, route.query) for piece in route.pieces())


def _streamed(makers: Callable[[bool], Choice]) -> Iterator[Piece]:
    forecast(0, inf)  # rows that do not fit may never end, so rivals should have most of the time
    return makers(True).stream(_pieces)


def _in_memory(query: Query, pieces: list[Piece]) -> Diagram:
    return Diagram(query.width, lambda: pieces, sum(piece.memory() for piece in pieces))
