"""Under weights that the group keeps, a best class is the class of a best set."""

from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.derived.classes.orbits import Orbits
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Top
from closurekit.engine.plan.route import PassedOn, Shortcut


class InvariantWeights(Shortcut[Orbits, Top]):
    questions = (Top,)

    def bid(self, question: Top) -> Bid | None:
        group = self.problem.group
        if not group.keeps_filter(self.query) or not group.keeps_weights(question.weights):
            return None
        if question.count > 1 and not group.is_small:
            return Bid(Cost.UNLIKELY, "it would meet all the sets of each class, which may be many")
        return Bid(Cost.SETTLED, "all the sets of a class weigh the same, so it asks for the best sets")

    def preview(self, question: Top) -> PassedOn:
        return PassedOn(self.problem.base, self.query, question)

    def answer(self, question: Top) -> list[Member]:
        """Asks for more and more sets, until they lie in enough classes."""
        base, asked = self.family(self.problem.base, self.query), question
        while True:
            sets = base.ask(asked)
            classes = list(dict.fromkeys(map(self.problem.representative, sets)))
            if len(classes) >= question.count or len(sets) < asked.count:
                return classes[: question.count]
            asked = Top(question.weights, tuning.GROWTH * asked.count)
