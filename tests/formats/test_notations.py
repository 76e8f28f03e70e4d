"""What algebraists and combinatorialists type and paste. Each line is used, known, or the cause of a
refusal."""

import re
from itertools import product
from math import comb
from random import Random

import pytest
from helpers.command import output
from helpers.oracle import maximal, minimal, same, subsets
from helpers.samples import as_file

import closurekit as ck
from closurekit.engine import tuning

pytestmark = pytest.mark.filterwarnings("ignore::closurekit.Note")
S3 = "gap> G := Group((1,2,3),(1,2));;\n"
KITE = "sage: K = SimplicialComplex([[1,2,3],[3,4]])\n"


def sets(text, kind=ck.Hypergraph, **options):
    found = kind.read(as_file(text), **options)
    return [
        "".join(sorted(x))
        for x in (found.edges if kind is ck.Hypergraph else sorted(found.facets(), key=sorted))
    ]


def covers(text, **options):
    return " ".join(sorted(f"{a}<{b}" for a, b in ck.Poset.read(as_file(text), **options).covers))


@pytest.mark.parametrize(
    ("kind", "log", "statement"),
    [
        (ck.Algebra, S3, "G := DerivedSubgroup(G);;"),
        (ck.Algebra, S3, "H := Centre(G);\nGroup(())"),
        (ck.Algebra, S3, "Size(G);; G := G / N;"),
        (ck.Algebra, "gap> gens := [(1,2)];;\n", "Add(gens, (1,2,3)); G := Group(gens);"),
        (ck.Algebra, "gap> T := [[1,2],[2,1]];;\n", "T[2][2] := 2;;"),
        (ck.Algebra, "gap> T := [[1,2],[2,1]];\n[ [ 1, 2 ], [ 2, 1 ] ]\n", "T := TransposedMat(T);;"),
        (ck.SimplicialComplex, KITE, "K.add_face([1,4])"),
        (ck.SimplicialComplex, KITE, "K = K.barycentric_subdivision()"),
        (ck.Poset, "sage: P = Poset({0: [1, 2]})\n", "P = P.dual()"),
        (ck.Hypergraph, "i1 : I = ideal(a*b, b*c);\n", "I = I^2;"),
    ],
)
def test_a_statement_that_is_not_understood(kind, log, statement):
    prompt = re.match(r"\S+(?: :)?", log)[0]
    with pytest.raises(ck.InputError, match=rf"line {log.count(chr(10)) + 1}: .*not understood") as caught:
        kind.read_all(as_file(f"{log}{prompt} {statement}\n"))
    assert re.search(r'understood: "(.*)"', str(caught.value))[1] in statement


def test_questions_leave_a_structure_alone():
    log = (
        S3 + "gap> n := Size(G); IsAbelian(G);\n6\nfalse\n"
        "gap> cc := ConjugacyClassesSubgroups(G);;\ngap> quit;\n"
    )
    assert len(ck.Algebra.read(as_file(log)).elements) == 6
    log = KITE + "sage: K.f_vector()\n[1, 4, 4, 1]\nsage: K.vertices()\n(1, 2, 3, 4)\n"
    assert sets(log, ck.SimplicialComplex) == ["123", "34"]
    log = KITE + "sage: K.add_face([1,4])\nsage: K.facets()\n{(1, 2, 3), (3, 4), (1, 4)}\n"
    assert sets(log, ck.SimplicialComplex) == ["123", "14", "34"]
    with pytest.raises(ck.InputError, match=r"line 2: .*DerivedSubgroup"):
        ck.Algebra.read(as_file("A := Group((1,2,3),(1,2));\nA := DerivedSubgroup(A);\n"))


@pytest.mark.parametrize(
    "text",
    [
        "R = QQ[a..e];\nK = simplicialComplex {a*b*c, c*d}\n",
        'needsPackage "SimplicialComplexes"\n'
        "S = ZZ/101[a..e]; D = simplicialComplex({a*b*c,\n  c*d});\nfVector D\n",
        "i1 : R = QQ[a..e];\n\ni2 : D = simplicialComplex {a*b*c, c*d}\n\n"
        "o2 = simplicialComplex | cd abc |\n\n"
        "o2 : SimplicialComplex\n\ni3 : ideal D\n\no3 = ideal (e, a*d, b*d)\n",
    ],
)
def test_complexes_of_macaulay2(text):
    assert sets(text, ck.SimplicialComplex) == ["abc", "cd"]
    with pytest.raises(ck.InputError, match="leave out `nonfaces`"):
        sets(text, ck.SimplicialComplex, nonfaces=True)


