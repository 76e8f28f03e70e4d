"""Generated inputs: workloads.py FOLDER [NAME ...]."""

import itertools as it
import random
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import closure_systems
import findings
import graphs
import groups
import posets
import real_data
import tables

Map = tuple[int, ...]


def table(given: Iterable[Any], product: Callable[[Any, Any], Any]) -> str:
    elements = list(given)
    name = {e: f"e{i}" for i, e in enumerate(elements)}
    lines = [["*", *name.values()]] + [[name[a], *(name[product(a, b)] for b in elements)] for a in elements]
    return "".join(",".join(line) + "\n" for line in lines)


def compose(a: Map, b: Map) -> Map:
    return tuple(b[x] for x in a)


def maps(n: int, rank: int) -> str:
    return table((t for t in it.product(range(n), repeat=n) if len(set(t)) <= rank), compose)


def partial_injections(n: int) -> str:
    images = (t for t in it.product(range(n + 1), repeat=n) if len(set(t) - {n}) == n - t.count(n))
    return table(((*t, n) for t in images), compose)


def diagrams(monoid: str, n: int) -> str:
    from closurekit.formats.algebra import monoids

    (product,) = getattr(monoids, f"{monoid}_monoid")(n).operations
    return table(range(product.order), product)


def chains(*lengths: int) -> str:
    return table(it.product(*map(range, lengths)), lambda a, b: tuple(map(max, a, b)))


def cnf(width: int, given: Iterable[Sequence[int]]) -> str:
    clauses = list(given)
    return f"p cnf {width} {len(clauses)}\n" + "".join(" ".join(map(str, c)) + " 0\n" for c in clauses)


def dedekind(n: int) -> str:
    return cnf(2**n, ((-x - 1, (x | 1 << i) + 1) for x in range(2**n) for i in range(n) if not x >> i & 1))


def moore_families(n: int) -> str:
    """Variable s + 1 says that the set with the bits s is closed. The whole set always is."""
    pairs = it.combinations(range(2**n - 1), 2)
    return cnf(2**n - 1, ((-a - 1, -b - 1, (a & b) + 1) for a, b in pairs if a & b not in (a, b)))


def preorders(n: int, antisymmetric: bool = False) -> str:
    var = {pair: k + 1 for k, pair in enumerate(it.permutations(range(n), 2))}
    transitive = [(-var[i, j], -var[j, k], var[i, k]) for i, j, k in it.permutations(range(n), 3)]
    one_way = [(-var[i, j], -var[j, i]) for i, j in it.combinations(range(n), 2) if antisymmetric]
    return cnf(len(var), [*transitive, *one_way])


def grid(n: int) -> str:
    cells = it.product(range(n), repeat=2)
    edges = ((i * n + j, a * n + b) for i, j in cells for a, b in ((i + 1, j), (i, j + 1)) if max(a, b) < n)
    return cnf(n * n, ((-u - 1, -v - 1) for u, v in edges))


def schedule(tasks: int, reach: int, seed: int) -> str:
    """The down-sets of a poset in which each task waits for two of those shortly before it."""
    pick = random.Random(seed)
    return cnf(
        tasks, ((-x - 1, pick.randrange(max(0, x - reach), x) + 1) for x in range(1, tasks) for _ in "ab")
    )


