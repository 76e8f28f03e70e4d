"""An operation on classes gives the classes of the same operation on all their sets. Those sets stay
compressed, whereas the other routes would list the classes of each part."""

from typing import Any

from closurekit.engine.derived.combinations.formula_like import is_formula_like
from closurekit.engine.derived.heaviest.heaviest import Heaviest
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Problem, Restricted
from closurekit.engine.plan.questions import Question
from closurekit.engine.plan.rewrites import Restating


class ClassesLast(Restating[Problem]):
    def bid(self, question: Question[Any]) -> Bid | None:
        if (classes := self.problem.classes) is None:
            return None
        if classes.group.order is None or classes.reduction(self.query):
            return Bid(Cost.LAST_RESORT, "the group is large, so the sets far outnumber their classes")
        sets = classes.base.base if isinstance(classes.base, Heaviest) else classes.base
        if not is_formula_like(sets, self.family):
            return Bid(Cost.LAST_RESORT, "some part has to be listed, and its classes are fewer")
        return Bid(Cost.SETTLED, "it works on all the sets, which stay compressed, and then takes classes")

    def restated(self) -> Restricted:
        assert self.problem.classes
        return Restricted(self.problem.classes, self.query)
