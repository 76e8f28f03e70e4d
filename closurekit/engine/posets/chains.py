"""The chains and the antichains of a poset, which are cliques."""

from collections.abc import Iterable, Iterator, Sequence

from closurekit.core.errors import plural
from closurekit.core.lazy import lazy
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, image_of
from closurekit.engine.complexes.cliques import Cliques
from closurekit.engine.posets.order import Order


class CliquesOfOrder(Cliques):
    """The graph comes from a poset, and is written out only if some route needs it."""

    noun: str
    prefers_rules = False
    comes_from_order = True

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

    def splitting_order(self) -> Sequence[int]:
        return range(self.width)

    def contains(self, member: Member) -> bool:
        return self.order.below(*member).isdisjoint(member)
