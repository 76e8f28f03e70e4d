"""The structure of an abelian group over one of its subgroups.

A subgroup is the product of its p-parts. A type is written here by its ranks: the k-th is the number of
cyclic factors of order at least p^k. The subgroups that hold given elements are those of a quotient.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise, product
from math import prod
from random import Random
from typing import NamedTuple

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine.algebras.associativity import Span
from closurekit.engine.algebras.semigroup import Semigroup
from closurekit.engine.runtime import settings


class Type(NamedTuple):
    """A type of subgroup: its order, how many have it, and its ranks for each prime."""

    order: int
    subgroups: int
    ranks: dict[int, Member]


class Quotient:
    """Its methods speak of the subgroups that hold some elements."""

    def __init__(self, group: Semigroup, held: Iterable[int]) -> None:
        self._group = group
        self._least = Span(group.times, [*held, *group.idempotents])

    def types(self) -> list[Type]:
        types = [Type(len(self._least.elements), 1, {})]
        for p, layers in self._layers.items():
            whole = [Counter(_factors_of(len(b) // len(a)))[p] for a, b in pairwise(layers)]
            types = [
                Type(order * p ** sum(part), subgroups * _birkhoff(whole, part, p), ranks | {p: part})
                for part in _types_within(whole)
                for order, subgroups, ranks in types
            ]
        return types

    def draw(self, wanted: Type, random: Random) -> Member:
        """Draws a basis, the largest factors first. All subgroups of one type have equally many bases."""
        span = Span(self._group.times, self._least.generators)
        for p, ranks in wanted.ranks.items():
            for factor in range(ranks[0]):
                k = sum(rank > factor for rank in ranks)
                x = random.choice(self._layers[p][k])
                while self._group.power(x, p ** (k - 1)) in span.elements:
                    x = random.choice(self._layers[p][k])
                span.add(x)
        return tuple(sorted(span.elements))

    def maximal_subgroups(self) -> Iterator[Member]:
        return chain.from_iterable(map(self._of_index, self._layers))

    @lazy
    def _layers(self) -> dict[int, list[list[int]]]:
        """For each prime p of the quotient and each k from 0 on, the x with x^(p^k) in the least subgroup."""
        layers: dict[int, list[list[int]]] = {}
        for p in _primes_of(self._group.order // len(self._least.elements)):
            powers = [self._group.power(x, p) for x in range(self._group.order)]
            layers[p], layer = [], set(self._least.elements)
            while not layers[p] or len(layer) > len(layers[p][-1]):
                layers[p].append(sorted(layer))
                layer = {x for x, power in enumerate(powers) if power in layer}
        return layers

    def _of_index(self, p: int) -> Iterator[Member]:
        """The hyperplanes of the quotient by all p-th powers, from their bases in echelon form."""
        group = self._group
        span = Span(group.times, [*self._least.generators, *(group.power(x, p) for x in group.generators)])
        shared = list(span.generators)
        for x in group.generators:
            span.add(x)
        basis = span.generators[len(shared) :]
        for place, pivot in enumerate(basis):
            multiples, later = [group.power(pivot, k + 1) for k in range(p)], basis[place + 1 :]
            for added in product(multiples, repeat=len(later)):
                settings.check_time()
                yield tuple(sorted(group.closure([*shared, *basis[:place], *map(group.times, later, added)])))


def _birkhoff(whole: Sequence[int], part: Member, p: int) -> int:
    """The number of subgroups with the ranks `part` in a p-group with the ranks `whole`."""
    return prod(
        p ** (below * (room - rank)) * _gaussian_binomial(room - below, rank - below, p)
        for room, (rank, below) in zip(whole, pairwise([*part, 0]), strict=True)
    )


def _gaussian_binomial(n: int, k: int, q: int) -> int:
    above: int = prod(q ** (n - i) - 1 for i in range(k))
    below: int = prod(q ** (i + 1) - 1 for i in range(k))
    return above // below


def _types_within(whole: Sequence[int]) -> list[Member]:
    types: list[Member] = [()]
    for room in whole:
        types = [(*ranks, rank) for ranks in types for rank in range(min([room, *ranks]) + 1)]
    return types


def _factors_of(n: int) -> Iterator[int]:
    for p in range(2, n + 1):
        while n % p == 0:
            n //= p
            yield p


def _primes_of(n: int) -> list[int]:
    return sorted(set(_factors_of(n)))
