"""A count that is under way: a total, and the cubes that are still open, as in cube-and-conquer."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from closurekit.core.card import Polynomial, add_to
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.progress import Report
from closurekit.engine.runtime.turns import Way, first_result


class Cube(NamedTuple):
    """The members of one term that satisfy some literals."""

    term: int
    literals: Sequence[int] = ()  # 2v + 1: v is in the set; 2v: it is not
    orbit: Sequence[int] = ()  # elements that the counter had resolved to branch on next
    share: float = 1.0  # a guess at its part of the work, for progress reports only


class Task(ABC):
    """Something that can be counted cube by cube."""

    pauses_freely = False
    """Whether stopping early loses no work. Given no time at all, such a task takes a single branch."""
    keeps_work = True
    """Whether it can be divided at all. If not, a checkpoint holds nothing of it until it ends."""

    @abstractmethod
    def count(self, cube: Cube, seconds: float | None, report: Report) -> tuple[Polynomial, list[Cube]]:
        """Counts, and the cubes that remain if the time ran out. Each member is in exactly one of them."""

    def exchange(self, entries: bytes) -> bytes:
        """Takes what other workers have learnt about this task, and gives what it has learnt since last
        asked."""
        return b""

    def release(self) -> None:  # noqa: B027
        """Frees what the task keeps from cube to cube."""


class Term(NamedTuple):
    task: Task
    factor: int = 1
    fixed_by: Member | None = None  # the permutation that it stands for in Burnside's lemma
    rivals: Callable[[Sequence[Cube]], list[Way[Polynomial]]] | None = None  # other ways to count cubes


class Sum(NamedTuple):
    """A count as the sum of its terms' counts, each times its factor, over a divisor."""

    terms: list[Term]
    divisor: int = 1


class PartialCount:
    """At every moment each member of each term is either in `total` or in exactly one of `cubes`."""

    def __init__(self, whole: Sum, report: Report, cubes: Sequence[Cube] | None = None) -> None:
        self.whole, self._report = whole, report
        self.total: Polynomial = []
        untouched = (Cube(term, share=1 / len(whole.terms)) for term in reversed(range(len(whole.terms))))
        self.cubes = list(untouched if cubes is None else cubes)  # the last is worked on first
        self.on_change: Callable[[], None] = lambda: None
        self._started = time.monotonic()

    def finish(self, saving: bool = False) -> Polynomial:
        """With `saving`, even a task that loses work by it is split when it runs long."""
        while self.cubes:
            self._finish_term(self.cubes[-1].term, saving)
        return [count // self.whole.divisor for count in self.total]

    def book(self, counts: Polynomial, cubes: list[Cube], onto: Polynomial | None = None) -> None:
        """Adds members to the total, or to an earlier one, and takes the cubes that are open after that."""
        total = list(self.total if onto is None else onto)
        add_to(total, counts)
        self.total, self.cubes = total, cubes
        self.on_change()
        self.report()

    def work(self, seconds: float | None) -> None:
        """Works on the last cube, which may be split after `seconds`."""
        *others, cube = self.cubes
        term = self.whole.terms[cube.term]
        counts, rest = term.task.count(
            cube, seconds, lambda found, share: self.report(found * term.factor, share * cube.share)
        )
        rest.sort(key=lambda part: len(part.literals))
        self.book([term.factor * count for count in counts], others + rest)

    def split(self, wanted: int) -> None:
        """Branches on the largest cubes until there are so many, or one cannot be split at once."""
        for _ in range(wanted - len(self.cubes)):
            self.cubes.sort(key=lambda cube: cube.share)
            before = self.cubes
            if not before or not self.whole.terms[before[-1].term].task.pauses_freely:
                break
            self.work(0)
            if self.cubes == before:
                break
        self.cubes.sort(key=lambda cube: (-cube.term, len(cube.literals)))

    def report(self, found: int = 0, share: float = 0.0) -> None:
        """The arguments tell of the cube in hand."""
        subtracts = any(term.factor < 0 for term in self.whole.terms)
        known = 0 if subtracts else (sum(self.total) + found) // self.whole.divisor
        self._report(known, 1 - sum(cube.share for cube in self.cubes) + share)

    def _finish_term(self, number: int, saving: bool) -> None:
        term, before = self.whole.terms[number], self.total
        own = [cube for cube in self.cubes if cube.term == number]
        others = [cube for cube in self.cubes if cube.term != number]
        self.cubes = others + own
        watched = settings.current().progress is not None and not settings.counting_steps()
        pausing = saving or (watched and term.task.pauses_freely)

        def cube_by_cube() -> Polynomial | None:
            while len(self.cubes) > len(others):
                settings.check_time()
                # A pause makes dozens of small cubes, so pauses come less often as the run goes on.
                interval = max(
                    tuning.FIRST_PAUSE, tuning.PAUSE_GROWTH * (time.monotonic() - self._started) ** 0.5
                )
                self.work(interval if pausing else None)
            return None

        rivals = [Way[Polynomial | None](*way) for way in term.rivals(own)] if term.rivals else []
        if (counts := first_result([Way(cube_by_cube), *rivals])) is not None:
            self.book([term.factor * count for count in counts], others, onto=before)
        if others:
            term.task.release()
