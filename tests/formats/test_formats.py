"""Files as others write them: each is read rightly or refused, and a plain one stays plain."""

import io
import struct
import zipfile
from fractions import Fraction
from itertools import combinations

import networkx as nx
import openpyxl
import pandas as pd
import pytest
from helpers.samples import UA_BASIC, UA_MOD3, as_file
from openpyxl.worksheet.formula import ArrayFormula

import closurekit as ck

pytestmark = pytest.mark.filterwarnings("ignore::closurekit.Note")


def spelled(sets):
    """Such as "a b|b c"."""
    return "|".join(" ".join(sorted(labels)) for labels in sets)


def edges(text, name="f.txt", **options):
    return spelled(ck.Hypergraph.read(as_file(text, name), **options).edges)


def facets(text, name="f.txt", **options):
    return spelled(sorted(map(sorted, ck.SimplicialComplex.read(as_file(text, name), **options).facets())))


def rows(text, name="f.csv", **options):
    context = ck.Context.read(as_file(text, name), **options)
    return spelled(context.intent([name]) for name in context.objects)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("f.hgr", "2 4\n1 2 3\n3 4\n"),
        ("f.txt", "% weights\n2 4 11\n7 1 2 3\n9 3 4\n1\n1\n5\n1\n"),
        ("f.hgr", "c PACE\np hs 4 2\n1 2 3\n3 4\n"),
        ("f.txt", "p htd 4 2\n1 1 2 3\nc between\n2 3 4\n"),
        ("f.txt", "e1: 1 2 3\ne2: 3 4\n"),
        ("f.txt", "e1:1,2,3\ne2:3,4\n"),
        ("f.txt", "e1 = {1, 2, 3}\ne2 = {3, 4}\n"),
        ("f.txt", "V = {1, 2, 3, 4}\nE = {{1, 2, 3}, {3, 4}}\n"),
        ("f.json", '{"e1": [1, 2, 3], "e2": [3, 4]}'),
        ("f.txt", "% a query\nr(1, 2, 3),\ns (3,4).\n"),
        ("f.txt", "1 2 3 0.5\n3 4 2.0\n"),
        ("f.txt", "% KONECT\n1 2 3\n3 4\n"),
        ("f.csv", "edge,node\na,1\na,2\na,3\nb,3\nb,4\n"),
        ("f.csv", 'id,vertices\n0,"[1, 2, 3]"\n1,"[3, 4]"\n'),
        ("f.csv", ",0,1,2\n0,1,2,3.0\n1,3,4,\n"),
        ("f.csv", "0,1,2\n1,2,3.0\n3,4,\n"),
        ("f.csv", '"","V1","V2","V3"\n"1",1,2,3\n"2",3,4,NA\n'),
        ("f.csv", "id,v1,v2,v3\n7,1,2,3\n8,3,4,\n"),
        ("f.txt", "   0  1    2\n0  1  2  3.0\n1  3  4  NaN\n"),
        ("f.txt", "1 2 3\n3 4 NaN\n"),
        ("f.tsv", "\t0\t1\t2\n0\t1\t2\t3\n1\t3\t4\t\n"),
        ("f.csv", "A kite,,,\n,,,\n,a,b,c\nf,1,2,3\ng,3,4,\n"),
        ("f.txt", f"{1:.18e} {2:.18e} {3:.18e}\n{3:.18e} {4:.18e} nan\n"),
        ("f.json", "[[1,2,3.0],[3,4,null]]"),
        ("f.txt", "[[1. 2. 3.]\n [3. 4. nan]]"),
        ("f.txt", "julia> facets(K)\n2-element Vector{Set{Int64}}:\n Set([2, 3, 1])\n Set([4, 3])\n"),
        ("f.tex", "% a kite\n$\\Delta = \\bigl\\{ \\{1,2,3\\},\\, \\{3,4\\} \\bigr\\}$."),
        ("f.tex", "\\[ \\Delta = \\langle \\{1,2,3\\}, \\{3,4\\} \\rangle \\]"),
        ("f.tex", "\\begin{align*}\n&\\{1,2,3\\}, \\\\\n&\\{3,4\\}\n\\end{align*}"),
        ("f.json", '{"edge-dict": {"0": [1, 2, 3], "1": [3, 4]}, "node-data": {}}'),
    ],
)
def test_a_kite(name, text):
    assert edges(text, name) == "1 2 3|3 4"


