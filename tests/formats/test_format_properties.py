"""A random object, written in any format with harmless variations, reads back the same or is refused."""

import json
from contextlib import suppress
from itertools import chain, product

import numpy as np
import pandas as pd
import pytest
from helpers.oracle import formulas, models
from helpers.samples import as_file
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import closurekit as ck

pytestmark = pytest.mark.filterwarnings("ignore::closurekit.Note")
OFTEN = settings(max_examples=5 * settings().max_examples)
ITEMS = ["jam", "tea", "rye", "figs", "oats", "crème"]
VARIATIONS = st.sampled_from(
    [
        lambda text: text.encode(),
        lambda text: f"{text}\n".encode(),
        lambda text: f"{text}\n\n".replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: f"{text}\n".encode("utf-16"),
    ]
)


def lines(rows, separator=" "):
    return "\n".join(separator.join(map(str, row)) for row in rows)


def padded(rows, filler=""):
    return [[*row, *[filler] * (max(map(len, rows)) - len(row))] for row in rows]


def named(rows, stem):
    return [(f"{stem}{number}", row) for number, row in enumerate(rows, 1)]


def incidences(sets):
    return [{"edge": name, "node": x} for name, row in named(sets, "e") for x in row]


SET_WRITERS = {
    "spaces.txt": lines,
    "commas.csv": lambda sets: lines(sets, ","),
    "tabs.tsv": lambda sets: "# sets\n" + lines(padded(sets), "\t"),
    "padded.csv": lambda sets: lines(padded(sets, "NaN"), ","),
    "pandas.csv": lambda sets: pd.DataFrame(padded(sets, None)).to_csv(),
    "lists.json": json.dumps,
    "tuples.txt": lambda sets: repr(list(map(tuple, sets))),
    "latex.tex": lambda sets: "$" + ", ".join(rf"\{{{','.join(map(str, row))}\}}" for row in sets) + "$",
    "oscar.txt": lambda sets: lines(
        [[f"{len(sets)}-element Vector{{Set{{Int64}}}}:"], *([f" Set({s})"] for s in sets)]
    ),
    "hmetis.hgr": lambda sets: lines([[len(sets), 6], *sets]),
    "weights.hgr": lambda sets: lines([[len(sets), 6, 1], *([9, *row] for row in sets)]),
    "pace.txt": lambda sets: lines([["p hs 6", len(sets)], *sets]),
    "named.txt": lambda sets: lines([f"{name}:", *row] for name, row in named(sets, "e")),
    "hyperbench.txt": lambda sets: (
        ",\n".join(f"{n}({lines([row], ',')})" for n, row in named(sets, "e")) + "."
    ),
    "weighted.txt": lambda sets: lines([*row, 0.25] for row in sets),
    "hif.json": lambda sets: json.dumps({"incidences": incidences(sets)}, indent=1),
    "long.csv": lambda sets: pd.DataFrame(incidences(sets)).to_csv(index=False),
    "xgi.json": lambda sets: json.dumps({"edge-dict": dict(named(sets, ""))}),
}


@OFTEN
@given(
    st.lists(st.lists(st.integers(1, 6), min_size=1, max_size=4, unique=True), min_size=1, max_size=7),
    st.sampled_from(list(SET_WRITERS)),
    VARIATIONS,
)
def test_sets(sets, name, save):
    data, expected = save(SET_WRITERS[name](sets)), [frozenset(map(str, row)) for row in sets]
    try:
        found = ck.Hypergraph.read(as_file(data, name))
    except ck.InputError as error:
        assert "`format=" in str(error) or "neighbours" in str(error)
        return
    if found.info()["format"] == "hmetis" and name == "spaces.txt":  # the counts agree, and a note says so
        found = ck.Hypergraph.read(as_file(data, name), format="lines")
    assert found.edges == expected


def marks(rows, yes="1", no="0"):
    return [[yes if item in row else no for item in ITEMS] for row in rows]


def arff(rows):
    declared = [["@attribute", item, "{0,1}"] for item in ITEMS]
    sparse = [["{" + ", ".join(f"{i} 1" for i in sorted(map(ITEMS.index, row))) + "}"] for row in rows]
    return lines([["@relation shop"], *declared, ["@data"], *sparse])


