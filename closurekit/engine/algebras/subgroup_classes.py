"""The subgroups of a group, one conjugacy class at a time, by Neubüser's cyclic extension in the kernel."""

from collections.abc import Iterator
from typing import NamedTuple

from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.algebras.semigroup import Semigroup
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.turns import NoRoomError


class ConjugacyClass(NamedTuple):
    order: int
    generators: Member  # of one subgroup
    conjugators: Member  # one for each subgroup


def obstacle_to_classes(group: Semigroup, for_a_list: bool) -> str | None:
    """Why it would be better to meet the subgroups one by one, if it would."""
    if group.is_commutative:
        return "in an abelian group each class is a single subgroup"
    if for_a_list and group.order <= tuning.SMALL_ALGEBRA:
        return "the group is too small to gain from its classes"
    if len(group.few_generators) > tuning.FEW_GENERATORS:
        return "with so many generators the subgroups may not fit into memory"
    return None


class SubgroupClasses:
    """Those of the subgroups with at most `most` elements, the smallest first."""

    def __init__(self, group: Semigroup, most: int) -> None:
        self._group, (self._identity,) = group, group.idempotents
        product = native.product(group.times)
        self._closer = native.kernel.Subsemigroups(product, b"")
        job = native.kernel.subgroup_classes(
            product, self._identity, group.few_generators, most, settings.memory_share()
        )
        found = native.finish(job)
        if found is None:
            raise NoRoomError("the subgroups do not fit into `memory`; give more, or lower `max_size`")
        orders, generators, conjugators = found
        self.classes = sorted(map(ConjugacyClass, orders, Sets(*generators), Sets(*conjugators)))

    def subgroups(self, own: ConjugacyClass) -> Iterator[Member]:
        times, inverses = self._group.times, self._group.inverses
        settings.check_time()
        for g in own.conjugators:
            conjugates = [times(times(inverses[g], x), g) for x in own.generators]
            yield tuple(sorted(self._closer.close([*conjugates, self._identity])))

    def maximal_subgroups(self) -> list[Member]:
        """A subgroup is maximal or not together with its conjugates."""
        found: list[set[int]] = []
        for own in reversed(self.classes):
            if not any(larger.issuperset(own.generators) for larger in found):
                found += map(set, self.subgroups(own))
        return [tuple(sorted(subgroup)) for subgroup in found]
