"""Cliques by Jain and Seshadhri's Pivoter, whose leaves are rows of ones and twos. It works within the
neighbourhoods of a degeneracy order."""

from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.engine import tuning
from closurekit.engine.complexes.clique_search import pivoter_rows
from closurekit.engine.complexes.cliques import Cliques, density_of, graph_of
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.bounded import Bounded, goal
from closurekit.engine.plan.questions import Bound, Count, Listing, Question, Top
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Stream

_REASON = "it stays within the neighbourhoods of the graph, and a leaf of its search is a whole row"


class Pivoter(Bounded[Cliques | Formula]):
    counts_steps = True

    def bid(self, question: Question[Any]) -> Bid | None:
        density = self._density
        if density is None:
            return None
        is_graph = isinstance(self.problem, Cliques)
        if is_graph and density < tuning.DENSE_GRAPH:
            alone = isinstance(question, Top) and (
                not self._graph.comes_from_order or self._graph.has_few_facets
            )
            return Bid(Cost.SETTLED if alone else Cost.LIKELY, _REASON)
        if density > tuning.HOPELESS_GRAPH:
            return Bid(Cost.LAST_RESORT, "nearly all pairs are edges") if is_graph else None
        if isinstance(question, Listing):
            return Bid(Cost.LAST_RESORT, "its rows have no bubbles, so they are many")
        return Bid(Cost.LIKELY if density < tuning.VERY_DENSE_GRAPH else Cost.UNLIKELY, _REASON)

    def rows(self, bound: Bound | None = None) -> Chunks:
        if not self._graph.contains(self.query.including):
            return iter(())
        if not native.in_use():
            return chunks.encode(pivoter_rows(self._graph.edges, self.query))
        return native.drain(self._stream(bound, counting=False))

    def count(self, question: Count) -> Polynomial:
        if not native.in_use() or not self._graph.contains(self.query.including):
            return super().count(question)
        return question.from_shapes(chunks.shapes_of_stream(self._stream(None, counting=True)), self.query)

    def _stream(self, bound: Bound | None, counting: bool) -> "Stream":
        edges, request = self._graph.edges.packed(), native.request(self.query, counting)
        return native.kernel.clique_rows(
            self.width, edges, request, goal(self.query, bound), settings.threads()
        )

    @lazy
    def _density(self) -> float | None:
        return density_of(self.problem)

    @lazy
    def _graph(self) -> Cliques:
        return graph_of(self.problem)
