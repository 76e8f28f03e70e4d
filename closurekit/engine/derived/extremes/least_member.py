"""The closure of a set in a family: the least member that contains it."""

from itertools import islice

from closurekit.core.errors import InputError
from closurekit.core.sets import Member
from closurekit.engine.derived.extremes.extremes import extremes_of
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.problem import Lookup, Problem, reduced


class LeastMember:
    def __init__(self, system: Problem, family: Lookup) -> None:
        self._problem, self._query = reduced(system)
        self._family = family

    def above(self, chosen: Member) -> Member | None:
        """None if no member contains the set, or if several are minimal among those that do."""
        minimal = self._minimal_above(chosen)
        return minimal[0] if len(minimal) == 1 else None

    def closure(self, chosen: Member) -> Member | None:
        """The same, but several minimal members are an error."""
        if len(minimal := self._minimal_above(chosen)) > 1:
            raise InputError(
                "this family is not closed under intersection: "
                "several members are minimal above these elements"
            )
        return minimal[0] if minimal else None

    def _minimal_above(self, chosen: Member) -> list[Member]:
        """At most two of them."""
        problem, above = self._problem, self._query.fixing(chosen)
        if not (isinstance(problem, RuleProblem) and problem.can_close(above.including)):
            return list(islice(extremes_of(problem, above, False, self._family), 2))
        closed = problem.closure(above.including)
        if closed is not None and len(closed) < above.least:
            raise InputError(
                "members of a least size are not closed under intersection, so they have no closure"
            )
        return [closed] if closed is not None and above.admits(closed) else []
