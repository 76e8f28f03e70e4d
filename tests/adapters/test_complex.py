import random
from fractions import Fraction
from itertools import combinations, permutations, product
from math import comb, factorial

import networkx as nx
import pytest
from helpers.command import DATASETS
from helpers.oracle import by_size, check_family, maximal, minimal, same, some, subsets
from hypothesis import given
from hypothesis import strategies as st

import closurekit as ck

VERTICES = range(7)
SETS = st.lists(some(VERTICES, 5), max_size=7)


def made(sets, by_nonfaces):
    if by_nonfaces:
        return ck.SimplicialComplex.from_nonfaces(sets, VERTICES), {
            x for x in subsets(VERTICES) if not any(s <= x for s in sets)
        }
    return ck.SimplicialComplex(sets, VERTICES), {x for x in subsets(VERTICES) if any(x <= s for s in sets)}


@given(st.data(), SETS, st.booleans())
def test_faces(engine, data, sets, by_nonfaces):
    complex, faces = made(sets, by_nonfaces)
    check_family(data, complex.faces(), faces, faces=True)
    assert complex.f_vector() == tuple(filter(None, by_size(faces, 7)))
    assert complex.is_pure() == (len(set(map(len, maximal(faces)))) <= 1)
    same(complex.nonfaces(), minimal(set(subsets(VERTICES)) - faces))


@given(SETS, st.booleans(), some(VERTICES, 2))
def test_constructions(engine, sets, by_nonfaces, face):
    complex, faces = made(sets, by_nonfaces)
    same(complex.dual().faces(), {frozenset(VERTICES) - x for x in subsets(VERTICES) if x not in faces})
    same(complex.dual().dual().faces(), faces)
    same(complex.link(face).faces(), {x - face for x in faces if face <= x})
    same(complex.deletion(face).faces(), {x for x in faces if not face & x})
    same(complex.skeleton(len(face) - 1).faces(), {x for x in faces if len(x) <= len(face)})


@pytest.mark.kernel
@pytest.mark.parametrize(
    ("width", "count", "size"), [(24, 300, 8), (60, 40, 11), (90, 900, 5), (300, 30, 12), (5000, 4000, 3)]
)
def test_each_route_to_face_numbers(width, count, size):
    pick = random.Random(width)
    facets = [pick.sample(range(width), pick.randint(size - 2, size)) for _ in range(count)]
    faces = {face for facet in facets for face in subsets(facet)}
    complex = ck.SimplicialComplex(facets)
    assert list(complex.f_vector()) == list(filter(None, by_size(faces, size)))
    same(complex.faces(), faces)


def test_closed_formulas():
    cross = ck.SimplicialComplex(product(*([i, ~i] for i in range(10))))
    assert cross.f_vector() == tuple(2**k * comb(10, k) for k in range(11))
    assert cross.h_vector() == tuple(comb(10, k) for k in range(11))
    rooks = ck.SimplicialComplex(list(enumerate(p)) for p in permutations(range(6)))
    assert rooks.f_vector() == tuple(comb(6, k) ** 2 * factorial(k) for k in range(7))
    three = ck.SimplicialComplex([range(200), range(100, 300), range(150, 1500)])
    assert (
        three.faces().count()
        == sum(row.count() for row in three.faces().rows())
        == 2**201 + 2**1350 - 2**100 - 2**150
    )


@pytest.mark.parametrize(
    ("name", "f", "h", "euler"),
    [("torus", (1, 7, 21, 14), (1, 4, 10, -1), 0), ("projective-plane", (1, 6, 15, 10), (1, 3, 6, 0), 1)],
)
def test_surfaces(name, f, h, euler):
    surface = ck.SimplicialComplex.read(DATASETS / f"{name}.txt")
    assert (surface.f_vector(), surface.hilbert_series(), surface.dimension()) == (f, (h, 3), 2)
    assert (surface.euler_characteristic(), surface.euler_characteristic(reduced=True)) == (euler, euler - 1)
    assert all(surface.link(edge).f_vector() == (1, 2) for edge in surface.faces().where(size=2))


@pytest.mark.parametrize(("order", "chance"), [(14, 0.5), (260, 0.06)])
def test_graphs(order, chance):
    graph = nx.gnp_random_graph(order, chance, seed=1)
    same(ck.SimplicialComplex.clique_complex(graph).facets(), map(frozenset, nx.find_cliques(graph)))
    same(
        ck.SimplicialComplex.independence_complex(nx.complement(graph)).facets(),
        map(frozenset, nx.find_cliques(graph)),
    )


@given(st.data(), SETS)
def test_hypergraphs(engine, data, edges):
    graph = ck.Hypergraph(edges, VERTICES)
    check_family(
        data, graph.transversals(), {x for x in subsets(VERTICES) if all(edge & x for edge in edges)}
    )
    assert not any(row.n_bubbles for row in graph.transversals().rows())
    same(graph.independent_sets(), made(edges, True)[1])


@pytest.mark.kernel
def test_minimal_transversals_of_many_edges():
    same(
        ck.Hypergraph(combinations(range(11), 4)).transversals().minimal(),
        map(frozenset, combinations(range(11), 8)),
    )


@pytest.mark.parametrize(
    ("terms", "expected"),
    [([{1, 2}, {2, 3, 4}], "1/4 7/12 1/6 0"), ([{1, 2}, {3, 4}, {1, 4, 5}, {2, 3, 5}], "0 1/5 3/5 1/5 0")],
)
def test_selection_probabilities(terms, expected):
    width = len(expected.split())
    outputs = [max(min(ranks[x - 1] for x in term) for term in terms) for ranks in permutations(range(width))]
    by_trial = [Fraction(outputs.count(rank), len(outputs)) for rank in range(width)]
    assert ck.Hypergraph(terms).selection_probabilities() == by_trial == list(map(Fraction, expected.split()))


@given(st.data(), SETS, SETS, st.booleans())
def test_a_union_of_complexes_is_one(data, first, second, by_nonfaces):
    (a, in_a), (b, in_b) = made(first, False), made(second, by_nonfaces)
    check_family(data, a.faces() | b.faces(), in_a | in_b, faces=True)