def feature_model(features: int, constraints: int, seed: int) -> str:
    """A tree of optional, mandatory and alternative features, with constraints between nearby ones."""
    pick, clauses, made = random.Random(seed), [[1]], 1
    for parent in range(1, features):
        children = range(made + 1, min(features, made + pick.randint(1, 6)) + 1)
        made += len(children)
        clauses += ([-child, parent] for child in children)
        if children and pick.random() < 0.4:
            clauses += [[-parent, *children], *([-a, -b] for a, b in it.combinations(children, 2))]
        else:
            clauses += ([-parent, child] for child in children if pick.random() < 0.2)
    for _ in range(constraints):
        feature = pick.randint(features // 4, features - 30)
        clauses.append([-feature, pick.choice([-1, 1]) * (feature + pick.randint(1, 30))])
    return cnf(features, clauses)


def sum_free(n: int) -> str:
    return cnf(n, ([-x for x in sorted({a, b, a + b})] for a in range(1, n + 1) for b in range(a, n + 1 - a)))


def triangle_free(n: int) -> str:
    var = {edge: k + 1 for k, edge in enumerate(it.combinations(range(n), 2))}
    return cnf(len(var), ([-var[e] for e in it.combinations(t, 2)] for t in it.combinations(range(n), 3)))


def sidon(n: int) -> str:
    quadruples = (
        {a, b, c, b + c - a} for a, b, c in it.combinations_with_replacement(range(1, n + 1), 3) if a < b
    )
    return cnf(n, ([-x for x in sorted(four)] for four in quadruples if max(four) <= n))


def convex(rows: int, columns: int) -> str:
    """Sets of lattice points that hold each point between two of theirs."""
    points = list(it.product(range(rows), range(columns)))  # on a line, this order is the line's
    lines = (
        (-i, -k, j)
        for (i, a), (j, b), (k, c) in it.combinations(enumerate(points, 1), 3)
        if (b[0] - a[0]) * (c[1] - a[1]) == (b[1] - a[1]) * (c[0] - a[0])
    )
    return cnf(len(points), lines)


def random_horn(width: int, count: int, premise: int, conclusion: int, seed: int) -> str:
    rng, clauses = random.Random(seed), []
    for _ in range(count):
        picked = rng.sample(range(1, width + 1), premise + conclusion)
        body = [-x for x in picked[:premise]]
        clauses += [[*body, head] for head in picked[premise:]] or [body]
    return cnf(width, clauses)


def sparse(shape: str, n: int) -> str:
    rng = random.Random(n)
    if shape == "blocks":
        return cnf(n, ([-x, -x - 1, x + 2 + i] for x in range(1, n - 3, 5) for i in range(3)))
    return cnf(n, ([-x, -(x - 1 if shape == "path" else rng.randrange(1, x))] for x in range(2, n + 1)))


def sets(family: Iterable[Iterable[int]]) -> str:
    return "".join(" ".join(map(str, sorted(s))) + "\n" for s in family)


def random_sets(width: int, count: int, size: int, seed: int) -> str:
    rng = random.Random(seed)
    return sets(rng.sample(range(1, width + 1), size) for _ in range(count))


def torus(n: int) -> str:
    corners = (
        ((i, j), (i + d, j + 1 - d), (i + 1, j + 1)) for i in range(n) for j in range(n) for d in (0, 1)
    )
    return sets((i % n * n + j % n for i, j in triangle) for triangle in corners)


def shuffled(text: str, seed: int) -> str:
    """The same table or formula, with its elements renamed and everything in another order."""
    rng = random.Random(seed)
    if text.startswith("p cnf"):
        header, *lines = text.splitlines()
        width = int(header.split()[2])
        image = [0, *rng.sample(range(1, width + 1), width)]
        clauses = [[image[x] if x > 0 else -image[-x] for x in map(int, line.split()[:-1])] for line in lines]
        return cnf(width, rng.sample(clauses, len(clauses)))
    names, *rows = (line.split(",") for line in text.splitlines())
    products = {row[0]: dict(zip(names, row, strict=True)) for row in rows}
    return table(rng.sample(list(products), len(rows)), lambda a, b: products[a][b])


WORKLOADS: dict[str, Callable[[], str]] = {
    **graphs.GRAPHS,
    "T3.csv": lambda: maps(3, 3),
    "K42.csv": lambda: maps(4, 2),
    "T4.csv": lambda: maps(4, 4),
    "I3.csv": lambda: partial_injections(3),
    "I4.csv": lambda: partial_injections(4),
    "I4-shuffled.csv": lambda: shuffled(partial_injections(4), 1),
    "P2.csv": lambda: diagrams("partition", 2),
    "P3.csv": lambda: diagrams("partition", 3),
    "P3-shuffled.csv": lambda: shuffled(diagrams("partition", 3), 1),
    "TL5.csv": lambda: diagrams("temperley_lieb", 5),
    "TL6.csv": lambda: diagrams("temperley_lieb", 6),
    "TL6-shuffled.csv": lambda: shuffled(diagrams("temperley_lieb", 6), 1),
    "S6.csv": lambda: table(it.permutations(range(6)), compose),
    "F2-7.csv": lambda: table(range(128), int.__xor__),
    "Z120.csv": lambda: table(range(120), lambda a, b: a * b % 120),
    "cube6.csv": lambda: chains(2, 2, 2, 2, 2, 2),
    "chains8x8.csv": lambda: chains(8, 8),
    "dedekind6.cnf": lambda: dedekind(6),
    "dedekind7.cnf": lambda: dedekind(7),
    "dedekind8.cnf": lambda: dedekind(8),
    "closure7.cnf": lambda: moore_families(7),
    "posets13.cnf": lambda: preorders(13, antisymmetric=True),
    "preorders8.cnf": lambda: preorders(8),
    "grid14.cnf": lambda: grid(14),
    "sumfree60.cnf": lambda: sum_free(60),
    "implications50.cnf": lambda: random_horn(50, 100, 3, 2, seed=2),
    "noncover40.cnf": lambda: random_horn(40, 200, 5, 0, seed=6),
    "noncover60.cnf": lambda: random_horn(60, 30, 7, 0, seed=3),
    "sumfree70.cnf": lambda: sum_free(70),
    "sumfree76.cnf": lambda: sum_free(76),
    "sumfree84.cnf": lambda: sum_free(84),
    "Z168.csv": lambda: table(range(168), lambda a, b: a * b % 168),
    "Z18xZ8.csv": lambda: table(
        it.product(range(18), range(8)), lambda a, b: (a[0] * b[0] % 18, a[1] * b[1] % 8)
    ),
    "chains3x4x7.csv": lambda: chains(3, 4, 7),
    "posets9.cnf": lambda: preorders(9, antisymmetric=True),
    "triangle-free10.cnf": lambda: triangle_free(10),
    "sidon48.cnf": lambda: sidon(48),
    "convex9x10.cnf": lambda: convex(9, 10),
    "implications72.cnf": lambda: random_horn(72, 146, 2, 2, seed=31),
    "noncover47.cnf": lambda: random_horn(47, 128, 4, 0, seed=32),
    "noncover200.cnf": lambda: random_horn(200, 15, 30, 0, seed=4),
    "noncover2000.cnf": lambda: random_horn(2000, 12, 200, 0, seed=5),
    "path10000.cnf": lambda: sparse("path", 10_000),
    "path100000.cnf": lambda: sparse("path", 100_000),
    "tree100000.cnf": lambda: sparse("tree", 100_000),
    "blocks100000.cnf": lambda: sparse("blocks", 100_000),
    "huge-facets.txt": lambda: random_sets(300, 40, 100, seed=7),
    "many-facets.txt": lambda: random_sets(60, 1000, 20, seed=8),
    "cross14.txt": lambda: sets(it.product(*((2 * i + 1, 2 * i + 2) for i in range(14)))),
    "chessboard8.txt": lambda: sets(
        [i * 8 + j + 1 for i, j in enumerate(p)] for p in it.permutations(range(8))
    ),
    "torus500.txt": lambda: torus(500),
    "torus1581.txt": lambda: torus(1581),
    "grid18.cnf": lambda: grid(18),
    "schedule1000.cnf": lambda: schedule(1000, 16, seed=15),
    "features2000.cnf": lambda: feature_model(2000, 200, seed=16),
    "edges24.txt": lambda: random_sets(24, 200, 6, seed=10),
    "edges36.txt": lambda: random_sets(36, 60, 18, seed=11),
    "small.dat": lambda: random_sets(30, 200, 10, seed=14),
    "sparse.dat": lambda: random_sets(500, 10_000, 12, seed=12),
    "dense.dat": lambda: random_sets(50, 250, 25, seed=13),
    **groups.COMPLETE_GROUPS,
    **groups.MONOIDS,
    **tables.POLYTOPES,
    **findings.TABLES,
    **posets.GRAPHS,
    **posets.POSETS,
    **real_data.INPUTS,
    **closure_systems.INPUTS,
}


def write(folder: Path, name: str) -> Path:
    if not (folder / name).exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(WORKLOADS[name]())
    return folder / name


if __name__ == "__main__":
    for wanted in sys.argv[2:] or WORKLOADS:
        write(Path(sys.argv[1]), wanted)
