"""The maximal cliques of a sparse graph as a family, straight from Bron and Kerbosch's algorithm."""

from collections.abc import Sequence

from closurekit.engine import tuning
from closurekit.engine.logic.cliques import maximal_clique_chunks
from closurekit.engine.problems.cliques import Cliques
from closurekit.engine.problems.problem import reduced
from closurekit.engine.routes.extreme_search import ExtremeSearch
from closurekit.engine.routes.route import Bound, Cost, Estimate, Question
from closurekit.engine.runtime.chunks import Chunks


class BronKerbosch(ExtremeSearch):
    name = "bron-kerbosch"

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        graph, own = reduced(self.problem.base)
        if not self.problem.large or not isinstance(graph, Cliques) or graph.density >= tuning.DENSE_GRAPH:
            return None
        if own.most < self.width or self.query.excluding:
            return None
        return Estimate(Cost.SETTLED, "it meets no clique that is not maximal")

    def passed_on(self, question: Question, weights: Sequence[int]) -> None:
        """It does the search itself."""

    def rows(self, bound: Bound | None = None) -> Chunks:
        graph, own = reduced(self.problem.base)
        wanted = own.meet(self.query)
        if wanted.impossible or not graph.contains(wanted.including):
            return iter(())
        return maximal_clique_chunks(graph.edges, wanted)
