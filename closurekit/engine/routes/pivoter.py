"""Cliques by Jain and Seshadhri's Pivoter, whose leaves are rows of ones and twos, and maximal cliques by
Bron and Kerbosch's algorithm. Both work within the neighbourhoods of a degeneracy order."""

from collections.abc import Iterable, Sequence
from itertools import chain
from math import comb

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.logic.cliques import maximal_cliques, pivoter_rows
from closurekit.engine.problems.cliques import Cliques, CliquesOfOrder, MissingEdges, as_cliques
from closurekit.engine.problems.formula import Formula
from closurekit.engine.routes.bounded import Bounded
from closurekit.engine.routes.route import WHOLE, Bound, Cost, Estimate, Question
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes

_REASON = "it stays within the neighbourhoods of the graph, and a leaf of its search is a whole row"
_RANKINGS = frozenset({Question.BEST, Question.TOP})


class Pivoter(Bounded[Cliques | Formula]):
    name = "pivoter"
    counts_steps = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if (density := self._density) is None:
            return None
        is_graph = isinstance(self.problem, Cliques)
        if is_graph and density < tuning.DENSE_GRAPH:
            is_ordered = isinstance(self.problem, CliquesOfOrder)  # then its cliques may be countless
            alone = question in _RANKINGS and (self._graph.has_few_facets or not is_ordered)
            return Estimate(Cost.SETTLED if alone else Cost.LIKELY, _REASON)
        if density > tuning.HOPELESS_GRAPH:
            return Estimate(Cost.LAST_RESORT, "nearly all pairs are edges") if is_graph else None
        if question in WHOLE | _RANKINGS:
            return Estimate(Cost.LIKELY if density < tuning.VERY_DENSE_GRAPH else Cost.UNLIKELY, _REASON)
        if question is Question.MAXIMAL and density < tuning.DENSE_GRAPH:
            return Estimate(Cost.SETTLED, _REASON)
        return Estimate(Cost.LAST_RESORT, "its rows have no bubbles, so they are many")

    def rows(self, bound: Bound | None = None) -> Chunks:
        if not self._graph.contains(self.query.including):
            return iter(())
        if not native.in_use():
            return chunks.encode(pivoter_rows(self._graph.edges, self.query))
        edges, request = self._graph.edges.packed(), native.request(self.query, counting=False)
        stream = native.kernel.clique_rows(self.width, edges, request, self.goal(bound), settings.threads())
        return native.drain(stream)

    def shapes(self) -> Shapes:
        if not native.in_use() or not self._graph.contains(self.query.including):
            return super().shapes()
        edges, request = self._graph.edges.packed(), native.request(self.query, counting=True)
        stream = native.kernel.clique_rows(self.width, edges, request, self.goal(None), settings.threads())
        return chunks.shapes_of_stream(stream)

    def splitting_order(self) -> Sequence[int]:
        return range(self.width) if self.width <= tuning.WIDEST_SPLIT_COMPLEX else ()

    def extremes(self, large: bool) -> Iterable[Member]:
        query = self.query
        if not self._graph.contains(query.including):
            return ()
        size = query.most if large else max(query.least, len(query.including))
        of_that_size = Pivoter(self._graph, query.sized(size, size), self.ask).each()
        if not large:
            return of_that_size
        smaller = (clique for clique in maximal_cliques(self._graph.edges, query) if len(clique) < size)
        return chain(smaller, of_that_size)

    @lazy
    def _density(self) -> float | None:
        """The models of clauses that each forbid a pair are the cliques of the graph of the other pairs."""
        if isinstance(self.problem, Cliques):
            return self.problem.density
        rules = self.problem.rules()
        if isinstance(self.problem, MissingEdges) or not all(
            r.negative and len(r.premise) == 2 for r in rules
        ):
            return None
        return 1 - len(rules) / max(1, comb(self.width, 2))

    @lazy
    def _graph(self) -> Cliques:
        return as_cliques(self.problem) if isinstance(self.problem, Formula) else self.problem
