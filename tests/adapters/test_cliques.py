"""Clique complexes, skeleta, and the constructions on complexes."""

import io
import pickle
from collections import Counter
from itertools import chain, combinations, product
from math import comb, factorial
from random import Random

import networkx as nx
import pytest
from helpers.command import DATASETS
from helpers.oracle import by_size, check_family, maximal, minimal, same, subsets
from helpers.ordered_families import some_complex, some_skeleton
from hypothesis import given, settings
from hypothesis import strategies as st

import closurekit as ck

Complex = ck.SimplicialComplex
SEEDS = st.integers(0, 10**6).map(Random)
LABELS = list("abcdef")


def some_kind(pick, labels):
    return pick.choice([some_complex, some_skeleton])(pick, labels)


@settings(max_examples=30)
@given(st.data(), SEEDS)
def test_every_question(engine, data, pick):
    complex, faces = some_kind(pick, LABELS)
    check_family(data, pickle.loads(pickle.dumps(complex)).faces(), faces, faces=True)
    nonfaces = minimal(set(subsets(LABELS)) - faces)
    same(complex.nonfaces(), nonfaces)
    same(ck.HornFormula.from_family(complex.faces()).negative_clauses, nonfaces)


@settings(max_examples=30)
@given(SEEDS)
def test_constructions(engine, pick):
    complex, faces = some_kind(pick, LABELS)
    face = frozenset(pick.sample(LABELS, pick.randint(0, 2)))
    same(complex.dual().faces(), {frozenset(LABELS) - x for x in subsets(LABELS) if x not in faces})
    same(complex.link(face).faces(), {x - face for x in faces if face <= x})
    same(complex.star(face).faces(), {x for x in faces if x | face in faces})
    same(complex.deletion(face).faces(), {x for x in faces if not face & x})
    same(complex.skeleton(1).faces(), {x for x in faces if len(x) <= 2})
    same(complex.cone("z").faces(), faces | {x | {"z"} for x in faces})
    same(complex.suspension().faces(), faces | {x | {pole} for x in faces for pole in ("north", "south")})
    other, others = some_kind(pick, list("uvw"))
    same(complex.join(other).faces(), {x | y for x in faces for y in others})
    other, others = some_kind(pick, LABELS[::-1])
    same(complex.faces() | other.faces(), faces | others)
    complex.write(text := io.StringIO())
    same(Complex.read(io.StringIO(text.getvalue())).faces(), faces)


@given(SEEDS)
def test_barycentric_subdivision(pick):
    complex, faces = some_kind(pick, LABELS[:4])
    flags = {frozenset()} if faces else set()
    for face in sorted(filter(None, faces), key=len):
        flags |= {flag | {face} for flag in flags if all(lower < face for lower in flag)}
    same(complex.barycentric_subdivision().faces(), flags)
    same(complex.barycentric_subdivision().facets(), maximal(flags))


def test_constructions_with_very_many_facets():
    sphere = Complex([[]])
    for _ in range(40):
        sphere = (
            sphere.suspension()
            if len(sphere.vertices) != 20
            else sphere.join(Complex.from_nonfaces([[1, 2]]))
        )
    assert sphere.f_vector() == tuple(2**k * comb(40, k) for k in range(41))
    assert sphere.cone().star([1]).faces().count() == 4 * 3**39
    subdivided = Complex([range(9)]).barycentric_subdivision()
    assert (subdivided.f_vector()[-1], subdivided.euler_characteristic()) == (factorial(9), 1)


def test_a_join_needs_other_vertices():
    edge = Complex([[1, 2]])
    with pytest.raises(ck.InputError, match='both complexes have the vertex "1"'):
        edge.join(edge)
    with pytest.raises(ck.InputError, match="expected a new vertex"):
        edge.cone(2)
    same(edge.join(edge, rename=True).facets(), [frozenset(product((0, 1), (1, 2)))])


def test_gudhi_finds_the_homology_of_the_torus():
    pytest.importorskip("gudhi")
    tree = Complex.read(DATASETS / "torus.txt").to_gudhi()
    tree.compute_persistence(persistence_dim_max=True)
    assert tree.betti_numbers() == [1, 2, 1]


def test_a_skeleton_of_a_large_simplex():
    skeleton = Complex.from_nonfaces([], range(1000)).skeleton(4)
    assert skeleton.f_vector() == tuple(comb(1000, k) for k in range(6))
    assert skeleton.link([0]).deletion([1]).f_vector() == tuple(comb(998, k) for k in range(5))
    assert Complex.from_nonfaces([], range(30)).skeleton(2).facets().count() == comb(30, 3)
    assert Complex.from_nonfaces([], range(30)).skeleton(28).facets().count() == 30


