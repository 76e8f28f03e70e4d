"""Jobs whose cost could grow faster than their answer, each at one size and at ten times that.

`tenfold.py NAME SIZE` is one measurement. A job makes its input, untimed, and returns the work that is timed.
The work returns whether its answer is the one that is known from a formula.
"""

import json
import random
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import comb
from pathlib import Path
from typing import TYPE_CHECKING

import closurekit as ck

if TYPE_CHECKING:
    from measure import Bench

Work = Callable[[], bool]


def frequencies_of_a_path(length: int) -> Work:
    """The sets with the first vertex are counted by a Fibonacci number."""
    family = ck.Hypergraph([(i, i + 1) for i in range(length - 1)]).independent_sets()
    fibonacci, following = 0, 1
    for _ in range(length):
        fibonacci, following = following, fibonacci + following
    return lambda: family.frequencies()[0] == fibonacci


def unions_of_singletons(count: int) -> Work:
    hypergraph = ck.Hypergraph([[x] for x in range(count)])
    return lambda: bool(hypergraph.unions().count() == 2**count)


def _laws(poset: ck.Poset) -> list[bool]:
    lattice = ck.ClosureSystem.from_lattice(poset)
    return [lattice.is_distributive(), lattice.is_modular(), lattice.is_join_semidistributive()]


def laws_of_a_chain(length: int) -> Work:
    chain = ck.Poset(range(length), [(i, i + 1) for i in range(length - 1)])
    return lambda: _laws(chain) == [True, True, True]


def laws_of_a_diamond(atoms: int) -> Work:
    """The lattice M_n."""
    covers = [(-1, x) for x in range(atoms)] + [(x, atoms) for x in range(atoms)]
    diamond = ck.Poset(range(-1, atoms + 1), covers)
    return lambda: _laws(diamond) == [False, True, False]


def purity_of_a_matching_complex(points: int) -> Work:
    pairs = list(combinations(range(points), 2))
    meeting = [(a, b) for a, b in combinations(pairs, 2) if set(a) & set(b)]
    return ck.SimplicialComplex.from_nonfaces(meeting).is_pure


def frequent_sets_of_twelve_baskets(items: int) -> Work:
    """By inclusion and exclusion over the groups of baskets that hold a set."""
    pick = random.Random(33)
    baskets = [{x for x in range(items) if pick.random() < 0.6} for _ in range(12)]
    groups = (group for size in range(2, 13) for group in combinations(baskets, size))
    right = sum(
        (-1) ** len(group) * (len(group) - 1) * 2 ** len(set.intersection(*group)) for group in groups
    )
    family = ck.Context.from_baskets(baskets).frequent_sets(min_support=2)
    return lambda: bool(family.count() == right)


def _uniform_matroid(points: int) -> tuple[Callable[[frozenset[int]], frozenset[int]], int]:
    """Its closure function, of rank 5, and the number of its flats."""
    everything = frozenset(range(points))
    return lambda chosen: chosen if len(chosen) < 5 else everything, 1 + sum(
        comb(points, k) for k in range(5)
    )


def flats_from_a_function(points: int) -> Work:
    close, flats = _uniform_matroid(points)
    return lambda: ck.ClosureSystem(range(points), close).closed_sets().count() == flats


def flats_by_a_plain_loop(points: int) -> Work:
    """Ganter's NextClosure, without closurekit."""
    close, flats = _uniform_matroid(points)

    def work() -> bool:
        closed, count = close(frozenset()), 1
        while len(closed) < points:
            for element in reversed(range(points)):
                if element not in closed:
                    start = frozenset(x for x in closed if x < element)
                    larger = close(start | {element})
                    if min(larger - start) == element:
                        break
            closed, count = larger, count + 1
        return count == flats

    return work


# The sizes of a matching complex and of a matroid give about ten times the facets and the flats.
JOBS: dict[Callable[[int], Work], tuple[int, int]] = {
    frequencies_of_a_path: (2000, 20_000),
    unions_of_singletons: (3000, 30_000),
    laws_of_a_chain: (300, 3000),
    laws_of_a_diamond: (200, 2000),
    purity_of_a_matching_complex: (16, 18),
    frequent_sets_of_twelve_baskets: (256, 2560),
    flats_from_a_function: (20, 35),
    flats_by_a_plain_loop: (20, 35),
}


def table(bench: "Bench", _: list[Path]) -> Iterator[Sequence[object]]:
    """Ten times the size: seconds, from the input in memory"""
    yield "Job", "Sizes", "Smaller", "Larger", "Larger / smaller", "MB"
    for job, sizes in JOBS.items():
        small, large = (
            bench.process([sys.executable, __file__, job.__name__, n], whole=False) for n in sizes
        )
        if False in (small.answer, large.answer):
            raise SystemExit(f"{job.__name__}: the answer is wrong")
        name = job.__name__.replace("_", " ").capitalize()
        yield name, f"{sizes[0]:,} and {sizes[1]:,}", small, large, large.over(small), large.megabytes


GROUPS = {"tenfold": (table, "")}

if __name__ == "__main__":
    timed = globals()[sys.argv[1]](int(sys.argv[2]))
    started = time.perf_counter()
    print("\n" + json.dumps({"answer": timed(), "seconds": time.perf_counter() - started}))
