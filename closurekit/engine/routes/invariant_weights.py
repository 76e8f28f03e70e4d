"""Under weights that the group keeps, a best class is the class of a best set."""

from collections.abc import Sequence

from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.problems.orbits import Orbits
from closurekit.engine.routes.route import Cost, Estimate, PassedOn, Question, Route


class InvariantWeights(Route[Orbits]):
    name = "invariant-weights"
    questions = frozenset({Question.BEST, Question.TOP})
    delegates = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        group = self.problem.group
        if not group.keeps_filter(self.query) or (weights and not group.keeps_weights(weights)):
            return None
        if question is Question.TOP and not group.is_small:
            return Estimate(Cost.UNLIKELY, "it would meet all the sets of each class, which may be many")
        return Estimate(Cost.SETTLED, "all the sets of a class weigh the same, so it asks for the best sets")

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn:
        return PassedOn(self.problem.base, self.query, question, weights)

    def best(self, weights: Sequence[int]) -> Member | None:
        best = self.ask(self.problem.base, self.query).best(weights)
        return None if best is None else self.problem.representative(best)

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        """Asks for more and more sets, until they lie in enough classes."""
        base, wanted = self.ask(self.problem.base, self.query), count
        while True:
            sets = base.top(wanted, weights)
            classes = list(dict.fromkeys(map(self.problem.representative, sets)))
            if len(classes) >= count or len(sets) < wanted:
                return classes[:count]
            wanted *= tuning.GROWTH
