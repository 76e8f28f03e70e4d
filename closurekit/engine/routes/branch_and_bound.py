"""The members that are heavy enough, as rows (section 9.3 of the paper)."""

from collections.abc import Iterator, Sequence

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, weight_of
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.problems.derived import Heaviest
from closurekit.engine.routes.from_base import FromBase
from closurekit.engine.routes.route import FROM_ROWS, Bound, Cost, Estimate, PassedOn, Question
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks


class BranchAndBound(FromBase[Heaviest]):
    name = "branch-and-bound"
    questions = FROM_ROWS

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(Cost.LIKELY, "it skips the rows that are too light, and splits the others")

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn:
        return PassedOn(self.problem.base, self.query, Question.ROWS, self.problem.weights)

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.encode(self._rows())

    def contains(self, member: Member) -> bool:
        return (
            self.base.contains(member)
            and self._needed is not None
            and weight_of(member, self.problem.weights) >= self._needed
        )

    @lazy
    def _needed(self) -> int | None:
        if self.problem.threshold is not None:
            return self.problem.threshold
        best = self.base.best(self.problem.weights)
        return None if best is None else weight_of(best, self.problem.weights)

    def _rows(self) -> Iterator[WildcardRow]:
        if (needed := self._needed) is None:
            return
        base = self.ask(self.problem.base, self.query)
        weights, least, most = self.problem.weights, base.query.least, base.query.most
        negated = [-weight for weight in weights]

        def verdict(row: WildcardRow) -> bool | None:
            settings.check_time()
            best, worst = row.heaviest(weights, least, most), row.heaviest(negated, least, most)
            if best is None or worst is None or best[0] < needed:
                return False
            return True if -worst[0] >= needed else None

        for row in chunks.decode(base.rows(Bound(weights, needed))):
            for part in row.refine(verdict, lambda cell: abs(weights[cell])):
                yield from part.within_sizes(least, most)
