"""Posets against brute force, closed formulas and published counts."""

import io
from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from math import comb, prod
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from helpers.command import DATASETS, output, run
from helpers.families import generated_group
from helpers.oracle import check_family, same, subsets
from helpers.ordered_families import OF_POSETS, some_poset
from hypothesis import given, settings
from hypothesis import strategies as st

import closurekit as ck
from closurekit import Poset

SEEDS = st.integers(0, 10**6).map(Random)


def grid(*sides):
    first, *others = map(Poset.chain, sides)
    return first.product(*others)


@pytest.mark.parametrize("make", OF_POSETS)
@settings(max_examples=12)
@given(data=st.data(), pick=SEEDS)
def test_every_question(engine, make, data, pick):
    family, members, whole_is_maximal = make(pick, list(range(pick.randint(0, 7))))
    check_family(data, family, members, faces=whole_is_maximal)


@given(SEEDS)
def test_each_way_to_give_a_poset(pick):
    labels = list("abcdef")
    poset, less = some_poset(pick, labels)
    covers = sorted((a, b) for a, b in less if not any((a, x) in less and (x, b) in less for x in labels))
    matrix = [[a == b or (a, b) in less for b in labels] for a in labels]
    graph = nx.DiGraph(list(less))
    for made in (
        poset,
        poset.dual().dual(),
        Poset(labels, lambda a, b: (a, b) in less),
        Poset(labels, graph.edges),
        Poset(labels, pd.DataFrame(list(less))),
        Poset.from_graph(graph),
        Poset.from_graph(less),
        Poset.from_matrix(np.array(matrix, int), labels),
        Poset.from_matrix(pd.DataFrame(matrix, labels, labels)[labels[::-1]]),
    ):
        assert sorted(made.covers) == covers
    assert [[poset.is_at_most(a, b) for b in labels] for a in labels] == matrix
    lattice = Poset.from_family(poset.down_sets())
    same(lattice.covers, {(x, y) for x, y in permutations(lattice.elements, 2) if x < y and len(y - x) == 1})


@given(SEEDS)
def test_automorphisms(pick):
    labels = list(range(pick.randint(0, 5)))
    poset, less = some_poset(pick, labels)
    found = (tuple(map(g.get, labels)) for g in generated_group(poset.automorphisms(), labels))
    same(found, (g for g in permutations(labels) if {(g[a], g[b]) for a, b in less} == less))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (
            lambda: Poset("xabcy", zip("xabcc", "abcay", strict=True)),
            'cycle of 3 elements: "a" < "b" < "c" < "a"',
        ),
        (lambda: Poset("ab", [{"a", "b"}]), "expected pairs"),
        (lambda: Poset("ab", [("a", "q")]), '"q" is no element'),
        (lambda: Poset.from_graph(nx.path_graph(3)), "expected a directed graph"),
        (lambda: Poset.from_matrix([[1, 2], [0, 1]]), "expected 0 or 1"),
        (lambda: Poset.from_matrix([[1, 0]]), "expected a square matrix"),
        (lambda: Poset.boolean_lattice(99), "at most 20"),
        (lambda: Poset("abc", [("a", "c"), ("b", "c")]).transfer_systems(), '"a" and "b" have no meet'),
        (lambda: Poset.chain(2).transfer_systems(invariant_under=[{0: 1, 1: 0}]), "no automorphism"),
        (lambda: Poset.subgroup_lattice(ck.Algebra.integers_mod(4, "*")), "expected a group"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ck.InputError, match=message):
        make()


def test_published_counts():
    lattices = list(map(Poset.boolean_lattice, range(7)))
    dedekind = [2, 3, 6, 20, 168, 7581, 7828354]
    assert [p.down_sets().count() for p in lattices] == [p.antichains().count() for p in lattices] == dedekind
    assert lattices[5].antichains().up_to(lattices[5].automorphisms()).count() == 210
    assert [Poset.partition_lattice(n).down_sets().count() for n in range(1, 5)] == [2, 3, 10, 347]
    assert Poset.read(DATASETS / "tamari.txt").antichains().count() == 83
    assert Poset.divisor_lattice(2 * 3 * 5 * 7).up_sets().count() == 168
    macmahon = prod(
        Fraction(i + j + k + 2, i + j + k + 1) for i, j, k in product(range(3), range(4), range(5))
    )
    assert grid(3, 4, 5).down_sets().count() == macmahon


