"""Monoids and groups of maps on 0..n-1 that the library has no name for. The image n means "undefined"."""

from collections.abc import Callable, Iterable
from itertools import combinations, product

import closurekit as ck

Map = tuple[int, ...]


def _under_composition(maps: Iterable[Map]) -> ck.Algebra:
    return ck.Algebra(lambda f, g: tuple(g[x] for x in f), list(maps))


def _partial_maps(n: int, keeps: Callable[[int, int], bool]) -> Iterable[Map]:
    for images in product(range(n + 1), repeat=n):
        if all(keeps(a, b) for a, b in combinations(images, 2) if n not in (a, b)):
            yield *images, n


def order_preserving(n: int) -> ck.Algebra:
    """O_n."""
    return _under_composition(f for f in _partial_maps(n, int.__le__) if f.count(n) == 1)


def order_preserving_partial(n: int) -> ck.Algebra:
    """PO_n."""
    return _under_composition(_partial_maps(n, int.__le__))


def order_preserving_injective(n: int) -> ck.Algebra:
    """POI_n."""
    return _under_composition(_partial_maps(n, int.__lt__))


def alternating(n: int) -> ck.Algebra:
    permutations = (f for f in _partial_maps(n, int.__ne__) if f.count(n) == 1)
    return _under_composition(f for f in permutations if sum(a > b for a, b in combinations(f, 2)) % 2 == 0)
