"""Unions, intersections and differences of families on one ground set."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import and_, or_

from closurekit.core.errors import plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine.derived.families import Renamed
from closurekit.engine.formulas import bit_sets
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.problem import (
    Classes,
    Lookup,
    Membership,
    Problem,
    Reduction,
    Restricted,
    reduced,
)


class Combination(Problem):
    """With `of_classes`, the parts that are classes all have one group, which keeps the other parts."""

    is_derived = True

    def __init__(self, width: int, parts: Iterable[Problem], of_classes: bool = False) -> None:
        self.width, self.parts, self._of_classes = width, list(parts), of_classes
        self.depth = 1 + max((part.depth for part in self.parts), default=0)

    @abstractmethod
    def with_parts(self, change: Callable[[Problem], Problem]) -> "Combination":
        """The same combination of other parts, as single sets."""

    @abstractmethod
    def holds(self, in_part: Callable[[Problem], bool]) -> bool:
        """Whether a set is a member, given in which parts it lies."""

    @lazy
    def classes(self) -> Classes | None:
        if not self._of_classes:
            return None
        first = next(part.classes for part in self.parts if part.classes)
        return first.among(self.with_parts(lambda part: part.classes.base if part.classes else part))

    @lazy
    def reduced_parts(self) -> list[Restricted]:
        """They are kept, or else each level would reduce all the levels below it again and again."""
        return list(map(reduced, self.parts))

    @lazy
    def alternations(self) -> int:
        """Its levels of unions and of intersections, of which several in a row count as one."""
        inner = (part.problem for part in self.reduced_parts if isinstance(part.problem, Combination))
        return max((part.alternations + (type(part) is not type(self)) for part in inner), default=1)

    @lazy
    def operands(self) -> int:
        """How many families that are no combinations go into it."""
        return sum(part.operands if isinstance(part, Combination) else 1 for part, _ in self.reduced_parts)

    def membership(self, family: Lookup) -> Membership:
        parts = {part: family(part, Query.everything(self.width)) for part in self.parts}
        return lambda member: self.holds(lambda part: parts[part].contains(member))

    def truth_table(self) -> int | None:
        return self._truth_table

    @abstractmethod
    def combined(self, truth_tables: Sequence[int]) -> int:
        """Its truth table, from those of its parts."""

    @lazy
    def _truth_table(self) -> int | None:
        """It is kept, since a part may occur many times."""
        found = []
        for problem, own in self.reduced_parts:
            members = 0 if own.impossible else problem.truth_table()
            if members is None:
                return None
            found.append(members & bit_sets.passing(own))
        return self.combined(found)

    def renamed(self, image: Member) -> "Combination":
        return self.with_parts(lambda part: Renamed(part, image))

    def has_symmetry(self, permutation: Member) -> bool | None:
        return all(part.has_symmetry(permutation) for part in self.parts) or None


class Union(Combination):
    @classmethod
    def of_violations(cls, width: int, rules: Iterable[Rule]) -> "Union":
        """The sets that violate some rule: a formula in disjunctive normal form."""
        everything, free = Query.everything(width), Formula(width, [])
        terms = (everything.fixing(unit.premise, unit.conclusion) for rule in rules for unit in rule.units())
        return cls(width, (Restricted(free, term) for term in terms))

    def describe(self) -> str:
        return f"the union of {plural(len(self.parts), 'part')}"

    def mathematics(self) -> object:
        return "union", sorted({repr(part.mathematics()) for part in self.parts})

    def holds(self, in_part: Callable[[Problem], bool]) -> bool:
        return any(map(in_part, self.parts))

    def combined(self, truth_tables: Sequence[int]) -> int:
        return reduce(or_, truth_tables, 0)

    def with_parts(self, change: Callable[[Problem], Problem]) -> "Union":
        return Union(self.width, map(change, self.parts))

    def reduction(self, query: Query) -> Reduction | None:
        parts = [part for part in self.reduced_parts if not part.query.impossible]
        if len(parts) < 2:
            return Reduction(parts[0], query) if parts else Reduction(self, query.sized(0, -1))
        if any(isinstance(part.problem, Union) for part in parts):
            return Reduction(self._flattened, query)
        if self._complex is None:
            return None
        return Reduction(
            self._complex, parts[0].query.meet(query), "the complexes are joined by their facets"
        )

    @lazy
    def _complex(self) -> Problem | None:
        first, *others = (part for part in self.reduced_parts if not part.query.impossible)
        if any(other.query != first.query for other in others):
            return None
        return first.problem.joined_with([other.problem for other in others])

    @lazy
    def _flattened(self) -> "Union":
        nested = ((p.parts if isinstance(p, Union) else [p], own) for p, own in self.reduced_parts)
        parts = [Restricted(p, own) for inner, own in nested for p in inner]
        keeps_group = self.classes is not None and all(
            part.classes is not None and part.classes.group.equals(self.classes.group) for part in parts
        )
        return Union(self.width, parts, of_classes=keeps_group)


class Intersection(Combination):
    """The sets that lie in all of `inside`, which has at least one part, and in none of `outside`."""

    def __init__(
        self, width: int, inside: Sequence[Problem], outside: Sequence[Problem] = (), of_classes: bool = False
    ) -> None:
        super().__init__(width, [*inside, *outside], of_classes)
        self.inside, self.outside = list(inside), list(outside)

    def conditions(self) -> list[tuple[Problem, bool]]:
        return [(part, True) for part in self.inside] + [(part, False) for part in self.outside]

    def describe(self) -> str:
        inside = ", and among ".join(part.describe() for part in self.inside)
        return f"the sets among {inside}" + "".join(f", and not among {p.describe()}" for p in self.outside)

    def mathematics(self) -> object:
        return "intersection", sorted(
            {(repr(part.mathematics()), inside) for part, inside in self.conditions()}
        )

    def holds(self, in_part: Callable[[Problem], bool]) -> bool:
        return all(in_part(part) == inside for part, inside in self.conditions())

    def combined(self, truth_tables: Sequence[int]) -> int:
        inside, outside = truth_tables[: len(self.inside)], truth_tables[len(self.inside) :]
        return reduce(and_, inside) & ~reduce(or_, outside, 0)

    def with_parts(self, change: Callable[[Problem], Problem]) -> "Intersection":
        return Intersection(self.width, list(map(change, self.inside)), list(map(change, self.outside)))

    def reduction(self, query: Query) -> Reduction | None:
        parts = [part.problem for part in self.reduced_parts]
        are_at_hand = all(isinstance(part, RuleProblem) and not part.obstacle_to_rules() for part in parts)
        return self.joined(query) if are_at_hand else None

    def joined(self, query: Query) -> Reduction | None:
        """One formula with the rules of all the parts, if they have rules and none is subtracted."""
        if self._formula is None:
            return None
        return Reduction(
            self._formula.problem, self._formula.query.meet(query), "the rules of the parts are joined"
        )

    @lazy
    def _formula(self) -> Restricted | None:
        """It is kept, and with it its diagram."""
        if self.outside:
            return None
        rules, query = list[Rule](), Query.everything(self.width)
        for problem, own in self.reduced_parts:
            if isinstance(problem, Intersection) and (step := problem.joined(own)):
                problem, own = step.problem, step.query
            if not problem.has_rules:
                return None
            rules += problem.rules()
            query = query.meet(own)
        return Restricted(Formula(self.width, rules), query)
