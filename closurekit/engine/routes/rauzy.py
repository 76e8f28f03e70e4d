"""The minimal or maximal models of a thin formula, such as the minimal cut sets of a fault tree. They are cut
out of the diagram that a sweep makes of all models, so that billions of them can be counted."""

from collections.abc import Iterable, Sequence

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.rules import Rule
from closurekit.engine.diagrams.diagram import Diagram, passing
from closurekit.engine.diagrams.pieces import Piece, fitting
from closurekit.engine.problems.formula import Formula
from closurekit.engine.problems.problem import reduced
from closurekit.engine.routes.extreme_search import ExtremeSearch
from closurekit.engine.routes.route import WHOLE, Bound, Cost, Estimate, PassedOn, Question
from closurekit.engine.routes.thin_formulas import Sweep
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.progress import Report, unheard


class Rauzy(ExtremeSearch):
    name = "rauzy"
    needs_kernel = draws_from_diagram = True
    delegates = one_by_one = False

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        formula, own = reduced(self.problem.base)
        is_cut = own.most < self.width - 1 if self.problem.large else own.least > 0
        if not isinstance(formula, Formula) or own.impossible or is_cut:
            return None
        if formula.edges(own, self.problem.large) is not None:
            cost = Cost.UNLIKELY if question in WHOLE else Cost.LAST_RESORT
            return Estimate(cost, "minimal transversals are quickly listed, unless they are countless")
        if self._sweep.has_many_long_clauses:
            return Estimate(Cost.LAST_RESORT, "so many long clauses seldom leave a small diagram")
        return Estimate(Cost.LIKELY, "it is quick if all the models have a small ordered diagram")

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn | None:
        return None

    def trial(self) -> object:
        return self.pieces()

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        return Diagram(self.width, self.pieces).count(by_size)

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.of_members(Diagram(self.width, self.pieces).reaching([0] * self.width, 0))

    def pieces(self) -> Iterable[Piece]:
        return self._pieces

    @lazy
    def _pieces(self) -> list[Piece]:
        """A limit on the far side only sifts the extreme members."""
        large, wanted = self.problem.large, self.query.meet(reduced(self.problem.base).query)
        jobs = (piece.extremes(self.width, large, settings.table_bytes()) for piece in self._sweep.pieces())
        return [] if wanted.impossible else [passing(fitting(native.finish(job)), wanted) for job in jobs]

    @lazy
    def _sweep(self) -> Sweep:
        formula, own = reduced(self.problem.base)
        whole = tuple(range(self.width))
        if own.most < self.width and formula.contains(whole):
            formula = Formula(self.width, [*formula.rules(), Rule.clause(whole)])
        return Sweep(formula, own, self.ask)