@pytest.mark.parametrize(
    "text",
    [
        "00\n01\n\n012\n120\n201\n",
        "and\n00\n01\n\nplus:\n012\n120\n201\n",
        "S1 00 01\nS2 012 120 201\n",
        "Table [[0,0],[0,1]]\nTable [[0,1,2],\n  [1,2,0],[2,0,1]]\n",
        'id,table,order\n7,"[[1,1],[1,2]]",2\n8,"[[1,2,3],[2,3,1],[3,1,2]]",3\n',
        "name;table\nand;00/01\nplus;012/120/201\n",
    ],
)
def test_tables_of_a_census(text):
    assert [x.subalgebras().count_by_size() for x in ck.Algebra.read_all(as_file(text))] == [
        [1, 2, 1],
        [1, 1, 0, 1],
    ]


def test_faulty_tables_are_not_taken_for_a_complex():
    for text in "[[1,2],[2,1]] [[1,2],[2]]]", "[[1,1,1],[1,2],[1,2,3]]", "000\n012\n02\n":
        with pytest.raises(ck.InputError) as caught:
            ck.Algebra.read_all(as_file(text))
        assert "complex count" not in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        "{A,B} -> {C}\n{C} -> {A, D}\n",
        "(A, B) → C;\n(C) → (A, D);\n",
        "A,B -> C, C -> A,D",
        "A B -> C; C -> A, D  # two",
        "R(A,B,C,D)\nF = {AB -> C, C -> AD}",
        "R = {A, B, C, D}\nF = {\n  {A,B} -> C,\n  C -> {A,D}\n}\n",
        "Dependencies:\nFD1: AB -> C\nFD2: C -> AD\n",
    ],
)
def test_dependencies_as_textbooks_write_them(text):
    found = ck.HornFormula.read(as_file(text), letters=True)
    assert found.implications == [({"A", "B"}, {"C"}), ({"C"}, {"A", "D"})]


def test_dependencies_that_are_not_clear():
    assert ck.HornFormula.read(as_file("(12) -> f(x)\n∅ -> (12)\n")).elements == ("(12)", "f(x)")
    for text, message in (
        ("A -> B, C, D -> E", "semicolon"),
        ("A ->> B", "multivalued"),
        ("F = {A -> B,\nB -> C", "brace"),
        ("R(A,B,C)\nAB -> C", "`letters`"),
        ("1) A -> B", "expected labels"),
    ):
        with pytest.raises(ck.InputError, match=message):
            ck.HornFormula.read(as_file(text))


def test_knowledge_spaces():
    rows = "100\n110\n101\n111\n"
    for text in (
        rows,
        f"3\n4\n{rows}",
        f"#SRBT v2.0 structure ASCII\n3\n4\n# items\n{rows}",
        "#SRBT v2.0 basis\n3\n4\n100\n210\n201\n222\n",
    ):
        assert sets(text) == ["1", "12", "13", "123"]
        assert ck.Context.read(as_file(text)).extent(["2"]) == {"2", "4"}
    assert sets("2\n10\n" + "10\n" * 10) == ["1"] * 10
    relation = "#SRBT v2.0 relation\n3\n111\n010\n001\n"
    assert covers(relation) == "1<2 1<3"
    same(ck.Hypergraph.read(as_file(relation)).unions(), ck.Poset.read(as_file(relation)).down_sets())
    for text, message in (
        (f"3\n5\n{rows}", "sizes 3 and 5"),
        ("3\n2\n10\n110\n", "line 3"),
        ("100\n01\n011\n", "digits"),
    ):
        with pytest.raises(ck.InputError, match=message):
            sets(text)


def test_digraph6():
    assert covers("&BW?\n") == covers(">>digraph6<<&BW?") == "0<1 0<2"
    assert output("poset count -", input="&BH?\n&BW?\n&B@?\n&BP?\n&B??\n").split()[-1] == "8"
    with pytest.raises(ck.InputError, match="closurekit poset"):
        sets("&BW?\n")


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight\na,b,3\nb,c,\n",
        'id,parent,child,remark\n1,b,a,"so, so"\n2,c,b,x\n',
        "von;nach;Tage\na;b;3\nb;c;2\n",
        "a b 3\nb c 0.5\n",
        "a b {'weight': 3}\nb c {}\n",
        ",from,to\n0,a,b\n1,b,c\n",
    ],
)
def test_arcs_with_further_columns(text):
    assert covers(text) == "a<b b<c"


def test_three_elements_are_no_arc():
    for text in "1 2 3\n2 3 4\n", "a b c\nb c d\n", "name,size,age\nash,tall,3\nelm,low,4\n":
        with pytest.raises(ck.InputError, match="3 labels"):
            covers(text)


def test_what_obo_says_of_its_links():
    text = """format-version: 1.2
[Term]
id: X:1
alt_id: X:7
[Term]
id: X:2
is_a: X:7 {comment="sure! {or not}"} ! the old id
[Term]
id: X:3
is_a: X:1 {gci_relation="part_of", gci_filler="Y:9"}
relationship: BFO:0000050 X:2
[Typedef]
id: BFO:0000050
name: part of
"""
    assert covers(text) == "X:2<X:1" and ck.Poset.read(as_file(text)).elements == ("X:1", "X:2", "X:3")
    assert (
        covers(text, relations="is_a,part_of")
        == covers(text, relations="is_a,BFO:0000050")
        == "X:2<X:1 X:3<X:2"
    )


