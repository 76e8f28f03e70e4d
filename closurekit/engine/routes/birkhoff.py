"""The subgroups of an abelian group, from its type, by Birkhoff's formula.

A subgroup is the product of its p-parts. A type is written here by its ranks: the k-th is the number of
cyclic factors of order at least p^k. The subgroups that hold given elements are those of a quotient.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise, product
from math import prod
from random import Random
from typing import NamedTuple

from closurekit.core.card import Shape
from closurekit.core.chance import pick
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine.routes.on_group import OnGroup
from closurekit.engine.routes.route import COUNTS, Cost, Estimate, Question
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.chunks import Shapes
from closurekit.engine.structure.associativity import Span


class _Type(NamedTuple):
    """A type of subgroup: its order, how many have it, and its ranks for each prime."""

    order: int
    subgroups: int
    ranks: dict[int, Member]


class Birkhoff(OnGroup):
    name = "birkhoff"
    questions = COUNTS | {Question.SAMPLE, Question.MAXIMAL}

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if self.problem.group is None or not self.problem.group.is_commutative or self.query.excluding:
            return None
        if question is Question.MAXIMAL and not 0 < self.query.most == self.width - 1:
            return None
        return Estimate(Cost.SETTLED, "it is an abelian group, whose type tells its subgroups")

    def shapes(self) -> Shapes:
        return iter([([(Shape(own.order, 0), own.subgroups) for own in self._types], 1.0)])

    def sample(self, count: int, random: Random) -> list[Member]:
        weights = [own.subgroups for own in self._types]
        drawn = (self._types[pick(weights, random)] for _ in range(count if weights else 0))
        return [self._draw(own, random) if own.order else () for own in drawn]

    def extremes(self, large: bool) -> Iterable[Member]:
        return filter(self.query.admits, chain.from_iterable(map(self._of_index, self._layers)))

    @lazy
    def _least(self) -> Span:
        """The subgroup that all wanted ones hold."""
        held = [*self.query.including, *self.problem.constants, *self._group.idempotents]
        return Span(self._group.times, held)

    @lazy
    def _layers(self) -> dict[int, list[list[int]]]:
        """For each prime p of the quotient and each k from 0 on, the x with x^(p^k) in the least subgroup."""
        layers: dict[int, list[list[int]]] = {}
        for p in _primes_of(self.width // len(self._least.elements)):
            powers = [self._group.power(x, p) for x in range(self.width)]
            layers[p], layer = [], set(self._least.elements)
            while not layers[p] or len(layer) > len(layers[p][-1]):
                layers[p].append(sorted(layer))
                layer = {x for x, power in enumerate(powers) if power in layer}
        return layers

    @lazy
    def _types(self) -> list[_Type]:
        """Those of the wanted orders. The empty set, if it is closed, is a type of its own."""
        types = [_Type(len(self._least.elements), 1, {})]
        for p, layers in self._layers.items():
            whole = [Counter(_factors_of(len(b) // len(a)))[p] for a, b in pairwise(layers)]
            types = [
                _Type(order * p ** sum(part), subgroups * _birkhoff(whole, part, p), ranks | {p: part})
                for part in _types_within(whole)
                for order, subgroups, ranks in types
            ]
        if not self.query.including and not self.problem.constants:
            types.append(_Type(0, 1, {}))
        return [own for own in types if self.query.least <= own.order <= self.query.most]

    def _draw(self, wanted: _Type, random: Random) -> Member:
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
