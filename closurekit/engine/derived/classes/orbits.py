"""One member for each class under a group of permutations."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from math import comb, factorial, prod

from closurekit.core.errors import plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule, merged
from closurekit.core.sets import Member, Sets, image_of
from closurekit.engine import tuning
from closurekit.engine.derived.combinations.combinations import Intersection
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Cost
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.problem import (
    Classes,
    Lookup,
    Membership,
    Problem,
    Reduction,
    Restricted,
    reduced,
)
from closurekit.engine.plan.questions import Members
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.turns import GaveUpError, UnsuitableError
from closurekit.engine.symmetry.groups import Group, cycle_leaders, orbit


class Orbits(Classes):
    """A class is represented by its member that comes first as a sorted list of element numbers. If the base
    has classes of its own, the group must map classes to classes, and merges them."""

    TOO_LARGE = (
        f"the group has more than {tuning.MOST_GROUP_ELEMENTS:,} elements and the family more than "
        f"{tuning.MOST_MARKED:,} members; limit the size, or give generators of a smaller group"
    )

    def __init__(self, base: Problem, group: Group) -> None:
        self.width, self.depth, self.base, self.group = base.width, base.depth, base, group

    def describe(self) -> str:
        generators = plural(len(self.group.generators), "generator")
        return f"the classes, under {generators}, of {self.base.describe()}"

    def mathematics(self) -> object:
        return "orbits", self.base.mathematics(), sorted(self.group.elements or self.group.generators)

    @property
    def classes(self) -> Classes:
        return self._merged or self

    def among(self, base: Problem) -> "Orbits":
        return Orbits(base, self.group)

    def reduction(self, query: Query) -> Reduction | None:
        if self._merged:
            return Reduction(self._merged, query, "both groups act together")
        if self._without_swaps is None:
            return None
        return Reduction(self._without_swaps, query, "interchangeable elements are taken in their order")

    @lazy
    def _merged(self) -> "Orbits | None":
        if (inner := self.base.classes) is None:
            return None
        return Orbits(inner.base, Group(self.width, [*inner.group.generators, *self.group.generators]))

    @lazy
    def _without_swaps(self) -> Problem | None:
        """The first member of a class holds a beginning of each block of interchangeable elements."""
        base = reduced(self.base).problem
        if isinstance(base, RuleProblem) and base.has_rules and not base.prefers_rules:
            return None
        blocks = self.group.blocks
        if prod(factorial(len(block)) for block in blocks) <= tuning.FEW_SWAPS:
            return None
        in_order = Formula(self.width, (Rule((b,), (a,)) for block in blocks for a, b in pairwise(block)))
        beginnings = Intersection(self.width, [self.base, in_order])
        return beginnings if self.group.in_order.is_trivial else Orbits(beginnings, self.group.in_order)

    def membership(self, family: Lookup) -> Membership:
        everything = Query.everything(self.width)
        listing = family(self, everything).outlook(Members())
        if listing and listing.cost is Cost.SETTLED and isinstance(listing.route, RowMaker):
            with suppress(UnsuitableError):  # the classes are known, though each may be too large to list
                return set(chunks.decode_members(listing.route.rows())).__contains__
        base = family(self.base, everything)
        return lambda member: base.contains(member) and member == self.representative(member)

    def splitting_order(self) -> Sequence[int]:
        return ()

    def class_of(self, member: Member) -> list[Member]:
        if (found := orbit(member, self.group.generators, image_of, tuning.MOST_MARKED)) is None:
            raise GaveUpError(self.TOO_LARGE)
        return found

    def class_sizes(self, members: Sequence[Member]) -> list[int]:
        are_many = self.group.is_small and len(members) > (self.group.order or 0)
        if are_many and len(members) * self.width <= tuning.MOST_GROUP_CELLS:
            return self._indices_of_stabilisers(members)
        return list(map(self._orbit_length, settings.in_time(members)))

    def _indices_of_stabilisers(self, members: Sequence[Member]) -> list[int]:
        import numpy as np

        sets, group = Sets.of(members), self.group.elements or []
        rows, elements = np.repeat(np.arange(len(sets)), sets.sizes), np.asarray(sets.items)
        holds, stabilisers = np.zeros((len(sets), self.width), bool), np.zeros(len(sets), int)
        holds[rows, elements] = True
        for permutation in group:
            settings.check_time()
            leaving = ~holds[rows, np.array(permutation)[elements]]
            stabilisers += np.bincount(rows[leaving], minlength=len(sets)) == 0
        return [len(group) // order for order in stabilisers.tolist()]

    def _orbit_length(self, first: Member) -> int:
        """Within a block of interchangeable elements, all subsets of one size are alike."""
        if (found := orbit(first, self.group.in_order.generators, image_of, tuning.MOST_MARKED)) is None:
            raise GaveUpError(f"a class has more than {tuning.MOST_MARKED:,} sets, too many to find its size")
        held = set(first)
        return len(found) * prod(
            comb(len(block), len(held.intersection(block))) for block in self.group.blocks
        )

    def representative(self, member: Member) -> Member:
        return min(self.class_of(member))

    def fixed_members(self, permutation: Member) -> Problem:
        """The members of the base that an element of the group maps to themselves."""
        problem, query = reduced(self.base)
        return Restricted(fixed_members(problem, permutation), query)


def fixed_members(problem: Problem, permutation: Member) -> Problem:
    """Each element is tied to the first of its cycle, which stands for it in the rules."""
    width, leaders = problem.width, cycle_leaders(permutation)
    if leaders == permutation:
        return problem
    if plain := problem.fixed_by(permutation):
        return plain
    ties = [Rule((a,), (b,)) for x, y in enumerate(leaders) if x != y for a, b in ((x, y), (y, x))]
    if not problem.has_rules:
        return Intersection(width, [problem, Formula(width, ties)])
    return Formula(width, [*merged(rule.renamed(leaders) for rule in problem.rules()), *ties])
