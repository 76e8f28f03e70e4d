"""What a union can answer from its parts, however they overlap. Samples are Karp and Luby's."""

from closurekit.core.chance import draw_among
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine.derived.combinations.combinations import Union
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Sample, Top
from closurekit.engine.plan.rewrites import top_among
from closurekit.engine.plan.route import Shortcut


class ByParts(Shortcut[Union, Sample | Top]):
    questions = (Sample, Top)

    def bid(self, question: Sample | Top) -> Bid | None:
        return Bid(Cost.SETTLED, "it asks each part, and need not make them disjoint")

    def answer(self, question: Sample | Top) -> list[Member]:
        if isinstance(question, Top):
            return top_among(self._parts, question)
        return self._sample(question)

    def _sample(self, question: Sample) -> list[Member]:
        """Draws from the parts by their sizes, and keeps a member if no earlier part holds it."""
        parts, members = self._parts, list[Member]()
        sizes = [part.total() for part in parts]

        def draw(number: int, count: int) -> list[Member]:
            return parts[number].ask(Sample(count, question.random))

        while any(sizes) and len(members) < question.count:
            for number, member in draw_among(sizes, draw, question.count, question.random):
                if not any(part.contains(member) for part in parts[:number]):
                    members.append(member)
        return members[: question.count]

    @lazy
    def _parts(self) -> list[Answers]:
        return [self.family(part, self.query) for part in self.problem.parts]
