"""The k best members from 2k searches for a best one (Hamacher and Queyranne, 1985). Each part of the family
knows its best and its second best member, and is split by an element in which the two differ."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count as numbers
from itertools import islice

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, complement, heaviest_of, weight_of
from closurekit.engine import tuning
from closurekit.engine.problems.combinations import Intersection
from closurekit.engine.problems.formula import Formula
from closurekit.engine.problems.problem import Problem, RuleProblem
from closurekit.engine.routes.route import Cost, Estimate, PassedOn, Question, Route
from closurekit.engine.routes.sums_of_formulas import is_formula_like
from closurekit.engine.runtime import native, settings


class BinaryPartition(Route[RuleProblem]):
    name = "binary-partition"
    questions = frozenset({Question.TOP})
    delegates = counts_steps = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not is_formula_like(self.problem, self.ask):
            return None
        cost = Cost.LIKELY if self._by_cuts or not native.in_use() else Cost.UNLIKELY
        return Estimate(cost, "it needs two searches for each member, and lists no other")

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn:
        return PassedOn(self.problem, self.query, Question.BEST, weights)

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        return list(islice(self._ranked(weights), count))

    def _ranked(self, weights: Sequence[int]) -> Iterator[Member]:
        if (first := self._best(self.problem, self.query, weights)) is None:
            return
        yield first
        waiting: list[tuple[int, int, Query, Member, Member]] = []
        parts, order = [(self.query, first)], numbers()
        while True:
            for query, best in parts:
                if (second := self._best_but(best, query, weights)) is not None:
                    heappush(waiting, (-weight_of(second, weights), next(order), query, best, second))
            if not waiting:
                return
            _, _, query, best, second = heappop(waiting)
            yield second
            element = min(set(best) ^ set(second))
            parts = [
                (query.assuming([2 * element + (element in member)]), member) for member in (best, second)
            ]

    def _best_but(self, member: Member, query: Query, weights: Sequence[int]) -> Member | None:
        absent = complement(member, self.width)
        if not (self._by_cuts and native.can_add(weights)):
            others = Intersection(
                self.width, [self.problem, Formula(self.width, [Rule.clause(member, absent)])]
            )
            return self._best(others, query, weights)
        # A long clause would spoil the cut, so each first difference gets a search of its own (Lawler, 1972).
        literals = [*(2 * x + 1 for x in member), *(2 * x for x in absent)]
        parts = (query.assuming([*literals[:i], literal ^ 1]) for i, literal in enumerate(literals))
        return next(
            iter(heaviest_of((self._best(self.problem, x, weights) for x in parts), 1, weights)), None
        )

    def _best(self, problem: Problem, query: Query, weights: Sequence[int]) -> Member | None:
        """A search that ends within its first allowance reports no steps, so its start is charged here."""
        settings.check_time(tuning.STEPS_PER_SEARCH + tuning.STEPS_PER_CELL * len(self.problem.clauses.items))
        return self.ask(problem, query).best(weights)

    @lazy
    def _by_cuts(self) -> bool:
        return self.problem.is_cut_problem(self.query)
