"""What a union can answer from its parts, however they overlap. Samples are Karp and Luby's."""

from collections.abc import Iterator, Sequence
from random import Random

from closurekit.core.chance import draw_among
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, heaviest_of
from closurekit.engine.problems.combinations import Union
from closurekit.engine.routes.route import EXTREMES, Answers, Cost, Estimate, Question, Route


class ByParts(Route[Union]):
    name = "by-parts"
    questions = EXTREMES | {Question.SAMPLE, Question.BEST, Question.TOP}
    delegates = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(Cost.SETTLED, "it asks each part, and need not make them disjoint")

    def sample(self, count: int, random: Random) -> list[Member]:
        """Draws from the parts by their sizes, and keeps a member if no earlier part holds it."""
        sizes = [part.total() for part in self._parts]
        members: list[Member] = []
        while any(sizes) and len(members) < count:
            drawn = draw_among([part.sample for part in self._parts], sizes, count, random)
            members += [member for number, member in drawn if not self._held_before(number, member)]
        return members[:count]

    def best(self, weights: Sequence[int]) -> Member | None:
        return next(iter(heaviest_of((part.best(weights) for part in self._parts), 1, weights)), None)

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        return heaviest_of((x for part in self._parts for x in part.top(count, weights)), count, weights)

    def extremes(self, large: bool) -> Iterator[Member]:
        for number, part in enumerate(self._parts):
            others = [other for i, other in enumerate(self.problem.parts) if i != number]
            for member in part.extremes(large):
                beyond = self.query.beyond(member, large)
                if not self._held_before(number, member) and all(
                    self.ask(o, beyond).is_empty() for o in others
                ):
                    yield member

    def _held_before(self, number: int, member: Member) -> bool:
        return any(part.contains(member) for part in self._parts[:number])

    @lazy
    def _parts(self) -> list[Answers]:
        return [self.ask(part, self.query) for part in self.problem.parts]
