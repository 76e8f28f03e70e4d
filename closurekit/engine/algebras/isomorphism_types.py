"""One member for each isomorphism type, among subsets of an algebra."""

from collections.abc import Iterable, Sequence
from itertools import chain, groupby, islice

from closurekit.core.lazy import lazy
from closurekit.core.operation import Operation
from closurekit.core.query import Query
from closurekit.core.sets import Member, inverse
from closurekit.engine import tuning
from closurekit.engine.algebras.automorphisms import is_isomorphism
from closurekit.engine.algebras.induced import restricted
from closurekit.engine.algebras.isomorphism import Colours, are_isomorphic, colours_of
from closurekit.engine.derived.classes.orbits import Orbits
from closurekit.engine.derived.saved_rows import Listed
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Classes, Lookup, Membership, Problem
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.progress import Meter
from closurekit.engine.runtime.turns import GaveUpError
from closurekit.engine.symmetry.groups import Group

Types = dict[Member, list[Member]]
"""For the first member of each type, the first members of the orbits of which the type consists."""


class IsomorphismTypes(Classes, Listed):
    """A member counts as the partial algebra that it inherits, and the first of a type stands for it. A type
    is a union of `orbits` under automorphisms, so only one member of each of those is looked at.

    Isomorphic members may lie anywhere, so `group` is the symmetric group: only filters and weights that it
    keeps are sure to treat them alike.
    """

    are_orbits = False

    def __init__(self, orbits: Orbits, operations: Sequence[Operation]) -> None:
        self.width, self.depth, self.base = orbits.width, orbits.depth, orbits.base
        self.group, self.orbits, self.operations = Group.symmetric(orbits.width), orbits, operations

    def describe(self) -> str:
        return f"the isomorphism types of {self.base.describe()}"

    def mathematics(self) -> object:
        tables = sorted((operation.arity, operation.values.tobytes()) for operation in self.operations)
        return "isomorphism types", self.base.mathematics(), tables

    @property
    def classes(self) -> Classes:
        return self

    def among(self, base: Problem) -> "IsomorphismTypes":
        return IsomorphismTypes(self.orbits.among(base), self.operations)

    def splitting_order(self) -> Sequence[int]:
        return ()

    def rows(self, query: Query, family: Lookup) -> Chunks:
        return chunks.of_members(filter(query.admits, self._types(query.least, query.most)))

    def membership(self, family: Lookup) -> Membership:
        return lambda member: member in self._types_around(member)

    def class_of(self, member: Member) -> list[Member]:
        return list(chain.from_iterable(map(self.orbits.class_of, self._types_around(member)[member])))

    def class_sizes(self, members: Sequence[Member]) -> list[int]:
        types = [self._types_around(member)[member] for member in members]
        sizes = iter(self.orbits.class_sizes(list(chain.from_iterable(types))))
        return [sum(islice(sizes, len(orbits))) for orbits in types]

    @lazy
    def _known(self) -> dict[range, Types]:
        """By the sizes that were asked for."""
        return {}

    def _types_around(self, member: Member) -> Types:
        """They include those of its size."""
        known = (types for sizes, types in self._known.items() if len(member) in sizes)
        return next(known, None) or self._types(len(member), len(member))

    def _types(self, least: int, most: int) -> Types:
        """The smallest first."""
        if (sizes := range(least, most + 1)) not in self._known:
            found = Planner(self.orbits, Query.everything(self.width).sized(least, most)).each()
            firsts = sorted(islice(found, tuning.MOST_MARKED + 1), key=lambda member: (len(member), member))
            if len(firsts) > tuning.MOST_MARKED:
                raise GaveUpError(
                    f"isomorphism types are sought among at most {tuning.MOST_MARKED:,} classes under "
                    "automorphisms; limit the size"
                )
            meter = Meter()
            alike = (self._by_type(list(members), meter) for _, members in groupby(firsts, len))
            self._known[sizes] = {orbits[0]: orbits for orbits in chain.from_iterable(alike)}
        return self._known[sizes]

    def _by_type(self, members: list[Member], meter: Meter) -> Iterable[list[Member]]:
        """They have one size, and only those with the same colours are compared."""
        if len(members) == 1:
            return [members]
        types: dict[Member, list[Member]] = {}
        by_colours: dict[bytes, list[tuple[Member, Colours]]] = {}
        for member in settings.in_time(members):
            if meter.due():
                meter.report(0, None)
            tables = self._tables(member)
            colours = colours_of(len(member), tables)
            rivals = by_colours.setdefault(colours[colours.argsort()].tobytes(), [])
            same = (first for first, own in rivals if _are_same(tables, colours, self._tables(first), own))
            if (first := next(same, member)) == member:
                rivals.append((member, colours))
            types.setdefault(first, []).append(member)
        return types.values()

    def _tables(self, member: Member) -> list[Operation]:
        return [restricted(operation, member) for operation in self.operations]


def _are_same(tables: list[Operation], colours: Colours, others: list[Operation], theirs: Colours) -> bool:
    """Mostly it is enough to pair the elements in the order of their colours."""
    guess = tuple(theirs.argsort()[list(inverse(colours.argsort().tolist()))].tolist())
    return is_isomorphism(tables, others, guess) or are_isomorphic(len(colours), tables, others)
