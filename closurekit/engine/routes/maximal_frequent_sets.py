"""Frequent sets as the faces of a complex, whose facets are the maximal ones."""

from collections.abc import Sequence
from itertools import islice

from closurekit.core.query import Query
from closurekit.core.sets import Sets
from closurekit.engine import tuning
from closurekit.engine.problems.faces import Faces
from closurekit.engine.problems.intents import FrequentSets
from closurekit.engine.problems.problem import Restricted
from closurekit.engine.routes.restating import Restating
from closurekit.engine.routes.route import COUNTS, Cost, Estimate, Question
from closurekit.engine.runtime.turns import GaveUpError


class MaximalFrequentSets(Restating[FrequentSets]):
    name = "maximal-frequent-sets"
    questions = COUNTS | {Question.SAMPLE}

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not self.problem.is_wide(self.query):
            return None
        return Estimate(Cost.LIKELY, "few long baskets have few maximal sets; it gives up if they are many")

    def restated(self) -> Restricted:
        held = Query.everything(self.width).fixing(self.query.including)
        maximal = self.ask(self.problem.intents(self.query.excluding), held).extremes(large=True)
        facets = list(islice(maximal, tuning.FEW_FACETS + 1))
        if len(facets) > tuning.FEW_FACETS:
            raise GaveUpError("these baskets have too many maximal frequent sets")
        return Restricted(Faces(self.width, Sets.of(facets)), self.query)

    def passed_on(self, question: Question, weights: Sequence[int]) -> None:
        """The facets would have to be searched for."""
