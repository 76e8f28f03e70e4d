"""A projection whose hidden elements are determined has the members of the whole formula, without those."""

from collections.abc import Iterable
from typing import Any

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Sets
from closurekit.engine.diagram.pieces import Piece, substituted
from closurekit.engine.formulas.projection import Projection
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.makers import Maker, RowMaker
from closurekit.engine.plan.questions import Count, MakeDiagram, Question, Rows
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Chunks


class HiddenGates(RowMaker[Projection]):
    def bid(self, question: Question[Any]) -> Bid | None:
        return Bid(Cost.SETTLED, "the shown elements determine the others, so each member is one model")

    def count(self, question: Count) -> Polynomial:
        if not question.by_size:
            return self._whole.ask(question)
        return Maker.count(self, question) if native.in_use() else super().count(question)

    def rows(self) -> Chunks:
        """No gate is a wildcard, since some member would then have it both ways."""
        rows = chunks.decode(self._whole.ask(Rows()))
        return chunks.encode(row._replace(ones=tuple(x for x in row.ones if x < self.width)) for row in rows)

    def pieces(self) -> Iterable[Piece]:
        shown = Sets.of([x] if x < self.width else [] for x in range(self.problem.whole.width))
        return (substituted(piece, shown) for piece in self._whole.ask(MakeDiagram()).pieces())

    @lazy
    def _whole(self) -> Answers:
        """Its sizes are others, so of the filter only the elements apply."""
        whole = self.problem.whole
        return self.family(
            whole, Query.everything(whole.width).fixing(self.query.including, self.query.excluding)
        )
