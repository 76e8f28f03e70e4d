"""How the work of a route is divided, for a checkpoint, a cluster or a folder of parts."""

import time
from collections.abc import Sequence
from math import inf
from typing import Any

from closurekit.core.card import Polynomial
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.plan.problem import Lookup, Problem
from closurekit.engine.plan.questions import Count
from closurekit.engine.plan.route import AnyRoute
from closurekit.engine.runtime.partial_count import Cube, Sum, Task, Term
from closurekit.engine.runtime.progress import Report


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
        now, literals, begun = time.monotonic(), list(cube.literals), list(self._begun)  # threads share it
        neighbour = 0.0 if begun else seconds  # the time of the cube before it, with all its parts
        while begun and begun[-1][0] != literals[: len(begun[-1][0])]:
            neighbour = now - begun.pop()[1]
        self._begun = [*begun, (literals, now)]
        is_remainder = bool(literals) and literals[-1] % 2 == 0  # it holds none of the splitting elements
        factor = tuning.GLANCE if neighbour >= seconds or is_remainder else tuning.OVERTIME
        return factor * seconds + (0 if self._overhead == inf else tuning.CUBE_ELEMENTS * self._overhead)


def _split(cube: Cube, elements: Sequence[int]) -> list[Cube]:
    """By the first of the elements that a member holds, if it holds any."""
    absent = [2 * x for x in elements]
    cases = [[*absent[:place], 2 * x + 1] for place, x in enumerate(elements)]
    cases.append(absent)
    return [Cube(cube.term, [*cube.literals, *case], (), cube.share / len(cases)) for case in cases]
