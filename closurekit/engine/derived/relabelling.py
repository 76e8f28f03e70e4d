"""A family with its elements in another order, or the complements of its members. Unlike other bijections,
these map rows to rows."""

from collections.abc import Iterable
from typing import Any

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Sets
from closurekit.engine.derived.families import Relabelled
from closurekit.engine.diagram.pieces import Piece, substituted
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Count, MakeDiagram, Question, Rows
from closurekit.engine.plan.rewrites import Bijection, Part, rows_under
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class Relabelling(Bijection[Relabelled]):
    def bid(self, question: Question[Any]) -> Bid | None:
        return Bid(Cost.SETTLED, "it asks the other family, and translates element by element")

    def counterpart(self) -> Part:
        problem = self.problem
        return Part(
            problem.base, problem.filter_on_base(self.query), problem.from_base, problem.reverses_inclusion
        )

    def count(self, question: Count) -> Polynomial:
        counts = self._base.ask(question)
        if not self.problem.reverses_inclusion:
            return counts
        return [*counts, *[0] * (self.width + 1 - len(counts))][::-1]

    def rows(self) -> Chunks:
        rows = rows_under(self._filter, self._base, Rows())
        return chunks.encode(map(self.problem.row_from_base, chunks.decode(rows)))

    def pieces(self) -> Iterable[Piece]:
        if self.problem.reverses_inclusion:  # a diagram names only the elements that are present
            return super().pieces()
        names = Sets.of(self.problem.from_base((x,)) for x in range(self.width))
        return (substituted(piece, names) for piece in self._base.ask(MakeDiagram()).pieces())

    @lazy
    def _filter(self) -> Query:
        return self.problem.filter_on_base(self.query)

    @lazy
    def _base(self) -> Answers:
        return self.family(self.problem.base, self._filter)
