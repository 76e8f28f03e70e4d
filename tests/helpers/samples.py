"""A small file in each input format, with the quirks that real ones have."""

import io


def as_file(content, name="f.txt"):
    """Text or bytes as an open file with this name."""
    file = io.BytesIO(content if isinstance(content, bytes) else content.encode())
    file.name = name
    return file


MOD3 = "*,a,b,c\na,a,a,a\nb,a,b,c\nc,a,c,b\n"
UA_BASIC = """<basicAlgebra><algName>Z4</algName><cardinality>4</cardinality><operations>
<op><opSymbol><opName>s</opName><arity>1</arity></opSymbol>
<opTable><intArray><row>1,2,3,0,</row></intArray></opTable></op>
</operations></basicAlgebra>"""
UA_MOD3 = """<algebra><basicAlgebra><algName>M</algName><cardinality>3</cardinality><operations>
<op><opSymbol><opName>m</opName><arity>2</arity></opSymbol><opTable><intArray>
<row r="[0]">0,0,0</row><row r="[1]">0,1,2,</row><row r="[2]">0,2,1</row>
</intArray></opTable></op></operations></basicAlgebra></algebra>"""
UA_QUOTIENT = f"""<algebra><quotientAlgebra><cardinality>2</cardinality><superAlgebra>{UA_BASIC}
</superAlgebra><congruence><intArray>-2,-2,0,1</intArray></congruence></quotientAlgebra></algebra>"""

# Multiplication modulo 3, with the labels of 0, 1 and 2.
ALGEBRAS = [
    (MOD3, "abc"),
    ("*,c,a,b\na,a,a,a\nb,c,a,b\nc,b,a,c\n", "abc"),
    ("a b c\na a a a\nb a b c\nc a c b\n", "abc"),
    ("a,b,c\na,a,a\na,b,c\na,c,b\n", "abc"),
    ("0 0 0\n0 1 2\n0 2 1\n", "012"),
    ("1;1;1\n1;2,0;3\n1;3;2.0\n", "123"),
    (",NA,007,1e3\nNA,NA,NA,NA\n007,NA,007,1e3\n1e3,NA,1e3,007\n", ["NA", "007", "1e3"]),
    ("Let:\na := 0\n\n * | a b c\n ---------\n a | a a a\n b | a b c\n c | a c b\n", "abc"),
    ("*  a b c\n +------\na| a a a\nb| a b c\nc| a c b\n", "abc"),
    (
        "| * | a | b | c |\n|---|---|---|---|\n| a | a | a | a |\n| b | a | b | c |\n| c | a | c | b |\n",
        "abc",
    ),
    ("gap> MultiplicationTable(s);\n[ [ 1, 1, 1 ], \n  [ 1 .. 3 ], [ 1,\\\n 3, 2 ] ]\ngap> quit;\n", "123"),
    ('{"elements": ["a", "b", "c"], "table": [[0, 0, 0], [0, 1, 2], [0, 2, 1]]}', "abc"),
    (
        '{"elements": ["a", "b", "c"], "operations": {"m": [["a","a","a"], ["a","b","c"], ["a","c","b"]]}}',
        "abc",
    ),
    ("interpretation( 3, [number=1], [\n function(*(_,_), [0,0,0, 0,1,2, 0,2,1])]).\n", "012"),
    (UA_MOD3, "012"),
]

