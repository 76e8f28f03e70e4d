"""Burnside's lemma: the classes are as many as the members that a group element fixes on average, size by
size. A uniform class is that of a member drawn from the same sum, by Dixon and Wilf's method."""

from collections.abc import Sequence
from functools import partial
from random import Random

from closurekit.core.card import Polynomial
from closurekit.core.chance import Sampler, draw_among
from closurekit.core.lazy import lazy
from closurekit.core.numbers import Number, Weights
from closurekit.core.sets import Member
from closurekit.engine.problems.orbits import Orbits
from closurekit.engine.routes.route import COUNTS, Answers, Cost, Estimate, Question, Route, sum_of_counts
from closurekit.engine.runtime.partial_count import Sum
from closurekit.engine.runtime.progress import Report, unheard
from closurekit.engine.runtime.turns import GaveUpError
from closurekit.engine.symmetry.groups import conjugacy_classes


class Burnside(Route[Orbits]):
    name = "burnside"
    questions = COUNTS | {Question.SAMPLE, Question.WEIGHTED_COUNT, Question.WEIGHTED_SAMPLE}
    delegates = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        group = self.problem.group
        if not group.keeps_filter(self.query) or (weights and not group.keeps_weights(weights)):
            return None
        if self.ask(self.problem.base, self.query).one_by_one:
            if not group.is_small:
                return Estimate(Cost.UNLIKELY, "the group is large, and the members are probably few")
            return Estimate(Cost.LIKELY, "it pays if the members are many, and the group is small")
        if group.order is None:
            return None
        return Estimate(
            Cost.SETTLED, f"it needs a count for each conjugacy class of {group.order:,} permutations"
        )

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        terms = ((self._fixed_by(element), size) for element, size in self._classes)
        total = sum_of_counts(
            terms, by_size, lambda found, share: report(found // self._order, share), len(self._classes)
        )
        return [count // self._order for count in total]

    def in_cubes(self, by_size: bool) -> Sum:
        terms = [
            self._fixed_by(element).as_one_term(by_size)._replace(factor=size, fixed_by=element)
            for element, size in self._classes
        ]
        return Sum(terms, self._order)

    def sample(self, count: int, random: Random) -> list[Member]:
        terms = [self._fixed_by(element) for element, _ in self._classes]
        return self._draw([term.sample for term in terms], [term.total() for term in terms], count, random)

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        from fractions import Fraction

        total = sum(size * self._fixed_by(element).sums(weights, False)[0] for element, size in self._classes)
        return [Fraction(total, self._order)]

    def weighted_sample(self, count: int, random: Random, weights: Weights) -> list[Member]:
        terms = [self._fixed_by(element) for element, _ in self._classes]
        samplers = [partial(term.weighted_sample, weights=weights) for term in terms]
        return self._draw(samplers, [term.sums(weights, False)[0] for term in terms], count, random)

    def _draw(self, samplers: Sequence[Sampler], totals: Weights, count: int, random: Random) -> list[Member]:
        shares = [size * total for total, (_, size) in zip(totals, self._classes, strict=True)]
        return [self.problem.representative(x) for _, x in draw_among(samplers, shares, count, random)]

    @lazy
    def _classes(self) -> list[tuple[Member, int]]:
        if (elements := self.problem.group.elements) is None:
            raise GaveUpError(self.problem.TOO_LARGE)
        return conjugacy_classes(elements, self.problem.group.generators)

    @property
    def _order(self) -> int:
        return self.problem.group.order or 0

    def _fixed_by(self, element: Member) -> Answers:
        return self.ask(self.problem.fixed_members(element), self.query)
