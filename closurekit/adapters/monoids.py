"""The standard monoids of maps and of diagrams."""

from collections.abc import Iterable

from closurekit.core import limits
from closurekit.core.errors import LimitError, whole_number
from closurekit.core.generation import compose, generated, name_of_map
from closurekit.core.ground import Ground
from closurekit.core.sets import Member
from closurekit.formats.data import CayleyTables

Diagram = tuple[int, ...]
"""A partition of n upper points and then n lower ones: for each point, the first of its block."""


def maps(letter: str, n: int, total: bool, injective: bool) -> CayleyTables:
    """Point n stands for "undefined"."""
    n = whole_number(n, "n", 1)
    rest = tuple(range(2, n + 1))
    generators = [(*range(1, n), 0, n)]
    if n > 1:
        generators += [(1, 0, *rest)] if injective else [(1, 0, *rest), (0, 0, *rest)]
    if not total:
        generators.append((n, *range(1, n + 1)))
    elements, table = generated(generators, compose, limits.GENERATED_ELEMENTS, sort=True)
    return CayleyTables(f"{letter}{n}", Ground(map(name_of_map, elements)), [table])


def partition_monoid(n: int) -> CayleyTables:
    n = _degree(n)
    cut, merger = _diagram(n, [(0,), (n,)]), [_diagram(n, [(0, 1, n, n + 1)])] if n > 1 else []
    return _diagrams("P", n, [*_permutations(n), cut, *merger])


def brauer_monoid(n: int) -> CayleyTables:
    n = _degree(n)
    return _diagrams("B", n, [*_permutations(n), *([_hook(n, 0)] if n > 1 else [])])


def temperley_lieb_monoid(n: int) -> CayleyTables:
    n = _degree(n)
    return _diagrams("TL", n, [_diagram(n, []), *(_hook(n, i) for i in range(n - 1))])


def _degree(n: int) -> int:
    """Each of these monoids has at least 2^(n-1) elements, so a huge one is refused before any work."""
    if (n := whole_number(n, "n", 1)) > limits.GENERATED_ELEMENTS.bit_length():
        raise LimitError(f"the generators give more than {limits.GENERATED_ELEMENTS:,} elements")
    return n


def _diagrams(letter: str, n: int, generators: list[Diagram]) -> CayleyTables:
    elements, table = generated(generators, _stacked, limits.GENERATED_ELEMENTS, sort=True)
    return CayleyTables(f"{letter}{n}", Ground(map(_name, elements)), [table])


def _diagram(n: int, blocks: Iterable[Member]) -> Diagram:
    """Each upper point in none of the blocks is joined to the point below it."""
    firsts = [*range(n), *range(n)]
    for block in blocks:
        for point in block:
            firsts[point] = min(block)
    return tuple(firsts)


def _permutations(n: int) -> list[Diagram]:
    cycle = _diagram(n, [(i, n + (i + 1) % n) for i in range(n)])
    return [cycle, _diagram(n, [(0, n + 1), (1, n)])] if n > 1 else [cycle]


def _hook(n: int, i: int) -> Diagram:
    return _diagram(n, [(i, i + 1), (n + i, n + i + 1)])


def _stacked(upper: Diagram, lower: Diagram) -> Diagram:
    """The lower points of the first are the upper points of the second. Closed loops vanish."""
    n = len(upper) // 2
    blocks = [*upper, *(2 * n + first for first in lower)]
    for point in range(n, 2 * n):
        kept, lost = blocks[point], blocks[point + n]
        blocks = [kept if block == lost else block for block in blocks]
    outer = blocks[:n] + blocks[3 * n :]
    return tuple(map(outer.index, outer))


def _name(diagram: Diagram) -> str:
    """A letter for each block, such as "aab.bcc": the upper points, and then the lower ones."""
    letters = {first: chr(ord("a") + number) for number, first in enumerate(sorted(set(diagram)))}
    text, n = "".join(map(letters.__getitem__, diagram)), len(diagram) // 2
    return f"{text[:n]}.{text[n:]}"
