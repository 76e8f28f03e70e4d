"""Grammars that are followed, headers that are found by evidence, and what a terminal is told."""

import re
import warnings
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from helpers.command import heard_on_a_terminal, output, run
from helpers.samples import as_file

import closurekit as ck
from closurekit.core import limits

pytestmark = pytest.mark.filterwarnings("ignore::closurekit.Note")


def spelled(sets):
    return "|".join(";".join(sorted(map(str, labels))) for labels in sets)


def rows(text, name="f.txt", **options):
    context = ck.Context.read(as_file(text, name), **options)
    return {name: spelled([context.intent([name])]) for name in context.objects}


def edges(text, **options):
    return spelled(ck.Hypergraph.read(as_file(text), **options).edges)


def covers(text, **options):
    return " ".join(sorted(f"{a}<{b}" for a, b in ck.Poset.read(as_file(text), **options).covers))


def test_oal_and_colibri_have_fixed_separators():
    text = "%a remark\nDoe, Jane:tall, old;#1\nelm\n\nfir:green tree\n"
    assert rows(text, "f.oal") == {"Doe, Jane": "#1;tall, old", "elm": "", "fir": "green tree"}
    assert rows("ash: tall, old\nelm: old\n", format="oal") == {"ash": "old;tall", "elm": "old"}
    text = "# a remark\nsea cat:\t\tc# wet\tshy ; # so it is\nant:;\n"
    assert rows(text) == rows(text, format="colibri") == {"sea cat": "c#;shy;wet", "ant": ""}
    with pytest.raises(ck.InputError, match=r"line 2: .* a semicolon"):
        rows("a: x;\nb: y\nc: z;\n", "f.con")


@pytest.mark.parametrize(
    "text",
    [
        "e(x[0], y), % one\nf(y,z[1,2]). // two",
        "e(x[0],y)\nf(y, z[1,2])\n",
        'e(x[0] % a remark\n y) "f g"("y" z[1,2]).',
    ],
)
def test_hyperbench(text):
    assert edges(text) == edges(text, format="hyperbench") == "x[0];y|y;z[1,2]"


@pytest.mark.parametrize("comments", [1, 2, 11, 400, 9000])
def test_any_number_of_comments(comments):
    def below(mark, text):
        return "".join(f"{mark} remark {i}, of; many\n" for i in range(comments)) + text

    assert ck.HornFormula.read(as_file(below("c", "p cnf 2 1\n1 2 0\n"))).models().count() == 3
    assert edges(below("c", "p edge 3 1\ne 1 2\n")) == edges(below("%", "1 2\n")) == "1;2"
    assert edges(below("%", "e(a,b),\nf(b,c).")) == edges(below("#", "from,to\na,b\nb,c\n")) == "a;b|b;c"
    assert rows(below("#", "order,item\n1,jam\n1,tea\n2,tea\n")) == {"1": "jam;tea", "2": "tea"}
    assert rows(below("#", ",m,n\ng,X,\nh,X,X\n")) == {"g": "m", "h": "m;n"}
    assert ck.ClosureSystem.read(as_file(below("#", "x,y\nu,v\nu,w\n"))).elements == ("x", "y")


@pytest.mark.parametrize(
    ("titles", "labels"),
    list(
        product(
            ["V1,V2", "name,friend", "kolme,neljä", "起点,终点", "id,type"], ["a b c", "ann bob cy", "7 8 9"]
        )
    ),
)
def test_headers_in_any_language(titles, labels):
    a, b, c = labels.split()
    body = f"{a},{b}\n{b},{c}\n"
    with pytest.warns(ck.Note, match="line 1 was taken for a header"):
        assert edges(f"{titles}\n{body}") == edges(body) == f"{a};{b}|{b};{c}"
    assert covers(f"{titles}\n{body}") == covers(body)
    assert edges(f"{titles}\n{body}", header=False) == spelled([titles.split(",")]) + "|" + edges(body)


