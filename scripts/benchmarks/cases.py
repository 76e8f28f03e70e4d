"""Questions on inputs of every kind, each of which takes about a second at most."""

import io
import itertools as it
import random
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import cliffs
import real_data
import workloads
from cliffs import cubic_graph, grid, implied, independent, random_sets

import closurekit as ck


class Case(NamedTuple):
    title: str
    question: str  # as `cliffs.asking` takes it
    make: Callable[[], ck.Family]


def of_cliffs() -> Iterator[Case]:
    for series in cliffs.SERIES:
        yield Case(
            f"{series.title}, n = {series.modest}", series.question, partial(series.make, series.modest)
        )


def of_workloads(folder: Path) -> Iterator[Case]:
    """Those of the other tables, but for the ones that take many seconds to write or to count."""

    def read(name: str, family: Callable[[Path], ck.Family]) -> ck.Family:
        return family(workloads.write(folder, name))

    for noun, names, questions, family in _WORKLOADS:
        for name, question in it.product(names.split(), questions.split()):
            yield Case(f"{noun} of `{name}`", question, partial(read, name, family))


def _subalgebras(path: Path) -> ck.Family:
    return ck.Algebra.read(path).subalgebras()


def _models(path: Path) -> ck.Family:
    return ck.HornFormula.read(path).models()


def _of_maps(path: Path) -> ck.Algebra:
    return ck.Algebra.read(path, format="transformations")


def _edges(path: Path) -> ck.Hypergraph:
    return ck.Hypergraph(line.split() for line in path.read_text().splitlines())


def _baskets(path: Path) -> ck.Context:
    return ck.Context.read(path)


_WORKLOADS: list[tuple[str, str, str, Callable[[Path], ck.Family]]] = [
    (
        "subalgebras",
        "T4.csv K42.csv Z120.csv cube6.csv chains8x8.csv F2-7.csv S6.csv",
        "count count_by_size",
        _subalgebras,
    ),
    ("subalgebras", "K42.csv chains8x8.csv", "frequencies sample top", _subalgebras),
    ("subalgebras", "I3.csv", "members rows", _subalgebras),
    (
        "models",
        "dedekind7.cnf preorders8.cnf grid14.cnf sumfree60.cnf implications50.cnf noncover40.cnf "
        "noncover60.cnf noncover2000.cnf path100000.cnf tree100000.cnf blocks100000.cnf features2000.cnf",
        "count",
        _models,
    ),
    (
        "models",
        "grid14.cnf dedekind6.cnf schedule1000.cnf features2000.cnf",
        "frequencies weighted_count probability sample top",
        _models,
    ),
    ("models", "dedekind6.cnf noncover60.cnf", "rows", _models),
    ("minimal cut sets", "faults120.cnf faults400.cnf", "count", lambda path: _models(path).minimal()),
    ("subgroups", "S5.maps S4xS5.maps PGL2-17.maps", "count", lambda path: _of_maps(path).subgroups()),
    (
        "right congruences",
        "T3.maps PT3.maps O4.maps",
        "count",
        lambda path: _of_maps(path).congruences("right"),
    ),
    (
        "faces",
        "cross14.txt chessboard8.txt many-facets.txt huge-facets.txt",
        "count_by_size",
        lambda path: ck.SimplicialComplex.read(path).faces(),
    ),
    (
        "minimal transversals",
        "edges24.txt edges36.txt",
        "count",
        lambda path: _edges(path).transversals().minimal(),
    ),
    (
        "cliques",
        "random2000.edges random400.edges",
        "count_by_size",
        lambda path: ck.SimplicialComplex.read(path, of="cliques").faces(),
    ),
    (
        "down-sets",
        "partitions5.pairs boolean7.pairs box6x6x6.pairs layers4x25.pairs hierarchy2000.pairs",
        "count",
        lambda path: ck.Poset.read(path).down_sets(),
    ),
    ("concepts", "sparse.dat dense.dat", "count", lambda path: _baskets(path).intents()),
    (
        "frequent sets",
        "dense.dat zipf60000.dat",
        "count",
        lambda path: _baskets(path).frequent_sets(min_support=10),
    ),
    (
        "maximal frequent sets",
        "dense.dat",
        "count",
        lambda path: _baskets(path).intents(min_support=10).maximal(),
    ),
]


def _cube(dimension: int) -> ck.Algebra:
    return ck.Algebra(int.__xor__, range(1 << dimension))


def _band(side: int) -> ck.Algebra:
    return ck.Algebra(lambda a, b: (a[0], b[1]), list(it.product(range(side), repeat=2)))


def _up_to_automorphisms(algebra: ck.Algebra) -> ck.Family:
    return algebra.subalgebras().up_to(algebra.automorphisms())


def _horn(width: int, count: int, seed: int) -> ck.Family:
    pick = random.Random(seed)
    triples = (pick.sample(range(width), 3) for _ in range(count))
    return ck.HornFormula(range(width), [(triple[:2], triple[2:]) for triple in triples]).models()