@pytest.mark.parametrize(
    "text",
    [
        "p edge 3 2\nn 1 7\ne 1 2\ne 2 3\n",
        "p tw 3 2\n1 2\n2 3\n",
        "c a path\ne 1 2\ne 2 3\n",
        "1 2 0.5\n2 3 4\n",
        "1;2;0,5\n2;3;1,5\n",
        "1 2 1e-3\n2 3 1e-2\n",
        "1 2 {}\n2 3 {'weight': 4, 'colour': 'red'}\n",
        "source,target,weight\n1,2,7\n2,3,8\n",
        "Source,Target,Type,Id\n1,2,Undirected,0\n2,3,Undirected,1\n",
        "[(1, 2, None), (2, 3, 7)]",
        "sage: G.edges()\n[(1, 2, 0.5), (2, 3, 1)]",
        "EdgeDataView([(1, 2, {}), (2, 3, {'weight': 4})])",
        '{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 2}, {"source": 2, "target": 3}]}',
        '{"incidences": [{"edge": 0, "node": 1}, {"edge": 1, "node": 3}, {"edge": 0, "node": 2},'
        ' {"edge": 1, "node": 2, "weight": 0.5}]}',
    ],
)
def test_a_path(text):
    assert edges(text) == facets(text, of="cliques") == "1 2|2 3"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 3\n1 2\n1 3\n", "2 3|1 2|1 3"),
        ("4 5\n1 2\n2 3\n3 4\n1 5\n", "4 5|1 2|2 3|3 4|1 5"),
        ("4 7\n1 2 3\n3 4\n2 5 6\n", "4 7|1 2 3|3 4|2 5 6"),
        ("1 2\n1 3\n1 4\n1 5\n", "1 2|1 3|1 4|1 5"),
        ("3 1 2 4\n3 2 4 5\n3 4 5 6\n3 1 5 6\n", "1 2 3 4|2 3 4 5|3 4 5 6|1 3 5 6"),
        ("0,1,2\n1,2,3\n2,3,4\n3,4,5\n", "0 1 2|1 2 3|2 3 4|3 4 5"),
        ("0,1,2\n3,4,5\n", "0 1 2|3 4 5"),
        ("0,4\n1,5\n2,6\n3,7\n", "0 4|1 5|2 6|3 7"),
        ("e a b\ne b c\ne c d\n", "a b e|b c e|c d e"),
        ("v a b\nv b c\nf a c\n", "a b v|b c v|a c f"),
        ("p q r\nc d\n", "p q r|c d"),
        ("apex 1 2\n1 2 3\n2 3 4\n", "1 2 apex|1 2 3|2 3 4"),
        ("solid liquid\nliquid gas\n", "liquid solid|gas liquid"),
        ("ply oak\noak ash\n", "oak ply|ash oak"),
        ("1.1 1.2\n1.2 2.1\n", "1.1 1.2|1.2 2.1"),
        ("12:30 13:00\n13:00 14:15\n", "12:30 13:00|13:00 14:15"),
        ("go:1 go:2\ngo:2 b\n", "go:1 go:2|b go:2"),
        ("f(x) g(x)\ng(x) h(y)\n", "f(x) g(x)|g(x) h(y)"),
        ("a*b c\nc d*e\n", "a*b c|c d*e"),
        ("Dog\nCow\n", "Dog|Cow"),
        ("a 1\n1 2\n2 3\n", "1 a|1 2|2 3"),
        ("e1 e2 e3\ne1 e2 e4\ne1 e2 e4\n", "e1 e2 e3|e1 e2 e4|e1 e2 e4"),
        ("CA\nCO\n", "CA|CO"),
        ("item2,item1\nitem1,item3\n", "item1 item2|item1 item3"),
        ("v1,v2,v3\nv4,v5,v6\n", "v1 v2 v3|v4 v5 v6"),
        ("x1 x2 x3\ny1 y2\n", "x1 x2 x3|y1 y2"),
        ("NA EU\nEU NA\nEU AS\n", "EU NA|EU NA|AS EU"),
        ("a x 1\nb y 2\n", "1 a x|2 b y"),
        ("C# F#\nF# G # a third\n", "C# F#|F# G"),
        ("#sun #sea\n# a remark\nsand #sun\n", "#sea #sun|#sun sand"),
        ("#1 2 3\n1 2 #first\n2 3\n", "1 2|2 3"),
        ("#remark\na b\nb c #last\n", "a b|b c"),
        ("a|b c|d\nc|d e|f\n", "a|b c|d|c|d e|f"),
        ("name age\nage height\n", "age name|age height"),
        ("ideal real\nreal fake\n", "ideal real|fake real"),
    ],
)
def test_a_plain_file_stays_plain(text, expected):
    assert edges(text) == edges(text, format="lines") == expected


