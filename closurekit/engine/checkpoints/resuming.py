"""A count with a checkpoint, on a cluster, or both."""

import os
from contextlib import ExitStack

from closurekit.core.card import Polynomial
from closurekit.core.files import FilePath
from closurekit.engine.checkpoints import file
from closurekit.engine.checkpoints.file import Layout, State
from closurekit.engine.planner import Planner
from closurekit.engine.problems.orbits import Orbits
from closurekit.engine.problems.problem import Restricted
from closurekit.engine.runtime.partial_count import PartialCount, Sum
from closurekit.engine.runtime.progress import Report


def count_in_cubes(
    family: Restricted,
    planner: Planner,
    by_size: bool,
    report: Report,
    path: FilePath | None,
    cluster: object,
) -> Polynomial:
    sized = by_size or planner.query.limits_size
    if path is not None and os.path.exists(path):
        layout, count = _resumed(path, family, planner, sized, report)
    else:
        whole = planner.in_cubes(sized)
        layout, count = (
            Layout(_heading(family, sized, whole) if path else {}, whole, sized),
            PartialCount(whole, report),
        )
    with ExitStack() as stack:
        if path is not None:
            stack.enter_context(file.saving(count, layout, path))
        if cluster is not None and count.cubes:
            from closurekit.engine.runtime.dealing import count_on

            count_on(cluster, count)
        counts = count.finish(saving=True)
    return planner.query.clip(counts) if layout.by_size else counts


def _resumed(
    path: FilePath, family: Restricted, planner: Planner, by_size: bool, report: Report
) -> tuple[Layout, PartialCount]:
    from closurekit.engine.checkpoints import version1

    state = file.read(path)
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


def _heading(family: Restricted, by_size: bool, whole: Sum) -> State:
    question = file.digest([repr((family.mathematics(), by_size)).encode()])
    terms = [[term.factor, term.fixed_by and list(term.fixed_by)] for term in whole.terms]
    return {"version": 2, "question": question, "divisor": whole.divisor, "terms": terms}


def _layout(state: State, family: Restricted, planner: Planner, by_size: bool) -> Layout | None:
    """The file says into which terms the count was divided, whichever route would divide it today."""
    problem, divisor = planner.problem, state.get("divisor")
    if divisor == 1:
        whole = Sum([planner.as_one_term(by_size)])
    elif isinstance(problem, Orbits) and problem.group and divisor == len(problem.group):
        group, terms = set(problem.group), []
        for factor, images in state.get("terms", ()):
            if (element := tuple(images)) not in group:
                return None
            term = Planner(problem.fixed_members(element), planner.query).as_one_term(by_size)
            terms.append(term._replace(factor=factor, fixed_by=element))
        whole = Sum(terms, divisor)
    else:
        return None
    heading = _heading(family, by_size, whole)
    return Layout(heading, whole, by_size) if heading["question"] == state.get("question") else None
