"""The maximal cliques of a sparse graph, by Bron and Kerbosch's algorithm."""

from typing import Any

from closurekit.engine import tuning
from closurekit.engine.complexes.clique_search import maximal_clique_chunks
from closurekit.engine.complexes.cliques import density_of, graph_of
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Question, Whole
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class BronKerbosch(RowMaker[Extremes]):
    counts_steps = True
    pace = Pace.BY_LISTING

    def bid(self, question: Question[Any]) -> Bid | None:
        base, own = self.problem.compared
        density = density_of(base) if self.problem.large else None
        if density is None or density >= tuning.DENSE_GRAPH:
            return None
        if own.most < self.width - 1 or (own.most < self.width and base.contains(tuple(range(self.width)))):
            return None
        # Clauses are few only on few vertices, and other routes may then count without a list.
        may_count_in_bulk = isinstance(base, Formula) and isinstance(question, Whole)
        return Bid(
            Cost.LIKELY if may_count_in_bulk else Cost.SETTLED, "it meets no clique that is not maximal"
        )

    def rows(self) -> Chunks:
        """The vertices that the base excludes leave the graph. Those that this filter excludes only sift the
        result."""
        base, own = self.problem.compared
        graph, wanted = graph_of(base), own.meet(self.query)
        if wanted.impossible or not graph.contains(wanted.including):
            return iter(())
        found = maximal_clique_chunks(graph.edges, wanted._replace(excluding=own.excluding))
        if not self.query.excluding:
            return found
        return chunks.of_members(filter(wanted.admits, chunks.decode_members(found)))
