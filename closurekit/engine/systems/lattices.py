"""The standard context of a poset that is a lattice."""

from collections.abc import Sequence
from itertools import combinations

from bitarray.util import int2ba

from closurekit.core.errors import InputError, quoted
from closurekit.core.sets import Sets, member_of
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.posets.order import Order
from closurekit.engine.runtime import settings


def standard_context(order: Order, names: Sequence[str]) -> tuple[list[int], Incidence]:
    """The join-irreducibles, and which of them lie below each meet-irreducible."""
    down_sets, place = [0] * order.width, [0] * order.width
    for number, x in enumerate(settings.in_time(order.rising)):
        place[x], down_sets[x] = number, 1 << number
        for y in order.lower[x]:
            down_sets[x] |= down_sets[y]
    _require_lattice(order, down_sets, names)
    joins, meets = (
        [x for x, near in enumerate(side.lower) if len(near) == 1] for side in (order, order.dual)
    )
    places = [place[j] for j in joins]
    rows = (member_of(int2ba(down_sets[m], order.width, "little")[places]) for m in settings.in_time(meets))
    return joins, Incidence(len(joins), Sets.of(rows))


def _require_lattice(order: Order, down_sets: Sequence[int], names: Sequence[str]) -> None:
    """In a bounded poset it is enough that any two lower covers of one element have a meet (Björner, Edelman
    and Ziegler, 1990). The bits of a down-set are in rising order, so a meet is the highest common one."""

    def refusal(a: int, b: int, lacking: str) -> InputError:
        return InputError(
            f"the poset is no lattice: {quoted(names[a])} and {quoted(names[b])} have no {lacking}"
        )

    if not order.width:
        raise InputError("the empty poset is no lattice")
    for side, lacking in (order, "meet"), (order.dual, "join"):
        if len(ends := [x for x, near in enumerate(side.lower) if not near]) > 1:
            raise refusal(ends[0], ends[1], lacking)
    for covered in settings.in_time(order.lower):
        for a, b in combinations(covered, 2):
            common = down_sets[a] & down_sets[b]
            if down_sets[order.rising[common.bit_length() - 1]] != common:
                raise refusal(a, b, "meet")
