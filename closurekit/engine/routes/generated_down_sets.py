"""An antichain is the set of maximal elements of just one down-set, and down-sets need only the covers."""

from collections.abc import Iterable, Sequence
from random import Random

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.diagrams.pieces import Piece, substituted
from closurekit.engine.logic.order import Order
from closurekit.engine.problems.cliques import Antichains
from closurekit.engine.problems.formula import Formula
from closurekit.engine.routes.route import WHOLE, Answers, Cost, Estimate, Question, Route
from closurekit.engine.runtime import native
from closurekit.engine.runtime.partial_count import Sum
from closurekit.engine.runtime.progress import Report, unheard
from closurekit.engine.runtime.turns import GaveUpError


class GeneratedDownSets(Route[Antichains]):
    name = "generated-down-sets"
    questions = WHOLE | {Question.SAMPLE, Question.BEST}
    delegates = counts_steps = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if question in (Question.DIAGRAM, Question.COUNT_BY_SIZE):
            is_small = question is not Question.DIAGRAM and self.problem.non_edges <= tuning.FEW_NON_EDGES
            cost = Cost.UNLIKELY if is_small else Cost.LIKELY
            reason = "with its down-set beside it, an antichain needs only the covers"
            return Estimate(cost, reason) if native.in_use() else None
        if self.query.limits_size:  # the down-set has another size
            return None
        return Estimate(Cost.SETTLED, "each antichain generates a down-set of its own")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        if by_size:
            from closurekit.engine.diagrams.diagram import Diagram

            return Diagram(self.width, self.pieces).count(by_size)
        return self._down_sets.count(False, report) if self._possible else []

    def in_cubes(self, by_size: bool) -> Sum:
        if by_size:
            raise GaveUpError("a diagram cannot be paused")
        return super().in_cubes(by_size)

    def sample(self, count: int, random: Random) -> list[Member]:
        drawn = self._down_sets.sample(count, random) if self._possible else []
        return [self._member(self._order.maximal_among(down_set)) for down_set in drawn]

    def best(self, weights: Sequence[int]) -> Member | None:
        """Splits each element x into a lower half 2x with its weight and an upper half 2x + 1 with the
        opposite. A down-set then weighs as much as the antichain of the elements that it cuts in two."""
        if not self._possible:
            return None
        halves = range(2 * self._order.width)
        rules = [Rule((lower + 1,), (lower,)) for lower in halves[::2]]
        rules += (Rule((2 * x,), (2 * y + 1,)) for y, x in self._order.covers())
        signed = [weight for x in self._joinable for weight in (weights[x], -weights[x])]
        down_set = set(
            self.ask(Formula(len(halves), rules), Query.everything(len(halves))).best(signed) or ()
        )
        return self._member(
            {half // 2 for half in halves[::2] if half in down_set and half + 1 not in down_set}
        )

    def pieces(self) -> Iterable[Piece]:
        """Element x says that x lies in the down-set, and width + x that it is maximal there. The antichain
        tells the down-set, so the first half can be dropped from the diagram."""
        if not self._possible:
            return ()
        width, upper = self._order.width, [list[int]() for _ in range(self._order.width)]
        for x, y in self._order.covers():
            upper[x].append(y)
        rules = list(self._order.down_set_rules())
        for x in range(width):
            rules += [Rule((width + x,), (x,)), Rule.clause([x], [width + x, *upper[x]])]
            rules += (Rule.clause([y, width + x]) for y in upper[x])
        both = self.ask(Formula(2 * width, rules), Query.everything(2 * width)).diagram(own=True)
        classes = Sets.of([*[()] * width, *zip(self._joinable)])
        return (substituted(piece, classes, self.query.including) for piece in both.pieces())

    @property
    def _possible(self) -> bool:
        return self.problem.contains(self.query.including)

    @lazy
    def _joinable(self) -> list[int]:
        return self.problem.joinable(self.query)

    @lazy
    def _order(self) -> Order:
        return self.problem.order.induced_on(self._joinable)

    @lazy
    def _down_sets(self) -> Answers:
        width = self._order.width
        return self.ask(Formula(width, self._order.down_set_rules()), Query.everything(width))

    def _member(self, places: set[int]) -> Member:
        return tuple(sorted([*self.query.including, *(self._joinable[place] for place in places)]))
