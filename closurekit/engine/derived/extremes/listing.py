"""What the routes share that find the extreme members one by one."""

from abc import abstractmethod
from collections.abc import Iterable

from closurekit.core.sets import Member
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.plan.bids import Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class ListsExtremes(RowMaker[Extremes]):
    counts_steps = True
    pace = Pace.BY_LISTING

    @abstractmethod
    def extremes(self) -> Iterable[Member]:
        """Other sets may be among them, if the filter of the base or that of the route rejects them."""

    def rows(self) -> Chunks:
        wanted = self.query.meet(self.problem.compared.query)
        return chunks.of_members(filter(wanted.admits, self.extremes()))
