"""Free sets, by a walk that comes to each set after all its subsets."""

from collections.abc import Iterator
from typing import Any

from closurekit.core.sets import Sets
from closurekit.engine.contexts.free_sets import FreeSets, free_sets_by_size
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Question
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.turns import NoRoomError


class GrGrowth(RowMaker[FreeSets]):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        return Bid(Cost.SETTLED, "it tries only the sets whose subsets are all free")

    def rows(self) -> Chunks:
        context, least = self.problem.context, self.problem.min_support
        if not native.in_use():
            return chunks.of_members(free_sets_by_size(context, least, self.query))
        if not least:  # the kernel follows objects, so each set gets one more
            context, least = Incidence(self.width, context.objects + Sets.of([range(self.width)])), 1
        request = native.request(self.query, counting=False)
        stream = native.kernel.free_sets(context.in_kernel, least, request, settings.memory_share())
        return within_memory(native.drain(stream), "free sets")


def within_memory(found: Iterator[bytes], noun: str) -> Chunks:
    """For a walk that keeps the sets which it has met."""
    try:
        yield from found
    except native.kernel.TooLarge:
        raise NoRoomError(
            f"the {noun} do not fit into `memory`; give more, raise `min_support`, or lower `max_size`"
        ) from None