def test_closed_formulas_on_large_posets():
    assert Poset.chain(3000).chains().count() == 2**3000
    assert grid(20, 20).order_complex().f_vector()[-1] == comb(38, 19)
    assert grid(20, 20).chains().maximal().count() == comb(38, 19)
    assert Poset.boolean_lattice(8).chains().count() == 4 * 545835  # ordered partitions of 8 points
    assert len(Poset.boolean_lattice(5).antichains().best()) == comb(5, 2)
    assert Poset.chain(30).convex_sets().count() == 1 + comb(31, 2)
    crown = Poset(product(range(10), (0, 1)), lambda a, b: a[0] != b[0] and a[1] < b[1])
    assert crown.completion().count() == 2**10


@pytest.mark.parametrize(
    "family", [grid(2, 3).chains(), grid(2, 3).antichains(), grid(3, 3).chains().maximal()]
)
def test_samples_are_uniform(family):
    drawn = Counter(family.sample(200 * family.count(), seed=1))
    assert set(drawn) == set(family)
    assert all(145 < times < 255 for times in drawn.values())


def test_classes_as_a_poset():
    cube = Poset.boolean_lattice(2)
    classes = Poset.from_family(cube.down_sets().up_to(cube.automorphisms()))
    assert (len(classes.elements), classes.info()["longest_chain"]) == (5, 5)


def transfer_systems_by_definition(lattice):
    """For a lattice of sets that is closed under intersection."""
    pairs = [(a, b) for a, b in permutations(lattice.elements, 2) if a < b]
    return {
        system
        for system in subsets(pairs)
        if all((a, d) in system for a, b in system for c, d in system if b == c)
        and all(c <= a or (a & c, c) in system for a, b in system for c in lattice.elements if c < b)
    }


@pytest.mark.parametrize("sets", ["ab a c", "a b c", "ab ac", "ab a"])
@settings(max_examples=4)
@given(data=st.data())
def test_transfer_systems_by_brute_force(engine, sets, data):
    lattice = Poset.from_family(ck.Context(dict(enumerate(map(list, sets.split())))).intents())
    systems = transfer_systems_by_definition(lattice)
    check_family(data, lattice.transfer_systems(), systems)
    group = lattice.automorphisms()
    same(
        lattice.transfer_systems(invariant_under=group),
        {s for s in systems if all((g[a], g[b]) in s for a, b in s for g in group)},
    )


