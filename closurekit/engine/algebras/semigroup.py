"""Semigroups and Green's relations."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import combinations
from random import Random

from closurekit.core.digraph import strong_components
from closurekit.core.lazy import lazy
from closurekit.core.operation import Operation
from closurekit.core.sets import Member
from closurekit.engine.algebras.associativity import Span, associativity_witness


def idempotents(cayley_table: Operation) -> list[int]:
    return [x for x, square in enumerate(cayley_table.values[:: cayley_table.order + 1]) if square == x]


def identity(cayley_table: Operation) -> int | None:
    unchanged = array("I", range(cayley_table.order))
    return next(
        (e for e in idempotents(cayley_table) if cayley_table.row(e) == unchanged == cayley_table.column(e)),
        None,
    )


def semigroup_of(cayley_table: Operation) -> "Semigroup | None":
    """None unless the operation is a total and associative product on at least one element."""
    if (
        cayley_table.arity != 2
        or not cayley_table.order
        or associativity_witness(cayley_table)
        or cayley_table.generators is None
    ):
        return None
    return Semigroup(cayley_table, cayley_table.generators)


class Semigroup:
    def __init__(self, cayley_table: Operation, generators: Member) -> None:
        self.times, self.order, self.generators = cayley_table, cayley_table.order, generators
        self.idempotents = idempotents(cayley_table)

    @lazy
    def is_group(self) -> bool:
        return len(self.idempotents) == 1 and identity(self.times) is not None

    @lazy
    def is_commutative(self) -> bool:
        return all(self.times(a, b) == self.times(b, a) for a, b in combinations(self.generators, 2))

    @lazy
    def has_rectangular_idempotents(self) -> bool:
        """Whether they all lie in the least ideal, and form a rectangular band there."""
        times, e = self.times, self.idempotents[0]
        return all(times(times(e, f), e) == e and times(times(f, e), f) == f for f in self.idempotents)

    def translations(self, side: str) -> list["array[int]"]:
        """Multiplication by each generator on the "left", on the "right", or on "both" sides."""
        left = [] if side == "right" else list(map(self.times.row, self.generators))
        right = [] if side == "left" else list(map(self.times.column, self.generators))
        return left + right

    def power(self, x: int, exponent: int) -> int:
        """For an exponent from 1 on."""
        result = x
        for digit in bin(exponent)[3:]:
            result = self.times(result, result)
            if digit == "1":
                result = self.times(result, x)
        return result

    @lazy
    def inverses(self) -> list[int]:
        """In a group. They are spread from the generators': (gx)' = x'g'."""
        (one,) = self.idempotents
        inverses = {one: one}
        steps = [(row, row.index(one)) for row in self.translations("left")]
        for x in (reached := [one]):
            for row, inverse in steps:
                if row[x] not in inverses:
                    inverses[row[x]] = self.times(inverses[x], inverse)
                    reached.append(row[x])
        return [inverses[x] for x in range(self.order)]

    @lazy
    def few_generators(self) -> Member:
        """Of a group, whose given generators may be needlessly many."""
        shuffled = Random(0).sample(range(self.order), self.order)
        return min(self.generators, tuple(Span(self.times, shuffled).generators), key=len)

    def closure(self, elements: Iterable[int]) -> set[int]:
        return Span(self.times, elements).elements

    @lazy
    def r_class(self) -> list[int]:
        """For each element the number of its R-class: its row in the egg-box picture. Its multiples have no
        greater number."""
        return self._classes("right")

    @lazy
    def l_class(self) -> list[int]:
        """For each element the number of its L-class: its column in the egg-box picture."""
        return self._classes("left")

    @lazy
    def j_class(self) -> list[int]:
        return self._classes("both")

    def h_class(self, x: int) -> Member:
        """The elements in its row and column. That of an idempotent is a group."""
        return tuple(self._cells[self.r_class[x], self.l_class[x]])

    @lazy
    def _cells(self) -> dict[tuple[int, int], list[int]]:
        cells: dict[tuple[int, int], list[int]] = {}
        for x, cell in enumerate(zip(self.r_class, self.l_class, strict=True)):
            cells.setdefault(cell, []).append(x)
        return cells

    def _classes(self, side: str) -> list[int]:
        multiples: Sequence[set[int]] = list(map(set, zip(*self.translations(side), strict=True)))
        return strong_components(multiples)
