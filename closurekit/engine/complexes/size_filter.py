"""A skeleton is its complex under a limit on the size."""

from typing import Any

from closurekit.engine.complexes.skeleton import Skeleton
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Restricted
from closurekit.engine.plan.questions import Question
from closurekit.engine.plan.rewrites import Restating


class SizeFilter(Restating[Skeleton]):
    def bid(self, question: Question[Any]) -> Bid | None:
        return Bid(Cost.SETTLED, "a skeleton is its complex under a limit on the size")

    def restated(self) -> Restricted:
        return Restricted(self.problem.base, self.query.sized(0, self.problem.most))
