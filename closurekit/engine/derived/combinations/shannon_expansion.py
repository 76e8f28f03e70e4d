"""A union of many formulas, counted by branching on elements. That makes the parts disjoint as it goes, at a
cost that does not double with each part."""

from itertools import pairwise

from closurekit.core.card import Polynomial, add_to
from closurekit.engine.derived.combinations.combinations import Union
from closurekit.engine.derived.combinations.formula_like import check_rules, is_formula_like
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.problem import reduced
from closurekit.engine.plan.questions import Count
from closurekit.engine.plan.route import Shortcut
from closurekit.engine.runtime import native, settings


class ShannonExpansion(Shortcut[Union, Count]):
    questions = (Count,)

    def bid(self, question: Count) -> Bid | None:
        parts = map(reduced, self.problem.parts)
        if self.width > native.kernel.UNION_WIDTH or not all(
            isinstance(part.problem, RuleProblem) and is_formula_like(part, self.family) for part in parts
        ):
            return None
        return Bid(Cost.LIKELY, "its cost grows with the elements rather than with the parts")

    def answer(self, question: Count) -> Polynomial:
        """Parts may have size limits of their own, so each range of sizes has its own parts."""
        check_rules(self.problem, self.family)
        parts = [(problem, own.meet(self.query)) for problem, own in map(reduced, self.problem.parts)]
        parts = [(problem, query) for problem, query in parts if not query.impossible]
        sized = question.by_size or any(query.limits_size for _, query in parts)
        total: Polynomial = []
        for least, end in pairwise(sorted({k for _, query in parts for k in (query.least, query.most + 1)})):
            present = [
                p.clauses_under(query).packed() for p, query in parts if query.least <= least <= query.most
            ]
            job = native.kernel.count_union(self.width, present, sized, settings.memory_share())
            counts = native.polynomial(native.finish(job, lambda: question.report(0, 0.0)))
            add_to(total, self.query.sized(least, end - 1).clip(counts) if sized else counts)
        return total if question.by_size else [sum(total)]