def test_plain_lists_stay_plain():
    assert edges('[["None", "a"], ["a", "b"]]') == "None a|a b"
    assert edges("[(1, 2, 3), (2, 3, 4)]") == "1 2 3|2 3 4"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4 7\n1 2 3\n3 4\n2 5 6\n1 6 7\n", 'format="hmetis".*format="lines"'),
        ("0,1,2\n13,14,15\n14,15,16\n", 'format="frame".*format="lines"'),
        ("0,11,12\n1,12,13\n2,13,14\n3,14,15\n", 'format="named".*format="lines"'),
        ("a b 3\nb c 5\n", 'format="weighted".*format="lines"'),
        ("5 4\n1 2\n2 3\n3 4\n4 5\n", "count the other lines"),
        ("3\n4 5 6\n5 6 7\n1 2\n", "count the other lines"),
        ("arc 1 2\narc 2 3\narc 3 4\n", 'keyword "arc"'),
        ("edge a b\nedge b c\n", 'keyword "edge"'),
        ("e1 a b c\ne2 c d\ne3 d a\n", 'format="named"'),
        ("1 2.5 3\n2 3\n", '"2.5" among whole numbers'),
        ("0.5 -1.0 0.0\n0.25 1.5 2.0\n", "coordinates"),
        ("1 0 1\n0 1 1\n1 1 0\n", "matrix|table"),
        ("3 0 1 2\n2 2 3\n3 1 2 4\n2 0 4\n", "counts the others"),
        ("a -- b\nb -- c\n", 'symbol "--"'),
        ("1-2\n2-3\n", "dashes"),
        ("u v w\n1 2 5\n2 3 7\n", 'format="weighted".*format="lines"'),
        ("E1 {a,b}\nE2 {b,c}\n", "bracket"),
        ("GRID 1 0.5 -1.0\nGRID 2 0.0 1.5\nCROD 1 2\n", "coordinates"),
        ("Facets:\na b\nb c\n", "heading"),
        ("a (b\nb c\n", "bracket"),
    ],
)
def test_signs_of_another_structure(text, message):
    with pytest.raises(ck.InputError, match=message):
        edges(text)
    assert edges(text, format="lines").count("|") == text.count("\n") - 1


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("f.hgr", "3 4\n1 2 3\n3 4\n", "expected 3 lines"),
        ("f.hgr", "1 2\n1 3\n", "line 2: expected vertices from 1 to 2"),
        ("f.col", "p edge 4 3\ne 1 2\ne 2 3\n", "expected 3 edges"),
        ("f.txt", "4 4\n2 4\n1 3\n2 4\n1 3\n", "METIS graph"),
        ("f.txt", "1: 2 3\n2: 1\n3: 1\n", "neighbours"),
        ("f.txt", "r(a,b),\ns(b,c),\n", "end of the file"),
        ("f.txt", "3-element Vector{Set{Int64}}:\n Set([1, 2])\n Set([2, 3])\n", "3 items"),
        ("f.txt", "[[green tea], [milk, bread]]", "quotes"),
        ("f.json", '{"network-type": "directed", "incidences": [{"edge": 0, "node": 1}]}', "directed"),
        ("f.g6", "Eh\n", "15 bits"),
    ],
)
def test_faulty_hypergraphs(name, text, message):
    with pytest.raises(ck.InputError, match=message):
        edges(text, name)


