"""The members of a family that weigh most, or enough, as a family of their own."""

from collections.abc import Sequence
from functools import cache, partial

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, weight_of
from closurekit.engine.derived.families import Derived
from closurekit.engine.plan.problem import Classes, Lookup, Membership, Problem
from closurekit.engine.plan.questions import Best
from closurekit.engine.symmetry.groups import Group


class Heaviest(Derived):
    """The members that weigh at least `threshold` or, if that is None, the most. If they stand for classes,
    the group must keep the weights."""

    def __init__(self, base: Problem, weights: Sequence[int], threshold: int | None) -> None:
        super().__init__(base)
        self.weights, self.threshold = weights, threshold

    def describe(self) -> str:
        return f"the best ones among {self.base.describe()}"

    def mathematics(self) -> object:
        return "heaviest", self.base.mathematics(), tuple(self.weights), self.threshold

    @lazy
    def classes(self) -> Classes | None:
        classes = self.base.classes
        return classes and classes.among(Heaviest(classes.base, self.weights, self.threshold))

    def has_symmetry(self, permutation: Member) -> bool | None:
        keeps_weights = Group(self.width, [permutation]).keeps_weights(self.weights)
        return (keeps_weights and self.base.has_symmetry(permutation)) or None

    def membership(self, family: Lookup) -> Membership:
        base = family(self.base, Query.everything(self.width))
        needed = cache(partial(self.least_weight, family))

        def contains(member: Member) -> bool:
            return base.contains(member) and weight_of(member, self.weights) >= needed()

        return contains

    def least_weight(self, family: Lookup) -> int:
        """What a member must weigh."""
        if self.threshold is not None:
            return self.threshold
        best = family(self.base, Query.everything(self.width)).ask(Best(self.weights))
        return weight_of(best[0], self.weights) if best else 0  # without any member, any number will do
