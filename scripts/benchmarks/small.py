"""Many small questions, beside the loop that anyone would write: small.py JOB SIDE prints seconds and
answer."""

import json
import random
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING

import closurekit as ck

if TYPE_CHECKING:
    from measure import Bench

Work = Callable[[], object]
Sets = list[list[int]]


def semigroups(order: int, count: int) -> list[Sets]:
    """The Cayley tables of semigroups that random maps of four points generate."""
    pick, tables = random.Random(order), list[Sets]()
    while len(tables) < count // 50:
        generators = [tuple(pick.choices(range(4), k=4)) for _ in range(2)]
        algebra = ck.Algebra.from_generators(generators, lambda f, g: tuple(g[x] for x in f))
        if len(maps := algebra.elements) == order:
            tables.append([[maps.index(tuple(g[x] for x in f)) for g in maps] for f in maps])
    return tables * 50


def subsemigroups(order: int) -> tuple[Work, Work]:
    tables = semigroups(order, 10_000)

    def by_a_loop() -> list[int]:
        sets = [(mask, [x for x in range(order) if mask >> x & 1]) for mask in range(1 << order)]
        return [sum(all(mask >> t[a][b] & 1 for a in s for b in s) for mask, s in sets) for t in tables]

    return by_a_loop, lambda: [ck.Algebra(table).subalgebras().count() for table in tables]


def f_vectors(least: int, most: int) -> tuple[Work, Work]:
    pick = random.Random(12)
    ck.SimplicialComplex([]).f_vector()  # so that no import is timed
    complexes = [
        [sorted(pick.sample(range(12), pick.randint(least, most))) for _ in range(12)] for _ in range(5000)
    ]

    def f_vector(facets: Sets) -> list[int]:
        sizes = range(max(map(len, facets)) + 1)
        return [len({face for facet in facets for face in combinations(facet, size)}) for size in sizes]

    return lambda: list(map(f_vector, complexes)), lambda: [
        ck.SimplicialComplex(x).f_vector() for x in complexes
    ]


JOBS: dict[str, Callable[[], tuple[Work, Work]]] = {
    "Subsemigroups of 10,000 semigroups of order 6": partial(subsemigroups, 6),
    "Subsemigroups of 10,000 semigroups of order 8": partial(subsemigroups, 8),
    "f-vectors of 5,000 complexes with 12 facets of 3 to 5 among 12 vertices": partial(f_vectors, 3, 5),
    "The same with facets of 4 to 8 vertices": partial(f_vectors, 4, 8),
}


def what_if(path: str, questions: int) -> Work:
    """Counts with one element and without another, on a new family."""
    models, pick = ck.HornFormula.read(path).models(), random.Random(0)
    pairs = [pick.sample(models.elements, 2) for _ in range(questions)]
    return lambda: len([models.where(including=[a], excluding=[b]).count() for a, b in pairs])


def beside_loops(bench: "Bench", _: list[Path]) -> Iterator[Sequence[object]]:
    """Many small inputs, beside a plain loop in Python: seconds, from the inputs in memory"""
    from measure import agreed

    yield "Job", "The loop", "closurekit", "The loop / closurekit"
    for job in JOBS:
        loop, ours = (bench.process([sys.executable, __file__, job, side], whole=False) for side in (0, 1))
        agreed(job, loop, ours)
        yield job, loop, ours, loop.over(ours)


def repeated(bench: "Bench", paths: list[Path]) -> Iterator[Sequence[object]]:
    """Counts under filters on two elements: seconds, from the input in memory"""
    yield "Input", "One count", "2,000 counts", "Milliseconds for each", "One count / that"
    for path in paths:
        one, many = (bench.process([sys.executable, __file__, path, n], whole=False) for n in (1, 2000))
        each = many._replace(seconds=many.seconds / 2000)
        yield path.name, one, many, f"{1000 * each.seconds:.2f}", one.over(each)


GROUPS = {"small": (beside_loops, ""), "what-if": (repeated, "features2000.cnf schedule1000.cnf")}

if __name__ == "__main__":
    name, number = sys.argv[1], int(sys.argv[2])
    timed = JOBS[name]()[number] if name in JOBS else what_if(name, number)
    started = time.perf_counter()
    print("\n" + json.dumps({"answer": timed(), "seconds": time.perf_counter() - started}))