def pairs(rows):
    return [[name, item] for name, row in named(rows, "") for item in row]


CONTEXT_WRITERS = {
    "baskets.csv": lambda rows: lines(rows, ","),
    "baskets.dat": lines,
    "padded.csv": lambda rows: lines(padded(rows), ";"),
    "header.csv": lambda rows: lines([[f"item{i + 1}" for i in range(4)], *rows], ","),
    "quoted.csv": lambda rows: lines([f'"{",".join(row)}"'] for row in rows),
    "spmf.txt": lambda rows: lines(
        [*([f"@ITEM={i}={item}"] for i, item in enumerate(ITEMS)), *(map(ITEMS.index, row) for row in rows)]
    ),
    "pairs.csv": lambda rows: lines([["customer", "product"], *pairs(rows)], ","),
    "long.csv": lambda rows: lines(
        [["date", "order", "item"], *(["2024-03-04", *p] for p in pairs(rows))], ","
    ),
    "list.oal": lambda rows: lines([f"{name}:{';'.join(row)}"] for name, row in named(rows, "g")),
    "table.csv": lambda rows: lines(
        [["", *ITEMS], *([n, *r] for n, r in named(marks(rows, "X", ""), "g"))], ","
    ),
    "one-hot.csv": lambda rows: lines([ITEMS, *marks(rows, "True", "False")], ","),
    "matrix.dat": lambda rows: lines(marks(rows)),
    "matrix.csv": lambda rows: lines(marks(rows, "X", ""), ","),
    "conexp.csv": lambda rows: "binary CSV\n" + lines(marks(rows), ","),
    "sparse.arff": arff,
    "mapping.json": lambda rows: json.dumps(dict(named(rows, "g"))),
}


@OFTEN
@given(
    st.lists(st.lists(st.sampled_from(ITEMS), min_size=1, max_size=4, unique=True), min_size=3, max_size=7),
    st.sampled_from(list(CONTEXT_WRITERS)),
    VARIATIONS,
)
def test_contexts(rows, name, save):
    # Where no item changes its column, the same text is as well a list of pairs or a table of many values.
    assume(any(row[0] in other[1:] for row in rows for other in rows))
    try:
        found = ck.Context.read(as_file(save(CONTEXT_WRITERS[name](rows)), name))
    except ck.InputError:
        assert len(set(map(len, rows[1:]))) == 1 or set(rows[0]).isdisjoint(chain(*rows[1:]))
        return
    intents = (found.intent([g]) for g in found.objects)
    assert [{ITEMS[int(m) - 1] if m.isdigit() else m for m in row} for row in intents] == list(map(set, rows))


def headed(table, corner="*"):
    return [[corner, *range(len(table))], *([x, *row] for x, row in enumerate(table))]


TABLE_WRITERS = {
    "csv": lambda table: lines(headed(table), ","),
    "numpy": lambda table: str(np.array(table)),
    "floats": lambda table: str(np.array(table, float)),
    "repr": lambda table: ">>> table\n" + repr(np.array(table, np.int8)),
    "sage": lambda table: "sage: M\n" + lines([f"[{lines([row])}]"] for row in table),
    "gap": lambda table: f"gap> G := Group((1,2));\nGroup([ (1,2) ])\ngap> Display(T);\n{table}\ngap> ",
    "pandas": lambda table: str(pd.DataFrame(table)),
    "markdown": lambda table: lines(
        [f"| {lines([row], ' | ')} |"]
        for row in [headed(table)[0], [":-:"] * (1 + len(table)), *headed(table)[1:]]
    ),
    "latex": lambda table: (
        "\\begin{tabular}{c|cccc}\n"
        + " \\\\ \\hline\n".join(" & ".join(f"${x}$" for x in row) for row in headed(table, "\\circ"))
        + "\n\\end{tabular}"
    ),
}


