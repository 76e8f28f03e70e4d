"""A small generating set for each member of a family."""

from collections.abc import Callable
from functools import cache

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.derived.extremes.least_member import LeastMember
from closurekit.engine.derived.families import Derived
from closurekit.engine.derived.saved_rows import Listed, SavedRows
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.problem import Lookup, Membership, Problem, Restricted, reduced
from closurekit.engine.plan.questions import Members
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks


class GeneratingSets(Derived, Listed):
    """For each member of the base, a set above which it is the least member of `system`."""

    def __init__(self, base: Problem, system: Problem) -> None:
        super().__init__(base)
        self.system = system

    def describe(self) -> str:
        return f"generating sets of {self.base.describe()}"

    def mathematics(self) -> object:
        return "generating sets", self.base.mathematics()

    def rows(self, query: Query, family: Lookup) -> Chunks:
        members = family(self.base, Query.everything(self.width)).ask(Members())
        found = map(Generators(self.system, family).of_all, chunks.joined(members))
        if query.is_everything:
            return found
        return chunks.of_members(filter(query.admits, chunks.decode_members(found)))

    def membership(self, family: Lookup) -> Membership:
        generators = Generators(self.system, family)
        base = family(self.base, Query.everything(self.width))

        def contains(chosen: Member) -> bool:
            closed = generators.above(chosen)
            return closed is not None and base.contains(closed) and generators.of(closed) == chosen

        return contains


class Generators:
    """For members of the `system`."""

    def __init__(self, system: Problem, family: Lookup) -> None:
        self._system, self._family = system, family

    def of_all(self, members: bytes) -> bytes:
        problem, query = reduced(self._system)
        if isinstance(problem, RuleProblem) and (found := problem.generating_sets(query.including, members)):
            return found
        return b"".join(chunks.of_members(map(self.of, settings.in_time(chunks.decode_members([members])))))

    def of(self, member: Member) -> Member:
        """Takes the elements that generate most first, and then drops each that has become spare. The member
        is the least one above itself, so this ends even in a family that is no closure system."""
        chosen: list[int] = []
        closed = set(self.above(()) or ())
        for element in sorted(member, key=lambda x: len(self.above((x,)) or ()), reverse=True):
            if element not in closed:
                chosen.append(element)
                closed = set(self.above(tuple(chosen)) or ())
        for element in list(chosen):
            if self.above(rest := tuple(x for x in chosen if x != element)) == member:
                chosen = list(rest)
        return tuple(sorted(chosen))

    def above(self, chosen: Member) -> Member | None:
        """The empty set and single elements come again for each member, so theirs are remembered."""
        return (self._least_member.above if len(chosen) > 1 else self._remembered)(chosen)

    @lazy
    def _remembered(self) -> Callable[[Member], Member | None]:
        return cache(self._least_member.above)

    @lazy
    def _least_member(self) -> LeastMember:
        problem, query = reduced(self._system)
        system = Restricted(problem, query._replace(least=0))
        members = self._family(*system)
        if not isinstance(problem, RuleProblem) and members.one_by_one:
            # Each closure would work the members out again.
            return LeastMember(SavedRows.of_members(problem.width, members.each()), self._family)
        return LeastMember(system, self._family)