def _alternating(width: int, operators: int) -> ck.Family:
    family = _horn(width, 2, 0)
    for seed in range(1, operators):
        family = family | _horn(width, 6, seed) if seed % 2 else family & _horn(width, 1, seed)
    return family


def _dnf(width: int, terms: int) -> ck.Family:
    chain = ([x, x + 1, x + 2] for x in range(0, width - 2, width // terms))
    return ck.HornFormula.from_dnf(range(width), [(term[:2], term[2:]) for term in chain]).models()


def _fence(width: int) -> ck.Family:
    """The intents of this context are the down-sets of a zigzag."""
    lacks = ({g} if g % 2 else {g - 1, g, g + 1} for g in range(width))
    return ck.Context({g: set(range(width)) - own for g, own in enumerate(lacks)}).intents()


def _subsemigroups_of_a_square(side: int) -> ck.Family:
    """They are given by rules, so that nothing is known of their structure."""
    square = ck.Algebra(lambda a, b: tuple(map(max, a, b)), list(it.product(range(side), repeat=2)))
    return ck.HornFormula.from_family(square.subalgebras()).models()


def _copies(edges: cliffs.Sets, times: int) -> ck.Family:
    return ck.Hypergraph([(copy, x) for x in edge] for copy in range(times) for edge in edges).transversals()


def _cliques(width: int, density: float) -> ck.Family:
    pick = random.Random(width)
    edges = (pair for pair in it.combinations(range(width), 2) if pick.random() < density)
    return ck.SimplicialComplex.clique_complex(edges).faces()


def _dense_part(width: int) -> ck.Family:
    """The complement of a path on half of the vertices, and a path on the others."""
    dense = (pair for pair in it.combinations(range(width // 2), 2) if pair[1] - pair[0] > 1)
    return ck.SimplicialComplex.clique_complex([*dense, *it.pairwise(range(width // 2, width))]).faces()


def _saved(family: ck.Family) -> ck.Family:
    family.write_rows(text := io.StringIO(), format="csv")
    return ck.Family.read(io.StringIO(text.getvalue()), format="csv")


def _two_filters(family: ck.Family) -> ck.Family:
    first, second = family.elements[:2]
    return family.where(including=[first]) | family.where(excluding=[second], max_size=9)


def _faces(seed: int) -> ck.Family:
    return ck.SimplicialComplex(random_sets(90 + seed, 60, 30), range(99)).faces()


def _failing_events(leaves: int) -> ck.Family:
    """A fault tree, projected to its basic events. A gate comes first in the clauses that define it."""
    text = real_data.fault_tree(leaves, seed=45)
    header, *clauses = (line.split() for line in text.splitlines())
    events = set(range(1, int(header[2]) + 1)) - {abs(int(clause[0])) for clause in clauses}
    shown = f"c p show {' '.join(map(str, sorted(events)))} 0\n"
    return ck.HornFormula.read(io.StringIO(text + shown)).models()


def _near_best(family: ck.Family, slack: int) -> ck.Family:
    weights = cliffs.some_weights(family)
    best = sum(weights[x] for x in family.best(weights) or ())
    return family.all_best(weights, threshold=best - slack)


# Inputs with a structure that the benchmark's other tables lack.
STRUCTURED = [
    Case("200 alternating operators on 14 elements", "probability", lambda: _alternating(14, 200)),
    Case(
        "subsemigroups of T_3",
        "count without the kernel",
        lambda: ck.Algebra.full_transformation_monoid(3).subalgebras(),
    ),
    Case("subgroups of (Z_2)^9", "probability", lambda: _cube(9).subgroups()),
    Case("cliques of a sparse graph with a dense part", "count", lambda: _dense_part(120)),
    Case("subgroups of (Z_2)^9", "count", lambda: _cube(9).subgroups()),
    Case("subgroups of (Z_2)^8", "frequencies", lambda: _cube(8).subgroups()),
    Case("subgroups of (Z_2)^7", "members", lambda: _cube(7).subgroups()),
    Case("subspaces of (Z_2)^9 up to automorphisms", "count", lambda: _up_to_automorphisms(_cube(9))),
    Case("congruences of (Z_2)^8", "count", lambda: _cube(8).congruences()),
    Case("subsemigroups of the rectangular band 20 x 20", "count", lambda: _band(20).subalgebras()),
    Case("subgroups of T_5", "count", lambda: ck.Algebra.full_transformation_monoid(5).subgroups()),
    Case("maximal subgroups of S_6", "members", lambda: ck.Algebra.symmetric_group(6).subgroups().maximal()),
    Case(
        "maximal subsemigroups of PT_4",
        "members",
        lambda: ck.Algebra.partial_transformation_monoid(4).subalgebras().maximal(),
    ),
    Case(
        "minimal non-empty subsemigroups of PT_4",
        "members",
        lambda: ck.Algebra.partial_transformation_monoid(4).subalgebras().where(min_size=1).minimal(),
    ),
    Case(
        "maximal congruences of a chain of 60",
        "members",
        lambda: ck.Algebra({"^": min, "v": max}, range(60)).congruences().maximal(),
    ),
    Case(
        "concepts of the standard context of a fence of 1,100",
        "count",
        lambda: _fence(1100),
    ),
    Case(
        "concepts of 20 objects with 3,000 attributes",
        "count",
        lambda: cliffs.context(3000, 20, 1500).intents(),
    ),
    Case(
        "concepts of 300 objects with 27 of 30 attributes",
        "count",
        lambda: cliffs.context(30, 300, 27).intents(),
    ),
    Case(
        "free sets of 300 objects with 15 of 30 attributes",
        "count",
        lambda: cliffs.context(30, 300, 15).free_sets(),
    ),
    Case(
        "frequent sets of 12 baskets of 1,500 items",
        "count",
        lambda: cliffs.context(2500, 12, 1500).frequent_sets(min_support=2),
    ),
    Case(
        "chains of the Boolean lattice 2^10", "count_by_size", lambda: ck.Poset.boolean_lattice(10).chains()
    ),
    Case(
        "maximal chains of the Boolean lattice 2^10",
        "count",
        lambda: ck.Poset.boolean_lattice(10).chains().maximal(),
    ),
    Case("antichains of the Boolean lattice 2^12", "best", lambda: ck.Poset.boolean_lattice(12).antichains()),
    Case(
        "the 5-skeleton of a simplex on 200 vertices",
        "count",
        lambda: ck.SimplicialComplex([range(200)]).skeleton(5).faces(),
    ),
    Case("cliques of a random graph on 100 vertices with density 0.93", "count", lambda: _cliques(100, 0.93)),
    Case(
        "maximal cliques of a random graph on 2,000 vertices",
        "members",
        lambda: _cliques(2000, 0.03).maximal(),
    ),
    Case("maximal cliques of a dense graph on 70 vertices", "count", lambda: _cliques(70, 0.93).maximal()),
    Case("a fault tree on its basic events", "count", lambda: _failing_events(400)),
    Case("a difference of two complexes", "count", lambda: _faces(0) - _faces(1)),
    Case("facets of a complex", "members", lambda: _faces(0).maximal()),
    Case("necklaces of 18 beads", "members", lambda: cliffs.up_to_rotation(18)),
    Case("necklaces of 100 beads", "longest", lambda: cliffs.up_to_rotation(100)),
    Case(
        "a difference of necklaces of 60 beads",
        "count",
        lambda: cliffs.up_to_rotation(60) - cliffs.up_to_rotation(60).where(size=9),
    ),
    Case(
        "two filters on the concepts of a context",
        "count",
        lambda: _two_filters(cliffs.context(40, 300, 20).intents()),
    ),
    Case("40 alternating operators on 16 elements", "count", lambda: _alternating(16, 40)),
    Case("a union of 32 formulas on 30 elements", "sample", lambda: cliffs.union_of_formulas(32)),
    Case("a union of 32 formulas on 30 elements", "members", lambda: cliffs.union_of_formulas(32).maximal()),
    Case("a disjunctive normal form on 900 elements", "count", lambda: _dnf(900, 450)),
    Case("a difference of two formulas on 36 elements", "rows", lambda: _horn(36, 60, 1) - _horn(36, 10, 2)),
    Case(
        "the concepts of a context that are models of a formula",
        "count",
        lambda: cliffs.context(30, 100, 12).intents() & _horn(30, 10, 3),
    ),
    Case(
        "minimal transversals of 20 copies of a hypergraph",
        "count",
        lambda: _copies(random_sets(24, 200, 6), 20).minimal(),
    ),
    Case(
        "maximal models of the rules of the semilattice 16 x 16",
        "members",
        lambda: _subsemigroups_of_a_square(16).maximal(),
    ),
    Case("maximal saved members", "members", lambda: _saved(_horn(20, 30, 5)).maximal()),
    Case(
        "generating sets of the subsemigroups of T_3",
        "members",
        lambda: ck.Algebra.full_transformation_monoid(3).subalgebras().generating_sets(),
    ),
    Case("unions of 18 long sets", "count", lambda: ck.Hypergraph(random_sets(200, 18, 40)).unions()),
    Case(
        "nearly heaviest independent sets of a grid",
        "count",
        lambda: _near_best(independent(grid(12, 12)), 300),
    ),
    Case(
        "nearly heaviest models of 200 implications",
        "count",
        lambda: _near_best(implied(random_sets(100, 200, 3)), 30),
    ),
    Case(
        "independent sets of a cubic graph on 110 vertices",
        "frequencies",
        lambda: independent(cubic_graph(110)),
    ),
]
