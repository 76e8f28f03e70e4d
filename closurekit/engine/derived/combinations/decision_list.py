"""A long run of unions, intersections and differences as a decision list (Rivest, 1987), which is flat."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from closurekit.core.errors import plural
from closurekit.core.generation import compose
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.derived.combinations.combinations import Intersection, Union
from closurekit.engine.derived.families import Renamed
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.problem import Classes, Problem, Reduction, Restricted

DEEPEST = 28
"""Combinations stay as they were written up to this depth, since checkpoints of release bb52581 identify
them so. That description doubles in length with each level, so no checkpoint has a deeper one."""


class Decision(NamedTuple):
    """The verdict on the sets that lie inside a part, or else outside it."""

    part: Problem
    inside: bool
    is_member: bool


class _Stage(NamedTuple):
    """A run of decisions against some sets, and then a run in favour of others."""

    against: list[Decision]
    in_favour: list[Decision]


class DecisionList(Problem):
    """The first decision that applies to a set says whether it is a member. The last applies to every set."""

    depth = DEEPEST  # a further operator adds to the list

    def __init__(self, width: int, decisions: Sequence[Decision], classes: Classes | None) -> None:
        self.width, self.decisions, self._classes = width, decisions, classes

    @property
    def classes(self) -> Classes | None:
        return self._classes

    def describe(self) -> str:
        return f"the result of {plural(len(self.decisions) - 2, 'operation')} on families"

    def mathematics(self) -> object:
        return "decisions", [(part.mathematics(), *verdict) for part, *verdict in self.decisions]

    def reduction(self, query: Query) -> Reduction:
        return Reduction(self._balanced, query)

    def has_symmetry(self, permutation: Member) -> bool | None:
        return all(decision.part.has_symmetry(permutation) for decision in self.decisions) or None

    @lazy
    def _balanced(self) -> Problem:
        stages, against = [], list[Decision]()
        for is_member, run in groupby(self.decisions, key=lambda decision: decision.is_member):
            if is_member:
                stages.append(_Stage(against, list(run)))
            else:
                against = list(run)
        return self._members(stages)

    def _members(self, stages: Sequence[_Stage]) -> Problem:
        """Halving the list keeps the depth logarithmic."""
        if len(stages) == 1:
            parts = [self._sets(decision) for decision in stages[0].in_favour]
            return self._surviving(Union(self.width, parts) if len(parts) > 1 else parts[0], stages)
        early, late = stages[: len(stages) // 2], stages[len(stages) // 2 :]
        return Union(self.width, [self._members(early), self._surviving(self._members(late), early)])

    def _sets(self, decision: Decision) -> Problem:
        if decision.inside:
            return decision.part
        return Intersection(self.width, [Formula(self.width, [])], [decision.part])

    def _surviving(self, family: Problem, stages: Sequence[_Stage]) -> Problem:
        """The members of the family against which these stages do not decide."""
        against = [decision for stage in stages for decision in stage.against]
        inside = [decision.part for decision in against if not decision.inside]
        outside = [decision.part for decision in against if decision.inside]
        return Intersection(self.width, [family, *inside], outside) if against else family


def shallow(problem: Problem) -> Problem:
    """The same family, nested so little that no recursion over it can exhaust the stack."""
    if problem.depth <= DEEPEST:
        return problem
    if problem.classes is None:
        return flattened(problem)
    classes = problem.classes.among(shallow(problem.classes.base))
    if classes.group.order is not None:
        return classes
    # Under so large a group, only the parts' own structure can give their classes.
    return flattened(problem, classes)


def flattened(problem: Problem, classes: Classes | None = None) -> DecisionList:
    return DecisionList(problem.width, _decisions(problem), classes)


def _decisions(problem: Problem) -> Sequence[Decision]:
    """Follows the deepest part of each combination. The other parts decide first."""
    every_set = Formula(problem.width, [])
    match problem:
        case DecisionList():
            return problem.decisions
        case Restricted() if problem.query.is_everything:
            return _decisions(problem.problem)
        case Restricted() if problem.depth:
            passing = Restricted(every_set, problem.query)
            return [Decision(passing, inside=False, is_member=False), *_decisions(problem.problem)]
        case Renamed() if problem.depth:
            return [own._replace(part=_renamed(own.part, problem.image)) for own in _decisions(problem.base)]
        case Union() if problem.parts:
            own = [Decision(part, inside=True, is_member=True) for part in problem.parts]
        case Intersection():
            own = [Decision(part, not inside, is_member=False) for part, inside in problem.conditions()]
        case _:
            return [Decision(problem, True, is_member=True), Decision(every_set, True, is_member=False)]
    last = own.pop(max(range(len(own)), key=lambda place: own[place].part.depth))
    rest = _decisions(last.part)
    if last.inside != last.is_member:  # it is subtracted
        rest = [decision._replace(is_member=not decision.is_member) for decision in rest]
    return [*own, *rest]


def _renamed(part: Problem, image: Member) -> Renamed:
    if isinstance(part, Renamed):
        return Renamed(part.base, compose(part.image, image))
    return Renamed(part, image)
