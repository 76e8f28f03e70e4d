"""The minimal or maximal models of a thin formula, such as the minimal cut sets of a fault tree. They are cut
out of the diagram that a sweep makes of all models, so that billions of them can be counted."""

from collections.abc import Iterable
from typing import Any

from closurekit.core.lazy import lazy
from closurekit.core.rules import Rule
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.diagram.pieces import Piece, fitting
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.sweep import Sweep
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.makers import Maker
from closurekit.engine.plan.questions import Count, Listing, MakeDiagram, Question, Whole
from closurekit.engine.plan.route import Contender
from closurekit.engine.runtime import native, settings


class Rauzy(Maker[Extremes], Contender):
    questions = (Count, MakeDiagram, Listing)
    counts_steps = True

    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.is_cut:
            return None
        if self.problem.edges is not None:
            cost = Cost.UNLIKELY if isinstance(question, Whole) else Cost.LAST_RESORT
            return Bid(cost, "minimal transversals are quickly listed, unless they are countless")
        if self._sweep.has_many_long_clauses:
            return Bid(Cost.LAST_RESORT, "so many long clauses seldom leave a small diagram")
        return Bid(Cost.LIKELY, "it is quick if all the models have a small ordered diagram")

    def trial(self) -> object:
        return self._pieces

    def pieces(self) -> Iterable[Piece]:
        return self._pieces

    @lazy
    def _pieces(self) -> list[Piece]:
        """A limit on the far side only sifts the extreme members."""
        from closurekit.engine.diagram.diagram import Diagram

        wanted = self.query.meet(self.problem.compared.query)
        if wanted.impossible:
            return []
        memory = settings.memory_share()
        jobs = (piece.extremes(self.width, self.problem.large, memory) for piece in self._sweep.pieces())
        extremes = [fitting(native.finish(job)) for job in jobs]
        return list(Diagram(self.width, lambda: extremes).under(wanted).pieces())

    @lazy
    def _sweep(self) -> Sweep:
        """Its diagram has the elements in one order on all paths, as Rauzy's method needs."""
        formula, own = self.problem.compared
        whole = tuple(range(self.width))
        if own.most < self.width and formula.contains(whole):
            formula = Formula(self.width, [*formula.rules(), Rule.clause(whole)])
        return Sweep(formula, own, self.family)
