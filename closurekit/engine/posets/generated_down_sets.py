"""An antichain is the set of maximal elements of just one down-set, and down-sets need only the covers."""

from collections.abc import Iterable, Sequence
from typing import Any

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.diagram.pieces import Piece, substituted
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.makers import Maker
from closurekit.engine.plan.problem import Restricted
from closurekit.engine.plan.questions import Best, Count, MakeDiagram, Question, Sample
from closurekit.engine.plan.rewrites import Bijection, Part
from closurekit.engine.posets.chains import Antichains
from closurekit.engine.posets.order import Order
from closurekit.engine.runtime import native
from closurekit.engine.runtime.partial_count import Sum
from closurekit.engine.runtime.turns import UnsuitableError


class GeneratedDownSets(Bijection[Antichains], Divisible):
    questions = (Count, MakeDiagram, Sample, Best)
    counts_steps = True

    def bid(self, question: Question[Any]) -> Bid | None:
        needs_sizes = isinstance(question, Count) and question.by_size
        if needs_sizes or isinstance(question, MakeDiagram):
            is_small = needs_sizes and self.problem.non_edges <= tuning.FEW_NON_EDGES
            reason = "with its down-set beside it, an antichain needs only the covers"
            return Bid(Cost.UNLIKELY if is_small else Cost.LIKELY, reason) if native.in_use() else None
        if self.query.limits_size:  # the down-set has another size
            return None
        return Bid(Cost.SETTLED, "each antichain generates a down-set of its own")

    def counterpart(self) -> Part:
        width = self._order.width
        wanted = Query.everything(width) if self._possible else Query.everything(width).sized(0, -1)
        return Part(Formula(width, self._order.down_set_rules()), wanted, self._antichain)

    def saved_counterpart(self) -> Restricted | None:
        down_sets = self.counterpart()
        return None if self.query.limits_size else Restricted(down_sets.problem, down_sets.query)

    def answer(self, question: Question[Any]) -> Any:
        if isinstance(question, Best):
            return [self._best(question.weights)] if self._possible else []
        return super().answer(question)

    def count(self, question: Count) -> Polynomial:
        return Maker.count(self, question)

    def in_cubes(self, by_size: bool) -> Sum:
        if by_size:
            raise UnsuitableError("a diagram cannot be paused")
        return super().in_cubes(by_size)

    def _best(self, weights: Sequence[int]) -> Member:
        """Splits each element x into a lower half 2x with its weight and an upper half 2x + 1 with the
        opposite. A down-set then weighs as much as the antichain of the elements that it cuts in two."""
        halves = range(2 * self._order.width)
        rules = [Rule((lower + 1,), (lower,)) for lower in halves[::2]]
        rules += (Rule((2 * x,), (2 * y + 1,)) for y, x in self._order.covers())
        signed = [weight for x in self._joinable for weight in (weights[x], -weights[x])]
        [heaviest] = self.family(Formula(len(halves), rules), Query.everything(len(halves))).ask(Best(signed))
        down_set = set(heaviest)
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
        both = self.family(Formula(2 * width, rules), Query.everything(2 * width)).ask(MakeDiagram())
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

    def _antichain(self, down_set: Member) -> Member:
        return self._member(self._order.maximal_among(down_set))

    def _member(self, places: set[int]) -> Member:
        return tuple(sorted([*self.query.including, *(self._joinable[place] for place in places)]))
