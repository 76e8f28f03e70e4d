"""The cliques of a graph. The chains and the antichains of a poset are cliques too."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb

from closurekit.core.errors import LimitError, plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, image_of
from closurekit.engine import tuning
from closurekit.engine.logic.cliques import maximal_cliques, neighbours_of
from closurekit.engine.logic.order import Order
from closurekit.engine.problems.faces import Faces
from closurekit.engine.problems.formula import Formula
from closurekit.engine.runtime import settings


class MissingEdges(Formula):
    """The clauses of a graph. Routes for graphs have had their turn, so it is never made a graph again."""


class Cliques(Faces):
    """A set in `edges` may be repeated, and one without two different ends says nothing."""

    facets_are_given = False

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


def as_cliques(formula: Formula) -> Cliques:
    """For a formula whose clauses all forbid a pair."""
    forbidden = {rule.premise for rule in formula.rules()}
    pairs = combinations(range(formula.width), 2)
    return Cliques(formula.width, Sets.of(pair for pair in pairs if pair not in forbidden))


class CliquesOfOrder(Cliques):
    """The graph comes from a poset, and is written out only if some route needs it."""

    noun: str
    prefers_rules = False

    def __init__(self, order: Order) -> None:
        self.width, self.order = order.width, order

    def describe(self) -> str:
        return f"the {self.noun} of a poset with {plural(sum(map(len, self.order.lower)), 'cover')}"

    def mathematics(self) -> object:
        return self.noun, sorted(self.order.covers())

    @lazy
    def edges(self) -> Sets:  # type: ignore[override]
        edges = Sets()
        for x in range(self.width):
            for y in self.smaller_ends(x):
                edges.sizes.append(2)
                edges.items.extend((y, x))
        return edges

    def smaller_ends(self, vertex: int) -> Iterable[int]:
        """Those of its neighbours whose edges it answers for."""
        return sorted(x for x in self.neighbours(vertex) if x < vertex)

    def renamed(self, image: Member) -> "CliquesOfOrder":
        lower = dict(zip(image, (image_of(covers, image) for covers in self.order.lower), strict=True))
        rising = [image[x] for x in self.order.rising]
        return type(self)(Order([lower[x] for x in range(self.width)], rising))

    def has_symmetry(self, permutation: Member) -> bool:
        return self.order.is_kept_by(permutation) or all(
            {permutation[z] for z in self.neighbours(x)} == self.neighbours(y)
            for x, y in enumerate(permutation)
        )


class Chains(CliquesOfOrder):
    noun = "chains"

    @lazy
    def density(self) -> float:
        return self.order.comparable_share

    @property
    def has_few_facets(self) -> bool:
        return self.order.count_maximal_chains() < self.non_edges

    def neighbours(self, vertex: int) -> set[int]:
        return self.order.comparable_to(vertex)

    def smaller_ends(self, vertex: int) -> Iterable[int]:
        return sorted(self.order.below(vertex))


class Antichains(CliquesOfOrder):
    noun = "antichains"
    has_few_facets = False

    @lazy
    def density(self) -> float:
        return 1 - self.order.comparable_share

    def neighbours(self, vertex: int) -> set[int]:
        return set(range(self.width)) - self.order.comparable_to(vertex) - {vertex}

    def make_rules(self) -> Iterator[Rule]:
        if not self.has_rules:
            return super().make_rules()
        pairs = (sorted((y, x)) for x in range(self.width) for y in self.order.below(x))
        return map(Rule.clause, sorted(pairs))

    def contains(self, member: Member) -> bool:
        return self.order.below(*member).isdisjoint(member)
