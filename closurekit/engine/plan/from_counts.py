"""Sums that follow from counts. They serve where a count is far cheaper than a diagram, as it is by a closed
formula, or where many parts are equal up to renaming."""

from closurekit.core.card import Polynomial
from closurekit.core.numbers import Number
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Problem
from closurekit.engine.plan.questions import Count, Sums
from closurekit.engine.plan.route import PassedOn, Shortcut


class FromCounts(Shortcut[Problem, Sums]):
    questions = (Sums,)

    def bid(self, question: Sums) -> Bid | None:
        weights = set(question.weights)
        if not question.each and len(weights) <= 1:
            return Bid(Cost.LIKELY, "all elements weigh the same, so the counts by size tell the sum")
        if question.each and weights <= {1}:
            return Bid(Cost.UNLIKELY, "it counts the members with each element")
        return None

    def answer(self, question: Sums) -> list[Number]:
        if question.each:
            queries = [self.query, *(self.query.fixing([x]) for x in range(self.width))]
            return [self.family(self.problem, query).total() for query in queries]
        weight = question.weights[0] if question.weights else 1
        counts = self.family(self.problem, self.query).ask(Count(by_size=weight != 1))
        return [_value(counts, weight)]

    def preview(self, question: Sums) -> PassedOn:
        return PassedOn(self.problem, self.query, Count(by_size=not question.each))


def _value(counts: Polynomial, weight: Number) -> Number:
    """By Horner's rule, on whole numbers."""
    from fractions import Fraction

    total, power = 0, 1
    for count in reversed(counts):
        total = total * weight.numerator + count * power
        power *= weight.denominator
    return Fraction(total * weight.denominator, power)