def test_a_title_above_a_header():
    assert edges("Friends,\nMarch 2024,\n,\nname,friend\nann,bob\nbob,cy\n") == "ann;bob|bob;cy"


def test_a_lone_first_edge_stays():
    with warnings.catch_warnings(action="error"):
        assert edges("x,y\na,b\nb,c\n") == "x;y|a;b|b;c"
        assert edges("8,9\n1,2\n2,3\n") == "8;9|1;2|2;3"
        assert edges("ann,bob\ncy,di\ned,flo\n") == "ann;bob|cy;di|ed;flo"
    with pytest.warns(ck.Note, match="line 1 was read as data"):
        assert covers("0,1\n2,3\n3,4\n") == "0<1 2<3 3<4"


@pytest.mark.parametrize(
    ("kind", "top", "body", "with_header", "without"),
    [
        ("hypergraph", "a b", "b c\n", 3, 5),
        ("complex", "1,2", "2,3\n", 4, 6),
        ("poset", "a b", "b c\n", 3, 4),
        ("context", "jam tea", "tea\njam rye tea\n", 2, 3),
        ("horn", "a -> b", "b -> c\n", 3, 4),
        ("table", "x,y", "x,u\nv,w\n", 2, 3),
        ("rows", "0,1", "1,1\n", 1, 2),
        ("algebra", "0,1,2", "1,1,1\n2,1,2\n", 4, 8),
    ],
)
def test_every_kind_can_be_told(kind, top, body, with_header, without):
    counts = [
        int(output(f"{kind} count - {flag}", input=f"{top}\n{body}")) for flag in ("--header", "--no-header")
    ]
    assert counts == [with_header, without]


def test_a_header_that_cannot_be_is_refused():
    with pytest.raises(ck.InputError, match="has no header"):
        edges("[[1, 2]]", header=True)
    with pytest.raises(ck.InputError, match="needs its header"):
        edges("p edge 2 1\ne 1 2\n", header=False)


@pytest.mark.parametrize("graph", [nx.cycle_graph(6), nx.path_graph(3), nx.gnp_random_graph(9, 0.5, 1)])
def test_adjacency_matrices(graph):
    graph = nx.relabel_nodes(graph, lambda v: f"v{v}")
    frame, cliques = nx.to_pandas_adjacency(graph, dtype=int), {*map(frozenset, nx.find_cliques(graph))}
    array, labels = frame.to_numpy(), list(graph)
    for given in array, array > 0, array.tolist(), np.triu(array) > 0, nx.to_scipy_sparse_array(graph):
        assert set(ck.SimplicialComplex.clique_complex(given, labels).facets()) == cliques
    for given in frame, frame.iloc[:, ::-1], frame.reset_index(drop=True) > 0:
        assert set(ck.SimplicialComplex.clique_complex(given).facets()) == cliques
    for text in frame.to_csv(), frame.to_csv(index=False), (frame > 0).to_csv(sep="\t"), frame.to_string():
        assert set(ck.SimplicialComplex.read(as_file(text), of="cliques").facets()) == cliques
    numbered = {frozenset(str(labels.index(v) + 1) for v in clique) for clique in cliques}
    for text in frame.to_csv(index=False, header=False), str(array), str(array.tolist()), str(array * 1.0):
        assert set(ck.SimplicialComplex.read(as_file(text), of="cliques").facets()) == numbered
    assert edges(frame.to_csv(), format="adjacency") == spelled(graph.edges)


def test_an_incidence_matrix_stays_one():
    triangle = np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1]], bool)
    assert ck.SimplicialComplex.clique_complex(triangle).f_vector() == (1, 3, 3, 1)
    with pytest.warns(ck.Note, match="adjacency"):
        assert edges("a,b,c\n0,1,1\n1,0,0\n1,0,0\n") == "b;c|a|a"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("% a path, and a lone vertex\n4 2\n2\n1 3\n2\n\n", "METIS"),
        ("3 2 1\n2 7\n1 7 3 8\n2 8\n", "METIS"),
        ("%MatrixMarket matrix coordinate\n2 2 1\n1 2\n", "Matrix Market"),
        ("% no banner\n4 4 2\n1 2\n3 4\n", "Matrix Market"),
    ],
)
def test_other_graph_formats_are_no_lists(text, message):
    with pytest.raises(ck.InputError, match=message):
        edges(text)


