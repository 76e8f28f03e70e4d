"""The complements of the members of another family."""

from collections.abc import Iterable, Sequence
from random import Random

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, complement
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.problems.derived import Complements
from closurekit.engine.routes.route import FROM_ROWS, Answers, Bound, Cost, Estimate, Question, Route
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.progress import Report, unheard


class Complementing(Route[Complements]):
    name = "complementing"
    questions = FROM_ROWS | {Question.SAMPLE}
    delegates = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(Cost.SETTLED, "it asks the family of the complements")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        counts = self._base.count(by_size, report)
        return (counts + [0] * self.width + [0])[self.width :: -1] if by_size else counts

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.encode(
            WildcardRow(
                complement([*row.ones, *row.wildcards()], self.width), row.twos, row.e_bubbles, row.n_bubbles
            )
            for row in chunks.decode(self._base.rows())
        )

    def sample(self, count: int, random: Random) -> list[Member]:
        return [complement(member, self.width) for member in self._base.sample(count, random)]

    def extremes(self, large: bool) -> Iterable[Member]:
        return (complement(member, self.width) for member in self._base.extremes(not large))

    def contains(self, member: Member) -> bool:
        return self._base.contains(complement(member, self.width))

    @lazy
    def _base(self) -> Answers:
        width, least, most, including, excluding = self.query
        return self.ask(self.problem.base, Query(width, width - most, width - least, excluding, including))
