"""The bipartitions of GAP's package Semigroups, in which -i is the point below i."""

import re
from collections.abc import Iterable

from closurekit.core.errors import quoted
from closurekit.formats.algebra import monoids
from closurekit.formats.data import CayleyTables
from closurekit.formats.errors import at
from closurekit.formats.syntax.brackets import Call, items_of, labels_in


def as_calls(text: str) -> str:
    """From the way in which GAP prints them."""
    return re.sub(r"<(?:bipartition|block\s+bijection):([^<>]*)>", r"Bipartition([\1])", text)


def diagram_of(call: Call, line: int) -> monoids.Diagram:
    blocks = [labels_in(block, line) for block in items_of(call[0], line)] if len(call) == 1 else []
    points = [point for block in blocks for point in block]
    n = len(points) // 2
    places = {str(sign * (x + 1)): start + x for sign, start in ((1, 0), (-1, n)) for x in range(n)}
    if not points or sorted(points) != sorted(places):
        raise at(
            line, f"expected blocks that have each of 1..n and -1..-n once; found {quoted(' '.join(points))}"
        )
    if n > monoids.MOST_POINTS:
        raise at(line, f"expected a bipartition of degree at most {monoids.MOST_POINTS}; found {n}")
    return monoids.diagram(n, [tuple(places[point] for point in block) for block in blocks])


def generated_by(name: str, kind: str, diagrams: Iterable[monoids.Diagram], line: int) -> CayleyTables:
    generators = list(diagrams)
    if kind not in ("Semigroup", "Monoid"):
        raise at(
            line, f"expected a Semigroup or a Monoid of bipartitions; for {kind}, add the inverses to those"
        )
    if len(degrees := {len(firsts) // 2 for firsts in generators}) > 1:
        raise at(line, f"expected bipartitions of one degree; found {min(degrees)} and {max(degrees)}")
    identity = [monoids.diagram(degrees.pop(), [])] if kind == "Monoid" else []
    return monoids.of_diagrams(name, generators + identity)