@pytest.mark.parametrize("order", [1, 2, 4, 7, 8, 16, 63, 70])
def test_graph6_as_networkx_writes_it(order):
    graphs = [nx.gnp_random_graph(order, 0.3, seed) for seed in range(4)]
    for write in nx.to_graph6_bytes, nx.to_sparse6_bytes:
        data = b"".join(write(graph, header=graph is graphs[0]) for graph in graphs)
        for found, graph in zip(ck.Hypergraph.read_all(as_file(data)), graphs, strict=True):
            assert len(found.vertices) == order
            assert sorted(tuple(sorted(map(int, edge))) for edge in found.edges) == sorted(graph.edges)


@pytest.mark.parametrize(
    "text",
    [
        "R = QQ[a..d];\nI = monomialIdeal(a*b, b*c) -- a path\n",
        "i1 : R = ZZ/101[a,b,c,d]\n\no1 = R\n\ni2 : ideal(a*b,b*c)\n\n"
        "o2 = ideal (a*b, b*c)\n\no2 : Ideal of R\n",
        "ring r = 0, (a,b,c,d), dp;\nideal i = ab, bc;\n",
        "sage: R.<a,b,c,d> = QQ[]\nsage: I = R.ideal([a*b, b*c])\n",
        "Ideal (a*b, b*c) of Multivariate Polynomial Ring in a, b, c, d over Rational Field",
    ],
)
def test_the_variables_of_the_ring_are_vertices(text):
    assert facets(text, nonfaces=True) == "a c d|b d"
    with pytest.raises(ck.InputError, match="`nonfaces`"):
        facets(text)


def test_monomials():
    assert facets("x_{1}*x_2,\nx_2*x[3]\n", nonfaces=True) == "x_1 x_3|x_2"
    assert facets("a*b, b*c") == facets("a*b\nb*c\n") == "a b|b c"
    for text in "ideal(a^2*b)", "ideal(a*b + c)", "ideal(ab, bc)", "R = QQ[a,b]\nideal(a*c)", "a*a\nb\n":
        with pytest.raises(ck.InputError, match="expected"):
            facets(text, nonfaces=True)


CORNERS = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
TRIANGLES = list(combinations(range(4), 3))[:3]


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("format", ["ply", "stl", "gmsh22", "gmsh", "vtk", "vtu", "obj"])
def test_meshes_as_meshio_writes_them(tmp_path, format, binary):
    import meshio

    options = {} if format == "obj" else {"binary": binary}
    meshio.Mesh([list(map(float, xyz)) for xyz in CORNERS], {"triangle": TRIANGLES}).write(
        tmp_path / "m", format, **options
    )
    data = (tmp_path / "m").read_bytes()
    assert ck.SimplicialComplex.read(as_file(data, "unnamed")).f_vector() == (1, 4, 6, 3)
    with pytest.raises(ck.InputError):
        ck.SimplicialComplex.read(
            as_file(data[:-40], f"m.{format.replace('gmsh22', 'gmsh').replace('gmsh', 'msh')}")
        )


