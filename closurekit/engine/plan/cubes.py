"""How the work of a route is divided, for a checkpoint, a cluster or a folder of parts."""

import time
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from math import inf
from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial, Shape
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.plan.problem import Lookup, Problem
from closurekit.engine.plan.questions import Count
from closurekit.engine.plan.route import AnyRoute
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Shapes
from closurekit.engine.runtime.partial_count import Cube, Sum, Task, Term
from closurekit.engine.runtime.progress import Report

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Stream


class Divisible:
    """The usual way, and a base for the routes that know a better one."""

    problem: Any
    query: Query
    family: Lookup

    def splitting_order(self) -> Sequence[int]:
        order: Sequence[int] = self.problem.splitting_order()
        return order

    def in_cubes(self, by_size: bool) -> Sum:
        return Sum(
            [Term(_Restarting(self.problem, self.query, self.family, by_size, self.splitting_order()))]
        )


def division_of(route: AnyRoute) -> Divisible:
    if isinstance(route, Divisible):
        return route
    usual = Divisible()
    usual.problem, usual.query, usual.family = route.problem, route.query, route.family
    return usual


def as_one_term(problem: Problem, query: Query, family: Lookup, by_size: bool) -> Term:
    """A count in a form that can stand in another sum."""
    whole = family(problem, query).in_cubes(by_size)
    if whole.divisor == 1 and len(whole.terms) == 1:
        return whole.terms[0]
    return undivided(problem, query, family, by_size).terms[0]


def undivided(problem: Problem, query: Query, family: Lookup, by_size: bool) -> Sum:
    return Sum([Term(_Restarting(problem, query, family, by_size, ()))])


class Pausable(Divisible, ABC):
    """A route whose search can say, when it is paused, which cubes it has left."""

    @abstractmethod
    def counting_stream(self, query: Query) -> "Stream":
        """Under a filter that some set passes, and that is at least as narrow as the route's."""

    def beside_stream(self, query: Query) -> Sequence[Member]:
        """The members that the search leaves out."""
        return ()

    def count_by_stream(self, question: Count) -> Polynomial:
        beside = [(Shape(len(member), 0), 1) for member in self.beside_stream(self.query)]
        others = chunks.shapes_of_stream(self.counting_stream(self.query))
        return question.from_shapes(chain([(beside, 0.0)], others), self.query)

    def in_cubes(self, by_size: bool) -> Sum:
        return Sum([Term(_Pausing(self, by_size))]) if native.in_use() else super().in_cubes(by_size)


class _Pausing(Task):
    pauses_freely = True

    def __init__(self, route: Pausable, by_size: bool) -> None:
        self.route, self.by_size = route, by_size

    def count(self, cube: Cube, seconds: float | None, report: Report) -> tuple[Polynomial, list[Cube]]:
        query = self.route.query.assuming(cube.literals)
        if query.impossible:
            return [], []
        stream = self.route.counting_stream(query)
        end = inf if seconds is None else time.monotonic() + seconds
        if seconds == 0:
            stream.pause()
        known, rest = set(cube.literals), list[Cube]()

        def shapes() -> Shapes:
            for found in chunks.shapes_of_stream(stream):
                yield found
                if time.monotonic() > end:
                    stream.pause()
            tally = Counter(map(len, self.route.beside_stream(query)))
            for literals, reported, share in stream.unfinished():
                more = [literal for literal in literals if literal not in known]
                rest.append(Cube(cube.term, [*cube.literals, *more], (), cube.share * share))
                # These will be counted again with the new cube.
                tally.subtract(map(len, self.route.beside_stream(query.assuming(more))))
                tally.subtract([] if reported is None else [reported])
            yield [(Shape(size, 0), times) for size, times in tally.items()], 0.0

        return Count(self.by_size, report).from_shapes(shapes(), query), rest


class _TooLongError(Exception):
    pass


class _Restarting(Task):
    """A count that cannot be paused. If it runs long it is dropped, and started again in smaller cubes.

    Neighbouring cubes take similar times. So after a quick one the next may run well over its time, and after
    a slow one it gets only a glance. Little is dropped either way.
    """

    def __init__(
        self, problem: Problem, query: Query, family: Lookup, by_size: bool, order: Sequence[int]
    ) -> None:
        self.problem, self.query, self.family = problem, query, family
        self.by_size, self.order = by_size, order
        self.keeps_work = bool(order)
        self._begun: list[tuple[list[int], float]] = []  # the last cube and its ancestors, with their starts
        self._overhead = inf  # the seconds that even the smallest cube has taken

    def count(self, cube: Cube, seconds: float | None, report: Report) -> tuple[Polynomial, list[Cube]]:
        query = self.query.assuming(cube.literals)
        fixed = {*query.including, *query.excluding}
        elements = [x for x in self.order if x not in fixed][: tuning.CUBE_ELEMENTS]
        patience = self._patience(cube, seconds) if elements and seconds is not None else inf
        started = time.monotonic()

        def watch(found: int, share: float) -> None:
            report(found, share)
            if time.monotonic() - started > patience:
                raise _TooLongError

        try:
            counts = self.family(self.problem, query).ask(Count(self.by_size, watch))
        except _TooLongError:
            return [], _split(cube, elements)
        self._overhead = min(self._overhead, time.monotonic() - started)
        return counts, []

    def _patience(self, cube: Cube, seconds: float) -> float:
        now, literals = time.monotonic(), list(cube.literals)
        neighbour = 0.0 if self._begun else seconds  # the time of the cube before it, with all its parts
        while self._begun and self._begun[-1][0] != literals[: len(self._begun[-1][0])]:
            neighbour = now - self._begun.pop()[1]
        self._begun.append((literals, now))
        is_remainder = bool(literals) and literals[-1] % 2 == 0  # it holds none of the splitting elements
        factor = tuning.GLANCE if neighbour >= seconds or is_remainder else tuning.OVERTIME
        return factor * seconds + (0 if self._overhead == inf else tuning.CUBE_ELEMENTS * self._overhead)


def _split(cube: Cube, elements: Sequence[int]) -> list[Cube]:
    """By the first of the elements that a member holds, if it holds any."""
    absent = [2 * x for x in elements]
    cases = [[*absent[:place], 2 * x + 1] for place, x in enumerate(elements)]
    cases.append(absent)
    return [Cube(cube.term, [*cube.literals, *case], (), cube.share / len(cases)) for case in cases]
