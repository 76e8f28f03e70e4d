"""What each route is worth: it is switched off on every input on which it gives an answer, and the worst loss
of time is recorded."""

import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

import cases
from cliffs import Run, asking, timed

from closurekit.engine import tuning
from closurekit.engine.plan import catalogue

PATIENCE = 20  # times as long as with the route, after which the run without it is stopped


class Loss(NamedTuple):
    ratio: float
    is_final: bool  # the run was stopped, or no other route applies
    case: cases.Case
    seconds: float

    def __str__(self) -> str:
        if self.ratio == inf:
            return "no other route"
        return "> " * self.is_final + (f"{self.ratio:,.0f}" if self.ratio >= 10 else f"{self.ratio:.1f}")


def with_its_routes(ask: Callable[[], object]) -> tuple[object, set[str]]:
    """The answer, and the routes that have answered something. Those that lose a race never return."""
    used = set[str]()

    def recording(name: str, answer: Callable[..., Any]) -> Callable[..., Any]:
        def recorded(*arguments: object) -> Any:
            found = answer(*arguments)
            used.add(name)
            return found

        return recorded

    answers = {entry: catalogue.class_of(entry).answer for entry in catalogue.ROUTES}
    for entry, answer in answers.items():
        catalogue.class_of(entry).answer = recording(entry.name, answer)  # type: ignore[method-assign]
    return ask(), used


def without(name: str, ask: Callable[[], object]) -> object:
    catalogue.ROUTES[:] = [entry for entry in catalogue.ROUTES if entry.name != name]
    catalogue.entries_for.cache_clear()
    if name == "truth-table":  # it also runs without the catalogue
        tuning.WIDEST_TRUTH_TABLE = -1
    with suppress(RecursionError):  # a problem whose rules are found by this very route
        return ask()
    return None


def loss_of(name: str, case: cases.Case, ask: Callable[[], object], usual: Run) -> Loss:
    limit = max(1, PATIENCE * usual.seconds)
    run = timed(partial(without, name, ask), limit)
    if run.answer is None:
        return Loss(limit / usual.seconds if run.seconds >= limit else inf, True, case, usual.seconds)
    if run.answer != usual.answer:
        raise SystemExit(f"{case.title}: without the route {name}, the answer is another")
    return Loss(run.seconds / usual.seconds, False, case, usual.seconds)


def table(seconds: float, words: Sequence[str]) -> Iterator[Sequence[object]]:
    """A route is left on once some question is stopped without it, since no loss could be shown to be
    worse."""
    warnings.simplefilter("ignore")
    for entry in catalogue.ROUTES:
        catalogue.class_of(entry)  # so that no import is timed
    worst: dict[str, Loss] = {}
    with tempfile.TemporaryDirectory() as folder:
        for case in [*cases.STRUCTURED, *cases.of_workloads(Path(folder)), *cases.of_cliffs()]:
            if words and not any(word in case.title for word in words):
                continue
            ask = asking(case.question, case.make())
            run = timed(partial(with_its_routes, ask), seconds)
            if not isinstance(run.answer, tuple):
                continue
            answer, used = run.answer
            for name in sorted(used):
                if name not in worst or not worst[name].is_final:
                    loss = loss_of(name, case, ask, run._replace(answer=answer))
                    if name not in worst or loss.is_final or loss.ratio > worst[name].ratio:
                        worst[name] = loss
    yield "Route", "The input that needs it most", "Question", "Seconds", "Without it / with it"
    for entry in catalogue.ROUTES:
        if found := worst.get(entry.name):
            yield f"`{entry.name}`", found.case.title, found.case.question, f"{found.seconds:.2g}", found
        else:
            yield f"`{entry.name}`", "none", "", "", ""
