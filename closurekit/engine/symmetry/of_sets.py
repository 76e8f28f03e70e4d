"""The permutations of the elements that keep a list of sets, or of pairs of sets, from bliss on a digraph."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from closurekit.core.ground import Ground
from closurekit.core.sets import Member
from closurekit.engine.symmetry import bliss


def automorphisms(ground: Ground, sets: Iterable[Member]) -> list[dict[Any, Any]]:
    """A set that comes twice must go to one that comes twice."""
    return automorphisms_of_pairs(ground, ((member, ()) for member in sets))


def automorphisms_of_pairs(ground: Ground, pairs: Iterable[tuple[Member, Member]]) -> list[dict[Any, Any]]:
    """Each pair is a node, with arrows from its first set and to its second. Fixed elements are left out."""
    width, labels, times = len(ground), ground.labels, Counter(iter(pairs))
    arrows = [(x, node) for node, (first, _) in enumerate(times, width) for x in first]
    arrows += [(node, x) for node, (_, second) in enumerate(times, width) for x in second]
    found = bliss.automorphisms(width, [0] * width + list(times.values()), arrows, directed=True)
    return [{labels[x]: labels[y] for x, y in enumerate(images) if x != y} for images in found]