@settings(max_examples=3 * settings().max_examples)
@given(st.data(), st.integers(2, 4), st.sampled_from(list(TABLE_WRITERS)), VARIATIONS)
def test_operation_tables(data, order, name, save):
    row = st.lists(st.integers(0, order - 1), min_size=order, max_size=order)
    table = data.draw(st.lists(row, min_size=order, max_size=order))
    try:
        found = ck.Algebra.read(as_file(save(TABLE_WRITERS[name](table))))
    except ck.InputError as error:
        assert "`numbered_from`" in str(error)
        return
    assert [found._operations[0](a, b) for a, b in product(range(order), repeat=2)] == list(chain(*table))


@given(formulas(horn=False, widths=[6]), st.sets(st.integers(0, 5)), st.sampled_from(["cnf", "dnf"]))
def test_a_projection_has_the_traces_of_the_models(formula, shown, kind):
    formula.write(written := as_file(""), format="dimacs")
    text = written.getvalue().decode().replace("p cnf", f"p {kind}")
    whole = ck.HornFormula.read(as_file(text))
    line = " ".join(["c p show", *(str(x + 1) for x in shown)])
    kept = {whole.elements[x] for x in shown}
    found = ck.HornFormula.read(as_file(f"{text}{line}\n"))
    everything = models(whole) if kind == "cnf" else whole.models()
    assert (set(found.elements), set(found.models())) == (kept, {model & kept for model in everything})


TEXTS = [(ck.Hypergraph, name, write([[1, 2, 3], [3, 4], [5]])) for name, write in SET_WRITERS.items()]
TEXTS += [
    (ck.Context, name, write([ITEMS[:3], ITEMS[2:4], ITEMS[:1]])) for name, write in CONTEXT_WRITERS.items()
]
TEXTS += [(ck.Algebra, name, write([[0, 1], [1, 0]])) for name, write in TABLE_WRITERS.items()]
TEXTS += [
    (
        ck.Algebra,
        "g",
        "a := (1,2)(3,4);;\nG := Group(a, (123));\nInverseMonoid(PartialPerm([1],[2]), PartialPerm([0,1]));",
    ),
    (ck.Hypergraph, "m2", "R = QQ[x_1..x_3];\nI = ideal(x_1*x_2, x_3)"),
    (ck.Hypergraph, "g.g6", "EhdO\n:Fa@x^\n"),
    (ck.Hypergraph, "g.col", "c path\np edge 3 2\ne 1 2\ne 2 3\n"),
    (ck.Context, "slf", "[Lattice]\n1\n2\n[Objects]\ng\n[Attributes]\nm\nn\n[relation]\n1 0\n"),
    (ck.Context, "json", '[{"ObjNames": ["g"], "Params": {"AttrNames": ["m"]}}, {"Data": [{"Inds": [0]}]}]'),
    (ck.Context, "json", '{"attributes": ["m"], "adjacency-list": [{"object": "g", "attributes": ["m"]}]}'),
    (ck.HornFormula, "cnf", "p cnf 3 2\nc p show 1 3 0\n-1 2 0\n-2 3 0\n"),
    (ck.SimplicialComplex, "m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1/1 2/1 -1\nl 1 2\n"),
    (
        ck.SimplicialComplex,
        "m.stl",
        "solid\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendsolid",
    ),
    (
        ck.SimplicialComplex,
        "m.ply",
        "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nelement face 1\n"
        "property list uchar int vertex_indices\nend_header\n0\n1\n2 0 1\n",
    ),
]
PIECES = [*"\n\n,;\t|\"'[]{}()<>#%@*&$-:=. 0019x²\\\0é", "", "", "", "9" * 5000, "\n\n", "..", "-1", "None"]


@settings(max_examples=8 * settings().max_examples)
@given(
    st.sampled_from(TEXTS),
    st.lists(
        st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 1, 3, 20, 999]), st.sampled_from(PIECES)),
        max_size=3,
    ),
)
def test_a_mutated_file_gives_records_or_an_input_error(seed, edits):
    kind, name, text = seed
    for share, length, piece in edits:
        place = int(share * len(text))
        text = text[:place] + piece + text[place + length :]
    with suppress(ck.LimitError), ck.settings(time_limit=20):
        try:
            assert kind.read_all(as_file(text, name))
        except ck.InputError as error:
            assert edits and str(error).startswith(name)
