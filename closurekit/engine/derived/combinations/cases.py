"""Unions, intersections and differences as sums of formulas (section 9.4 of the paper). The routes
inclusion-exclusion and disjoint-formulas differ only in how they say that a set lies outside a part."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from closurekit.core.query import Query
from closurekit.core.rules import Rule, negation_of_literals, rules_of_row
from closurekit.engine.derived.combinations.combinations import Combination, Intersection, Union
from closurekit.engine.derived.combinations.formula_like import check_rules, proves_formula_like
from closurekit.engine.formulas.entailment import is_satisfiable
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.problem import Problem, Restricted, reduced
from closurekit.engine.plan.questions import Members, Rows
from closurekit.engine.plan.rewrites import Part
from closurekit.engine.plan.route import Asked, Route
from closurekit.engine.runtime import chunks


class Case(NamedTuple):
    """The sets that satisfy some rules, pass a filter, and lie inside (True) or outside each pending part."""

    query: Query
    rules: Sequence[Rule] = ()
    pending: Sequence[tuple[Problem, bool]] = ()
    sign: int = 1


class ByCases(Route[Combination, Asked]):
    @abstractmethod
    def inside_union(self, parts: Sequence[Problem], query: Query) -> Iterator[Case]: ...

    @abstractmethod
    def outside(self, problem: Problem, own: Query, case: Case) -> Iterator[Case]:
        """The sets of a case that fail a part, which is a problem under its `own` filter."""

    def signed_parts(self) -> Iterator[tuple[Part, int]]:
        check_rules(self.problem, self.family)
        stack = [iter([Case(self.query, pending=[(self.problem, True)])])]
        while stack:
            if (case := next(stack[-1], None)) is None:
                stack.pop()
            elif case.pending:
                stack.append(self._refined(case))
            else:
                yield Part(Formula(self.width, case.rules), case.query), case.sign

    def _refined(self, case: Case) -> Iterator[Case]:
        """Settles the shallowest pending part, which may rule the case out before a deep one is looked into.
        Where that branches, cases without a member are dropped."""
        (part, inside), *later = sorted(case.pending, key=lambda condition: condition[0].depth)
        problem, own = self._in_rules(part)
        sons: Iterable[Case]
        branches = True
        if inside:
            sons = self._inside(problem, case.query.meet(own))
        elif (clause := negation(problem, own)) is not None:
            sons, branches = [Case(case.query, [clause])], False
        elif isinstance(problem, Union):
            sons = [Case(case.query, pending=[(Restricted(inner, own), False) for inner in problem.parts])]
        else:
            sons = self.outside(problem, own, case)
        for query, more, pending, sign in sons:
            rules = [*case.rules, *more]
            doubtful = branches and (more or query != case.query)
            if not query.impossible and (
                not doubtful or is_satisfiable([*rules, *query.rules()], self.width)
            ):
                yield Case(query, rules, [*pending, *later], sign * case.sign)

    def _inside(self, problem: Problem, query: Query) -> Iterator[Case]:
        if isinstance(problem, Union):
            yield from self.inside_union(problem.parts, query)
        elif isinstance(problem, Intersection):
            yield Case(query, pending=problem.conditions())
        else:
            yield Case(query, problem.rules())

    def _in_rules(self, part: Problem) -> Restricted:
        """A part that has no rules of its own is the union of its rows."""
        problem, own = reduced(part)
        if isinstance(problem, Combination) or (problem.has_rules and proves_formula_like(part, self.family)):
            return Restricted(problem, own)
        answers = self.family(problem, own)
        rows = chunks.decode(answers.ask(Members() if answers.one_by_one else Rows()))
        return Restricted(
            Union(self.width, [Formula(self.width, rules_of_row(r, self.width)) for r in rows]), own
        )


def negation(problem: Problem, own: Query) -> Rule | None:
    """If a part only fixes elements: the one clause that says it fails."""
    plain = isinstance(problem, Formula) and not own.limits_size
    return negation_of_literals([*own.rules(), *problem.rules()]) if plain else None
