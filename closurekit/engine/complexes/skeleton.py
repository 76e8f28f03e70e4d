"""The faces of a complex up to some size."""

from collections.abc import Callable, Iterable

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets
from closurekit.engine.complexes.faces import Faces
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.problem import Problem, Restricted


class Skeleton(Faces):
    """Unlike a family under a filter, it has non-faces and facets of its own. They are found only on demand,
    with `members_of`, which lists any problem."""

    facets_are_given = False

    def __init__(
        self, base: RuleProblem, most: int, members_of: Callable[[Problem], Iterable[Member]]
    ) -> None:
        self.width, self.base, self.most, self._members_of = base.width, base, most, members_of

    def describe(self) -> str:
        return f"the sets of size at most {self.most} among {self.base.describe()}"

    def mathematics(self) -> object:
        return "skeleton", self.base.mathematics(), self.most

    @lazy
    def facets(self) -> Sets:  # type: ignore[override]
        return Sets.of(self._members_of(Extremes(self, large=True)))

    def make_rules(self) -> Iterable[Rule]:
        """The small non-faces of the complex, and its faces that are just too large."""
        if isinstance(self.base, Faces) and self.base.facets_are_given:
            return super().make_rules()
        size = self.most + 1
        nonfaces = [rule.premise for rule in self.base.rules() if len(rule.premise) <= size]
        nonfaces += self._members_of(Restricted(self.base, Query.everything(self.width).sized(size, size)))
        return map(Rule.clause, sorted(nonfaces, key=lambda face: (len(face), face)))

    def contains(self, member: Member) -> bool:
        return len(member) <= self.most and self.base.contains(member)

    def has_symmetry(self, permutation: Member) -> bool:
        return self.base.has_symmetry(permutation) or super().has_symmetry(permutation)