def test_what_meshes_may_hold():
    points = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
    assert facets(f"{points}vt 0 0\nf -3/1 -2/1 \\\n-1/1\nv 0 0 1\nv 1 1 1\nl 3 4 5\n") == "1 2 3|3 4|4 5"
    header = "ply\nformat {} 1.0\nelement vertex 4\nelement face 1\nproperty uchar flags\n"
    header += (
        "property list uchar short vertex_index\nelement edge 1\nproperty int vertex1\nproperty int vertex2\n"
    )
    assert facets(header.format("ascii") + "end_header\n9 3 0 1 2\n2 3\n") == "0 1 2|2 3"
    packed = (
        header.format("binary_big_endian").encode()
        + b"end_header\n"
        + struct.pack(">2B3h2i", 9, 3, 0, 1, 2, 2, 3)
    )
    assert facets(packed) == "0 1 2|2 3"
    for text, message in (
        (f"{points}v 1 1 0\nf 1 2 3 4\n", "line 5.*no simplex"),
        (f"{points}f 1 2 4\n", "1 to 3"),
    ):
        with pytest.raises(ck.InputError, match=message):
            facets(text)


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
def test_a_large_list_of_numbers_reads_like_a_small_one(monkeypatch, separator):
    sets = [[i * 7 % 1000, i * i, 5][: 1 + i % 3] for i in range(1, 900)]
    text = "# many sets\r\n" + "\r\n".join(separator.join(map(str, labels)) for labels in sets)
    small = [ck.Hypergraph.read(as_file(text + end)) for end in ("", "\n007")]
    for module in "document", "sets.numbers":
        monkeypatch.setattr(f"closurekit.formats.{module}.BLOCK", 999)
    for end, expected in zip(("", "\n007"), small, strict=True):
        large = ck.Hypergraph.read(as_file(text + end))
        assert (large.info(), large.edges) == (expected.info(), expected.edges)
    assert small[0].edges == [frozenset(map(str, labels)) for labels in sets]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("f.csv", "jam,tea\ntea\nrye,tea,jam\n"),
        ("f.csv", "jam,tea,\ntea,,\nrye,tea,jam\n"),
        ("f.txt", "jam tea\ntea\nrye\ttea jam\n"),
        ("f.txt", "jam|tea\ntea\nrye|tea|jam\n"),
        ("f.csv", "Item 1;Item 2;Item 3\njam;tea;\ntea;;\nrye;tea;jam\n"),
        ("f.csv", 'items\n"jam,tea"\ntea\n"rye, tea, jam"\n'),
        ("f.csv", 'TID,items\nT1,"jam,tea"\nT2,tea\nT3,"rye,tea,jam"\n'),
        ("f.csv", "Products\njam,tea\ntea\nrye,tea,jam\n"),
        ("f.csv", "0,1,2\njam,tea,\ntea,,\nrye,tea,jam\n"),
        ("f.csv", ",0,1,2\n0,jam,tea,\n1,tea,,\n2,rye,tea,jam\n"),
        ("f.txt", "T1: {jam, tea}\nT2: {tea}\nT3: {rye, tea, jam}\n"),
        ("f.json", '[["jam", "tea", null], ["tea", null, null], ["rye", "tea", "jam"]]'),
        ("f.csv", "10,jam,tea\n20,tea\n30,rye,tea,jam\n"),
        ("f.txt", "@CONVERTED_FROM_TEXT\n@ITEM=1=jam\n@ITEM=2=tea\n1 2\n2\n@ITEM=3=rye\n1 2 3\n"),
        ("f.txt", "ann: jam; tea\nbob: tea\ncy: rye; tea; jam\n"),
        ("f.con", "ann:\tjam\ttea;\nbob:\ttea;\ncy:\trye\ttea\tjam;\n"),
        ("f.csv", "ann,jam\nann,tea\nbob,tea\ncy,rye\ncy,tea\ncy,jam\n"),
        ("f.csv", "jam,tea,rye\n1,1,0\n0,1,0\n1,1,1\n"),
        ("f.csv", "NB,jam,tea,rye\nann,1,1,0\nbob,0,1,0\ncy,1,1,1\n"),
        (
            "f.md",
            "Who buys what:\n\n| | jam | tea | rye |\n|-|-|-|-|\n"
            "| a | x | x | |\n| b | | x | |\n| c | x | x | x |\n",
        ),
        (
            "f.tex",
            "\\begin{tabular}{l|ccc} & jam & tea & rye\\\\ a & $\\times$ & $\\times$ & \\\\"
            " b & & $\\times$ & \\\\"
            " c & $\\times$ & $\\times$ & $\\times$ \\end{tabular}",
        ),
        ("f.json", '{"a": ["jam", "tea"], "b": ["tea"], "c": ["rye", "tea", "jam"]}'),
        ("f.json", '[["jam", "tea"], ["tea"], ["rye", "tea", "jam"]]'),
        (
            "f.json",
            '{"objects": [1, 2, 3], "attributes": ["jam", "tea", "rye"], "incidence": '
            '[[1, "jam"], [1, "tea"], [2, "tea"], [3, "jam"], [3, "tea"], [3, "rye"]]}',
        ),
        (
            "f.json",
            '[{"Params": {"AttrNames": ["jam", "tea", "rye"]}}, '
            '{"Data": [{"Inds": [0, 1]}, {"Inds": [1]}, {"Inds": [0, 1, 2]}]}]',
        ),
        (
            "f.txt",
            "% shop\n@RELATION 'a shop'\n@attribute jam {t}\n"
            "@attribute 'tea' {1, 0}\n@attribute rye numeric\n"
            "@data\nt,1,0 % one\n{0 ?}\n{2 1}, {5}\n",
        ),
        (
            "f.txt",
            "[Lattice]\n3\n3\n[Objects]\na\na\nc\n[Attributes]\njam\ntea\nrye\n"
            "[relation]\n1 1 0 \n0 1 0\n1 1 1\n",
        ),
    ],
)
def test_three_baskets(name, text):
    assert rows(text, name) == "jam tea|tea|jam rye tea"


