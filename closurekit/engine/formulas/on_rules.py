"""What the routes share that work from a problem's rules."""

from abc import abstractmethod
from collections.abc import Sequence

from closurekit.engine import tuning
from closurekit.engine.formulas.contraction import Contraction
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.route import Asked, Route


class OnRules(Route[RuleProblem, Asked]):
    def bid(self, question: Asked) -> Bid | None:
        if not self.takes(question):
            return None
        if obstacle := self.problem.obstacle_to_rules():
            return Bid(Cost.LAST_RESORT, obstacle) if self.problem.has_rules else None
        return self.bid_with_rules(question)

    def takes(self, question: Asked) -> bool:
        """Whether it can answer under this filter and with these weights, whatever the rules are."""
        return True

    @abstractmethod
    def bid_with_rules(self, question: Asked) -> Bid | None:
        """For a problem whose rules are at hand, or cheap."""

    @property
    def is_wide(self) -> bool:
        """Then each step of a search is slow, and a diagram has the better prospects, unless a limit on
        the size multiplies its nodes."""
        return self.width > tuning.WIDEST_BOUNDED and not self.query.limits_size

    @property
    def has_many_long_clauses(self) -> bool:
        """Then few of the formulas that a search meets are equal, unless up to renaming."""
        return self.long_clauses_per_element > tuning.LONG_CLAUSES_PER_ELEMENT

    @property
    def long_clauses_per_element(self) -> float:
        """Clauses that a program has multiplied out seem many, and are counted again without the redundant
        ones. Those of a Cayley table have three literals, and would only lose time."""

        def density(sizes: Sequence[int]) -> float:
            return (len(sizes) - sizes.count(2) - sizes.count(1)) / max(1, self.width)

        given = self.problem.clauses.sizes
        may_shrink = density(given) > tuning.LONG_CLAUSES_PER_ELEMENT and max(given) > 3
        return density(self.contraction.clauses.sizes if may_shrink else given)

    @property
    def contraction(self) -> Contraction:
        return self.problem.contraction(self.query)
