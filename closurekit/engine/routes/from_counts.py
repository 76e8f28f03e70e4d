"""Sums that follow from plain counts. They serve where a count is far cheaper than a diagram, as it is by a
closed formula, or where many parts are equal up to renaming."""

from collections.abc import Sequence

from closurekit.core.numbers import Number, Weights
from closurekit.engine.problems.problem import Problem
from closurekit.engine.routes.route import Cost, Estimate, PassedOn, Question, Route


class EqualWeights(Route[Problem]):
    name = "equal-weights"
    questions = frozenset({Question.WEIGHTED_COUNT})

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if len(set(weights)) > 1:
            return None
        return Estimate(Cost.LIKELY, "all elements weigh the same, so the counts by size tell the sum")

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn:
        return PassedOn(self.problem, self.query, Question.COUNT_BY_SIZE)

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        from fractions import Fraction

        weight = weights[0] if weights else 1
        total, power = 0, 1
        for count in reversed(self.ask(self.problem, self.query).count(by_size=weight != 1)):  # Horner's rule
            total = total * weight.numerator + count * power
            power *= weight.denominator
        return [Fraction(total * weight.denominator, power)]


class CountForEach(Route[Problem]):
    name = "count-for-each"
    questions = frozenset({Question.FREQUENCIES})

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if weights:
            return None
        return Estimate(Cost.UNLIKELY, "it counts the members with each element")

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn:
        return PassedOn(self.problem, self.query, Question.COUNT)

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        queries = (self.query.fixing(held) for held in [(), *zip(range(self.width))])
        return [sum(self.ask(self.problem, query).count(by_size=False)) for query in queries]