def test_published_transfer_systems():
    def count(lattice):
        return lattice.transfer_systems().count()

    assert [count(Poset.chain(n)) for n in range(1, 10)] == [comb(2 * n, n) // (n + 1) for n in range(1, 10)]
    assert [count(Poset.boolean_lattice(n)) for n in (1, 2, 3)] == [2, 10, 450]
    assert [count(grid(*sides)) for sides in ((3, 2), (4, 2), (3, 3))] == [68, 544, 1396]
    groups = [ck.Algebra.read(DATASETS / f"{name}.csv") for name in ("S3", "Q8", "S4")]
    assert [count(Poset.subgroup_lattice(group)) for group in groups] == [9, 68, 8691]


def read(text, **options):
    return Poset.read(io.StringIO(text), **options)


@pytest.mark.filterwarnings("ignore::closurekit.Note")
@pytest.mark.parametrize(
    "text",
    [
        "b a\na c\nb d\n",
        "b,a\r\na,c\r\nb,d\r\nb,c\r\nb,b\r\n",
        "lower;upper\nb;a\na;c\nb;d\n",
        "upper,lower\na,b\nc,a\nd,b\n",
        "My poset\n\nChild,Parent\nb,a\na,c\nb,d\n",
        "source,target\nb,a\na,c\nb,d\n",
        "# a comment\nb < a < c\nd > b\n",
        "b<a, a<=c, b<d",
        "b -> a\na -> c\nb -> d\n",
        "b a {}\na c {}\nb d {}\n",
        "[('b', 'a'), ('a', 'c'), ('b', 'd')]",
        '[["b", "a"],\n ["a", "c"], ["b", "d"]]',
        "(b, a)\n(a, c)\n(b, d)\n",
        ",a,b,c,d\na,1,0,1,0\nb,1,1,1,1\nc,0,0,1,0\nd,0,0,0,1\n",
        "<=,d,c,b,a\na,,x,,\nb,x,,,x\nc,,,,\nd,,,,\n",
        "a b c d\na 0 0 1 0\nb 1 0 0 1\nc 0 0 0 0\nd 0 0 0 0\n",
        "digraph { b -> {a d}; a -> c; c -> d [style=invis] }",
        '// x\ndigraph "P" { 0 [label=a] 1 [label=b] 2 [label=c] 3 [label=d] 1 -> 0 -> 2; 1 -> 3 }',
        "digraph { edge [dir=back]; c -> a -> b; d -> b }",
        "digraph { edge [arrowhead=none]; c -> a -> b; d -> b }",
        "graph { rankdir=BT; b -- a -- c; b -- d }",
    ],
)
def test_each_notation(text):
    assert sorted(read(text).covers) == [("a", "c"), ("b", "a"), ("b", "d")]


@pytest.mark.parametrize(
    "text", ["0 1 1\n0 0 0\n0 0 0\n", "111\n010\n001\n", "[[1, 1, 1], [0, 1, 0], [0, 0, 1]]", "1 2\n1 3\n"]
)
def test_numbered_elements(text):
    assert read(text).covers == [("1", "2"), ("1", "3")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b\nb c d\n", "line 2: expected a lower and an upper element"),
        ("a b\nb a\n", "cycle of 2"),
        ("a <\nb c\n", "line 1: expected a < b"),
        ("0 1\n0 0\n", "two pairs .* or a matrix"),
        ("1 0 1\n0 1 1\n", "expected a square matrix"),
        ("1 2 0.5\n3 4 1.5\n", "like a weight"),
        ("4 4\n1 2\n1 3\n2 4\n3 4\n", "may count the other lines"),
        ("[[2, 3], [4], [4], []]", "expected a pair"),
        ("graph { a -- b }", "does not say which end is lower"),
        ("digraph { a -> b }\ndigraph { b -> c }", "expected one graph"),
        ("digraph { a -> ", "cannot parse"),
    ],
)
def test_a_doubtful_file_is_refused(text, message):
    with pytest.raises(ck.InputError, match=message):
        read(text)


@given(
    SEEDS,
    st.lists(st.sampled_from(["<", "a<b", "0", "1", "x y", "#", "->", "lower", "{1,2}", ""]), unique=True),
)
def test_what_is_written_reads_back(pick, labels):
    poset, _ = some_poset(pick, labels)
    poset.write(text := io.StringIO())
    assert (read(text.getvalue()).elements, read(text.getvalue()).covers) == (poset.elements, poset.covers)


def test_a_first_line_that_may_be_a_header():
    with pytest.warns(ck.Note, match="line 1 was taken for a header"):
        assert read("task,next\na,b\nb,c\n").elements == ("a", "b", "c")
    assert len(read("lower,upper\na,b\n", format="lines").elements) == 4
    with pytest.warns(ck.Note, match="taken for a header"):
        assert read("upper,lower\na,b\n", format="pairs").covers == [("b", "a")]


def test_the_command(tmp_path):
    assert output("poset count tamari.txt --of chains --size 7") == "2\n"
    assert output("poset count S3.csv --subgroups --of transfer-systems") == "9\n"
    assert output("poset closure - a<c --of transfer-systems", input="a b\nb c\n").split() == ["a<b", "a<c"]
    assert output("poset count - --up-to automorphisms", input="a b\na c\n") == "4\n"
    run("poset", "hasse", "tamari.txt", "-o", tmp_path / "hasse.dot")
    assert set(Poset.read(tmp_path / "hasse.dot").covers) == set(Poset.read(DATASETS / "tamari.txt").covers)