@pytest.mark.parametrize(
    "titles",
    ["InvoiceNo,Description,Quantity", "order_id,product,date", "Bon,Artikel,Menge", "Member,item,x"],
)
def test_long_tables(titles):
    text = f"{titles}\n1,jam,2\n1,tea,1\n2,tea,3\n3,rye,1\n3,tea,4\n3,jam,1\n"
    with pytest.warns(ck.Note, match="long table"):
        assert rows(text) == "jam tea|tea|jam rye tea"
    assert rows(text, columns=titles.split(",")[1::-1]) == "1 3|1 2 3|3"


def test_what_a_long_table_says_of_its_pairs():
    frame = pd.DataFrame({"object": ["g", "h"], "m": [True, False], "n": [False, False]})
    melted = ck.Context.read(as_file(frame.melt("object", var_name="attribute").to_csv(index=False)))
    assert melted.to_frame().to_dict("list") == frame.set_index("object").to_dict("list")
    for text in "order,item,quantity\n1,jam,2\n1,tea,0\n", "order,item,product\n1,a,b\n1,a,c\n":
        with pytest.raises(ck.InputError, match="`columns"):
            rows(text)


@pytest.mark.parametrize(
    "text",
    [
        "1 0 1\n0 0 0\n0 1 1\n",
        "3 3\n1 0 1\n0 0 0\n0 1 1\n",
        "binary CSV\n1,0,1\n0,0,0\n0,1,1\n",
        "A\n3\n3\nX.X\n...\n.XX\n",
        "# exported\n1 0 1\n0 0 0\n0 1 1\n",
        "My data,,\n,,\nX,.,X\n.,.,.\n.,X,X\n",
        "X,,X\n,,\n  \n,X,X\n",
        "101\n000\n011\n",
        "X,,X\n,,\n,X,X\n",
        "1,0,1,\n0,0,0,\n0,1,1,\n",
        "g,1,0,1\nh,0,0,0\ni,0,1,1\n",
        "[[1, 0, 1], [0, 0, 0], [0, 1, 1]]",
    ],
)
@pytest.mark.parametrize("name", ["f.csv", "f.dat"])
def test_matrices(name, text):
    context = ck.Context.read(as_file(text, name))
    assert context.to_frame().astype(int).values.tolist() == [[1, 0, 1], [0, 0, 0], [0, 1, 1]]


def test_blank_rows_and_columns_are_data_where_nothing_names_them():
    assert rows("a,b\nX,\n,\n,X\n,\n", names=False) == "a||b|"
    assert rows("a\nX\n\nX\n", names=False) == "a||a"
    assert rows(",a,b\ng,X,\n,,\nh,,X\n") == "a|b"
    bare = ck.Context.read(as_file(",,,\n,X,,\n,X,X,\n"), names=False, header=False)
    assert bare.to_frame().astype(int).values.tolist() == [[0, 0, 0, 0], [0, 1, 0, 0], [0, 1, 1, 0]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("jam,green tea\nrye,jam; red\nrye,green tea,jam\n", "green tea jam|jam; red rye|green tea jam rye"),
        ("1,5 l milk;jam\njam;rye\nrye;1,5 l milk;tea\n", "1,5 l milk jam|jam rye|1,5 l milk rye tea"),
        (
            "whole milk\nbrown rye\ngreen tea\nwhole milk,jam\n",
            "whole milk|brown rye|green tea|jam whole milk",
        ),
        ("glue,#2 pencil\n#2 pencil,tape,ink\n# a remark\nink\n", "#2 pencil glue|#2 pencil ink tape|ink"),
        ("jam,tea\ntea,rye\nrye,jam\n", "jam tea|rye tea|jam rye"),
        ("x,y,z\nx,y\ny,z\n", "x y z|x y|y z"),
        ("0 1\n0 1 2\n1\n0 1\n", "0 1|0 1 2|1|0 1"),
        ("5 0 1\n7 0 1\n", "0 1 5|0 1 7"),
        ("1,3,9\n2,3,8\n1,4,9\n", "1 3 9|2 3 8|1 4 9"),
        ("@ann @bob\n@bob\n@cy @bob @ann\n", "@ann @bob|@bob|@ann @bob @cy"),
        ('"Doe, Jane"\n"Roe, Rick"\n', "Doe, Jane|Roe, Rick"),
    ],
)
@pytest.mark.parametrize("name", ["f.csv", "f.dat"])
def test_separators_and_plain_baskets(name, text, expected):
    assert rows(text, name) == expected


