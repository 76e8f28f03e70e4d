"""Kuznetsov's Close-by-One, with closures taken straight from the operation tables."""

from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.pausing import Pausable
from closurekit.engine.plan.questions import Count, Question, Rows
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.chunks import Chunks

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Stream


class CloseByOne(RowMaker[Subalgebras], Pausable):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.closer is None:
            return None
        in_rows = isinstance(question, Rows)
        if self.problem.has_few_members and not (in_rows and self.width <= tuning.SMALL_ALGEBRA):
            return Bid(Cost.SETTLED, "chains of members are short, as in a group, so members are few")
        free = self.query.most - len(self.query.including)
        if free <= tuning.FEW_FREE_ELEMENTS and not in_rows and self.problem.has_few_small_members():
            return Bid(Cost.SETTLED, "only small members are wanted, and few small sets are closed")
        return Bid(Cost.LAST_RESORT, "it would meet every member")

    def rows(self) -> Chunks:
        return native.drain(self._stream(self.query, counting=False))

    def count(self, question: Count) -> Polynomial:
        return self.count_by_stream(question)

    def counting_stream(self, query: Query) -> "Stream":
        return self._stream(query, counting=True)

    def _stream(self, query: Query, counting: bool) -> "Stream":
        assert self.problem.closer
        request = native.request(query.fixing(self.problem.constants), counting)
        return self.problem.closer.closed_sets(request, settings.threads())
