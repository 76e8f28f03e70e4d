"""Classes by listing all members and keeping the first of each orbit."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.derived.classes.orbits import Orbits
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Members, Question
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.turns import GaveUpError


class IsomorphRejection(RowMaker[Orbits]):
    pace = Pace.BY_LISTING

    def bid(self, question: Question[Any]) -> Bid | None:
        return Bid(Cost.LIKELY, "it lists the members, and keeps one of each class")

    def rows(self) -> Chunks:
        splits = not self.problem.group.keeps_filter(self.query)
        base = self.family(self.problem.base, self.query.of_sizes_alone() if splits else self.query)
        if not self.problem.group.is_small and base.total() <= tuning.MOST_MARKED:
            firsts: Iterable[Member] = self._by_marking(base.each())
        elif group := self.problem.group.elements:
            firsts = (x for chunk in base.ask(Members()) for x in self._firsts(chunk, group))
        else:
            raise GaveUpError(self.problem.TOO_LARGE)
        return chunks.of_members(filter(self.query.admits, firsts) if splits else firsts)

    def _by_marking(self, members: Iterable[Member]) -> Iterator[Member]:
        ahead: set[Member] = set()
        for member in members:
            if member not in ahead:
                whole = self.problem.class_of(member)
                ahead.update(whole)
                yield min(whole)
            ahead.remove(member)

    def _firsts(self, chunk: bytes, group: Sequence[Member]) -> Iterator[Member]:
        """The members of a chunk that no group element moves to an earlier one; this needs no memory."""
        import numpy as np

        if not self.width:
            yield from chunks.decode_members([chunk])
            return
        text = np.frombuffer(chunks.cells_text(chunk, self.width, ","), np.uint8)
        matrix = text.reshape(-1, 2 * self.width)[:, ::2]
        for element in group[1:]:
            settings.check_time()
            image = matrix[:, element]
            at = np.arange(len(matrix)), (matrix != image).argmax(axis=1)
            matrix = matrix[matrix[at] >= image[at]]
            if not len(matrix):
                return
        yield from (tuple(np.flatnonzero(row == ord("1")).tolist()) for row in matrix)
