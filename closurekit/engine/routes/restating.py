"""Routes that put every question to another problem with the same members."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations
from random import Random

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.numbers import Number, Weights
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.diagrams.pieces import Piece
from closurekit.engine.problems.cliques import Cliques
from closurekit.engine.problems.faces import Faces
from closurekit.engine.problems.formula import Formula
from closurekit.engine.problems.intents import Intents
from closurekit.engine.problems.problem import Restricted
from closurekit.engine.problems.skeleton import Skeleton
from closurekit.engine.routes.route import (
    COUNTS,
    FROM_ROWS,
    PASSES,
    WHOLE,
    Answers,
    Bound,
    Cost,
    Estimate,
    Given,
    PassedOn,
    Question,
    Route,
)
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.partial_count import Sum
from closurekit.engine.runtime.progress import Report, unheard
from closurekit.engine.runtime.turns import GaveUpError


class Restating(Route[Given]):
    questions = FROM_ROWS | PASSES
    delegates = restates = True

    @abstractmethod
    def restated(self) -> Restricted: ...

    @lazy
    def other(self) -> Answers:
        return self.ask(*self.restated())

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn | None:
        problem, query = self.restated()
        return PassedOn(problem, query, question, weights)

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        return self.other.count(by_size, report)

    def rows(self, bound: Bound | None = None) -> Chunks:
        return self.other.rows_for(self.query, bound)

    def members(self) -> Chunks:
        return self.other.members()

    def sample(self, count: int, random: Random) -> list[Member]:
        return self.other.sample(count, random)

    def pieces(self) -> Iterable[Piece]:
        return self.other.diagram(own=True).pieces()

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        return self.other.sums(weights, each)

    def weighted_sample(self, count: int, random: Random, weights: Weights) -> list[Member]:
        return self.other.weighted_sample(count, random, weights)

    def best(self, weights: Sequence[int]) -> Member | None:
        return self.other.best(weights)

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        return self.other.top(count, weights)

    def extremes(self, large: bool) -> Iterable[Member]:
        return self.other.extremes(large)

    def contains(self, member: Member) -> bool:
        return self.other.contains(member)

    def in_cubes(self, by_size: bool) -> Sum:
        return self.other.in_cubes(by_size)


class NonEdges(Restating[Cliques]):
    """A clique is a set that holds no non-edge."""

    name = "non-edges"
    counts_steps = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not self.problem.has_rules:
            return None
        if self.problem.density >= tuning.DENSE_GRAPH:
            return Estimate(Cost.LIKELY, "the graph is dense, so a clause for each non-edge says it briefly")
        if question in WHOLE and self.problem.non_edges <= tuning.FEW_NON_EDGES:
            cost = Cost.LIKELY if question in COUNTS else Cost.UNLIKELY
        elif question in COUNTS and self.problem.non_edges <= tuning.MOST_NON_EDGES:
            cost = Cost.UNLIKELY
        else:
            cost = Cost.LAST_RESORT
        return Estimate(cost, "a clause for each non-edge pays if some part of the graph is dense")

    def restated(self) -> Restricted:
        return Restricted(self.problem.formula, self.query)


class ProperPremises(Restating[Intents]):
    """An intent is a set that respects the implications of the context."""

    name = "proper-premises"

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not self.problem.prefers_rules:
            return None
        return Estimate(Cost.LIKELY, "the concepts are vast in number; it gives up if the premises are too")

    def restated(self) -> Restricted:
        if not self.problem.has_few_rules():
            raise GaveUpError("this context has too many implications")
        return Restricted(Formula(self.width, self.problem.rules()), self.query)

    def passed_on(self, question: Question, weights: Sequence[int]) -> None:
        """The implications would have to be searched for."""


class SizeFilter(Restating[Skeleton]):
    name = "size-filter"

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(Cost.SETTLED, "a skeleton is its complex under a limit on the size")

    def restated(self) -> Restricted:
        return Restricted(self.problem.base, self.query.sized(0, self.problem.most))

    def in_cubes(self, by_size: bool) -> Sum:
        """The sum of the complex would have the sizes that the skeleton lacks."""
        return Route.in_cubes(self, by_size)

    def splitting_order(self) -> Sequence[int]:
        return range(self.width) if self.width <= tuning.WIDEST_SPLIT_COMPLEX else ()

    def extremes(self, large: bool) -> Iterable[Member]:
        """The facets are the faces of the greatest size, and the smaller facets of the complex."""
        query = self.query.sized(0, self.problem.most)
        if not large or query.impossible or isinstance(self.problem.base, Faces):
            return self.other.extremes(large)
        if self.ask(self.problem.base, query.sized(0, query.most - 1)).total() <= tuning.FEW_FACES:
            return self._from_the_top(query.least, query.most)
        facets = self.ask(self.problem.base, query._replace(most=self.width)).extremes(large=True)
        return chain((facet for facet in facets if len(facet) < query.most), self._of_size(query.most))

    def _from_the_top(self, least: int, most: int) -> Iterator[Member]:
        covered: set[Member] = set()
        for size in range(most, least - 1, -1):
            boundary: set[Member] = set()
            for face in self._of_size(size):
                settings.check_time()
                boundary.update(combinations(face, size - 1) if size else ())
                if face not in covered:
                    yield face
            covered = boundary

    def _of_size(self, size: int) -> Iterator[Member]:
        return self.ask(self.problem.base, self.query.sized(size, size)).each()
