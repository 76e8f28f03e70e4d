"""The counts that the stored checkpoints belong to: a family, and whether by size."""

import operator
import random
from functools import reduce
from itertools import combinations

import closurekit as ck
from helpers.command import DATASETS


def random_sets(width, count, size):
    pick = random.Random(width)
    return [pick.sample(range(width), size) for _ in range(count)]


def cliques(vertices, edges):
    return ck.SimplicialComplex.clique_complex(random_sets(vertices, edges, 2))


def ring(n):
    return ck.Algebra.integers_mod(n, "*")


def up_to_automorphisms(algebra):
    return algebra.subalgebras().up_to(algebra.automorphisms())


def context():
    return ck.Context(dict(enumerate(random_sets(14, 30, 8))))


def rotated_noncovers():
    clauses = [[(x + d) % 36 for d in shape] for shape in ((0, 1, 5), (0, 7, 15, 26)) for x in range(36)]
    return ck.Hypergraph(clauses).independent_sets().up_to([{x: (x + 12) % 36 for x in range(36)}])


def union():
    first, second = (ck.Hypergraph(random_sets(32, 80, size), range(32)) for size in (3, 4))
    return first.independent_sets() | second.transversals().where(max_size=20)


def left_ideals():
    table = {pair: pair[0] & pair[1] for pair in combinations(range(64), 2)}
    return ck.Algebra(lambda a, b: table.get((min(a, b), max(a, b)), a), range(64)).ideals("left")


def noncovers(size):
    return ck.Hypergraph(random_sets(14, 6, size), range(14)).independent_sets()


def necklaces(beads):
    return ck.HornFormula(range(beads)).models().up_to([{x: (x + 1) % beads for x in range(beads)}])


def classes_of_classes():
    """The first five elements are interchangeable, and the other five turn."""
    subsets = ck.HornFormula(range(10)).models()
    inner = subsets.up_to([{0: 1, 1: 0}, {x: (x + 1) % 5 for x in range(5)}])
    return inner.up_to([{5 + x: 5 + (x + 1) % 5 for x in range(5)}])


def many_operators():
    return reduce(operator.or_, (noncovers(size).where(size=size) for size in range(2, 14)))


def broad_context():
    lacks = [{g, g * g} if g < 3 else {g} for g in range(24)]
    return ck.Context({g: set(range(24)) - lacks[g] for g in range(24)})


def box():
    return ck.Poset.chain(3).product(ck.Poset.chain(3), ck.Poset.chain(4))


def context_of_the_base():
    return ck.Context(dict(enumerate(random_sets(20, 40, 9))), range(20))


VERSION_1 = {
    "plain": (lambda: ring(96).subalgebras(), False),
    "by-size": (lambda: ring(96).subalgebras(), True),
    "filtered": (lambda: ring(96).subalgebras().where(min_size=9, including=[1], excluding=[95]), False),
    "automorphisms": (lambda: up_to_automorphisms(ck.Algebra.partial_transformation_monoid(3)), True),
    "permutations": (rotated_noncovers, False),
    "few-classes": (lambda: up_to_automorphisms(ck.Algebra.read(DATASETS / "S4.csv")), False),
    "transversals": (lambda: ck.Hypergraph(random_sets(36, 100, 4)).transversals(), True),
    "nonfaces": (lambda: ck.SimplicialComplex.from_nonfaces(random_sets(36, 100, 4)).faces(), False),
    "complex": (lambda: ck.SimplicialComplex(random_sets(20, 12, 9)).faces(), True),
    "cliques": (lambda: cliques(70, 1900).faces(), True),
    "sparse-cliques": (lambda: cliques(210, 900).faces(), False),
    "skeleton": (lambda: ck.SimplicialComplex(random_sets(20, 12, 9)).skeleton(3).faces(), True),
    "skeleton-of-cliques": (lambda: cliques(14, 60).skeleton(2).faces(), False),
    "context": (lambda: context().intents(), False),
    "iceberg": (lambda: context().intents(min_support=3), True),
    "extents": (lambda: context().extents(), False),
    "subgroups": (lambda: ck.Algebra.symmetric_group(5).subgroups(), False),
    "subgroups-of-a-monoid": (lambda: ck.Algebra.full_transformation_monoid(3).subgroups(), False),
    "congruences": (lambda: ck.Algebra.integers_mod(48).congruences(), False),
    "ideals": (left_ideals, False),
    "union": (union, False),
    "saved-rows": (lambda: ck.Family.read(DATASETS / "paper-rows.csv"), False),
    "reference-engine": (lambda: ck.HornFormula.read(DATASETS / "paper.horn").models(), False),
}
VERSION_2 = VERSION_1 | {
    "down-sets": (lambda: box().down_sets(), True),
    "antichains": (lambda: box().antichains(), False),
    "chains": (lambda: box().chains(), True),
    "broad-context": (lambda: broad_context().intents(), False),
    "three-operators": (lambda: ((noncovers(3) | noncovers(4)) & noncovers(5)) - noncovers(2), True),
    "many-operators": (many_operators, False),
    "reordered-part": (
        lambda: noncovers(3) | ck.Hypergraph([[0, 1]], range(13, -1, -1)).transversals(),
        False,
    ),
    "maximal": (lambda: noncovers(3).maximal(), False),
    "best": (lambda: noncovers(3).all_best({0: 3, 1: -2}, threshold=8), False),
    "generating-sets": (lambda: ring(12).subalgebras().generating_sets(), True),
    "classes-of-classes": (classes_of_classes, False),
    "maximal-classes": (lambda: necklaces(10).where(max_size=5).maximal(), False),
    "best-classes": (lambda: necklaces(10).all_best(threshold=6), True),
    "union-of-classes": (lambda: necklaces(10).where(size=3) | necklaces(10).where(size=5), False),
}
