"""A small generating set for each member of a family."""

from collections.abc import Callable, Sequence
from functools import cache

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine.problems.derived import GeneratingSets
from closurekit.engine.problems.problem import Restricted, RuleProblem, reduced
from closurekit.engine.problems.saved_rows import SavedRows
from closurekit.engine.routes.from_base import FromBase
from closurekit.engine.routes.least_member import LeastMember
from closurekit.engine.routes.route import FROM_ROWS, Bound, Cost, Estimate, Question
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class GreedyGenerators(FromBase[GeneratingSets]):
    name = "greedy-generators"
    questions = FROM_ROWS

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(Cost.LIKELY, "it lists the members, and finds generators of each")

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.of_members(filter(self.query.admits, map(self._generators, self.base.each())))

    def contains(self, member: Member) -> bool:
        closed = self._system.above(member)
        return closed is not None and self.base.contains(closed) and self._generators(closed) == member

    def _generators(self, member: Member) -> Member:
        """Takes the elements that generate most first, and then drops each that has become spare. The member
        is the least one above itself, so this ends even in a family that is no closure system."""
        chosen: list[int] = []
        closed = set(self._above(()) or ())
        for element in sorted(member, key=lambda x: len(self._above((x,)) or ()), reverse=True):
            if element not in closed:
                chosen.append(element)
                closed = set(self._above(tuple(chosen)) or ())
        for element in list(chosen):
            if self._above(rest := tuple(x for x in chosen if x != element)) == member:
                chosen = list(rest)
        return tuple(sorted(chosen))

    def _above(self, chosen: Member) -> Member | None:
        """The empty set and single elements come again for each member, so theirs are remembered."""
        return (self._system.above if len(chosen) > 1 else self._remembered)(chosen)

    @lazy
    def _remembered(self) -> Callable[[Member], Member | None]:
        return cache(self._system.above)

    @lazy
    def _system(self) -> LeastMember:
        problem, query = reduced(self.problem.system)
        system = Restricted(problem, query._replace(least=0))
        if not isinstance(problem, RuleProblem) and (answers := self.ask(*system)).one_by_one:
            # Each closure would work the members out again.
            return LeastMember(SavedRows.of_members(self.width, answers.each()), self.ask)
        return LeastMember(system, self.ask)
