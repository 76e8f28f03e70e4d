"""Generators of a product, and Light's test, which needs only triples with a generator in the middle."""

from collections.abc import Iterable, Sequence
from itertools import chain
from random import Random

from closurekit.core.operation import Operation
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.runtime import native, settings


class Span:
    """The products g1 (g2 (g3 ...)) of some generators: in a semigroup, all that they generate."""

    def __init__(self, cayley_table: Operation, given: Iterable[int] = ()) -> None:
        self.cayley_table = cayley_table
        self.elements: set[int] = set()
        self.generators: list[int] = []
        self._rows: list[Sequence[int]] = []
        for element in given:
            self.add(element)

    def add(self, element: int) -> None:
        if element in self.elements:
            return
        self.generators.append(element)
        self._rows.append(row := self.cayley_table.row(element))
        found = {element, *map(row.__getitem__, self.elements)}
        while new := found - self.elements - {self.cayley_table.order}:
            settings.check_time()
            self.elements |= new
            found = {row[x] for row in self._rows for x in new}


def generators_of(cayley_table: Operation) -> Member:
    """Few, and the same on every run. An element with many multiples is seldom the product of others, so
    those are tried first. Ties are shuffled, since two random elements of a group often generate it."""
    if cayley_table.generators is not None:
        return cayley_table.generators
    if native.in_use():
        ranks = native.finish(native.kernel.row_ranks(native.product(cayley_table)))
    else:
        ranks = [len(set(cayley_table.row(x))) for x in range(cayley_table.order)]
    shuffled = Random(0).sample(range(cayley_table.order), cayley_table.order)
    return tuple(
        Span(cayley_table, sorted(shuffled, key=lambda x: (-ranks[x], cayley_table(x, x) == x))).generators
    )


def associativity_witness(cayley_table: Operation) -> Sequence[int] | None:
    """a, b, c with (ab)c other than a(bc); "undefined" acts as a zero. If there are none and the product is
    total, it keeps its generators, and is not tested again."""
    if cayley_table.generators is not None:
        return None
    if witness := _witness_by_chance(cayley_table):
        return witness
    generators = generators_of(cayley_table)
    if native.in_use():
        witness = native.finish(native.kernel.associativity_witness(native.product(cayley_table), generators))
    else:
        witness = _witness_around(cayley_table, generators)
    if witness is None and not cayley_table.partial:
        cayley_table.generators = generators
    return witness


def _witness_by_chance(cayley_table: Operation) -> Sequence[int] | None:
    def times(a: int, b: int) -> int:
        return cayley_table.order if cayley_table.order in (a, b) else cayley_table(a, b)

    random = Random(0)
    for _ in range(min(cayley_table.order, tuning.TRIPLES_TRIED)):
        a, b, c = (random.randrange(cayley_table.order) for _ in range(3))
        if times(times(a, b), c) != times(a, times(b, c)):
            return a, b, c
    return None


def _witness_around(cayley_table: Operation, middles: Member) -> Sequence[int] | None:
    order = cayley_table.order
    for a in range(order):
        settings.check_time()
        times_a = list(chain(cayley_table.row(a), [order]))
        for b in middles:
            left = [order] * order if times_a[b] == order else cayley_table.row(times_a[b]).tolist()
            if left != (right := [times_a[bc] for bc in cayley_table.row(b)]):
                return a, b, next(c for c in range(order) if left[c] != right[c])
    return None
