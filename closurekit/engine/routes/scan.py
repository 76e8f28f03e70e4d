"""Saved rows answer every question by a pass over them."""

from collections.abc import Sequence

from closurekit.engine.problems.saved_rows import SavedRows
from closurekit.engine.routes import row_scans
from closurekit.engine.routes.route import FROM_ROWS, Bound, Cost, Estimate, Question, Route
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class Scan(Route[SavedRows]):
    name = "scan"
    questions = FROM_ROWS

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(Cost.SETTLED, "the rows are at hand")

    def rows(self, bound: Bound | None = None) -> Chunks:
        if not self.query.including and not self.query.excluding:
            return iter(self.problem.stored)
        return chunks.encode(row_scans.restricted(chunks.decode(self.problem.stored), self.query))
