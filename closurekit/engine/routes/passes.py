"""The routes that answer weighted questions, frequencies, samples and best members for any family: by passes
over its diagram or, in Python, over its rows. Other routes make those."""

from collections.abc import Iterator, Sequence
from random import Random

from closurekit.core.lazy import lazy
from closurekit.core.numbers import Number, Weights
from closurekit.core.sets import Member
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.problems.problem import Problem
from closurekit.engine.routes import row_scans
from closurekit.engine.routes.route import PASSES, SUMS, Answers, Cost, Estimate, PassedOn, Question, Route
from closurekit.engine.runtime import chunks, native


class Passes(Route[Problem]):
    questions = PASSES

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn:
        return PassedOn(self.problem, self.query, Question.DIAGRAM)

    def best(self, weights: Sequence[int]) -> Member | None:
        return next(iter(self.top(1, weights)), None)

    def expectation(self, question: Question, reason: str) -> Estimate | None:
        """It expects what the first maker does. But a sum has little else to hope for, unless for a closed
        form, so there it neither yields nor runs alone."""
        if (maker := self.family.first_maker()) is None:
            return None
        if maker.route.restates:
            return Estimate(max(maker.cost, Cost.UNLIKELY), reason)
        return Estimate(Cost.LIKELY if question in SUMS else maker.cost, reason)

    @lazy
    def family(self) -> Answers:
        return self.ask(self.problem, self.query)


class DiagramPasses(Passes):
    name = "diagram"
    needs_kernel = draws_from_diagram = True

    @lazy
    def counts_steps(self) -> bool:  # type: ignore[override]
        return (maker := self.family.first_maker()) is not None and maker.route.counts_steps

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if question in (Question.BEST, Question.TOP) and not native.can_add(weights):
            return None
        # The draws of a seed must not depend on earlier questions, and so neither may their route.
        if question not in (Question.SAMPLE, Question.WEIGHTED_SAMPLE) and self.family.has_diagram:
            return Estimate(Cost.SETTLED, "an earlier question has left a diagram")
        return self.expectation(question, "it makes a diagram, which also serves later questions")

    def trial(self) -> None:
        self.family.diagram(own=True).prepare()

    def total(self) -> int:
        return self.family.diagram(own=True).count(by_size=False)[0]

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        return self.family.diagram().sums(weights, each)

    def sample(self, count: int, random: Random) -> list[Member]:
        return self.weighted_sample(count, random, [1] * self.width)

    def weighted_sample(self, count: int, random: Random, weights: Weights) -> list[Member]:
        return self.family.diagram(own=True).sample(count, random, weights)

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        return self.family.diagram().top(count, weights)


class RowPasses(Passes):
    name = "row-scan"
    stands_in_for_kernel = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return self.expectation(question, "it reads all the rows, in Python")

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        return row_scans.sums(self._rows(), self.query, weights, each)

    def sample(self, count: int, random: Random) -> list[Member]:
        return row_scans.sample(self._rows, self.query, count, random, None)

    def weighted_sample(self, count: int, random: Random, weights: Weights) -> list[Member]:
        return row_scans.sample(self._rows, self.query, count, random, weights)

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        return row_scans.top(self._rows(), self.query, count, weights)

    def _rows(self) -> Iterator[WildcardRow]:
        return chunks.decode(self.family.quickest_rows())
