"""Branch on an element, multiply over independent components, and remember what was counted, as #SAT
solvers do. Components that are equal up to renaming are counted once."""

from collections.abc import Sequence
from random import Random
from typing import Any

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.formulas.clause_task import ClauseTask
from closurekit.engine.formulas.on_rules import OnRules
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.questions import Best, Count, Frequencies, Sample
from closurekit.engine.plan.route import Shortcut
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.partial_count import Cube, PartialCount, Sum, Term
from closurekit.engine.runtime.progress import unheard

_Asked = Count | Sample | Best | Frequencies


class ComponentCaching(OnRules[_Asked], Shortcut[RuleProblem, _Asked], Divisible):
    questions = (Count, Sample, Best, Frequencies)
    counts_steps = True

    def takes(self, question: _Asked) -> bool:
        if isinstance(question, Best):
            return len(set(question.weights)) <= 1
        return not isinstance(question, Frequencies) or set(question.weights) <= {1}

    def bid_with_rules(self, question: _Asked) -> Bid | None:
        match question:
            case Best():
                cost = Cost.LIKELY if self.width > tuning.WIDEST_BOUNDED else Cost.LAST_RESORT
                return Bid(cost, "with equal weights, the counts by size tell the best")
            case Sample() if self.has_many_long_clauses:
                return Bid(Cost.SETTLED, "with so many long clauses, parts are equal only up to renaming")
            case Sample() if self.is_wide:
                return Bid(Cost.UNLIKELY, "on so many elements, each draw is a long search")
            case Frequencies():
                return Bid(Cost.UNLIKELY, "it counts the members with each element, on one cache")
        return Bid(Cost.LIKELY, "it counts without listing, and equal parts only once")

    def answer(self, question: _Asked) -> Any:
        match question:
            case Count():
                return PartialCount(self.in_cubes(question.by_size), question.report).finish()
            case Sample():
                return self._sample(question)
            case Best():
                return self._best(question)
        return self._frequencies()

    def preview(self, question: _Asked) -> str | None:
        small = self._task(self.query.limits_size).contraction
        return small.describe() if small else None

    def in_cubes(self, by_size: bool) -> Sum:
        return Sum([Term(self._task(by_size))])

    def _frequencies(self) -> list[int]:
        """Elements that a symmetry exchanges leave equal formulas, so each orbit costs one count."""
        task = self._task(self.query.limits_size)

        def members_with(literals: Sequence[int]) -> int:
            settings.check_time()
            counts, _ = task.count(Cube(0, literals), None, unheard)
            return sum(self.query.clip(counts) if self.query.limits_size else counts)

        return [members_with(()), *(members_with([2 * x + 1]) for x in range(self.width))]

    def _sample(self, question: Sample) -> list[Member]:
        task, members = self._task(self.query.limits_size), list[Member]()
        for seeds in native.seeds(question.count, question.random):
            members += map(task.member, Sets(*native.finish(task.counting.sample(seeds, settings.threads()))))
        return members

    def _best(self, question: Best) -> list[Member]:
        """With equal weights the counts tell the best size, and a member of that size is drawn."""
        counts = self.query.clip(self.answer(Count(by_size=True)))
        sizes = [size for size, count in enumerate(counts) if count]
        if not sizes:
            return []
        size = max(sizes) if sum(question.weights) > 0 else min(sizes)
        of_that_size = ComponentCaching(self.problem, self.query.sized(size, size), self.family)
        return of_that_size._sample(Sample(1, Random(0)))

    def _task(self, by_size: bool) -> ClauseTask:
        if by_size not in self._tasks:
            self._tasks[by_size] = ClauseTask(self.problem, self.query, by_size)
        return self._tasks[by_size]

    @lazy
    def _tasks(self) -> dict[bool, ClauseTask]:
        """Draws use the cache of their rehearsal."""
        return {}
