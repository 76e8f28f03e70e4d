"""What all kinds of input have alike: symmetry, writing, and the names of their arguments."""

import io
import warnings
from itertools import permutations
from random import Random

import pytest
from helpers.command import DATASETS, output, run
from helpers.oracle import same, subsets

import closurekit as ck

LABELS = ["a", "b c", "1", "x,y", "é"]


def some_sets(pick, count):
    return [frozenset(pick.sample(LABELS, pick.randint(1, 3))) for _ in range(count)]


def keeps(image, sets):
    return sorted(sorted(map(image.get, x)) for x in sets) == sorted(map(sorted, sets))


@pytest.mark.parametrize("seed", range(25))
def test_automorphisms_are_all_the_symmetries(seed):
    pick = Random(seed)
    sets = some_sets(pick, pick.randint(1, 4))
    context, formula = (
        ck.Context(dict(enumerate(sets)), LABELS),
        ck.HornFormula(LABELS, zip(sets, sets[1:], strict=False), sets[3:]),
    )
    hypergraph, system = ck.Hypergraph(sets, LABELS), ck.ClosureSystem.from_family(context.intents())
    faces, nonfaces = ck.SimplicialComplex(sets, LABELS), ck.SimplicialComplex.from_nonfaces(sets, LABELS)
    for given, kept in [
        (context, sets),
        (hypergraph, set(sets)),
        (faces, list(faces.faces())),
        (nonfaces, list(nonfaces.faces())),
        (formula, list(formula.models())),
        (system, list(system.closed_sets())),
        (hypergraph.transversals(), list(hypergraph.transversals())),
    ]:
        images = (dict(zip(LABELS, order, strict=True)) for order in permutations(LABELS))
        group = [image for image in images if keeps(image, kept)]
        orbits = {frozenset(frozenset(map(g.get, x)) for g in group) for x in subsets(LABELS)}
        assert all({x: g.get(x, x) for x in LABELS} in group for g in given.automorphisms())
        assert ck.HornFormula(LABELS).models().up_to(given.automorphisms()).count() == len(orbits)


@pytest.mark.parametrize(
    ("kind", "text", "under_all", "under_one"),
    [
        ("hypergraph", "a b c\n", 3, 5),
        ("complex", "a b\nb c\na c\n", 3, 5),
        ("context", ",a,b,c\ng,X,X,\nh,,X,X\ni,X,,X\n", 4, 6),
        ("horn", "a b c -> false\n", 3, 5),
        ("poset", "elements: a b c\n", 4, 6),
        ("rows", "a,b,c\nn1,n1,n1\n", 3, 5),
        ("table", "a,b,c\n0,0,0\n1,0,0\n0,1,0\n0,0,1\n", 4, 6),
        ("algebra", "*,a,b,c\na,a,a,a\nb,b,b,b\nc,c,c,c\n", 4, 6),
    ],
)
def test_up_to_for_every_kind(kind, text, under_all, under_one, tmp_path):
    (swap := tmp_path / "swap.txt").write_text("(a b)\n")
    counts = [output(f"{kind} count - --up-to", group, input=text) for group in ("automorphisms", swap)]
    assert counts == [f"{under_all}\n", f"{under_one}\n"]


def test_extents_are_permuted_by_their_objects():
    assert output("context count - --of extents --up-to automorphisms", input=",m,n\ng,X,\nh,,X\n") == "3\n"


def read_back(given, format, **options):
    given.write(text := io.StringIO(), format=format)
    found = type(given).read(io.StringIO(text.getvalue()), **options)
    assert found.elements == given.elements
    return found


@pytest.mark.parametrize("seed", range(10))
def test_what_is_read_can_be_written(seed):
    pick = Random(seed)
    sets = some_sets(pick, pick.randint(0, 4))
    for format in "text", "json":
        assert read_back(ck.Hypergraph(sets, LABELS), format).edges == sets
        faces = ck.SimplicialComplex(sets, LABELS)
        same(read_back(faces, format).faces(), list(faces.faces()))
    poset = ck.Poset(LABELS, [sorted(pick.sample(LABELS, 2)) for _ in range(4)])
    system = ck.ClosureSystem.from_family(ck.Context(dict(enumerate(sets)), LABELS).intents())
    tables = {name: [pick.choices([*LABELS, None], k=5) for _ in LABELS] for name in "+*"}
    algebra = ck.Algebra(tables, LABELS, partial=True)
    for format in "csv", "tsv":
        assert read_back(poset, format).covers == poset.covers
        same(read_back(system, format).closed_sets(), list(system.closed_sets()))
        same(read_back(algebra, format, partial=True).subalgebras(), list(algebra.subalgebras()))
    mixed = ck.Algebra(
        {**tables, "one": "1", "f": lambda x: "a", "m": lambda x, y, z: max(x, y, z)}, LABELS, partial=True
    )
    assert read_back(mixed, "json", partial=True).info()["operations"] == mixed.info()["operations"]
    same(read_back(mixed, "json", partial=True).subalgebras(), list(mixed.subalgebras()))
    with pytest.raises(ck.InputError, match="as JSON"):
        mixed.write(io.StringIO(), format="csv")


def test_elements_are_vertices():
    complexes = ck.SimplicialComplex
    for make in (
        ck.Hypergraph,
        complexes,
        complexes.from_nonfaces,
        complexes.clique_complex,
        complexes.independence_complex,
    ):
        assert make([[1, 2]], elements=[3, 2, 1]).elements == make([[1, 2]], [3, 2, 1]).vertices == (3, 2, 1)
        with pytest.raises(ck.InputError, match="give one"):
            make([[1]], [1], elements=[1])
    assert complexes.read(io.StringIO("a b"), elements=["c"]).elements == ("c", "a", "b")
    assert output("hypergraph count - --elements 1..3", input="1 2") == "6\n"


def test_intersection_and_difference():
    everything = ck.HornFormula(range(3)).models()
    a, b = (everything.where(including=[x]) for x in (0, 1))
    same(everything.intersection(a, b), [frozenset({0, 1}), frozenset({0, 1, 2})])
    same(everything.difference(a, b), [frozenset(), frozenset({2})])
    with pytest.raises(ck.InputError, match="expected families"):
        a.difference([{0}])


def test_two_values_after_one_option():
    for words in ["paper.horn", "--with", "1", "2"], ["--with", "1", "2", "paper.horn"]:
        assert "write --with 1 --with 2" in run("horn", "count", *words, status=2).stderr
    assert "no further argument; found x" in run("horn", "list", "paper.horn", "x", status=2).stderr


def test_a_note_points_at_the_line_of_the_caller():
    with warnings.catch_warnings(record=True, action="always") as notes:
        ck.Hypergraph.read(io.StringIO("von,nach\na,b\nb,c\n"))
        ck.HornFormula.read(DATASETS / "paper.horn").models().write(io.StringIO(), limit=1)
    assert [note.filename for note in notes] == [__file__] * 2