def test_meshes_in_pieces_are_refused(tmp_path):
    import meshio

    for suffix, piece in ("vtu", r"(?s)<Piece.*</Piece>"), ("inp", r"(?s)\*NODE.*"):
        meshio.Mesh(np.eye(3), {"triangle": [[0, 1, 2]]}).write(path := tmp_path / f"m.{suffix}")
        assert ck.SimplicialComplex.read(path).f_vector() == (1, 3, 3, 1)
        path.write_text(re.sub(piece, lambda found: found[0] * 2, path.read_text()))
        with pytest.raises(ck.InputError, match="several pieces"):
            ck.SimplicialComplex.read(path)


def test_labels_are_not_reshaped():
    assert covers('"{}","{1}"\n') == "{}<{1}"
    assert covers("a,{}\n") == covers("a {}\n") == "a<{}"
    assert covers("a-->b\nc<--b\nc=>d\n") == "a<b b<c c<d"
    assert covers('digraph { "%a" -> b }') == "%a<b"
    assert ck.HornFormula.read(as_file("a-->b")).elements == ("a", "b")
    with pytest.raises(ck.InputError, match="double quotes"):
        covers("a<=>b\n")
    assert rows("n,w\na,0.50\nb,.5\nc,2\n", scale="nominal") == {"a": "w=.5", "b": "w=.5", "c": "w=2"}


def test_letters():
    with pytest.warns(ck.Note, match='"QR" is one label'):
        assert ck.HornFormula.read(as_file("P -> QR\nQ -> S\n")).elements == ("P", "Q", "QR", "S")
    found = ck.HornFormula.read(as_file('A1B -> CD\n"no" C -> false\n'), letters=True)
    assert (found.implications, found.negative_clauses) == ([({"A1", "B"}, {"C", "D"})], [{"no", "C"}])


OBO = """format-version: 1.4
! a remark

[Term]
id: X:1
name: plant

[Term]
id: X:2 ! the second
name: tall tree\\!
def: "It says is_a: X:9" []
is_a: X:1 {source="a"} ! plant

[Term]
id: X:3
name: leaf
relationship: part_of X:2 ! tree

[Term]
id: X:4
is_a: X:1
is_obsolete: true

[Typedef]
id: part_of
is_a: overlaps
"""


def test_ontologies():
    triples = "subject,relation,object\nX:2,is_a,X:1\nX:3,part_of,X:2\n"
    for text in OBO, triples:
        with pytest.warns(ck.Note, match="only is_a counts, and not part_of"):
            assert covers(text) == "X:2<X:1"
        assert ck.Poset.read(as_file(text)).elements == ("X:1", "X:2", "X:3")
        assert covers(text, relations="is_a,part_of") == "X:2<X:1 X:3<X:2"
        with pytest.raises(ck.InputError, match='found "partof"'):
            covers(text, relations=["partof"])
    assert covers(OBO, names=True) == "tall tree!<plant"
    assert ck.Poset.read(as_file(OBO)).down_sets().closure(["plant"]) == {"X:1", "X:2"}


@pytest.mark.parametrize(
    "text",
    [
        "Poset({0: [1, 2], 2: [3]})",
        "sage: P = Poset([[1, 2], [], [3], []])\nsage: P\nFinite poset containing 4 elements",
        "P = Poset(([0..3], [(0, 1), (0, 2), (2, 3)]), cover_relations=True)",
        "sage: E = [0, 1, 2, 3]\nsage: R = [[0, 1], [0, 2], [2, 3]]\nsage: Poset([E, R])",
        "poset {{0,1},{0,2},\n{2,3}};",
        "i1 : G = {0,1,2,3};\ni2 : P = poset(G, {{0,1},{0,2},{2,3}})\n\no2 = P\n\no2 : Poset",
    ],
)
def test_posets_of_sage_and_macaulay2(text):
    assert covers(text) == "0<1 0<2 2<3"


