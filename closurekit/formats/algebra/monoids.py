"""The standard monoids of maps and of diagrams, and their names in GAP."""

from collections.abc import Callable, Iterable
from functools import partial
from operator import add, mul
from string import ascii_letters

from closurekit.core import limits
from closurekit.core.errors import LimitError, whole_number
from closurekit.core.generation import compose, generated, name_of_map
from closurekit.core.ground import Ground
from closurekit.core.operation import Operation
from closurekit.core.sets import Member
from closurekit.formats.data import CayleyTables
from closurekit.formats.labels import numbered

MOST_POINTS = len(ascii_letters) // 2  # in a row of a diagram, whose name has a letter for each block
Diagram = tuple[int, ...]
"""A partition of n upper points and then n lower ones: for each point, the first of its block."""


def maps(letter: str, n: int, total: bool, injective: bool, cycles: bool = False) -> CayleyTables:
    """Point n stands for "undefined"."""
    n = _degree(n)
    rest = tuple(range(2, n + 1))
    generators = [(*range(1, n), 0, n)]
    if n > 1:
        generators += [(1, 0, *rest)] if injective else [(1, 0, *rest), (0, 0, *rest)]
    if not total:
        generators.append((n, *range(1, n + 1)))
    return of_maps(f"{letter}{n}", generators, 1, cycles)


def of_maps(name: str, generators: list[Member], first: int, cycles: bool) -> CayleyTables:
    """The points are numbered from `first` on. With `cycles`, permutations are named by those."""
    elements, table = generated(generators, compose, limits.GENERATED_ELEMENTS, sort=True)
    names = ((cycles and _in_cycles(f, first)) or name_of_map(f, first) for f in elements)
    return CayleyTables(name, Ground(names), [table])


def _in_cycles(images: Member, first: int) -> str | None:
    """None unless it is a permutation."""
    if len(set(images)) < len(images):
        return None
    text, seen = "", set[int]()
    for start in range(len(images)):
        cycle = [start]
        while start not in seen and images[cycle[-1]] != start:
            cycle.append(images[cycle[-1]])
        seen.update(cycle)
        if len(cycle) > 1:
            text += f"({','.join(str(x + first) for x in cycle)})"
    return text or "()"


def residues(n: int, operations: str) -> CayleyTables:
    """Z_n, under those of + and * that are named."""
    limits.table_size(n := whole_number(n, "n", 1), 2)
    functions = {name: add if name == "+" else mul for name in operations}
    tables = [
        Operation.of(name, n, 2, (function(a, b) % n for a in range(n) for b in range(n)))
        for name, function in functions.items()
    ]
    return CayleyTables(f"Z{n}", numbered(n, "element", 0), tables)


def partition_monoid(n: int) -> CayleyTables:
    n = _degree(n)
    cut, merger = diagram(n, [(0,), (n,)]), [diagram(n, [(0, 1, n, n + 1)])] if n > 1 else []
    return of_diagrams(f"P{n}", [*_permutations(n), cut, *merger])


def brauer_monoid(n: int) -> CayleyTables:
    n = _degree(n)
    return of_diagrams(f"B{n}", [*_permutations(n), *([_hook(n, 0)] if n > 1 else [])])


def temperley_lieb_monoid(n: int) -> CayleyTables:
    n = _degree(n)
    return of_diagrams(f"TL{n}", [diagram(n, []), *(_hook(n, i) for i in range(n - 1))])


def _degree(n: int) -> int:
    """Each of these monoids has at least 2^(n-1) elements, so a huge one is refused before any work."""
    if (n := whole_number(n, "n", 1)) > limits.GENERATED_ELEMENTS.bit_length():
        raise LimitError(f"the generators give more than {limits.GENERATED_ELEMENTS:,} elements")
    return n


def of_diagrams(name: str, generators: list[Diagram]) -> CayleyTables:
    elements, table = generated(generators, _stacked, limits.GENERATED_ELEMENTS, sort=True)
    return CayleyTables(name, Ground(map(_name, elements)), [table])


def diagram(n: int, blocks: Iterable[Member]) -> Diagram:
    """Each upper point in none of the blocks is joined to the point below it."""
    firsts = [*range(n), *range(n)]
    for block in blocks:
        for point in block:
            firsts[point] = min(block)
    return tuple(firsts)


def _permutations(n: int) -> list[Diagram]:
    cycle = diagram(n, [(i, n + (i + 1) % n) for i in range(n)])
    return [cycle, diagram(n, [(0, n + 1), (1, n)])] if n > 1 else [cycle]


def _hook(n: int, i: int) -> Diagram:
    return diagram(n, [(i, i + 1), (n + i, n + i + 1)])


def _stacked(upper: Diagram, lower: Diagram) -> Diagram:
    """The lower points of the first are the upper points of the second. Closed loops vanish."""
    n = len(upper) // 2
    blocks = [*upper, *(2 * n + first for first in lower)]
    for point in range(n, 2 * n):
        kept, lost = blocks[point], blocks[point + n]
        blocks = [kept if block == lost else block for block in blocks]
    outer = blocks[:n] + blocks[3 * n :]
    return tuple(map(outer.index, outer))


def _name(firsts: Diagram) -> str:
    """A letter for each block, such as "aab.bcc": the upper points, and then the lower ones."""
    letters = dict(zip(sorted(set(firsts)), ascii_letters, strict=False))
    text, n = "".join(map(letters.__getitem__, firsts)), len(firsts) // 2
    return f"{text[:n]}.{text[n:]}"


def named(name: str, n: int, cycles: bool) -> CayleyTables:
    """The name must be one of `NAMES`."""
    return _OF_MAPS[name](n, cycles=cycles) if name in _OF_MAPS else _OTHERS[name](n)


_OF_MAPS = {
    "FullTransformationMonoid": partial(maps, "T", total=True, injective=False),
    "FullTransformationSemigroup": partial(maps, "T", total=True, injective=False),
    "PartialTransformationMonoid": partial(maps, "PT", total=False, injective=False),
    "SymmetricInverseMonoid": partial(maps, "I", total=False, injective=True),
    "SymmetricInverseSemigroup": partial(maps, "I", total=False, injective=True),
    "SymmetricGroup": partial(maps, "S", total=True, injective=True),
}
_OTHERS: dict[str, Callable[[int], CayleyTables]] = {
    "PartitionMonoid": partition_monoid,
    "BrauerMonoid": brauer_monoid,
    "JonesMonoid": temperley_lieb_monoid,
    "TemperleyLiebMonoid": temperley_lieb_monoid,
    "CyclicGroup": partial(residues, operations="+"),
    "ZmodnZ": partial(residues, operations="+*"),
}
NAMES = [*_OF_MAPS, *_OTHERS]
