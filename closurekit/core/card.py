"""Counts by size as polynomials: the coefficient of x^k counts the sets with k elements."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from closurekit.core.numbers import Number

Polynomial = list[int]
Coefficient = TypeVar("Coefficient", int, Number)


class Shape(NamedTuple):
    """All that Card(r, k) depends on: how many ones and twos a row has, and the lengths of its bubbles."""

    ones: int
    twos: int
    n_bubbles: tuple[int, ...] = ()
    e_bubbles: tuple[int, ...] = ()

    def cardinality(self) -> int:
        """|r|, formula (9) of the paper."""
        count = 1 << self.twos
        for length in self.n_bubbles + self.e_bubbles:
            count *= (1 << length) - 1
        return count

    def counts(self, most: int) -> Polynomial:
        """Card(r, k) for k up to `most`: x^ones (1+x)^twos, times (1+x)^m - x^m or (1+x)^m - 1 for each
        bubble."""
        room = most - self.ones
        if room < 0:
            return []
        counts = binomials(self.twos, room)
        for length in self.n_bubbles:
            counts = multiply(counts, binomials(length, min(room, length - 1)), room)
        for length in self.e_bubbles:
            counts = multiply(counts, [0, *binomials(length, room)[1:]], room)
        return [0] * self.ones + counts


def binomials(n: int, most: int) -> Polynomial:
    row = [1]
    for k in range(min(n, most)):
        row.append(row[-1] * (n - k) // (k + 1))
    return row


def multiply(a: Sequence[Coefficient], b: Sequence[Coefficient], most: int) -> list[Coefficient]:
    product: list[Coefficient] = [0] * min(len(a) + len(b) - 1, most + 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b[: len(product) - i]):
            product[i + j] += x * y
    return product


def add_to(total: Polynomial, counts: Sequence[int], times: int = 1) -> None:
    total.extend([0] * (len(counts) - len(total)))
    for k, count in enumerate(counts):
        total[k] += times * count


def counts_of_shapes(shapes: Iterable[tuple[Shape, int]], by_size: bool, least: int, most: int) -> Polynomial:
    """The sum over shapes, each taken some number of times. A plain count has one term."""
    total: Polynomial = []
    for shape, times in shapes:
        add_to(total, shape.counts(most) if by_size else [shape.cardinality()], times)
    return [0] * least + total[least:] if by_size else total
