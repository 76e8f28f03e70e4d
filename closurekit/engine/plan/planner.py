"""Reduces a problem, and answers each question about it: from a kept diagram, or by the routes."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from random import Random
from typing import TYPE_CHECKING, Any, cast
from weakref import ref

from closurekit.core.card import Polynomial, add_to
from closurekit.core.errors import listed, note
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.plan import trace
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.bids import Outlook
from closurekit.engine.plan.candidates import Routes
from closurekit.engine.plan.choice import Choice
from closurekit.engine.plan.cubes import division_of
from closurekit.engine.plan.problem import Membership, Problem, reductions
from closurekit.engine.plan.questions import (
    Answer,
    Count,
    Draws,
    Listing,
    MakeDiagram,
    Members,
    Pass,
    Question,
    Sample,
)
from closurekit.engine.plan.route import AnyRoute, Asked
from closurekit.engine.plan.shelf import make_room
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.partial_count import Cube, Sum, Term
from closurekit.engine.runtime.turns import GaveUpError, Way, first_result

if TYPE_CHECKING:
    from closurekit.engine.diagram.diagram import Diagram


class Planner(Answers):
    def __init__(self, problem: Problem, query: Query) -> None:
        self.given = problem
        self.reductions = list(reductions(problem, query))
        if self.reductions:
            problem, query, _ = self.reductions[-1]
        self.problem, self.query = problem, query
        self.is_void = query.impossible
        self.routes = Routes(problem, query, _Planners(self))

    def ask(self, question: Question[Answer]) -> Answer:
        if self.is_void:
            return question.from_rows(lambda: iter(()), self.query)
        if isinstance(question, Count) and self.query.limits_size:
            counts = self.query.clip(self._answer(self.for_routes(question)))
            return cast(Answer, counts if question.by_size else [sum(counts)])
        return self._answer(question)

    def outlook(self, question: Question[Any]) -> Outlook | None:
        running = [] if self.is_void else self.choice(self.for_routes(question)).round()
        if not running:
            return None
        _, route, cost, _ = running[0]
        return Outlook(route, cost, route.pace, route.counts_steps)

    def contains(self, member: Member) -> bool:
        return self.query.admits(member) and self._membership(member)

    def in_cubes(self, by_size: bool) -> Sum:
        if self.is_void:
            return Sum([])
        question = self.for_routes(Count(by_size))
        choice = self.choice(question)
        whole = choice.one_at_a_time(lambda route: division_of(route).in_cubes(question.by_size))
        if len(choice.round()) == 1 or len(whole.terms) != 1 or not whole.terms[0].task.pauses_freely:
            return whole
        [term] = whole.terms
        return Sum([term._replace(rivals=partial(self._rivals_on, term, choice, question))])

    def splitting_order(self) -> Sequence[int]:
        """For a list that is written in parts."""
        running = [] if self.is_void else self.choice(Members()).round()
        return division_of(running[0].route).splitting_order() if running else ()

    def for_routes(self, question: Asked) -> Asked:
        """Under a limit on the size, routes count by size."""
        if isinstance(question, Count) and self.query.limits_size:
            return replace(question, by_size=True)
        return question

    def choice(self, question: Question[Any]) -> Choice:
        return Choice(question, self.routes.offered(question))

    def kept_diagram(self, question: Question[Any]) -> "Diagram | None":
        """Within a race by steps, the time that it saved would change the winner. A verification must
        know how each count was made."""
        if question.repeats or settings.counting_steps() or trace.is_kept():
            return None
        kept = self.problem.shelf.covering(self.query, question.is_unique)
        if kept is None or (isinstance(question, Pass) and not question.fits_kernel()):
            return None
        return kept.diagram if kept.query == self.query else kept.diagram.under(self.query)

    def _answer(self, question: Question[Answer]) -> Answer:
        if diagram := self.kept_diagram(question):
            with suppress(GaveUpError):
                return self._read(question, diagram)
        answer: Answer = self._search(question)
        return answer

    def _read(self, question: Question[Answer], diagram: "Diagram") -> Answer:
        """A search may count sooner than a large diagram, so it starts if the pass takes more than a
        moment."""
        if not isinstance(question, Count):
            return question.from_diagram(diagram)
        counts: Answer = first_result(
            [Way(partial(question.from_diagram, diagram)), Way(partial(self._search, question))]
        )
        make_room()  # the diagram may have grown by the counts at its nodes
        return counts

    def _search(self, question: Question[Any]) -> Any:
        def answer(route: AnyRoute) -> Any:
            return route.answer(question)

        match question:
            case MakeDiagram():
                from closurekit.engine.plan.making import diagram_of

                return diagram_of(self.routes, self.problem.shelf, self.query)
            case Listing():
                return self.choice(question).stream(answer)
            case Draws():
                choice = self._sampling if isinstance(question, Sample) else self.choice(question)
                return choice.after_trial(lambda route: route.answer(question.rehearsal()), answer)
        win = self.choice(question).race(
            lambda route: trace.traced(self.routes.name_of(route), partial(answer, route))
        )
        return win()

    @lazy
    def _sampling(self) -> Choice:
        """It is kept, so that further draws need no new race."""
        return self.choice(Sample(1, Random(0)))

    @lazy
    def _membership(self) -> Membership:
        return self.problem.membership(Planner)

    def _rivals_on(
        self, term: Term, choice: Choice, question: Count, cubes: Sequence[Cube]
    ) -> list[Way[Polynomial]]:
        """The other routes as ways to count these cubes, and the rivals that the first has within."""
        names = {candidate.route: candidate.name for candidate in choice.round()}
        first, *others = names.values()
        due = time.monotonic() + tuning.UNSAVED_SECONDS

        def watch(found: int, share: float) -> None:
            nonlocal due
            if time.monotonic() > due:
                due = inf
                note(
                    f"the checkpoint keeps the work of the route {first}, and not that of {listed(others)}. "
                    "They take turns, and if one of those is the quicker, only an unbroken run gains from it"
                )

        def count(route: AnyRoute) -> Polynomial:
            total: Polynomial = []
            with settings.applied(settings.current()._replace(route=names[route])):
                for cube in cubes:
                    rest = Planner(self.problem, self.query.assuming(cube.literals))
                    add_to(total, rest.ask(replace(question, report=watch)))
            return total

        inner = term.rivals(cubes) if term.rivals else []
        return [*inner, *choice.ways(count)[1:]]


class _Planners:
    """Gives routes the planners of other problems, and their own for their own problem. It holds that one
    weakly, so that the routes and their caches go as soon as the planner does."""

    def __init__(self, own: Planner | None = None) -> None:
        self._own = None if own is None else ref(own)

    def __call__(self, problem: Problem, query: Query) -> Planner:
        own = None if self._own is None else self._own()
        if own and own.problem is problem and own.query == query:
            return own
        return Planner(problem, query)

    def __reduce__(self) -> tuple[type["_Planners"], tuple[()]]:
        return _Planners, ()
