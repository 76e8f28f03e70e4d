"""The members that are heavy enough, cut out of the rows of their family, as in section 9.3 of the paper."""

from collections.abc import Iterator
from typing import Any

from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine import tuning
from closurekit.engine.derived.heaviest.from_base import FromBase
from closurekit.engine.derived.heaviest.heaviest import Heaviest
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Bound, Question, Rows
from closurekit.engine.plan.route import PassedOn
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.turns import logged_steps


class BranchAndBound(RowMaker[Heaviest], FromBase):
    pace = Pace.BY_LISTING
    _tried: list[bytes] | None = None  # all the rows of the base, if the trial came to their end

    def bid(self, question: Question[Any]) -> Bid | None:
        if self._base.one_by_one:
            return Bid(Cost.LAST_RESORT, "it would weigh every member, in Python")
        return Bid(Cost.LIKELY, "it skips the rows that are too light, and splits the others")

    def preview(self, question: Question[Any]) -> PassedOn:
        return PassedOn(self.problem.base, self.query, Rows(bound=Bound(self.problem.weights)))

    def trial(self) -> None:
        question = self._promising_rows
        with logged_steps(most=min(tuning.TRIAL_STEPS, settings.memory_share() // tuning.BYTES_PER_STEP)):
            self._tried = list(filter(None, self._base.ask(question)))

    def rows(self) -> Chunks:
        return chunks.encode(self._rows())

    def _rows(self) -> Iterator[WildcardRow]:
        weights, needed = self.problem.weights, self._needed
        least, most = self._base.query.least, self._base.query.most
        negated = [-weight for weight in weights]

        def verdict(row: WildcardRow) -> bool | None:
            settings.check_time(tuning.STEPS_PER_CELL * self.width)
            best, worst = row.heaviest(weights, least, most), row.heaviest(negated, least, most)
            if best is None or worst is None or best[0] < needed:
                return False
            return True if -worst[0] >= needed else None

        found = self._base.ask(self._promising_rows) if self._tried is None else self._tried
        for row in chunks.decode(found):
            for part in row.refine(verdict, lambda cell: abs(weights[cell])):
                yield from part.within_sizes(least, most)

    @property
    def _promising_rows(self) -> Rows:
        return Rows(bound=Bound(self.problem.weights, self._needed))