def test_names_of_variables(tmp_path):
    text = "c 1 Car\nc 2 Car radio\nc 3$ Twin\nc 4 Twin\np cnf 4 3\n1 0\n-3 0\n-4 0\n"
    (weights := tmp_path / "weights").write_text("Car radio,5\n1,2\n")
    assert output("horn list -", "--with", "Car radio", input=text) == "1 2\n"
    assert output("horn list - --names --with 2", input=text) == 'Car "Car radio"\n'
    assert output("horn count - --weights", weights, input=text) == "12\n"
    assert (
        "several elements: 3, 4" in run("horn", "count", "-", "--with", "Twin", input=text, status=2).stderr
    )
    assert "c 2 Car radio" in output("horn base - --format dimacs", input=text)


@pytest.mark.parametrize("separator", ["", " ", ","])
@pytest.mark.parametrize("kind", [ck.Poset, ck.Context])
def test_a_matrix_just_over_the_limit(monkeypatch, kind, separator):
    text = "".join(separator.join(map(str, row)) + "\n" for row in np.eye(10, dtype=int))
    monkeypatch.setattr(limits, "TABLE_CELLS", 100)
    kind.read(as_file(text))
    monkeypatch.setattr(limits, "TABLE_CELLS", 99)
    with pytest.raises(ck.InputError, match="at most 99 table cells"):
        kind.read(as_file(text))
    with pytest.raises(ck.InputError, match="at most 99 cells"):
        ck.Poset.from_matrix(pd.DataFrame(np.eye(10)))


def test_a_terminal_is_told_what_was_read(tmp_path):
    first, note = heard_on_a_terminal("poset", "count", "-", input=b"von,nach\na,b\nb,c\n").splitlines()[:2]
    assert first.endswith(
        "as pairs below a header in line 1: Poset: 3 elements, 2 covers; the labels are a, b, c"
    )
    assert "--no-header" in note
    assert "as csv" in heard_on_a_terminal("rows", "count", "paper-rows.csv")
    assert (
        heard_on_a_terminal("horn", "count", "paper.horn", "-q")
        == run("horn", "count", "paper.horn").stderr
        == ""
    )
    (path := tmp_path / "c.csv").write_text(",\x1b[2Jm,n\x9b\ng,X,X\n")
    asked = heard_on_a_terminal("context", "explore", path, input=b"q\n")
    assert "have \\x1b[2Jm, n\\x9b?" in asked and not {"\x1b", "\x9b"} & set(asked)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "baskets",
    [
        "jam|tea jam rye|figs",
        "jam|nut|tea jam rye|figs",
        "nut|tea jam rye|figs|nut",
        "jam|tea jam rye nut|figs|oil",
    ],
)
def test_a_lone_item_is_no_title_above_a_table_without_crosses(baskets, separator):
    sets = [basket.split() for basket in baskets.split("|")]
    text = pd.DataFrame(sets).to_csv(sep=separator, header=False, index=False)
    assert list(rows(text, "f.csv").values()) == spelled(sets).split("|")


@pytest.mark.parametrize("title", ["", "nut,,\n"])
def test_a_table_without_crosses_may_be_baskets(title):
    with pytest.warns(ck.Note, match="without any cross; for a basket a line"):
        assert rows(f"{title}tea,jam,rye\nfigs,,\noil,,\n", "f.csv") == {"figs": "", "oil": ""}


def test_a_cross_far_down_counts_as_one():
    text = "name,jam,rye\n" + "".join(f"g{row},,\n" for row in range(40_000)) + "last,x,\n"
    with warnings.catch_warnings(action="error"):
        assert ck.Context.read(as_file(text, "f.csv")).extent(["jam"]) == {"last"}