# Object g has the attributes m and n, and h has n.
CONTEXTS = [
    "B\n\n2\n2\n\ng\nh\nm\nn\nXX\n.X\n",
    "B\nmy name\n2\n2\ng\nh\nm\nn\nxx\n.x",
    "B\n2\n2\n2\ng\nh\nm\nn\nXX\n.X\n\n",
    ",m,n\ng,X,x\nh,,X\n",
    "m,n\ng,1,1\nh,0,1\n",
    "name;m;n\ng;1,0;1.0\nh;0,0;1\n",
    "\tm\tn\ng\tTrue\tyes\nh\tFALSE\tYes\n",
    "  |m|n|\ng |X|X|\nh | |X|\n",
    "object,attribute\ng,m\ng,n\nh,n\n",
    '<ConceptualSystem><Contexts><Context Type="Binary"><Attributes><Attribute Identifier="7"><Name>m</Name>'
    "</Attribute><Attribute "
    'Identifier="3"><Name>n</Name></Attribute></Attributes><Objects><Object><Name>g</Name>'
    '<Intent><HasAttribute AttributeIdentifier="3"/><HasAttribute AttributeIdentifier="7"/></Intent></Object>'
    "<Object><Name>h</Name><Intent><HasAttribute "
    'AttributeIdentifier="3"/></Intent></Object></Objects></Context>'
    "</Contexts></ConceptualSystem>",
]

# The facets 1 2 3 and 3 4.
COMPLEXES = [
    "1 2 3\n3 4\n",
    "# two facets\n1, 2, 3,\n\n3, 4 # an edge\n",
    "A kite\nv1,v2,v3\n1,2,3\n3,4,\n",
    "```json\n// a kite\n[[1.0, 2.0, 3.0], [3, 4]]\n```\n",
    "1;2;3.0\n3;4;\n",
    "[[1,2,3],[3,4]]",
    "facets:=[[1 .. 3], # a triangle\n [3,4]];",
    "surface_#1=[[1,2,3],\n[3,4]]",
    "{(1, 2, 3), (3, 4)}",
    "[frozenset({'1', '2', '3'}), {'3', '4'}]",
    "i2 : facets D\n\no2 = {{1, 2, 3}, {3, 4}}\n\no2 : List\n",
    "Simplicial complex with vertex set (1, 2, 3, 4) and facets {(3, 4), (1, 2, 3)}",
    "{1, 2, 3}\n{3, 4}\n",
    "size,members\n3,1 2 3\n2,3 4\n",
    "member,element\n1,1\n1,2\n1,3\n2,3\n2,4\n",
    "1,2,3,4\n1,1,1,0\n0,0,1,1\n",
    "{1 2 3}\n{3 4}\n",
    '{"INPUT_FACES": [[0, 5, 6], [6, 9]], "VERTEX_LABELS": ["1", "2", "3", "4"]}',
    '{"name": "kite", "facets": [[1, 2, 3], [3, 4]]}',
    '{"_type": "topaz::SimplicialComplex", "VERTEX_INDICES": [1, 2, 3, 4], "FACETS": [[0, 1, 2], [2, 3]]}',
    "OFF\n# a comment\n5 2 0\n" + "0 0 0\n" * 5 + "3 1 2 3 255 0 0\n2 3 4\n",
]

# 1 2 -> 3, and not both 2 and 3.
FORMULAS = [
    "elements: 1 2 3\n1 2 -> 3 # why not\n2 3 -> false\n",
    '"1", 2 → 3\n2 3->false',
    "c comment\np cnf 3 2\n-1 -2\n3 0 -2 -3 0\n%\n0\n",
    "p dnf 3 2\n-2 0\n-1 -3 0\n",
    (
        '{"premise": ["1", "2"], "conclusion": ["3"]}\n{"premise": ["2", "3"], '
        '"conclusion": [], "kind": "negative clause"}\n'
    ),
    "premise,conclusion,kind\n1 2,3,implication\n2 3,,negative clause\n",
]

# The empty set, {a} and {b}.
SAVED = [
    "a,b\nn1,n1\n",
    "a;b\n0;2\n1.0;0\n",
    "size,members\n0,{}\n1,a\n1,b\n",
    "member,element\n1,\n2,a\n3,b\n",
    '[]\n["a"]\n["b"]\n',
    '{"a": "n1", "b": "n1"}\n',
    "{}\na\nb\n",
    "a  b  |r|\nn1 n1   3\n",
]
