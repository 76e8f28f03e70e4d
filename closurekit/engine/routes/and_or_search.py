"""A diagram by a search that splits into independent parts, along a tree decomposition where there is a thin
one."""

from collections.abc import Iterable

from closurekit.engine.diagrams.pieces import Piece, fitting, substituted
from closurekit.engine.routes.on_rules import OnRules
from closurekit.engine.routes.route import Cost, Estimate, Question
from closurekit.engine.runtime import native, settings


class AndOrSearch(OnRules):
    name = "and-or-search"
    questions = frozenset({Question.DIAGRAM})
    needs_kernel = counts_steps = True

    def estimate_with_rules(self, question: Question) -> Estimate | None:
        if self.has_many_long_clauses:
            return Estimate(Cost.UNLIKELY, "with so many long clauses, the formula falls apart late")
        return Estimate(Cost.LIKELY, "it is quick if the formula falls apart, as one like a tree does")

    def pieces(self) -> Iterable[Piece]:
        small = self.contraction
        job = native.kernel.diagram_by_search(
            small.width, small.clauses.packed(), settings.table_bytes(), native.widest_dense()
        )
        return [substituted(fitting(native.finish(job)), small.classes, small.ones)]
