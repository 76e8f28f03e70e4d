"""Maximal frequent itemsets, as in Uno's LCMmax: the intents at which no attribute is frequent any more."""

from collections.abc import Sequence
from typing import Any, cast

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.engine.contexts.intents import FrequentSets, Intents
from closurekit.engine.contexts.lcm import search
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.formulas.transversals import antichain
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Count, Question
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Chunks


class LCMMax(RowMaker[Extremes], Divisible):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        base, own = self.problem.compared
        if not self.problem.large or base.min_support < 2:
            return None
        # A filter that cuts the iceberg from above makes other intents maximal.
        if own.most < self.width or (own.excluding and isinstance(base, Intents)):
            return None
        return Bid(Cost.SETTLED, "it skips each branch whose attributes are frequent all together")

    def rows(self) -> Chunks:
        if self._wanted.impossible:
            return iter(())
        if native.in_use():
            return native.drain(search(self._iceberg, self._wanted, counting=False, maximal=True))
        intents = self.family(
            self._iceberg, Query.everything(self.width).fixing(self._wanted.including)
        ).each()
        return chunks.of_members(filter(self._wanted.admits, antichain(intents, large=True)))

    def count(self, question: Count) -> Polynomial:
        if self._wanted.impossible or not native.in_use():
            return super().count(question)
        stream = search(self._iceberg, self._wanted, counting=True, maximal=True)
        return question.from_shapes(chunks.shapes_of_stream(stream), self.query)

    def splitting_order(self) -> Sequence[int]:
        return self._iceberg.splitting_order()

    @lazy
    def _iceberg(self) -> Intents:
        """The frequent intents, which have the same maximal members as the frequent sets."""
        base, own = self.problem.compared
        return base if isinstance(base, Intents) else cast(FrequentSets, base).intents(own.excluding)

    @lazy
    def _wanted(self) -> Query:
        """The filter on the maximal ones."""
        return self.problem.compared.query.meet(self.query)._replace(excluding=self.query.excluding)
