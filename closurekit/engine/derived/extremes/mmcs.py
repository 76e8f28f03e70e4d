"""Minimal transversals, and their complements the maximal noncovers, by Murakami and Uno's MMCS."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from closurekit.core.sets import Member, Sets, complement
from closurekit.engine.derived.extremes.listing import ListsExtremes
from closurekit.engine.formulas.transversals import minimal_transversals
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.questions import Question, Whole


class MMCS(ListsExtremes, Divisible):
    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.edges is None:
            return None
        if isinstance(question, Whole) and self.problem.has_sparse_hypergraph:
            return Bid(Cost.UNLIKELY, "a sparse hypergraph has exponentially many minimal transversals")
        return Bid(Cost.LIKELY, "all clauses have one sign, so these are minimal transversals")

    def extremes(self) -> Iterable[Member]:
        edges = Sets.of(self.problem.edges or ())
        wanted = self.query.meet(self.problem.compared.query)
        if wanted.impossible:
            return ()
        if not self.problem.large:
            return minimal_transversals(self.width, edges, wanted)
        found = minimal_transversals(self.width, edges, wanted.of_complements())
        return (complement(transversal, self.width) for transversal in found)

    def splitting_order(self) -> Sequence[int]:
        """The vertices of the shortest edges first, as the search itself would branch."""
        edges = sorted(self.problem.edges or [], key=len)
        return list(dict.fromkeys(chain.from_iterable(edges)))
