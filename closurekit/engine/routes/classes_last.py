"""An operation on classes gives the classes of the same operation on all their sets. Those sets stay
compressed, whereas the other routes would list the classes of each part."""

from collections.abc import Sequence

from closurekit.engine.problems.derived import Heaviest
from closurekit.engine.problems.problem import Problem, Restricted
from closurekit.engine.routes.restating import Restating
from closurekit.engine.routes.route import Cost, Estimate, Question
from closurekit.engine.routes.sums_of_formulas import is_formula_like


class ClassesLast(Restating[Problem]):
    name = "classes-last"

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if (classes := self.problem.classes) is None:
            return None
        if classes.group.order is None or classes.reduction(self.query):
            return Estimate(Cost.LAST_RESORT, "the group is large, so the sets far outnumber their classes")
        sets = classes.base.base if isinstance(classes.base, Heaviest) else classes.base
        if not is_formula_like(sets, self.ask):
            return Estimate(Cost.LAST_RESORT, "some part has to be listed, and its classes are fewer")
        return Estimate(
            Cost.SETTLED, "it works on all the sets, which stay compressed, and then takes classes"
        )

    def restated(self) -> Restricted:
        assert self.problem.classes
        return Restricted(self.problem.classes, self.query)
