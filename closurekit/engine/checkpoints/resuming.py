"""A count with a checkpoint, on a cluster, or both."""

import os
from collections.abc import Iterator
from contextlib import ExitStack

from closurekit.core.card import Polynomial
from closurekit.core.errors import note
from closurekit.core.files import FilePath
from closurekit.engine.checkpoints import file
from closurekit.engine.checkpoints.file import Layout, State
from closurekit.engine.derived.classes.orbits import Orbits
from closurekit.engine.derived.combinations.decision_list import flattened
from closurekit.engine.derived.families import Representatives
from closurekit.engine.plan.cubes import as_one_term
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem, Restricted, reduced
from closurekit.engine.plan.questions import Count
from closurekit.engine.plan.rewrites import Bijection
from closurekit.engine.runtime.partial_count import PartialCount, Sum
from closurekit.engine.runtime.progress import Report

_DEEPEST_AS_WRITTEN = 8
"""Levels of operators. Their description doubles in length with each, so deeper ones are described as a flat
list. It belongs to the format, and must not change."""


def count_in_cubes(
    family: Restricted,
    planner: Planner,
    by_size: bool,
    report: Report,
    path: FilePath | None,
    cluster: object,
) -> Polynomial:
    state = file.read(path) if path is not None and os.path.exists(path) else None
    if not by_size and (other := _counterpart(planner, state)):
        family, planner = other, Planner(*other)
    sized = by_size or planner.query.limits_size
    if state and _is_miscounted(state, family, sized):
        note("the checkpoint holds a count of classes that an earlier release got wrong, so it starts again")
        state = None
    if path is not None and state:
        layout, count = _resumed(path, state, family, planner, sized, report)
    else:
        whole = planner.in_cubes(sized)
        layout = Layout(_heading(next(_questions(family, sized)), whole) if path else {}, whole, sized)
        count = PartialCount(whole, report)
    with ExitStack() as stack:
        if path is not None:
            _note_unsaved_work(count, planner, sized)
            stack.enter_context(file.saving(count, layout, path))
        if cluster is not None and count.cubes:
            from closurekit.engine.runtime.dealing import count_on

            count_on(cluster, count)
        counts = count.finish(saving=True)
    return planner.query.clip(counts) if layout.by_size else counts


def _counterpart(planner: Planner, state: State | None) -> Restricted | None:
    """A family that is counted in place of the given one: that of the first route or, if there is a file, the
    one that the file speaks of."""
    question = planner.for_routes(Count())
    for candidate in planner.routes.candidates(question) if state else planner.choice(question).round()[:1]:
        other = candidate.route.saved_counterpart() if isinstance(candidate.route, Bijection) else None
        if other is None or other.query.impossible:
            continue
        if state is None or str(state.get("question")) in _questions(
            other, Planner(*other).query.limits_size
        ):
            return other
    return None


def _note_unsaved_work(count: PartialCount, planner: Planner, by_size: bool) -> None:
    terms = count.whole.terms
    if all(terms[cube.term].task.keeps_work for cube in count.cubes):
        return
    if len(terms) > 1:
        note(f"this count cannot be paused, so the checkpoint keeps only whole terms of its {len(terms)}")
    else:
        route = planner.choice(Count(by_size)).round()[0].name
        note(f"the route {route} cannot be paused here, so the checkpoint keeps nothing until the count ends")


def _resumed(
    path: FilePath, state: State, family: Restricted, planner: Planner, by_size: bool, report: Report
) -> tuple[Layout, PartialCount]:
    from closurekit.engine.checkpoints import version1

    if state["version"] == 1:
        layout = version1.layout(state.get("problem"), family, by_size)
    else:
        layout = _layout(state, family, planner, by_size)
    if layout is None:
        raise file.refusal(path, "this checkpoint belongs to another input, or to other options")
    try:
        file.restore(count := PartialCount(layout.whole, report), state, layout, family.width)
    except (ValueError, LookupError, TypeError):
        raise file.refusal(path, "this checkpoint is damaged") from None
    return layout, count


def _questions(family: Restricted, by_size: bool) -> Iterator[str]:
    """The digests that identify a count. A new checkpoint gets the first."""
    for problem in [flattened(family), family] if family.depth > _DEEPEST_AS_WRITTEN else [family]:
        yield file.digest([repr((problem.mathematics(), by_size)).encode()])


def _heading(question: str, whole: Sum) -> State:
    terms = [[term.factor, term.fixed_by and list(term.fixed_by)] for term in whole.terms]
    return {"version": 2, "question": question, "divisor": whole.divisor, "terms": terms}


def _is_miscounted(state: State, family: Restricted, by_size: bool) -> bool:
    """Release bb52581 could put one sum of Burnside's lemma into another without its divisor. A permutation
    then has several terms."""
    terms = state.get("terms", ())
    repeats = len({repr(images) for _, images in terms}) < len(terms)
    return repeats and str(state.get("question")) in _questions(family, by_size)


def _layout(state: State, family: Restricted, planner: Planner, by_size: bool) -> Layout | None:
    """The file says into which terms the count was divided, whichever route would divide it today."""
    if state.get("divisor") == 1:
        whole: Sum | None = Sum([as_one_term(planner.problem, planner.query, Planner, by_size)])
    else:
        whole = _burnside_sum(state, family, by_size) or _burnside_sum(state, _unmerged(family), by_size)
    if whole is None or str(state.get("question")) not in _questions(family, by_size):
        return None
    return Layout(_heading(state["question"], whole), whole, by_size)


def _burnside_sum(state: State, family: Problem, by_size: bool) -> Sum | None:
    problem, query = reduced(family)
    if classes := problem.classes:
        problem, query = reduced(Restricted(classes, query))
    if not isinstance(problem, Orbits) or state.get("divisor") != problem.group.order:
        return None
    group, terms = set(problem.group.elements or ()), []
    for factor, images in state.get("terms", ()):
        if (element := tuple(images)) not in group:
            return None
        term = as_one_term(problem.fixed_members(element), query, Planner, by_size)
        terms.append(term._replace(factor=factor, fixed_by=element))
    return Sum(terms, len(group))


def _unmerged(family: Restricted) -> Restricted:
    """Release bb52581 summed classes of classes over the outer group alone."""
    problem, query = family
    if not isinstance(problem, Orbits):
        return family
    return Restricted(problem.among(Representatives(problem.base)), query)
