"""The kernel's counter, as a task that can be paused, saved and shared out."""

import time
from contextlib import suppress
from typing import TYPE_CHECKING

from closurekit.core.card import Polynomial
from closurekit.core.errors import InputError
from closurekit.core.lazy import Forgetful, lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets, complement
from closurekit.engine import tuning
from closurekit.engine.formulas.contraction import Contraction
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.partial_count import Cube, Task
from closurekit.engine.runtime.progress import Report

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Counting


class ClauseTask(Task, Forgetful):
    """The kernel's counter. Its cache lasts as long as the task."""

    pauses_freely = True

    def __init__(self, problem: RuleProblem, query: Query, by_size: bool) -> None:
        self.query, self.by_size = query, by_size
        self._patience = 1  # doubles whenever a pause finds the cube in a part that cannot be split off
        self.contraction = _worthwhile_contraction(problem, query, by_size)
        self.clauses = self.contraction.clauses if self.contraction else problem.clauses_under(query)
        self.width = self.contraction.width if self.contraction else query.width
        # The kernel is at its best on Horn clauses, so a hypergraph's formula is counted by complements.
        rules = problem.rules()
        choices = sum(len(rule.conclusion) > 1 for rule in rules if rule.choice)
        self.flipped = choices > 0 and choices > sum(len(rule.premise) > 1 for rule in rules)
        if self.flipped:
            self.clauses = Sets(self.clauses.sizes, (literal ^ 1 for literal in self.clauses.items))

    @lazy
    def counting(self) -> "Counting":
        least, most = (
            self.contraction.sizes(self.query) if self.contraction else (self.query.least, self.query.most)
        )
        if self.flipped:
            least, most = self.width - min(most, self.width), self.width - least
        room = settings.memory_share(), native.widest_dense()
        return native.kernel.Counting(self.width, self.clauses.packed(), self.by_size, least, most, *room)

    def member(self, model: Member) -> Member:
        model = complement(model, self.width) if self.flipped else model
        return self.contraction.member(model) if self.contraction else model

    def exchange(self, entries: bytes) -> bytes:
        try:
            return self.counting.exchange(entries)
        except ValueError as error:
            raise InputError(
                f"a worker sent damaged results ({error}); all need the same closurekit"
            ) from None

    def release(self) -> None:
        vars(self).pop("counting", None)

    def count(self, cube: Cube, seconds: float | None, report: Report) -> tuple[Polynomial, list[Cube]]:
        small, literals, orbit = self.contraction, cube.literals, cube.orbit
        if small:
            if (on_classes := small.literals(literals)) is None:
                return [], []
            literals, orbit = on_classes, [small.class_of[x] for x in orbit if x in small.class_of]
        literals = [x ^ self.flipped for x in literals]
        job = self.counting.count(literals, orbit, seconds == 0, settings.threads())
        started = time.monotonic()

        def watch() -> None:
            report(0, 0.0)
            if seconds and time.monotonic() - started > seconds * self._patience:
                job.pause()

        try:
            counts, rest = native.finish(job, watch)
        except BaseException:
            with suppress(MemoryError):
                if job.wait(tuning.WIND_UP_SECONDS):  # a stopped count still tells what it has found
                    report(sum(native.polynomial(job.result()[0])), 0.0)
            raise
        if seconds:
            self._patience = 2 * self._patience if rest and not rest[0][0] else 1
        element = small.element if small else int
        cubes = []
        for more, orbit, share in rest:
            given = [2 * element(x // 2) + (x % 2 ^ self.flipped) for x in more]
            cubes.append(
                Cube(cube.term, [*cube.literals, *given], list(map(element, orbit)), cube.share * share)
            )
        found = native.polynomial(counts)
        if self.flipped and self.by_size:
            found = [0] * (self.width + 1 - len(found)) + found[::-1]
        return small.counts(found) if small and self.by_size else found, cubes


def _worthwhile_contraction(problem: RuleProblem, query: Query, by_size: bool) -> Contraction | None:
    """The counter gives every element the size 1, so merged elements serve only a plain count."""
    pairs = problem.clauses.sizes.count(2)
    if query.width <= tuning.SMALL_ALGEBRA or (2 * pairs < len(problem.clauses) and pairs < query.width):
        return None
    small = problem.contraction(query)
    if by_size and small.merged:
        return None
    shrinks = small.merged > tuning.WORTHWHILE_SHARE * query.width
    return small if shrinks or small.dropped > tuning.WORTHWHILE_SHARE * len(problem.clauses) else None
