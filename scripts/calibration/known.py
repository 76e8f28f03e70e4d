"""Families whose counts are known, for measuring estimates. Every third one is held out from all tuning."""

import csv
import sys
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from itertools import combinations, permutations, product
from math import comb, factorial, prod
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import closurekit as ck

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "scripts" / "sequences"))
from catalogue import SEQUENCES  # noqa: E402


class Known(NamedTuple):
    name: str
    family: Callable[[], ck.Family]
    truth: int | list[int] | None = None  # a list has the counts by size; None leaves it to the counter


def models(elements: Iterable[Hashable], implications: Any = (), negative_clauses: Any = ()) -> ck.Family:
    """In a shuffled order, so that the sampler has to find a good one."""
    ground = list(elements)
    return ck.HornFormula(Random(0).sample(ground, len(ground)), implications, negative_clauses).models()


def without_clashes(things: Iterable[Any], clash: Callable[[Any, Any], object]) -> ck.Family:
    ground = list(things)
    return models(ground, negative_clauses=[pair for pair in combinations(ground, 2) if clash(*pair)])


def down_sets(*sides: int) -> ck.Family:
    points = list(product(*map(range, sides)))
    covers = [([p], [(*p[:k], p[k] - 1, *p[k + 1 :])]) for p in points for k in range(len(p)) if p[k]]
    return models(points, covers)


def plane_partitions(a: int, b: int, c: int) -> int:
    """MacMahon's formula."""
    return int(prod(Fraction(i + j + c + 1, i + j + 1) for i in range(a) for j in range(b)))


def closure_systems(n: int) -> ck.Family:
    sets = range(2**n - 1)
    return models(sets, [([a, b], [a & b]) for a, b in combinations(sets, 2) if a & b not in (a, b)])


def preorders(n: int, antisymmetric: bool = False) -> ck.Family:
    transitive = [([(a, b), (b, c)], [(a, c)]) for a, b, c in permutations(range(n), 3)]
    cycles = [[pair, pair[::-1]] for pair in combinations(range(n), 2) if antisymmetric]
    return models(permutations(range(n), 2), transitive, cycles)


def matchings(edges: Iterable[Sequence[Any]]) -> ck.Family:
    return without_clashes(edges, lambda e, f: set(e) & set(f))


