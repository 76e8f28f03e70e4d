"""Minimal transversals, and their complements the maximal noncovers, by Murakami and Uno's MMCS."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, Sets, complement
from closurekit.engine.logic.transversals import minimal_transversals
from closurekit.engine.problems.formula import Formula
from closurekit.engine.routes.route import EXTREMES, Cost, Estimate, Question, Route


class MMCS(Route[Formula]):
    name = "mmcs"
    questions = EXTREMES

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if self._edges(question is Question.MAXIMAL) is None:
            return None
        return Estimate(Cost.SETTLED, "all clauses have one sign, so these are minimal transversals")

    def extremes(self, large: bool) -> Iterable[Member]:
        edges = Sets.of(self._edges(large) or ())
        if not large:
            return minimal_transversals(self.width, edges, self.query.most)
        found = minimal_transversals(self.width, edges, self.width - self.query.least)
        return (complement(transversal, self.width) for transversal in found)

    @lazy
    def _edges(self) -> Callable[[bool], list[Member] | None]:
        return cache(partial(self.problem.edges, self.query))
