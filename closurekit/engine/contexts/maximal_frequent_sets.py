"""Frequent sets as the faces of a complex, whose facets are the maximal ones."""

from itertools import islice
from typing import Any

from closurekit.core.query import Query
from closurekit.core.sets import Sets
from closurekit.engine import tuning
from closurekit.engine.complexes.faces import Faces
from closurekit.engine.contexts.intents import FrequentSets
from closurekit.engine.derived.extremes.extremes import extremes_of
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Restricted
from closurekit.engine.plan.questions import Count, Question, Sample
from closurekit.engine.plan.rewrites import Restating
from closurekit.engine.runtime.turns import GaveUpError


class MaximalFrequentSets(Restating[FrequentSets]):
    questions = (Count, Sample)

    def bid(self, question: Question[Any]) -> Bid | None:
        if not self.problem.is_wide(self.query):
            return None
        return Bid(Cost.LIKELY, "few long baskets have few maximal sets; it gives up if they are many")

    def restated(self) -> Restricted:
        held = Query.everything(self.width).fixing(self.query.including)
        maximal = extremes_of(self.problem.intents(self.query.excluding), held, True, self.family)
        facets = list(islice(maximal, tuning.FEW_FACETS + 1))
        if len(facets) > tuning.FEW_FACETS:
            raise GaveUpError("these baskets have too many maximal frequent sets")
        return Restricted(Faces(self.width, Sets.of(facets)), self.query)

    def preview(self, question: Question[Any]) -> None:
        """The facets would have to be searched for."""
