"""Two counts of one family that have as little in common as can be arranged."""

import time
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from closurekit.core.card import Polynomial, add_to
from closurekit.core.errors import DisagreementError, LimitError, listed, without_notes
from closurekit.core.numbers import digits
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.plan import trace
from closurekit.engine.plan.answers import sum_of_counts
from closurekit.engine.plan.catalogue import check_name
from closurekit.engine.plan.cubes import division_of
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem, Restricted
from closurekit.engine.plan.questions import Count
from closurekit.engine.plan.requests import check_forced_route
from closurekit.engine.plan.route import Route
from closurekit.engine.runtime import progress, settings
from closurekit.engine.selection import Selection
from closurekit.engine.verifying.shuffling import shuffled


class Counted(NamedTuple):
    counts: Polynomial
    winners: list[trace.Winner]
    is_split: bool = False  # into the members with an element, and those without it

    @property
    def routes(self) -> list[str]:
        """One that passes questions on comes before those that it asks."""
        return list(dict.fromkeys(winner.name for winner in self.winners))

    @property
    def workers(self) -> frozenset[str]:
        return frozenset(winner.name for winner in self.winners if winner.has_worked)


class Verified(NamedTuple):
    first: Counted
    second: Counted
    is_shuffled: bool

    @property
    def independence(self) -> str:
        shared, routes = sorted(self.first.workers & self.second.workers), "different routes"
        if not self.first.workers:
            return "no set passes the filter, so there was nothing to search"
        if shared:
            routes = "the same route" if self.first.routes == self.second.routes else "partly the same routes"
        changes = ["on shuffled elements" if self.is_shuffled else "with the elements in the same order"]
        changes += ["split on a random element"] * self.second.is_split
        return ", ".join([routes, *changes])


def verified(family: Selection, by_size: bool, route: str | None) -> Verified:
    """`route` is that of the second count. Without one, other routes get a time in proportion to the first
    count's, and after that any may answer."""
    if route is not None:
        check_name(route)
    started, random = time.monotonic(), Random(0)
    first = _count([family.filtered()], by_size)
    patience = tuning.OTHER_ROUTES_SECONDS + tuning.OTHER_ROUTES_FACTOR * (time.monotonic() - started)
    other = shuffled(family.ground, family.filtered(), random)
    again = other or family.filtered()
    with settings.applied(settings.current()._replace(route=route)):
        second = None if route else _by_other_routes(again, by_size, first, patience)
        if second is None:
            is_repeat = route is None or route in first.workers
            second = _count(_halves(again, by_size, random) if is_repeat else [again], by_size)
    if first.counts != second.counts:
        raise DisagreementError(_disagreement(first, second, by_size))
    return Verified(first, second, other is not None)


def _by_other_routes(family: Problem, by_size: bool, first: Counted, seconds: float) -> Counted | None:
    now = settings.current()
    if now.deadline is not None:
        seconds = min(seconds, max(0, now.deadline - time.monotonic()) / 2)
    try:
        with (
            settings.applied(now._replace(avoided=first.workers)),
            settings.settings(time_limit=seconds),
            without_notes(),
        ):
            found = _count([family], by_size)
    except LimitError:
        return None
    return None if found.workers == first.workers else found


def _halves(family: Problem, by_size: bool, random: Random) -> list[Problem]:
    """A search that chooses its branches by their merits would choose the same ones after a shuffle. A first
    branch that is forced on it changes all the others."""
    planner = Planner(family, Query.everything(family.width))
    outlook = None if family.classes else planner.outlook(Count(by_size))
    if outlook is None or not isinstance(outlook.route, Route):
        return [family]
    if not (elements := division_of(outlook.route).splitting_order()):
        return [family]
    element = random.choice(elements)
    return [Restricted(family, planner.query.assuming([2 * element + value])) for value in (0, 1)]


def _count(parts: Sequence[Problem], by_size: bool) -> Counted:
    width = parts[0].width
    counts = [0] * (width + 1 if by_size else 1)
    with trace.winners() as winners, progress.reporting() as report:
        planners = [Planner(part, Query.everything(width)) for part in parts]
        for planner in planners:
            check_forced_route(planner, Count(by_size))
        found = sum_of_counts(((planner, 1) for planner in planners), Count(by_size, report), len(parts))
    add_to(counts, found if by_size else [sum(found)])
    return Counted(counts, winners, is_split=len(parts) > 1)


def _disagreement(first: Counted, second: Counted, by_size: bool) -> str:
    size, a, b = next(
        (k, a, b) for k, (a, b) in enumerate(zip(first.counts, second.counts, strict=True)) if a != b
    )
    where = f" for size {size}" if by_size else ""
    return (
        f"the two counts differ{where}, by {digits(abs(a - b))}, so neither can be trusted; the routes were "
        f"{listed(first.routes)} and then {listed(second.routes)}. "
        "This is a fault in closurekit, or in the machine"
    )
