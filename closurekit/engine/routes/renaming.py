"""A family with its elements in another order."""

from collections.abc import Iterable, Sequence

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, Sets, image_of, inverse
from closurekit.engine.diagrams.pieces import Piece, substituted
from closurekit.engine.problems.derived import Renamed
from closurekit.engine.routes.route import FROM_ROWS, Answers, Bound, Cost, Estimate, Question, Route
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.progress import Report, unheard


class Renaming(Route[Renamed]):
    name = "renaming"
    questions = FROM_ROWS
    delegates = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(Cost.SETTLED, "it is the same family, with its elements in another order")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        return self._base.count(by_size, report)

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.encode(
            row.renamed(self.problem.image) for row in chunks.decode(self._base.exact_rows())
        )

    def pieces(self) -> Iterable[Piece]:
        names = Sets.of(zip(self.problem.image))
        return (substituted(piece, names) for piece in self._base.diagram(own=True).pieces())

    def contains(self, member: Member) -> bool:
        return self._base.contains(image_of(member, inverse(self.problem.image)))

    @lazy
    def _base(self) -> Answers:
        return self.ask(self.problem.base, self.query.renamed(inverse(self.problem.image)))
