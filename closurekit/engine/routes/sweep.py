"""Frontier-based search, as in Graphillion and TdZdd: decide the elements in order, and keep one state for
each distinct rest of the formula that occurs. Several orders are tried, and the cheapest goes on."""

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING, TypeVar

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import COUNTS, Cost, Estimate, Question
from closurekit.engine.runtime import native, settings, turns
from closurekit.engine.runtime.progress import Report, unheard

if TYPE_CHECKING:
    from closurekit.engine.kernel import _portable

Result = TypeVar("Result")


class Sweep(OnRules):
    name = "sweep"
    questions = COUNTS | {Question.SAMPLE, Question.BEST}
    needs_kernel = counts_steps = draws_from_diagram = True

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        sizes = self.problem.clauses.sizes
        long_clauses = len(sizes) - sizes.count(2) - sizes.count(1)
        if long_clauses > tuning.LONG_CLAUSES_PER_ELEMENT * self.width:
            hopeless = long_clauses > tuning.MOST_CLAUSES_PER_ELEMENT * self.width or question not in COUNTS
            cost = Cost.LAST_RESORT if hopeless else Cost.UNLIKELY
            return Estimate(cost, "so many long clauses leave few equal rests")
        if self.width > tuning.WIDEST_PROMPT_SWEEP and question in COUNTS:
            return Estimate(Cost.UNLIKELY, "on so many elements, finding an order takes a while")
        return Estimate(Cost.LIKELY, "it is quick if some order leaves few distinct rests")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        if (sweep := self._sweep(by_size)) is None:
            return []
        counts = native.polynomial(self._finish(sweep, sweep.count(), report))
        return self.contraction.counts(counts) if by_size else counts

    def sample(self, count: int, random: Random) -> list[Member]:
        sweep, members = self._sweep(self.query.limits_size), list[Member]()
        for seeds in native.seeds(count, random) if sweep else ():
            assert sweep
            members += map(self.contraction.member, Sets(*self._finish(sweep, sweep.sample(seeds))))
        return members

    def best(self, weights: Sequence[int]) -> Member | None:
        if (sweep := self._sweep(self.query.limits_size)) is None:
            return None
        found = Sets(*self._finish(sweep, sweep.best(self.contraction.weights(weights))))
        return next(map(self.contraction.member, found), None)

    def reduction(self) -> str | None:
        return self.contraction.describe() if self.contraction.dropped else None

    def splitting_order(self) -> Sequence[int]:
        return ()

    def _sweep(self, by_size: bool) -> "_portable.Sweep | None":
        """None if there is plainly no member."""
        small = self.contraction
        least, most = small.sizes(self.query) if by_size else (0, 0)
        if small.impossible or most < 0:
            return None
        if by_size not in self._sweeps:
            sizes = small.classes.sizes.tolist() if by_size else []
            clauses, memory = small.clauses.packed(), settings.table_bytes()
            self._sweeps[by_size] = native.kernel.Sweep(small.width, clauses, sizes, least, most, memory)
        return self._sweeps[by_size]

    @lazy
    def _sweeps(self) -> dict[bool, "_portable.Sweep"]:
        """Samples use the diagram of a count that came before them."""
        return {}

    def _finish(
        self, sweep: "_portable.Sweep", job: "_portable.Job[Result | None]", report: Report = unheard
    ) -> Result:
        def watch() -> None:
            done, left = sweep.forecast()
            if left >= 0:
                turns.forecast(done, left)
            report(0, done / (done + left) if left > 0 and settings.current().turn is None else 0.0)

        if (result := native.finish(job, watch)) is None:
            raise turns.GaveUpError("the sweep has too many states; give more `memory`")
        return result