def matchings_by_size(n: int) -> list[int]:
    return [comb(n, 2 * k) * prod(range(1, 2 * k, 2)) for k in range(n // 2 + 1)]


def grid_edges(n: int) -> list[tuple[Any, Any]]:
    cells = list(product(range(n), repeat=2))
    return [(a, b) for a, b in combinations(cells, 2) if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]


def pieces(n: int, attacks: Callable[[int, int], bool]) -> ck.Family:
    """Chess pieces of which none attacks another. `attacks` gets the two distances."""
    return without_clashes(
        product(range(n), repeat=2), lambda a, b: attacks(abs(a[0] - b[0]), abs(a[1] - b[1]))
    )


def bell(n: int) -> int:
    numbers = [1]
    for k in range(n):
        numbers.append(sum(comb(k, i) * number for i, number in enumerate(numbers)))
    return numbers[n]


def left_zero(n: int) -> ck.Algebra:
    return ck.Algebra(lambda a, _: a, range(n))


def subspaces(n: int) -> int:
    """Of a space over two elements."""
    return sum(
        int(prod(Fraction(2 ** (n - i) - 1, 2 ** (i + 1) - 1) for i in range(k))) for k in range(n + 1)
    )


def non_crossing_graphs(n: int) -> ck.Family:
    return without_clashes(combinations(range(n), 2), lambda e, f: e[0] < f[0] < e[1] < f[1])


def dissections(n: int) -> int:
    """Of a polygon with n corners, by Kirkman's formula."""
    return sum(comb(n - 3, k) * comb(n + k - 1, k) // (k + 1) for k in range(n - 2))


def triangle_free(n: int) -> ck.Family:
    triangles = [list(combinations(corners, 2)) for corners in combinations(range(n), 3)]
    return models(combinations(range(n), 2), negative_clauses=triangles)


def random_sets(count: int, size: int, width: int, seed: int) -> list[list[int]]:
    random = Random(seed)
    return [random.sample(range(width), size) for _ in range(count)]


def random_horn(width: int, rules: int, seed: int) -> ck.Family:
    return ck.HornFormula(range(width), [(x[:2], x[2:]) for x in random_sets(rules, 3, width, seed)]).models()


def random_context(objects: int, crosses: int, attributes: int, seed: int) -> ck.Context:
    return ck.Context.from_baskets(random_sets(objects, crosses, attributes, seed))


def term_of(name: str, file: str, n: int) -> Known:
    """From datasets/sequences."""
    sequence = SEQUENCES[name]
    lines = (ROOT / "datasets" / "sequences" / f"{file}.txt").read_text().splitlines()
    terms = dict(line.split() for line in lines if not line.startswith("#"))
    title = f"{sequence.title}, for n = {n}"
    return Known(title, lambda: sequence.family(n), int(terms[str(n)]) + sequence.without_empty_set)


def subsemigroups_by_size(column: str) -> list[int]:
    with open(ROOT / "docs" / "contributors" / "subsemigroups-by-size.csv") as file:
        return [int(row[column] or 0) for row in csv.DictReader(file)]


def transformations(n: int) -> ck.Algebra:
    return ck.Algebra.full_transformation_monoid(n)


FAMILIES = [
    Known("Monotone functions of 8 variables", lambda: down_sets(*[2] * 8), 56130437228687557907788),
    Known(
        "Monotone functions of 9 variables",
        lambda: down_sets(*[2] * 9),
        286386577668298411128469151667598498812366,
    ),
    Known("Posets on 13 points", lambda: preorders(13, antisymmetric=True), 171850728381587059351),
    Known("Closure systems on 7 points", lambda: closure_systems(7), 14087648235707352472),
    Known("Preorders on 14 points", lambda: preorders(14), 115617051977054267807460),
    Known("Plane partitions in a box 6 x 9 x 14", lambda: down_sets(6, 9, 14), plane_partitions(6, 9, 14)),
    Known(
        "Plane partitions in a box 10 x 10 x 10", lambda: down_sets(10, 10, 10), plane_partitions(10, 10, 10)
    ),
    Known("Matchings of K_40", lambda: matchings(combinations(range(40), 2)), sum(matchings_by_size(40))),
    Known("Subsemigroups of P_3", lambda: ck.Algebra.partition_monoid(3).subalgebras(), 6340396968),
    term_of("A007865", "b007865", 89),
    Known("Subsemigroups of T_4", lambda: transformations(4).subalgebras(), 3161965550),
    term_of("A326080", "b326080", 100),
    Known(
        "Subsemigroups of I_4", lambda: ck.Algebra.symmetric_inverse_monoid(4).subalgebras(), 2239292285217
    ),
    Known("Subsemigroups of TL_6", lambda: ck.Algebra.temperley_lieb_monoid(6).subalgebras(), 649280242),
    term_of("transfer-5xn", "transfer-5xn", 5),
    term_of("transfer-4xn", "transfer-4xn", 7),
    term_of("A326076", "b326076", 200),
    term_of("A143673", "b143673", 7),
    term_of("A358391", "b358391", 6),
    term_of("A093970", "b093970", 90),
    Known("Kings on a board 16 x 16", lambda: pieces(16, lambda x, y: max(x, y) == 1)),
    Known("Independent sets of the grid 18 x 18", lambda: pieces(18, lambda x, y: x + y == 1)),
    Known("Twelve queens", lambda: pieces(12, lambda x, y: x * y == 0 or x == y).where(size=12), 14200),
    Known(
        "Domino tilings of a board 10 x 10", lambda: matchings(grid_edges(10)).where(size=50), 258584046368
    ),
    Known(
        "Concepts of 300 objects with 27 of 30 attributes", lambda: random_context(300, 27, 30, 1).intents()
    ),
    Known(
        "Faces of 60 facets with 30 of 60 vertices",
        lambda: ck.SimplicialComplex(random_sets(60, 30, 60, 2)).faces(),
    ),
    Known(
        "Concepts of 150 objects with 28 of 40 attributes", lambda: random_context(150, 28, 40, 3).intents()
    ),
    Known("Right congruences of T_4", lambda: transformations(4).congruences("right"), 22069828),
    Known("Partitions of a set of 45", lambda: left_zero(45).congruences(), bell(45)),
    Known("Partitions of a set of 28", lambda: left_zero(28).congruences(), bell(28)),
    Known(
        "Subsemigroups of T_4 up to conjugacy",
        lambda: transformations(4).subalgebras().up_to("conjugacy"),
        132069776,
    ),
    Known(
        "Subspaces of (Z_2)^8", lambda: ck.Algebra(int.__xor__, range(256)).subalgebras(), 1 + subspaces(8)
    ),
    Known(
        "Subsemigroups of P_3 up to conjugacy",
        lambda: ck.Algebra.partition_monoid(3).subalgebras().up_to("conjugacy"),
        1059554766,
    ),
    Known("Models of 110 random implications on 60 elements", lambda: random_horn(60, 110, 4)),
    Known("A union of two random formulas", lambda: random_horn(50, 100, 5) | random_horn(50, 100, 6)),
    Known(
        "Transversals of 90 random triples", lambda: ck.Hypergraph(random_sets(90, 3, 60, 7)).transversals()
    ),
    Known("Triangle-free graphs on 10 points", lambda: triangle_free(10), 19213627145),
    Known(
        "Rooks on a board 20 x 20",
        lambda: pieces(20, lambda x, y: x * y == 0),
        sum(comb(20, k) ** 2 * factorial(k) for k in range(21)),
    ),
    Known("Non-crossing graphs on 25 points", lambda: non_crossing_graphs(25), 2**25 * dissections(25)),
    term_of("On", "On", 5),
    term_of("transfer-nxnxn", "transfer-nxnxn", 3),
    term_of("A272213", "b272213", 160),
    Known(
        "Frequent sets of 400 baskets with 30 of 36 items",
        lambda: random_context(400, 30, 36, 8).frequent_sets(min_support=40),
    ),
    Known("Matchings of K_30, by size", lambda: matchings(combinations(range(30), 2)), matchings_by_size(30)),
    Known(
        "Subsemigroups of P_3, by size",
        lambda: ck.Algebra.partition_monoid(3).subalgebras(),
        subsemigroups_by_size("P3"),
    ),
    Known(
        "Subsemigroups of I_4, by size",
        lambda: ck.Algebra.symmetric_inverse_monoid(4).subalgebras(),
        subsemigroups_by_size("I4"),
    ),
    term_of("A326489", "b326489", 200),
    Known("A difference of two random formulas", lambda: random_horn(50, 80, 9) - random_horn(50, 10, 10)),
]
HELD_OUT = FAMILIES[2::3]
TUNING = [known for known in FAMILIES if known not in HELD_OUT]
