"""A combination as disjoint formulas, in which the sets outside a part go by the first clause that they
violate."""

from collections.abc import Iterator, Sequence
from typing import Any

from closurekit.core.query import Query
from closurekit.core.rules import merged
from closurekit.engine.derived.combinations.cases import ByCases, Case
from closurekit.engine.derived.combinations.combinations import Combination, Intersection, Union
from closurekit.engine.derived.combinations.formula_like import is_formula_like
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Problem
from closurekit.engine.plan.questions import Count, Question
from closurekit.engine.plan.rewrites import Part, Splitting


class DisjointFormulas(ByCases[Question[Any]], Splitting[Combination]):
    def bid(self, question: Question[Any]) -> Bid | None:
        if not is_formula_like(self.problem, self.family):
            return Bid(Cost.UNLIKELY, "some part would have to be listed, and made a formula")
        cost = (
            Cost.UNLIKELY if isinstance(question, Count) and isinstance(self.problem, Union) else Cost.LIKELY
        )
        return Bid(cost, "it takes from each part what the earlier ones lack")

    def parts(self) -> Iterator[Part]:
        return (part for part, _ in self.signed_parts())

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
