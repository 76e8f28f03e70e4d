"""A union of many formulas, counted by branching on elements. That makes the parts disjoint as it goes, at a
cost that does not double with each part."""

from collections.abc import Sequence
from itertools import pairwise

from closurekit.core.card import Polynomial, add_to
from closurekit.engine.problems.problem import RuleProblem, reduced
from closurekit.engine.routes.route import COUNTS, Cost, Estimate, Question
from closurekit.engine.routes.sums_of_formulas import CombinationRoute, is_formula_like
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.progress import Report, unheard


class ShannonExpansion(CombinationRoute):
    name = "shannon-expansion"
    questions = COUNTS
    needs_kernel = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        parts = map(reduced, self.problem.parts)
        if self.width > native.kernel.UNION_WIDTH or not all(
            isinstance(part.problem, RuleProblem) and is_formula_like(part, self.ask) for part in parts
        ):
            return None
        return Estimate(Cost.LIKELY, "its cost grows with the elements rather than with the parts")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        """Parts may have size limits of their own, so each range of sizes has its own parts."""
        self.check_rules()
        parts = [(problem, own.meet(self.query)) for problem, own in map(reduced, self.problem.parts)]
        parts = [(problem, query) for problem, query in parts if not query.impossible]
        sized = by_size or any(query.limits_size for _, query in parts)
        total: Polynomial = []
        for least, end in pairwise(sorted({k for _, query in parts for k in (query.least, query.most + 1)})):
            present = [
                p.clauses_under(query).packed() for p, query in parts if query.least <= least <= query.most
            ]
            job = native.kernel.count_union(self.width, present, sized, settings.table_bytes())
            counts = native.polynomial(native.finish(job, lambda: report(0, 0.0)))
            add_to(total, self.query.sized(least, end - 1).clip(counts) if sized else counts)
        return total if by_size else [sum(total)]
