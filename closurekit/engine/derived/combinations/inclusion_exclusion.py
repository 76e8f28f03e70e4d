"""Counts and sums of a combination, in which the sets outside a part are all the sets less those inside
it."""

from collections.abc import Iterator, Sequence
from typing import Any

from closurekit.core.numbers import Number
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.derived.combinations.cases import ByCases, Case, negation
from closurekit.engine.derived.combinations.combinations import Combination
from closurekit.engine.derived.combinations.formula_like import is_formula_like
from closurekit.engine.plan.answers import sum_of_counts
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import Problem, Restricted, reduced
from closurekit.engine.plan.questions import Count, Sums
from closurekit.engine.plan.route import Shortcut


class InclusionExclusion(ByCases[Count | Sums], Shortcut[Combination, Count | Sums]):
    questions = (Count, Sums)

    def bid(self, question: Count | Sums) -> Bid | None:
        if not is_formula_like(self.problem, self.family):
            return Bid(Cost.UNLIKELY, "some part would have to be listed, and made a formula")
        plain = [
            part for part in map(reduced, self.problem.parts) if not isinstance(part.problem, Combination)
        ]
        doubling = sum(negation(*part) is None for part in plain)
        few = len(plain) == len(self.problem.parts) and doubling <= tuning.FEW_PARTS
        return Bid(
            Cost.SETTLED if few and isinstance(question, Count) else Cost.LIKELY,
            "it needs a count for each set of parts that meet",
        )

    def answer(self, question: Count | Sums) -> Any:
        terms = ((self.family(part.problem, part.query), sign) for part, sign in self.signed_parts())
        if isinstance(question, Count):
            return sum_of_counts(terms, question.without_lower_bound())
        totals: list[Number] = [0] * (1 + self.width if question.each else 1)
        for term, sign in terms:
            totals = [total + sign * part for total, part in zip(totals, term.ask(question), strict=True)]
        return totals

    def inside_union(self, parts: Sequence[Problem], query: Query) -> Iterator[Case]:
        yield Case(query)
        yield Case(query, pending=[(part, False) for part in parts], sign=-1)

    def outside(self, problem: Problem, own: Query, case: Case) -> Iterator[Case]:
        yield Case(case.query)
        yield Case(case.query, pending=[(Restricted(problem, own), True)], sign=-1)
