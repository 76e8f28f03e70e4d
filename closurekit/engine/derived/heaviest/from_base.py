"""What the routes to the heaviest members share."""

from closurekit.core.lazy import lazy
from closurekit.engine.derived.heaviest.heaviest import Heaviest
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.makers import Maker
from closurekit.engine.plan.route import Contender


class FromBase(Maker[Heaviest], Contender):
    """A route that cuts the heavy members out of their family."""

    counts_steps = True

    @lazy
    def _needed(self) -> int:
        return self.problem.least_weight(self.family)

    @lazy
    def _base(self) -> Answers:
        return self.family(self.problem.base, self.query)
