"""Deeply nested unions, intersections and differences, by one operation on decision diagrams for each. Taking
such a family apart into cases may cost twice as much with every level."""

from collections.abc import Iterable, Sequence

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import rules_of_row
from closurekit.engine import tuning
from closurekit.engine.logic.bdd import EVERY_SET, NO_SET, Diagrams
from closurekit.engine.problems.combinations import Combination, Intersection, Union
from closurekit.engine.problems.problem import Problem, RuleProblem, reduced
from closurekit.engine.routes.route import COUNTS, FROM_ROWS, Bound, Cost, Estimate, Question, Route
from closurekit.engine.routes.sums_of_formulas import proves_formula_like
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.progress import Report, unheard


class DecisionDiagram(Route[Combination]):
    name = "decision-diagram"
    questions = FROM_ROWS
    delegates = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if self.width > tuning.WIDEST_DECISION_DIAGRAM:
            return None
        if self.problem.alternations < tuning.DEEP_COMBINATION:
            return Estimate(Cost.LAST_RESORT, "it runs in Python, and in the given order of the elements")
        if self.width <= tuning.SURELY_SMALL_DIAGRAM:
            return Estimate(Cost.SETTLED, "on so few elements, each operator takes little time")
        is_worth_a_try = question in COUNTS or self.problem.operands >= tuning.MANY_OPERANDS
        cost = Cost.LIKELY if is_worth_a_try else Cost.UNLIKELY
        return Estimate(
            cost, "it takes one step for each operator, which is quick if the diagrams stay small"
        )

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        counts = self._diagrams.counts(self._diagram(self.problem))
        return counts if by_size else [sum(counts)]

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.encode(self._diagrams.rows(self._diagram(self.problem)))

    @lazy
    def _diagrams(self) -> Diagrams:
        return Diagrams(self.width)

    @lazy
    def _known(self) -> dict[Problem, int]:
        """A part may occur many times."""
        return {}

    def _diagram(self, part: Problem) -> int:
        """Of its members that pass the filter."""
        if part not in self._known:
            problem, own = reduced(part)
            passing = self._diagrams.passing(own.meet(self.query))
            self._known[part] = NO_SET if passing == NO_SET else self._within(passing, problem, own)
        return self._known[part]

    def _within(self, family: int, problem: Problem, own: Query) -> int:
        choose = self._diagrams.choose
        if isinstance(problem, Intersection):
            for inner, inside in problem.conditions():
                test = self._diagram(inner)
                family = choose(test, family, NO_SET) if inside else choose(test, NO_SET, family)
            return family
        union = NO_SET
        for alternative in self._alternatives(problem, own):
            union = choose(alternative, EVERY_SET, union)
        return choose(family, union, NO_SET)

    def _alternatives(self, problem: Problem, own: Query) -> Iterable[int]:
        """A part that has no rules of its own is the union of its rows."""
        if isinstance(problem, Union):
            return map(self._diagram, problem.parts)
        if isinstance(problem, RuleProblem) and proves_formula_like(problem, self.ask):
            return [self._diagrams.models(problem.rules())]
        rows = chunks.decode(self.ask(problem, own.meet(self.query)).rows())
        return (self._diagrams.models(rules_of_row(row, self.width)) for row in rows)
