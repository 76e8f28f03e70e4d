"""Branch on an element, multiply over independent components, and remember what was counted, as #SAT
solvers do. Components that are equal up to renaming are counted once."""

import time
from collections.abc import Sequence
from contextlib import suppress
from random import Random
from typing import TYPE_CHECKING

from closurekit.core.card import Polynomial
from closurekit.core.errors import InputError
from closurekit.core.lazy import Forgetful, lazy
from closurekit.core.numbers import Number, Weights
from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets, complement
from closurekit.engine import tuning
from closurekit.engine.logic.contraction import Contraction
from closurekit.engine.problems.problem import RuleProblem
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import COUNTS, Cost, Estimate, Question
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.partial_count import Cube, PartialCount, Sum, Task, Term
from closurekit.engine.runtime.progress import Report, unheard

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Counting


class ComponentCaching(OnRules):
    name = "component-caching"
    questions = COUNTS | {Question.SAMPLE, Question.BEST, Question.FREQUENCIES}
    needs_kernel = counts_steps = True

    def takes(self, question: Question, weights: Sequence[int]) -> bool:
        return len(set(weights)) <= (1 if question is Question.BEST else 0)

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        if question is Question.BEST:
            cost = Cost.LIKELY if self.width > tuning.WIDEST_BOUNDED else Cost.LAST_RESORT
            return Estimate(cost, "with equal weights, the counts by size tell the best")
        if question is Question.SAMPLE and self.has_many_long_clauses:
            return Estimate(Cost.SETTLED, "with so many long clauses, parts are equal only up to renaming")
        if question is Question.SAMPLE and self.is_wide:
            return Estimate(Cost.UNLIKELY, "on so many elements, each draw is a long search")
        if question is Question.FREQUENCIES:
            return Estimate(Cost.UNLIKELY, "it counts the members with each element, on one cache")
        return Estimate(Cost.LIKELY, "it counts without listing, and equal parts only once")

    def in_cubes(self, by_size: bool) -> Sum:
        return Sum([Term(self._task(by_size))])

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        return PartialCount(self.in_cubes(by_size), report).finish()

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        """Elements that a symmetry exchanges leave equal formulas, so each orbit costs one count."""
        task = self._task(self.query.limits_size)

        def members_with(literals: Sequence[int]) -> int:
            settings.check_time()
            counts, _ = task.count(Cube(0, literals), None, unheard)
            return sum(self.query.clip(counts) if self.query.limits_size else counts)

        return [members_with(()), *(members_with([2 * x + 1]) for x in range(self.width))]

    def total(self) -> int:
        self._task(self.query.limits_size).for_samples = True
        return super().total()

    def sample(self, count: int, random: Random) -> list[Member]:
        task, members = self._task(self.query.limits_size), list[Member]()
        for seeds in native.seeds(count, random):
            members += map(task.member, Sets(*native.finish(task.counting.sample(seeds, settings.threads()))))
        return members

    def reduction(self) -> str | None:
        small = self._task(self.query.limits_size).contraction
        return small.describe() if small else None

    def best(self, weights: Sequence[int]) -> Member | None:
        """With equal weights the counts tell the best size, and a member of that size is drawn."""
        sizes = [size for size, count in enumerate(self.query.clip(self.count(by_size=True))) if count]
        size = max(sizes, key=lambda size: size * sum(weights), default=0)
        return (
            ComponentCaching(self.problem, self.query.sized(size, size), self.ask).sample(1, Random(0))[0]
            if sizes
            else None
        )

    def _task(self, by_size: bool) -> "ClauseTask":
        if by_size not in self._tasks:
            self._tasks[by_size] = ClauseTask(self.problem, self.query, by_size)
        return self._tasks[by_size]

    @lazy
    def _tasks(self) -> dict[bool, "ClauseTask"]:
        """Samples use the cache of a count that came before them."""
        return {}


class ClauseTask(Task, Forgetful):
    """The kernel's counter. Its cache lasts as long as the task."""

    pauses_freely = True
    for_samples = False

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
        room = settings.table_bytes(), native.widest_dense()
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
        job = self.counting.count(literals, orbit, self.for_samples, seconds == 0, settings.threads())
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
    if query.width <= tuning.NARROW_TABLE or (2 * pairs < len(problem.clauses) and pairs < query.width):
        return None
    small = problem.contraction(query)
    if by_size and small.merged:
        return None
    shrinks = small.merged > tuning.WORTHWHILE_SHARE * query.width
    return small if shrinks or small.dropped > tuning.WORTHWHILE_SHARE * len(problem.clauses) else None
