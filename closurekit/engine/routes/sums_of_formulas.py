"""Unions, intersections and differences as sums of formulas (section 9.4 of the paper). The two routes differ
in how they say that a set lies outside a part: by subtraction, or by the first clause that it violates."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from closurekit.core.card import Polynomial
from closurekit.core.numbers import Number, Weights
from closurekit.core.query import Query
from closurekit.core.rules import Rule, merged, negation_of_literals, rules_of_row
from closurekit.engine import tuning
from closurekit.engine.logic.entailment import is_satisfiable
from closurekit.engine.problems.combinations import Combination, Intersection, Union
from closurekit.engine.problems.formula import Formula
from closurekit.engine.problems.problem import Problem, Restricted, RuleProblem, reduced
from closurekit.engine.problems.saved_rows import SavedRows
from closurekit.engine.routes.disjoint_terms import DisjointTerms
from closurekit.engine.routes.route import (
    COUNTS,
    SUMS,
    Answers,
    Ask,
    Cost,
    Estimate,
    Question,
    Route,
    sum_of_counts,
)
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.progress import Report, unheard
from closurekit.engine.runtime.turns import GaveUpError


def is_formula_like(part: Problem, ask: Ask) -> bool:
    """Whether it is made of rules that are quicker to use than its members."""
    problem, query = reduced(part)
    if isinstance(problem, Combination):
        return all(is_formula_like(inner, ask) for inner in problem.parts)
    if isinstance(problem, SavedRows):
        return sum(map(chunks.count, problem.stored)) <= tuning.FEW_ROWS
    return isinstance(problem, Formula) or (
        isinstance(problem, RuleProblem) and problem.has_rules and not ask(problem, query).one_by_one
    )


def proves_formula_like(part: Problem, ask: Ask) -> bool:
    """The same, once its rules have been looked for. It may search, so no estimate may ask."""
    problem = reduced(part).problem
    if isinstance(problem, Combination):
        return all(proves_formula_like(inner, ask) for inner in problem.parts)
    return is_formula_like(part, ask) and (not isinstance(problem, RuleProblem) or problem.has_few_rules())


class Case(NamedTuple):
    """The sets that satisfy some rules, pass a filter, and lie inside (True) or outside each pending part."""

    query: Query
    rules: Sequence[Rule] = ()
    pending: Sequence[tuple[Problem, bool]] = ()
    sign: int = 1


class CombinationRoute(Route[Combination]):
    delegates = True

    def check_rules(self) -> None:
        """Gives up if its estimate counted on rules that turn out to be too many."""
        if is_formula_like(self.problem, self.ask) and not proves_formula_like(self.problem, self.ask):
            raise GaveUpError("a part has too many implications")


class SumOfFormulas(CombinationRoute):
    @abstractmethod
    def inside_union(self, parts: Sequence[Problem], query: Query) -> Iterator[Case]: ...

    @abstractmethod
    def outside(self, problem: Problem, own: Query, case: Case) -> Iterator[Case]:
        """The sets of a case that fail a part, which is a problem under its `own` filter."""

    def signed_terms(self) -> Iterator[tuple[Answers, int]]:
        self.check_rules()
        stack = [iter([Case(self.query, pending=[(self.problem, True)])])]
        while stack:
            if (case := next(stack[-1], None)) is None:
                stack.pop()
            elif case.pending:
                stack.append(self._refined(case))
            else:
                yield self.ask(Formula(self.width, case.rules), case.query), case.sign

    def _refined(self, case: Case) -> Iterator[Case]:
        """Settles the shallowest pending part, which may rule the case out before a deep one is looked into.
        Where that branches, cases without a member are dropped."""
        (part, inside), *later = sorted(case.pending, key=lambda condition: condition[0].depth)
        problem, own = self._in_rules(part)
        sons: Iterable[Case]
        branches = True
        if inside:
            sons = self._inside(problem, case.query.meet(own))
        elif (clause := _negation(problem, own)) is not None:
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
        if isinstance(problem, Combination) or (problem.has_rules and proves_formula_like(part, self.ask)):
            return Restricted(problem, own)
        answers = self.ask(problem, own)
        rows = chunks.decode(answers.members() if answers.one_by_one else answers.rows())
        return Restricted(
            Union(self.width, [Formula(self.width, rules_of_row(r, self.width)) for r in rows]), own
        )


class InclusionExclusion(SumOfFormulas):
    name = "inclusion-exclusion"
    questions = COUNTS | SUMS

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not is_formula_like(self.problem, self.ask):
            return Estimate(Cost.UNLIKELY, "some part would have to be listed, and made a formula")
        plain = [
            part for part in map(reduced, self.problem.parts) if not isinstance(part.problem, Combination)
        ]
        doubling = sum(_negation(*part) is None for part in plain)
        few = len(plain) == len(self.problem.parts) and doubling <= tuning.FEW_PARTS
        return Estimate(
            Cost.SETTLED if few and question in COUNTS else Cost.LIKELY,
            "it needs a count for each set of parts that meet",
        )

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        return sum_of_counts(self.signed_terms(), by_size, lambda found, share: report(0, share))

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        totals: list[Number] = [0] * (1 + self.width if each else 1)
        for term, sign in self.signed_terms():
            totals = [a + sign * b for a, b in zip(totals, term.sums(weights, each), strict=True)]
        return totals

    def inside_union(self, parts: Sequence[Problem], query: Query) -> Iterator[Case]:
        yield Case(query)
        yield Case(query, pending=[(part, False) for part in parts], sign=-1)

    def outside(self, problem: Problem, own: Query, case: Case) -> Iterator[Case]:
        yield Case(case.query)
        yield Case(case.query, pending=[(Restricted(problem, own), True)], sign=-1)


class DisjointFormulas(SumOfFormulas, DisjointTerms[Combination]):
    name = "disjoint-formulas"

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not is_formula_like(self.problem, self.ask):
            return Estimate(Cost.UNLIKELY, "some part would have to be listed, and made a formula")
        cost = Cost.UNLIKELY if question in COUNTS and isinstance(self.problem, Union) else Cost.LIKELY
        return Estimate(cost, "it takes from each part what the earlier ones lack")

    def terms(self) -> Iterator[Answers]:
        return (term for term, _ in self.signed_terms())

    def inside_union(self, parts: Sequence[Problem], query: Query) -> Iterator[Case]:
        """The deepest part comes last, so that only one case has to look into it."""
        parts = sorted(parts, key=lambda part: part.depth)
        for number, part in enumerate(parts):
            yield Case(query, pending=[(part, True), *((earlier, False) for earlier in parts[:number])])

    def outside(self, problem: Problem, own: Query, case: Case) -> Iterator[Case]:
        query = case.query
        yield Case(query.sized(0, own.least - 1))
        yield Case(query.sized(max(own.least, own.most + 1), self.width))
        query = query.sized(own.least, own.most)
        rules = own.rules() if isinstance(problem, Intersection) else [*own.rules(), *problem.rules()]
        known = {unit for rule in merged(case.rules) for unit in rule.units()}
        clauses = [unit for rule in merged(rules) for unit in rule.units() if unit not in known]
        for number, clause in enumerate(clauses):
            yield Case(query.fixing(clause.premise, clause.conclusion), clauses[:number])
        conditions = problem.conditions() if isinstance(problem, Intersection) else []
        conditions.sort(key=lambda condition: condition[0].depth)
        for number, (part, inside) in enumerate(conditions):
            yield Case(query, clauses, [*conditions[:number], (part, not inside)])


def _negation(problem: Problem, own: Query) -> Rule | None:
    """If a part only fixes elements: the one clause that says it fails."""
    plain = isinstance(problem, Formula) and not own.limits_size
    return negation_of_literals([*own.rules(), *problem.rules()]) if plain else None
