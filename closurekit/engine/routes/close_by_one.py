"""Kuznetsov's Close-by-One, with closures taken straight from the operation tables."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.problems.tables import Subalgebras
from closurekit.engine.routes.route import FROM_ROWS, Bound, Cost, Estimate, Question, Route
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Stream


class CloseByOne(Route[Subalgebras]):
    name = "close-by-one"
    questions = FROM_ROWS
    needs_kernel = one_by_one = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if self.problem.closer is None:
            return None
        in_rows = question is Question.ROWS
        if self.problem.has_few_members and not (in_rows and self.width <= tuning.NARROW_TABLE):
            return Estimate(Cost.SETTLED, "chains of members are short, as in a group, so members are few")
        free = self.query.most - len(self.query.including)
        if free <= tuning.FEW_FREE_ELEMENTS and not in_rows and self.problem.has_few_small_members():
            return Estimate(Cost.SETTLED, "only small members are wanted, and few small sets are closed")
        return Estimate(Cost.LAST_RESORT, "it would meet every member")

    def rows(self, bound: Bound | None = None) -> Chunks:
        return native.drain(self._stream(counting=False))

    def shapes(self) -> Shapes:
        return chunks.shapes_of_stream(self._stream(counting=True))

    def extremes(self, large: bool) -> Iterable[Member]:
        least = None if large else self.problem.closure(self.query.including)
        return [least] if least is not None and self.query.admits(least) else super().extremes(large)

    def _stream(self, counting: bool) -> "Stream":
        assert self.problem.closer
        request = native.request(self.query.fixing(self.problem.constants), counting)
        return self.problem.closer.closed_sets(request, settings.threads())
