"""Sets of integers that are closed under sums or products, or free of them."""

from collections.abc import Iterable, Iterator
from itertools import combinations_with_replacement
from math import isqrt

import closurekit as ck

Equation = tuple[int, ...]
"""Some numbers, and last their sum or product."""


def sums(n: int, summands: int = 2) -> Iterator[Equation]:
    for terms in combinations_with_replacement(range(1, n + 1), summands):
        if sum(terms) <= n:
            yield *terms, sum(terms)


def products(n: int) -> Iterator[Equation]:
    return ((a, b, a * b) for a in range(1, isqrt(n) + 1) for b in range(a, n // a + 1))


def products_of_several(n: int, factors: tuple[int, ...] = (), product: int = 1) -> Iterator[Equation]:
    """Of two or more distinct numbers from 2 on."""
    if len(factors) > 1:
        yield *factors, product
    for factor in range(max(factors, default=1) + 1, n // product + 1):
        yield from products_of_several(n, (*factors, factor), product * factor)


def distinct(equations: Iterable[Equation]) -> Iterator[Equation]:
    return (equation for equation in equations if equation[0] != equation[1])


def closed(n: int, equations: Iterable[Equation]) -> ck.Family:
    return ck.HornFormula(range(1, n + 1), [(set(terms), {value}) for *terms, value in equations]).models()


def free(n: int, equations: Iterable[Equation], least: int = 1) -> ck.Family:
    return ck.HornFormula(range(least, n + 1), negative_clauses=map(set, equations)).models()


def closed_under_quotients(n: int) -> ck.Family:
    return closed(n, (quotient for a, b, ab in products(n) for quotient in ((ab, a, b), (ab, b, a))))
