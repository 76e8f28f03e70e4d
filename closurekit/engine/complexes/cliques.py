"""The cliques of a graph."""

from collections.abc import Iterator
from itertools import combinations
from math import comb

from closurekit.core.errors import LimitError, plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, image_of
from closurekit.engine import tuning
from closurekit.engine.complexes.clique_search import maximal_cliques, neighbours_of
from closurekit.engine.complexes.faces import Faces
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.problem import Problem
from closurekit.engine.runtime import settings


class MissingEdges(Formula):
    """The clauses of a graph. Routes for graphs have had their turn, so it is never made a graph again."""


class Cliques(Faces):
    """A set in `edges` may be repeated, and one without two different ends says nothing."""

    facets_are_given = False
    comes_from_order = False  # if it does, its cliques may be countless though it is sparse

    def __init__(self, width: int, edges: Sets) -> None:
        self.width, self.edges = width, edges

    def describe(self) -> str:
        return f"the cliques of a graph with {plural(len(self.edges), 'given edge')}"

    def mathematics(self) -> object:
        return "cliques", sorted({edge for edge in self.edges if len(edge) == 2})

    @lazy
    def density(self) -> float:
        """About which share of the pairs are edges. It only steers the choice of a method."""
        pairs = max(1, comb(self.width, 2))
        if len(self.edges) < tuning.DENSE_GRAPH * pairs:
            return len(self.edges) / pairs
        return sum(map(len, self._neighbours)) / (2 * pairs)

    @property
    def non_edges(self) -> int:
        """About how many there are."""
        return round((1 - self.density) * comb(self.width, 2))

    @lazy
    def has_rules(self) -> bool:  # type: ignore[override]
        return self.non_edges <= tuning.MOST_RULES

    @property
    def has_few_facets(self) -> bool:
        return self.density < tuning.SPARSE_GRAPH and self.non_edges > tuning.FEW_NON_EDGES

    @lazy
    def facets(self) -> Sets:  # type: ignore[override]
        return Sets.of(maximal_cliques(self.edges, Query.everything(self.width)))

    def neighbours(self, vertex: int) -> set[int]:
        return self._neighbours[vertex]

    def make_rules(self) -> Iterator[Rule]:
        if not self.has_rules:
            raise LimitError(f"this needs a clause for each of about {self.non_edges:,} pairs: too many")
        for first in range(self.width):
            settings.check_time()
            near = self.neighbours(first)
            yield from (Rule((first, x), (), True) for x in range(first + 1, self.width) if x not in near)

    def obstacle_to_rules(self) -> str:
        return "a clause for each non-edge would have to be written first"

    @property
    def prefers_rules(self) -> bool:
        return self.has_rules and self.density >= tuning.DENSE_GRAPH

    @lazy
    def formula(self) -> Formula:
        return MissingEdges(self.width, self.rules())

    def contains(self, member: Member) -> bool:
        return all(self.neighbours(x).issuperset(member[i + 1 :]) for i, x in enumerate(member[:-1]))

    def joinable(self, query: Query) -> list[int]:
        """The vertices that may join those which the filter includes."""
        allowed = set(range(self.width)).difference(query.excluding)
        return sorted(allowed.intersection(*map(self.neighbours, query.including)))

    def renamed(self, image: Member) -> "Cliques":
        return Cliques(self.width, self.edges.renamed(image))

    def has_symmetry(self, permutation: Member) -> bool:
        return all(self.contains(image_of(edge, permutation)) for edge in self.edges)

    @lazy
    def _neighbours(self) -> list[set[int]]:
        return neighbours_of(self.width, self.edges)


def density_of(problem: Problem) -> float | None:
    """If the members are the cliques of a graph. So are the models of clauses that each forbid a pair."""
    if isinstance(problem, Cliques):
        return problem.density
    if isinstance(problem, MissingEdges) or not all(
        rule.negative and len(rule.premise) == 2 for rule in problem.rules()
    ):
        return None
    return 1 - len(problem.rules()) / max(1, comb(problem.width, 2))


def graph_of(problem: Problem) -> Cliques:
    """For a problem that has a density."""
    if isinstance(problem, Cliques):
        return problem
    forbidden = {rule.premise for rule in problem.rules()}
    pairs = combinations(range(problem.width), 2)
    return Cliques(problem.width, Sets.of(pair for pair in pairs if pair not in forbidden))
