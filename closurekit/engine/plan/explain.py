"""What the planner would do with a question."""

from collections.abc import Iterator
from typing import Any

from closurekit.engine.plan.candidates import forced_name
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.questions import Question
from closurekit.engine.plan.route import PassedOn

Line = tuple[str, str]
"""A heading, and its text."""


def explanation(planner: Planner, question: Question[Any]) -> Iterator[Line]:
    """A problem that the first route passes on is explained next."""
    yield "problem", planner.given.describe()
    yield from (("reduced", step.reason) for step in planner.reductions if step.reason)
    if planner.is_void:
        yield "route", "none: no set passes the filter"
        return
    if planner.kept_diagram(question):
        yield "route", "diagram: an earlier question has left a diagram"
        return
    question = planner.for_routes(question)
    (first, *rivals), *later = planner.choice(question).rounds()
    preview = first.route.preview(question)
    if isinstance(preview, str):
        yield "reduced", preview
    roles = {first: "route"} | dict.fromkeys(rivals, "in turns")
    roles |= {candidate: "fallback" for running in later for candidate in running}
    forced = forced_name()
    if forced is not None:
        used = {candidate.entry for candidate in roles}
        roles |= {other: "unused" for other in planner.routes.candidates(question) if other.entry not in used}
    for candidate, role in roles.items():
        mark = " (forced)" if candidate.name == forced else ""
        yield role, f"{candidate.name}{mark}: {candidate.reason}"
    if isinstance(preview, PassedOn):
        yield from explanation(Planner(preview.problem, preview.query), preview.question)
