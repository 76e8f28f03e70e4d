"""The subgroups of a group, one conjugacy class at a time, by Neubüser's cyclic extension."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from closurekit.core.card import Shape
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.routes.on_group import OnGroup
from closurekit.engine.routes.route import COUNTS, FROM_ROWS, Bound, Cost, Estimate, Question
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes
from closurekit.engine.runtime.turns import NoRoomError

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Closer


class _Class(NamedTuple):
    order: int
    generators: Member  # of one subgroup
    conjugators: Member  # one for each subgroup


class CyclicExtension(OnGroup):
    name = "cyclic-extension"
    questions = FROM_ROWS - {Question.MINIMAL}
    needs_kernel = one_by_one = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if (group := self.problem.group) is None:
            return None
        if group.is_commutative:
            return Estimate(Cost.LAST_RESORT, "in an abelian group each class is a single subgroup")
        if self.width <= tuning.NARROW_TABLE and question not in COUNTS:
            return Estimate(Cost.LAST_RESORT, "the group is too small to gain from its classes")
        if len(group.few_generators) > tuning.FEW_GENERATORS:
            return Estimate(Cost.LAST_RESORT, "with so many generators the subgroups may not fit into memory")
        return Estimate(Cost.SETTLED, "it is a group, and one subgroup stands for all its conjugates")

    def shapes(self) -> Shapes:
        if self.query.including or self.query.excluding or set(self.problem.constants) - {self._identity}:
            return super().shapes()
        found = [(Shape(own.order, 0), len(own.conjugators)) for own in self._classes]
        return iter([(found if self.problem.constants else [(Shape(0, 0), 1), *found], 1.0)])

    def rows(self, bound: Bound | None = None) -> Chunks:
        classes = (own for own in self._classes if own.order >= self.query.least)
        return chunks.of_members(
            self._wanted(chain([()], chain.from_iterable(map(self._subgroups, classes))))
        )

    def members(self) -> Chunks:
        return self.rows()

    def extremes(self, large: bool) -> Iterable[Member]:
        """A subgroup is maximal or not together with its conjugates, unless elements are excluded."""
        if self.query.excluding or not self.query.most:
            return super().extremes(large)
        found: list[set[int]] = []
        for own in reversed(self._classes):
            if not any(larger.issuperset(own.generators) for larger in found):
                found += map(set, self._subgroups(own))
        return self._wanted(tuple(sorted(subgroup)) for subgroup in found)

    @property
    def _identity(self) -> int:
        return self._group.idempotents[0]

    def _wanted(self, members: Iterable[Member]) -> Iterable[Member]:
        return filter(self.query.fixing(self.problem.constants).admits, members)

    def _subgroups(self, own: _Class) -> Iterator[Member]:
        times, inverses, identity = self._group.times, self._group.inverses, self._identity
        settings.check_time()
        for g in own.conjugators:
            conjugates = [times(times(inverses[g], x), g) for x in own.generators]
            yield tuple(sorted(self._closer.close([*conjugates, identity])))

    @lazy
    def _closer(self) -> "Closer":
        return native.kernel.Subsemigroups(native.table(self._group.times), b"")

    @lazy
    def _classes(self) -> list[_Class]:
        """Those that are not too large, the smallest first."""
        group = self._group
        job = native.kernel.subgroup_classes(
            native.table(group.times),
            self._identity,
            group.few_generators,
            self.query.most,
            settings.table_bytes(),
        )
        if (found := native.finish(job)) is None:
            raise NoRoomError("the subgroups do not fit into `memory`; give more, or lower `max_size`")
        orders, generators, conjugators = found
        return sorted(map(_Class, orders, Sets(*generators), Sets(*conjugators)))