def test_triples():
    below, label = (f"<http://www.w3.org/2000/01/rdf-schema#{x}>" for x in ("subClassOf", "label"))
    text = f'# trees\n<x:oak> {below} <x:tree> .\n<x:oak> {label} "an oak"@en .\n<x:oak> {below} _:b1 .\n'
    assert ck.Poset.read(as_file(text)).elements == ("x:oak", "x:tree")
    assert covers("subject,predicate,object\noak,is_a,tree\n", format="triples") == "oak<tree"
    with pytest.raises(ck.InputError, match="line 5"):
        covers(text + "<x:elm> a <x:tree>\n")


def test_headers_of_the_counting_competitions():
    for text in "c t pmc\np cnf 3 1 2\nc p show 1 2 0\n1 2 3 0\n", "p pcnf 3 1 2\n1 2 3 0\nvp 1 2 0\n":
        assert ck.HornFormula.read(as_file(text)).models().count() == 4
    weighted = ck.HornFormula.read(as_file("p wcnf 2 1\nw 1 3 0\nw -1 2 0\nw 2 5 0\n1 2 0\n"))
    assert weighted.models().weighted_count(weighted.weights) == 3 * 5 + 3 * 1 + 2 * 5
    for text in "p wcnf 2 1 9\n9 1 2 0\n", "p wcnf 2 1\n1 1 2 0\n":
        with pytest.raises(ck.InputError, match="MaxSAT"):
            ck.HornFormula.read(as_file(text))
    named = ck.HornFormula.read(as_file("c 2 features\nc 2 more\nc 1 Car\nc 2 GPS\np cnf 2 0\n"), names=True)
    assert named.elements == ("Car", "GPS")


def circuit(pick, inputs, gates, functions):
    """Its DIMACS text, in which the variables are shuffled, and a test of its last gate."""
    number = pick.sample(range(1, inputs + gates + 1), inputs + gates)
    wiring = [(pick.randrange(x - 1), x - 1, pick.choice(functions)) for x in range(inputs, inputs + gates)]
    clauses = [[number[-1]]] + [
        [number[x] * (-1) ** value for x, value in ((a, p), (b, q), (gate, 1 - function(p, q)))]
        for gate, (a, b, function) in enumerate(wiring, inputs)
        for p, q in product((0, 1), repeat=2)
    ]
    lines = [f"p cnf {len(number)} {len(clauses)}", " ".join(["c p show", *map(str, number[:inputs])])]

    def holds(member):
        values = [int(str(x) in member) for x in number[:inputs]]
        for a, b, function in wiring:
            values.append(function(values[a], values[b]))
        return values[-1]

    return "\n".join([*lines, *(" ".join(map(str, [*x, 0])) for x in clauses)]), holds


@pytest.mark.parametrize("engine", ["auto", "reference"])
@pytest.mark.parametrize("seed", range(6))
def test_hidden_gates(monkeypatch, seed, engine):
    monkeypatch.setattr(tuning, "FEW_RESOLVENTS", -(10**9))
    text, holds = circuit(Random(seed), 6, 7, [int.__and__, int.__or__, int.__xor__])
    formula = ck.HornFormula.read(as_file(text))
    members, first = set(filter(holds, subsets(formula.elements))), formula.elements[0]
    assert formula.info()["hidden_gates"] == 7 and formula.is_satisfiable() == bool(members)
    with ck.settings(engine=engine):
        family = formula.models()
        same(family, members)
        same(family.where(size=3, including=[first]), {x for x in members if len(x) == 3 and first in x})
        same(family.minimal(), minimal(members))
        same(family.maximal(), maximal(members - {frozenset(formula.elements)}))
        same(family - family.where(max_size=2), {x for x in members if len(x) > 2})
        assert family.weighted_count({first: 3}) == sum(3 if first in x else 1 for x in members)
        assert not members or set(family.sample(9, seed=1)) <= members
    formula.write(written := as_file(""), format="dimacs")
    same(ck.HornFormula.read(as_file(written.getvalue())).models(), members)


def test_parity_needs_no_resolution():
    clauses = [
        [(x + 1) * (-1) ** p, (60 + x - 1 if x > 1 else 1) * (-1) ** q, (60 + x) * (-1) ** (1 - (p ^ q))]
        for x in range(1, 60)
        for p, q in product((0, 1), repeat=2)
    ]
    lines = [f"p cnf 119 {len(clauses) + 1}", " ".join(["c p show", *map(str, range(1, 61))]), "119 0"]
    family = ck.HornFormula.read(
        as_file("\n".join(lines + [" ".join(map(str, [*x, 0])) for x in clauses]))
    ).models()
    assert family.count_by_size() == [comb(60, size) * (size % 2) for size in range(61)]
    assert family.verify()["count"] == 2**59
