"""The rank of a member: the length of the longest chain of members below it."""

from array import array
from collections.abc import Callable, Sequence
from itertools import islice

from closurekit.core import limits
from closurekit.core.errors import LimitError
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.contexts.incidence import Incidence, packed
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem, reduced
from closurekit.engine.posets.inclusion import Inclusion
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.turns import NoRoomError
from closurekit.engine.systems.families import evident_system

_NO_ROOM = "the ranks do not fit into `memory`; give more, or lower `max_size`"


class Ranks:
    """In a family, of members that pass a filter. What lies below them need not pass it."""

    def __init__(self, family: Problem, wanted: Query) -> None:
        self._problem, self._query = reduced(family)
        self._below = Query(wanted.width, 0, wanted.most, excluding=wanted.excluding)

    @lazy
    def size_of_rank_0(self) -> int | None:
        """If there is a least member, from which the others grow element by element. Then the size of a
        member tells its rank."""
        problem, query = self._problem, self._query
        if not (
            isinstance(problem, RuleProblem) and problem.is_graded and problem.can_close(query.including)
        ):
            return None
        bottom = problem.closure(query.including) or ()
        return len(bottom) if len(bottom) >= query.least else None

    def of(self, members: bytes) -> Sequence[int]:
        if (least := self.size_of_rank_0) is not None:
            return [size - least for size in chunks.sizes(members)]
        return self._method(members) if members else []

    @lazy
    def _method(self) -> Callable[[bytes], Sequence[int]]:
        """Comparing the members takes time that grows with the square of their number."""
        found = Planner(self._problem, self._query.meet(self._below)).each()
        members = list(islice(found, tuning.FEW_RANKED + 1))
        if len(members) > tuning.FEW_RANKED and (context := self._context()):
            is_lattice = not isinstance(self._problem, Intents) or not self._problem.min_support
            return _RanksOfIntents(context, are_all_wanted=is_lattice and self._below.is_everything).of
        members += islice(found, limits.LISTED_MEMBERS + 1 - len(members))
        if len(members) > limits.LISTED_MEMBERS:
            raise LimitError(
                "in a family that is no closure system, or without the native engine, ranks are found for "
                f"up to {limits.LISTED_MEMBERS:,} members; lower `max_size`"
            )
        members.sort(key=len)
        ranks = dict(zip(members, Inclusion(members).ranks(), strict=True))
        return lambda chunk: [ranks[member] for member in chunks.decode_members([chunk])]

    def _context(self) -> Incidence | None:
        """One in which the intents below a member are the members below it."""
        if not native.in_use():
            return None
        if isinstance(self._problem, Intents) and not self._query.least and not self._query.including:
            return self._problem.context
        system = evident_system(self._problem, self._query)
        return system.context if system else None


class _RanksOfIntents:
    def __init__(self, context: Incidence, are_all_wanted: bool) -> None:
        try:
            self._kernel = native.kernel.Ranks(
                context.width, context.objects.packed(), settings.memory_limit()
            )
        except native.kernel.TooLarge:
            raise NoRoomError(_NO_ROOM) from None
        self._top, self._asked = tuple(range(context.width)) if are_all_wanted else None, 0

    def of(self, intents: bytes) -> Sequence[int]:
        """An intent costs far less on the way down from a larger one than by itself. So once many have been
        asked for, the rest are found from the top."""
        self._asked += chunks.count(intents)
        if self._top is not None and self._asked > tuning.FEW_RANKED:
            self._found(packed([self._top]))
        return self._found(intents)

    def _found(self, intents: bytes) -> Sequence[int]:
        if (ranks := native.finish(self._kernel.of(intents))) is None:
            raise NoRoomError(_NO_ROOM)
        return array("I", ranks)
