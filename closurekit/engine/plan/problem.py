"""A family of sets of element numbers, as it is given."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from closurekit.core.errors import InputError
from closurekit.core.lazy import Forgetful, lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.shelf import Shelf
from closurekit.engine.symmetry.groups import Group


class Reduction(NamedTuple):
    """The same members, from a simpler problem."""

    problem: "Problem"
    query: Query
    reason: str = ""


Lookup = Callable[["Problem", Query], Answers]
"""Gives the planner of a problem under a filter."""
Membership = Callable[[Member], bool]


class Problem(ABC, Forgetful):
    width: int
    has_rules = False
    is_derived = False
    """Whether other families define it, so that its routes ask about those."""
    depth = 0
    """How deeply unions and intersections are nested in it."""

    @abstractmethod
    def describe(self) -> str: ...

    @abstractmethod
    def mathematics(self) -> object:
        """Nested tuples of numbers, bytes and text that determine the family, and that do not depend on the
        order of its clauses, sets or operations. Checkpoints rest on it, so it must never change."""

    def membership(self, family: Lookup) -> Membership:
        """A test of single sets, by the definition. This default is for a problem that always reduces."""
        return family(self, Query.everything(self.width)).contains

    def kinds(self) -> "tuple[type[Problem], ...]":
        """What the catalogue goes by: its own class, and perhaps that of the family that defines it."""
        return (type(self),)

    def rules(self) -> Sequence[Rule]:
        raise InputError("this family is not given by implications or clauses")

    @property
    def classes(self) -> "Classes | None":
        """If the members stand for classes under a group: the same members, with that group outermost. What
        is derived from classes says here how it is derived from all their sets."""
        return None

    @lazy
    def shelf(self) -> Shelf:
        return Shelf()

    def reduction(self, query: Query) -> Reduction | None:
        return None

    @property
    def is_graded(self) -> bool:
        """Whether a member is known to grow into any greater one through members, element by element."""
        return False

    def is_same_as(self, other: "Problem") -> bool:
        """Whether it is plain, without any search, that the two have the same members."""
        return self is other

    def renamed(self, image: Member) -> "Problem | None":
        """The family in which element x is called image[x], if it is a problem of a plain kind."""
        return None

    def has_symmetry(self, permutation: Member) -> bool | None:
        """Whether the permutation keeps the family; None if only a search can tell."""
        return None

    def fixed_by(self, permutation: Member) -> "Problem | None":
        """The members that a symmetry maps to themselves, if they are a problem of the same kind."""
        return None

    def joined_with(self, others: Sequence["Problem"]) -> "Problem | None":
        """Their union, if it is a problem of the same kind."""
        return None

    def truth_table(self) -> int | None:
        """For a problem on few elements, if it is quickly made; see formulas/bit_sets.py."""
        return None

    def splitting_order(self) -> Sequence[int]:
        """Elements whose fixing divides the work, the best first. There are none if it would only be
        repeated."""
        return range(self.width)


class Classes(Problem):
    """One member for each orbit of a group on the members of `base`, which the group must keep."""

    base: Problem
    group: Group
    is_derived = True
    are_orbits = True
    """If not, the group only says which filters and weights treat the members of a class alike."""

    @abstractmethod
    def among(self, base: Problem) -> "Classes":
        """The classes of another family under the same group."""

    @abstractmethod
    def class_of(self, member: Member) -> list[Member]: ...

    @abstractmethod
    def class_sizes(self, members: Sequence[Member]) -> list[int]:
        """Each member must stand for its class."""


class Restricted(Problem):
    """The members of a problem that pass a filter. It unpacks into the two."""

    def __init__(self, problem: Problem, query: Query) -> None:
        self.width, self.depth, self.problem, self.query = problem.width, problem.depth, problem, query

    def __iter__(self) -> Iterator[Any]:
        return iter((self.problem, self.query))

    def describe(self) -> str:
        return self.problem.describe() + ("" if self.query.is_everything else ", under a filter")

    def mathematics(self) -> object:
        return "restricted", self.problem.mathematics(), tuple(self.query)

    @lazy
    def classes(self) -> Classes | None:
        classes = self.problem.classes
        if classes is None or not classes.group.keeps_filter(self.query):
            return None
        return classes.among(Restricted(classes.base, self.query))

    def reduction(self, query: Query) -> Reduction:
        return Reduction(self.problem, self.query.meet(query))

    def has_symmetry(self, permutation: Member) -> bool | None:
        verdict = self.problem.has_symmetry(permutation)
        if self.query.is_everything:
            return verdict
        return True if verdict and self.query.renamed(permutation) == self.query else None


def reductions(problem: Problem, query: Query) -> Iterator[Reduction]:
    while not query.impossible and (step := problem.reduction(query)):
        problem, query = step.problem, step.query
        yield step


def reduced(problem: Problem) -> Restricted:
    everything = Query.everything(problem.width)
    *_, last = Reduction(problem, everything), *reductions(problem, everything)
    return Restricted(last.problem, last.query)