def wide_graph():
    """Neighbourhoods of more than two words, and yet few cliques."""
    graph = nx.bipartite.random_graph(140, 140, 0.97, seed=1)
    pick = Random(1)
    graph.add_edges_from(pick.sample(range(280), 2) for _ in range(30))
    return nx.relabel_nodes(graph, dict(enumerate(pick.sample(range(280), 280))))


@pytest.mark.parametrize(
    "graph", [wide_graph(), nx.gnp_random_graph(100, 0.42, seed=2)], ids=["wide", "deep"]
)
def test_pivoter_beside_networkx(graph):
    facets = set(map(frozenset, nx.find_cliques(graph)))
    cliques = {
        frozenset(part) for facet in facets for k in range(len(facet) + 1) for part in combinations(facet, k)
    }
    faces, pick = Complex.clique_complex(graph).faces(), Random(3)
    weights = {vertex: pick.randint(-9, 9) for vertex in graph}
    with ck.settings(route="pivoter"):
        sizes = Counter(map(len, cliques))
        assert faces.count_by_size() == [sizes[k] for k in range(len(graph) + 1)]
        same(faces, cliques)
        same(faces.maximal(), facets)
        for most in 2, 3:
            narrow = faces.where(max_size=most, including=[5], excluding=[6])
            same(narrow, {x for x in cliques if len(x) <= most and 5 in x and 6 not in x})
        assert sum(map(weights.get, faces.best(weights))) == max(sum(map(weights.get, x)) for x in cliques)
        found = [sum(map(weights.get, x)) for x in faces.top(40, weights)]
        assert found == sorted((sum(map(weights.get, x)) for x in cliques), reverse=True)[:40]
        assert set(faces.sample(30, seed=1)) <= cliques
    for threads in 1, 3:
        with ck.settings(threads=threads):
            assert faces.sample(3, seed=2) == faces.sample(3, seed=2)
    assert Complex.independence_complex(nx.complement(graph)).faces().count() == len(cliques)


@pytest.mark.kernel
def test_large_cliques_in_a_sparse_graph():
    cliques = [range(100), range(60, 200), range(190, 225)]
    complex = Complex.clique_complex([*chain(*(combinations(c, 2) for c in cliques))], range(20_000))
    assert "route     pivoter" in complex.faces().explain()
    assert complex.faces().count() == 2**100 + 2**140 + 2**35 - 2**40 - 2**10 + 20_000 - 225
    same(complex.facets().where(min_size=2), map(frozenset, cliques))
    assert (complex.faces() | Complex.clique_complex([(0, 300)], range(20_000)).faces()).where(
        size=2, including=[0]
    ).count() == 100


def test_a_dense_part_of_a_sparse_graph_is_counted_by_its_non_edges():
    edges = [(a, b) for a, b in combinations(range(80), 2) if a // 2 != b // 2]
    assert Complex.clique_complex(edges, range(130)).faces().count() == 3**40 + 50


@pytest.mark.parametrize("chance", [0.2, 0.8])
def test_counts_with_a_checkpoint(chance, tmp_path):
    graph = nx.gnp_random_graph(16, chance, seed=1)
    cliques = [[], *nx.enumerate_all_cliques(graph)]
    complex, poset = Complex.clique_complex(graph), ck.Poset(graph, graph.edges)
    directed = nx.DiGraph(list(graph.edges))
    directed.add_nodes_from(graph)
    for name, family, count in [
        ("cliques", complex.faces(), len(cliques)),
        ("skeleton", complex.skeleton(1).faces(), 17 + len(graph.edges)),
        ("antichains", poset.antichains(), len(list(nx.antichains(directed)))),
        ("small", poset.antichains().where(max_size=1), 17),
    ]:
        assert [family.count(checkpoint=tmp_path / name) for _ in "12"] == [count, count]


def test_samples_of_cliques_are_uniform():
    faces = Complex.clique_complex([*combinations(range(4), 2), (3, 4), (4, 5), (3, 5)], range(9)).faces()
    drawn = Counter(faces.where(max_size=2).sample(7600, seed=1))
    assert by_size(drawn, 2) == [1, 9, 9]
    assert all(320 < times < 480 for times in drawn.values())