@pytest.mark.parametrize(
    "text",
    [
        "name,size,colour\nash,tall,grey\nelm,low,green\n",
        "name,spring,autumn\nash,low,high\nelm,high,low\n",
        "name,size,colour\nash,tall,grey\nelm,low\n" + "".join(f"tree {i},low,red\n" for i in range(9)),
        "customer,product,rating\nann,jam,good\nbob,tea,bad\n",
        "red,small,round\nred,large,flat\nblue,small,flat\n",
    ],
)
def test_many_values_are_no_baskets(text):
    with pytest.raises(ck.InputError, match=r"`scale=|`names=False`|cells"):
        rows(text)


def workbook(table, merged=()):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in table:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(data)
    return data.getvalue()


def rewritten(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result := io.BytesIO(), "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return result.getvalue()


def test_spreadsheets():
    table = [["Trees"], [None, "a", "b", "c"], ["g", "X"], ["h", None, None, "X"], ["i"]]
    data = workbook(table, ["A1:D1", "B3:C3", "D4:D5"])
    assert rows(data) == rows(rewritten(data, b'ref="A1:D5"', b'ref="A1"')) == "a b|c|c"
    assert rows(rewritten(data, b"<calcPr", b"<other")) == "a b|c|c"
    assert rows(workbook([["a", "b"], ["X"], [], [None, "X"]]), names=False) == "a||b"
    assert rows(workbook([["jam", "tea"], ["tea"], ["rye", "tea", "jam"]])) == "jam tea|tea|jam rye tea"
    unsaved = [
        workbook([[None, "a", "b"], ["g", 1, formula]]) for formula in ("=B2", ArrayFormula("C2", "=B2"))
    ]
    for data in *unsaved, rewritten(unsaved[0], b"<v />", b"<v>0</v>"):
        with pytest.raises(ck.InputError, match="line 2, column 3: this formula has no saved value"):
            rows(data)


def test_parquet_with_an_index():
    frame = pd.DataFrame({"a": [True, False, True], "b": [True, True, False]}, ["g", "h", "i"])
    assert ck.Context.read(as_file(frame.to_parquet())).to_frame().equals(frame)
    assert rows(frame.reset_index().to_parquet()) == rows(frame.to_parquet(index=False)) == "a b|b|a"
    assert spelled(ck.Family.read(as_file(frame.to_parquet()))) == "a b|b|a"
    assert edges(pd.DataFrame([[1, 2, 3], [3, 4, None]], [5, 9], list("uvw")).to_parquet()) == "1 2 3|3 4"


def test_a_support_as_a_share():
    context = ck.Context({g: range(g) for g in range(1, 31)})
    for support, objects in (
        (0.1, 3),
        ("0.1", 3),
        (Fraction(1, 3), 10),
        (0.11, 4),
        (1, 1),
        (1.0, 30),
        ("10%", 3),
    ):
        assert context.intents(min_support=support).count() == 31 - objects
    for support in 1.5, -1, True, float("nan"), "many":
        with pytest.raises(ck.InputError, match="`min_support`"):
            context.intents(min_support=support)


@pytest.mark.parametrize(
    ("text", "orders"),
    [
        ("Group((1,2),(1,2,3,4));", [24]),
        ("# A4\n(123)\n(12)(34)\n", [12]),
        ("(1,2,3,4,5,6,7,8,9,10,11)(12)\n", [11]),
        ("Group(())", [1]),
        ('LoadPackage("semigroups");\nS := Semigroup([Transformation([2,1])]);\nSize(S);\n', [2]),
        ("a := (1,2,3);; b := (1,2)\n(4,5);;\nG := Group([a]);\nH := GroupWithGenerators([a, b]);", [3, 6]),
        (
            "gap> a := (1,2);;\ngap> G := Group(a,\n> (1,2,3));\n"
            "Group([ (1,2), (1,2,3) ])\ngap> Size(G);\n6\n",
            [6],
        ),
        ("gap> GeneratorsOfGroup(SymmetricGroup(3));\n[ (1,2,3), (1,2) ]\n", [6]),
        ("sage: G = PermutationGroup([[(1,2),(3,4)], [(1,2,3)]])\nsage: G.order()\n12\n", [12]),
        ("PermutationGroup(['(1,2)(3,4)', '(1,2,3)'])", [12]),
        ("Permutation Group with generators [(1,2), (1,2,3)]", [6]),
        ("Semigroup(Transformation([1,1]));\nMonoid(Transformation([1,1]));", [1, 2]),
        ("Semigroup(Transformation([2,1]), Transformation([2,3,1]), Transformation([2],[1]))", [27]),
        ("InverseMonoid(PartialPerm([2,3,1]), PartialPerm([2,1,3]), PartialPerm([1,2],[1,2]))", [34]),
        ("Semigroup(PartialPerm([2]));\nInverseSemigroup(PartialPerm([2]));", [2, 5]),
    ],
)
def test_generators(text, orders):
    assert [len(algebra.elements) for algebra in ck.Algebra.read_all(as_file(text))] == orders


@pytest.mark.parametrize(
    "text",
    [
        "AlternatingGroup(4)",
        "SymmetricGroup(3, 4)",
        "gap> G := SymmetricGroup(4);;\ngap> A := DerivedSubgroup(G);;",
        "Group(Bipartition([[1, -1]]))",
        "Semigroup(Bipartition([[1, -2], [2]]))",
        "Semigroup(Bipartition([[1, -1]]), Transformation([1, 1]))",
        "Group(Transformation([1,1]))",
        "Group((1,2)*(2,3))",
        "Semigroup(PartialPerm([2,2]))",
        "Semigroup(PartialPerm([2]), Transformation([1,1]))",
        "Semigroup([1,2](3,4))",
        "Group((12)(3,4))",
    ],
)
def test_generators_that_are_not_understood(text):
    with pytest.raises(ck.InputError, match=r"expected|not supported|not understood"):
        ck.Algebra.read(as_file(text))


def test_what_uacalc_builds():
    mod3 = UA_MOD3.removeprefix("<algebra>").removesuffix("</algebra>")
    mod2 = mod3.replace(">3<", ">2<").replace("0,0,0", "0,0").replace("0,1,2,", "0,1")
    mod2 = mod2.replace('<row r="[2]">0,2,1</row>', "")
    product = (
        f"<productAlgebra><factors><factor>{mod2}</factor><factor>{mod3}</factor></factors></productAlgebra>"
    )

    def part(numbers):
        subset = f"<subUniverse><intArray><row>{numbers}</row></intArray></subUniverse>"
        return f"<algebra><subAlgebra><superAlgebra>{product}</superAlgebra>{subset}</subAlgebra></algebra>"

    power = f"<algebra><powerAlgebra><power>2</power><root>{UA_BASIC}</root></powerAlgebra></algebra>"
    text = f"<algebras><algebra>{product}</algebra>{part('3,5')}{power}</algebras>"
    whole, units, square = ck.Algebra.read_all(as_file(text))
    assert (
        whole.subalgebras().count_by_size() == ck.Algebra.integers_mod(6, "*").subalgebras().count_by_size()
    )
    assert spelled(sorted(units.subalgebras(), key=len)) == "|(1,1)|(1,1) (1,2)"
    assert square.subalgebras().count() == 2**4  # the unions of four cycles
    with pytest.raises(ck.InputError, match="expected a subuniverse"):
        ck.Algebra.read(as_file(part("5")))


def test_info_says_how_a_file_was_understood():
    facts = ck.Context.read(as_file("item1;item2\njam;tea\ntea\n")).info()
    assert [facts[key] for key in ("format", "separator", "header")] == ["dat", "semicolon", "line 1"]
    assert ck.Hypergraph.read(as_file("1 2\n")).info()["header"] == "none"
