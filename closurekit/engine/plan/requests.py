"""What the planner does for a user's own question, beyond what it does for those that routes pass on."""

import time
from contextlib import suppress
from dataclasses import replace
from typing import Any

from closurekit.core.errors import InputError, LimitError, listed, note, without_notes
from closurekit.engine import tuning
from closurekit.engine.plan.bids import Cost
from closurekit.engine.plan.candidates import by_cost
from closurekit.engine.plan.catalogue import RETIRED, check_name
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.questions import Answer, Count, Question, Sums, Top
from closurekit.engine.plan.rewrites import Rewrite
from closurekit.engine.plan.shelf import Demand
from closurekit.engine.runtime import native, settings


def answer_for_user(planner: Planner, question: Question[Answer]) -> Answer:
    check_forced_route(planner, question)
    started = time.monotonic()
    answer = planner.ask(question)
    seconds = time.monotonic() - started
    is_slow_count = isinstance(question, Count) and seconds > tuning.QUICK_COUNT_SECONDS
    if is_slow_count and not planner.kept_diagram(question):
        _note_demand(planner, seconds)
    return answer


def check_forced_route(planner: Planner, question: Question[Any]) -> None:
    """A forced route that does not apply is an error, unless it may apply to a smaller problem later on."""
    name = settings.current().route
    if name is None or name in RETIRED or planner.is_void:
        return
    check_name(name)
    question = planner.for_routes(question)
    if planner.problem.is_derived or planner.routes.leading_to(name, question):
        return
    ranked = by_cost(planner.routes.candidates(question))
    promising = [candidate for candidate in ranked if candidate.cost <= max(Cost.LIKELY, ranked[0].cost)]
    if any(isinstance(candidate.route, Rewrite) for candidate in promising):
        return
    if isinstance(question, Sums | Top) and planner.routes.leading_to(name, _with_equal_weights(question)):
        note(f"the route {name} cannot take these weights, so another answers")
        return
    others = listed([candidate.name for candidate in ranked])
    raise InputError(f"the route {name} does not apply to {question.name} here; these do: {others}")


def _with_equal_weights(question: Sums | Top) -> Sums | Top:
    return replace(question, weights=[1] * len(question.weights))


def _note_demand(planner: Planner, seconds: float) -> None:
    """A family that is counted again and again gets a diagram, if that takes a fraction of the time so
    far."""
    shelf = planner.problem.shelf
    demand = shelf.demand = shelf.demand or Demand(planner.query)
    demand.query = demand.query.join(planner.query)
    demand.counts += 1
    demand.seconds += seconds
    if demand.counts < tuning.REPEATED_COUNTS or demand.seconds < demand.next_try:
        return
    if native.in_use() and settings.current().route is None:
        demand.next_try = tuning.GROWTH * demand.seconds
        _try_for_diagram(Planner(planner.problem, demand.query), tuning.UNASKED_SHARE * demand.seconds)


def _try_for_diagram(planner: Planner, seconds: float) -> None:
    from closurekit.engine.plan.making import in_memory

    memory = min(settings.memory_limit(), tuning.UNASKED_BYTES)
    with suppress(LimitError):  # if that was the user's own time limit, the next question ends in it
        with settings.settings(time_limit=seconds, memory=memory), without_notes():
            diagram = in_memory(planner.routes, planner.query)
        planner.problem.shelf.add(planner.query, diagram, None)
