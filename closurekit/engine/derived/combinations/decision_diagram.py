"""Deeply nested unions, intersections and differences, by one operation on BDDs for each. Taking
such a family apart into cases may cost twice as much with every level."""

from collections.abc import Iterable
from typing import Any

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import rules_of_row
from closurekit.engine import tuning
from closurekit.engine.derived.combinations.bdd import EVERY_SET, NO_SET, BDDs
from closurekit.engine.derived.combinations.combinations import Combination, Intersection, Union
from closurekit.engine.derived.combinations.formula_like import proves_formula_like
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.problem import Problem, reduced
from closurekit.engine.plan.questions import Count, Question, Rows
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class DecisionDiagram(RowMaker[Combination]):
    def bid(self, question: Question[Any]) -> Bid | None:
        if self.width > tuning.WIDEST_BDD:
            return None
        if self.problem.alternations < tuning.DEEP_COMBINATION:
            return Bid(Cost.LAST_RESORT, "it runs in Python, and in the given order of the elements")
        if self.width <= tuning.SURELY_SMALL_BDD:
            return Bid(Cost.SETTLED, "on so few elements, each operator takes little time")
        is_worth_a_try = isinstance(question, Count) or self.problem.operands >= tuning.MANY_OPERANDS
        cost = Cost.LIKELY if is_worth_a_try else Cost.UNLIKELY
        return Bid(cost, "it takes one step for each operator, which is quick if the BDDs stay small")

    def count(self, question: Count) -> Polynomial:
        counts = self._bdds.counts(self._bdd(self.problem))
        return counts if question.by_size else [sum(counts)]

    def rows(self) -> Chunks:
        return chunks.encode(self._bdds.rows(self._bdd(self.problem)))

    @lazy
    def _bdds(self) -> BDDs:
        return BDDs(self.width)

    @lazy
    def _known(self) -> dict[Problem, int]:
        """A part may occur many times."""
        return {}

    def _bdd(self, part: Problem) -> int:
        """Of its members that pass the filter."""
        if part not in self._known:
            problem, own = reduced(part)
            passing = self._bdds.passing(own.meet(self.query))
            self._known[part] = NO_SET if passing == NO_SET else self._within(passing, problem, own)
        return self._known[part]

    def _within(self, family: int, problem: Problem, own: Query) -> int:
        choose = self._bdds.choose
        if isinstance(problem, Intersection):
            for inner, inside in problem.conditions():
                test = self._bdd(inner)
                family = choose(test, family, NO_SET) if inside else choose(test, NO_SET, family)
            return family
        union = NO_SET
        for alternative in self._alternatives(problem, own):
            union = choose(alternative, EVERY_SET, union)
        return choose(family, union, NO_SET)

    def _alternatives(self, problem: Problem, own: Query) -> Iterable[int]:
        """A part that has no rules of its own is the union of its rows."""
        if isinstance(problem, Union):
            return map(self._bdd, problem.parts)
        if isinstance(problem, RuleProblem) and proves_formula_like(problem, self.family):
            return [self._bdds.models(problem.rules())]
        rows = chunks.decode(self.family(problem, own.meet(self.query)).ask(Rows()))
        return (self._bdds.models(rules_of_row(row, self.width)) for row in rows)
