"""A family of sets of element numbers, as it is given."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from closurekit.core.errors import InputError
from closurekit.core.lazy import Forgetful, lazy
from closurekit.core.query import Query
from closurekit.core.rules import Closure, Rule, literals_of, merged
from closurekit.core.sets import Member, Sets
from closurekit.engine.diagrams.kept import Shelf
from closurekit.engine.logic.contraction import Contraction
from closurekit.engine.logic.entailment import entails, is_horn
from closurekit.engine.runtime import native
from closurekit.engine.symmetry.groups import Group


class Reduction(NamedTuple):
    """The same members, from a simpler problem."""

    problem: "Problem"
    query: Query
    reason: str = ""


class Problem(ABC, Forgetful):
    width: int
    has_rules = False
    depth = 0
    """How deeply unions and intersections are nested in it."""

    @abstractmethod
    def describe(self) -> str: ...

    @abstractmethod
    def mathematics(self) -> object:
        """Nested tuples of numbers, bytes and text that determine the family, and that do not depend on the
        order of its clauses, sets or operations. Checkpoints rest on it, so it must never change."""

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


class Classes(Problem):
    """One member for each orbit of a group on the members of `base`, which the group must keep."""

    base: Problem
    group: Group

    @abstractmethod
    def among(self, base: Problem) -> "Classes":
        """The classes of another family under the same group."""

    @abstractmethod
    def class_of(self, member: Member) -> list[Member]: ...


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


class RuleProblem(Problem):
    """The models of rules. `make_rules` runs only when some route needs them."""

    has_rules = True

    @abstractmethod
    def make_rules(self) -> Iterable[Rule]:
        """The base that users see. Checkpoints of version 1 rest on its order."""

    def obstacle_to_rules(self) -> str | None:
        """Why routes should keep away from the rules, if they should."""
        return None

    @property
    def prefers_rules(self) -> bool:
        """Whether its rules are likely to be the best way to it, even if they must be found first."""
        return not self.obstacle_to_rules()

    def has_few_rules(self) -> bool:
        """Whether that hope comes true. It may search, so no estimate may ask."""
        return True

    def rules(self) -> Sequence[Rule]:
        return self._rules

    def contains(self, member: Member) -> bool:
        chosen = set(member)
        return all(rule.holds(chosen) for rule in self.rules())

    def can_close(self, member: Member) -> bool:
        """Whether the members that hold this set are sure to be closed under intersection, so that `closure`
        may be asked for it."""
        return True

    def closure(self, member: Member) -> Member | None:
        closed = self._closure(member)
        return None if closed is None else tuple(sorted(closed))

    def has_symmetry(self, permutation: Member) -> bool | None:
        if self.obstacle_to_rules():
            return None
        known = {unit for rule in merged(self.rules()) for unit in rule.units()}
        images = (unit.renamed(permutation) for unit in known)
        return entails(self.width, self.rules(), *(image for image in images if image not in known))

    def clauses_under(self, query: Query) -> Sets:
        """The rules and the filter's literals, as the kernel takes them."""
        return (
            self.clauses
            if not query.including and not query.excluding
            else self.clauses + literals_of(query.rules())
        )

    def contraction(self, query: Query) -> Contraction:
        """The last one is kept, since the routes that take turns all ask for it."""
        fixed = query.including, query.excluding
        if (kept := self._last_contraction.get(fixed)) is None:
            kept = Contraction(self.width, self.clauses_under(query))
            self._last_contraction = {fixed: kept}
        return kept

    def is_cut_problem(self, query: Query) -> bool:
        """Whether, up to signs, the rules at hand are implications between single elements."""
        if not native.in_use() or query.limits_size or self.obstacle_to_rules():
            return False
        small = self.contraction(query)
        return native.kernel.is_cut_problem(small.width, small.clauses.packed())

    @lazy
    def clauses(self) -> Sets:
        return literals_of(self.rules())

    @lazy
    def _last_contraction(self) -> dict[object, Contraction]:
        return {}

    @lazy
    def _rules(self) -> list[Rule]:
        return list(self.make_rules())

    @lazy
    def _closure(self) -> Closure:
        assert is_horn(self.rules())
        return Closure(self.rules())
