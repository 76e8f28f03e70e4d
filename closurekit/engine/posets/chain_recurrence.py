"""The chains of a poset by their greatest element: those that end in x are x on top of a chain below x. For
the maximal chains, which are the paths along covers, that chain must end in a lower cover of x."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.diagram.pieces import NONE, UNIT, Piece, built
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.makers import Maker
from closurekit.engine.plan.questions import Count, Question
from closurekit.engine.posets.chains import Chains
from closurekit.engine.posets.order import Order
from closurekit.engine.posets.size_counts import SizeCounts
from closurekit.engine.runtime import settings

if TYPE_CHECKING:
    from closurekit.engine.diagram.pieces import Builder


class ChainRecurrence(Maker[Chains | Extremes]):
    def bid(self, question: Question[Any]) -> Bid | None:
        if isinstance(self.problem, Chains):
            return Bid(Cost.SETTLED, "it takes at most one addition for each comparable pair")
        is_of_all_chains = self.problem.large and self.problem.compared.query.is_everything
        if not is_of_all_chains or self.query.including or not self.width:
            return None
        return Bid(Cost.SETTLED, "it takes one addition for each cover")

    def count(self, question: Count) -> Polynomial:
        nodes = SizeCounts(question.by_size, self.query.most)
        return nodes.counts(self._root(nodes))

    def pieces(self) -> Iterable[Piece]:
        return [built(self._root)]

    def _root(self, nodes: "Builder | SizeCounts") -> int:
        if isinstance(self.problem, Chains):
            return self._all_chains(nodes, self.problem)
        chains, _ = self.problem.compared
        return self._maximal_chains(nodes, chains.order)

    def _all_chains(self, nodes: "Builder | SizeCounts", chains: Chains) -> int:
        if not chains.contains(self.query.including):
            return NONE
        order, joinable = chains.order, set(chains.joinable(self.query))
        ending_in = [NONE] * self.width
        up_to = [NONE] * self.width  # the chains that end in the element or below it, and the empty one
        for x in order.rising:
            settings.check_time()
            terms = [UNIT]
            if order.lower[x]:
                first, *more = order.lower[x]
                others = order.below(x) - order.below(first) - {first} if more else ()
                terms = [up_to[first], *(ending_in[y] for y in others)]
            below = nodes.sum(terms) if len(terms) > 1 else terms[0]
            if x in joinable:
                ending_in[x] = nodes.with_all([x], below)
            up_to[x] = nodes.sum([below, ending_in[x]])
        return nodes.with_all(self.query.including, nodes.sum([UNIT, *ending_in]))

    def _maximal_chains(self, nodes: "Builder | SizeCounts", order: Order) -> int:
        excluded = set(self.query.excluding)
        ending_in = [NONE] * self.width
        for x in settings.in_time(order.rising):
            if x not in excluded:
                below = nodes.sum([ending_in[y] for y in order.lower[x]] or [UNIT])
                ending_in[x] = nodes.with_all([x], below)
        return nodes.sum([ending_in[top] for top in sorted(order.maximal_among(range(self.width)))])
