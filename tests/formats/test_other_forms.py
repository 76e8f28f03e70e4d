"""Small graphs and tables in every form that NetworkX, pandas and tabulate write. Each is read rightly, or is
refused, or gets a note that says more than which line was taken for a header."""

import io
import json
import re
import warnings
from itertools import combinations
from random import Random

import networkx as nx
import pandas as pd
import pytest
from helpers.samples import as_file
from tabulate import tabulate, tabulate_formats

import closurekit as ck

TREES = ["oak", "elm", "ash", "fir", "yew", "beech", "rowan"]
NAMINGS = {"words": TREES, "letters": "abcdefg", "from 0": range(7), "from 1": range(1, 8)}


def written(write, *arguments, **options):
    write(*arguments, file := io.BytesIO(), **options)
    return file.getvalue().decode()


def forms_of_graph(graph):
    for name in "adjlist", "multiline_adjlist", "edgelist", "gml", "graphml", "gexf", "pajek":
        yield name, written(getattr(nx, f"write_{name}"), graph)
        yield f"lines of {name}", "\n".join(getattr(nx, f"generate_{name}")(graph))
    for delimiter in " ,\t":
        yield f"bare edges {delimiter}", written(nx.write_edgelist, graph, data=False, delimiter=delimiter)
        yield f"weights {delimiter}", written(nx.write_weighted_edgelist, graph, delimiter=delimiter)
    for is_ascii in False, True:
        yield f"text {is_ascii}", "\n".join(nx.generate_network_text(graph, ascii_only=is_ascii))
    yield "latex", nx.to_latex(graph, nx.circular_layout(graph))
    for convert in (
        *(nx.node_link_data, nx.adjacency_data, nx.cytoscape_data),
        *(nx.to_dict_of_lists, nx.to_dict_of_dicts),
    ):
        yield convert.__name__, repr(convert(graph))
        yield f"JSON of {convert.__name__}", json.dumps(convert(graph), indent=1)
    for number, view in enumerate([graph.edges, graph.edges(data=True), graph.adj, graph]):
        yield f"str {number}", str(view)
        yield f"repr {number}", repr(view)


def forms_of_table(frame, indexes=(True, False), headers=(True, False)):
    for index in indexes:
        for header in headers:
            how = f"index={index} header={header}"
            for separator in ",;\t |":
                yield f"csv {separator} {how}", frame.to_csv(sep=separator, index=index, header=header)
            for method in "to_string", "to_html", "to_latex":
                yield f"{method} {how}", getattr(frame, method)(index=index, header=header)
            for style in tabulate_formats:
                yield f"{style} {how}", tabulate(frame, "keys" if header else (), style, showindex=index)
        yield f"xml {index}", frame.add_prefix("x").to_xml(index=index, parser="etree", xml_declaration=index)
    for orient in "split", "records", "index", "columns", "values", "table":
        yield f"JSON {orient}", frame.to_json(orient=orient)
    for orient in "dict", "list", "split", "records", "index":
        yield f"dict {orient}", repr(frame.to_dict(orient))
    yield "JSON lines", frame.to_json(orient="records", lines=True)


def misread(forms, answer, expected):
    wrong = []
    for name, text in forms:
        with warnings.catch_warnings(record=True, action="always") as notes:
            try:
                found = answer(as_file(text))
            except ck.InputError:
                continue
        notes = [x for x in notes if not re.search("taken for a header|taken from line", str(x.message))]
        if found != expected and not notes:
            wrong.append(name)
    return wrong


def graph_of(naming, weights, seed):
    pick, names = Random(seed), list(NAMINGS[naming])
    edges = {(pick.randrange(x), x) for x in range(1, 7)} | {*pick.sample([*combinations(range(7), 2)], 2)}
    graph = nx.Graph()
    for a, b in sorted(edges):
        graph.add_edge(names[a], names[b], **({"weight": weights(pick)} if weights else {}))
    return graph


WEIGHTS = {"none": None, "decimal": lambda pick: pick.randint(1, 9) / 4 + 0.125, "one": lambda pick: 1}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("naming", NAMINGS)
def test_graphs(naming, weights, seed):
    graph = graph_of(naming, WEIGHTS[weights], seed)
    forms = [*forms_of_graph(graph), *forms_of_table(nx.to_pandas_edgelist(graph))]
    edges = {frozenset(map(str, edge)) for edge in graph.edges}
    assert misread(forms, lambda file: set(ck.SimplicialComplex.read(file).facets()), edges) == []
    assert misread(forms, lambda file: set(ck.Hypergraph.read(file).edges), edges) == []
    order = nx.relabel_nodes(nx.DiGraph(list(graph.edges)), str)
    covers = set(nx.transitive_reduction(order).edges)
    assert misread(forms, lambda file: set(ck.Poset.read(file).covers), covers) == []


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("marks", [(0, 1), (False, True), ("", "X"), ("no", "yes")])
def test_cross_tables(marks, seed):
    pick = Random(seed)
    crosses = [[pick.random() < 0.6 for _ in range(4)] for _ in TREES]
    frame = pd.DataFrame([[marks[x] for x in row] for row in crosses], TREES, ["tall", "old", "green", "wet"])

    def rows(file):
        return ck.Context.read(file).to_frame().values.tolist()

    assert misread(forms_of_table(frame), rows, crosses) == []


@pytest.mark.parametrize("words", [False, True])
def test_tables_of_values(words):
    pick = Random(3)
    frame = pd.DataFrame({x: [pick.randint(1, 70) for _ in TREES] for x in ("age", "year", "visits")})
    if words:
        frame["soil"] = [pick.choice(["clay", "sand", "dry peat"]) for _ in TREES]
    forms = list(forms_of_table(frame, indexes=[False], headers=[True]))
    assert misread(forms, ck.Context.read, None) == []  # without a scale, it is no context

    def scaled(file):
        return ck.Context.read(file, scale="nominal", names=False).to_frame().to_dict("list")

    assert (
        misread(forms, scaled, ck.Context.from_frame(frame, scale="nominal").to_frame().to_dict("list")) == []
    )
    keys = set(ck.ClosureSystem.from_table(frame).minimal_keys())
    assert misread(forms, lambda file: set(ck.ClosureSystem.read(file).minimal_keys()), keys) == []


@pytest.mark.parametrize("names", [list("abcd"), [0, 1, 2, 3]])
def test_cayley_tables(names):
    frame = pd.DataFrame([[names[x * y % 4] for y in range(4)] for x in range(4)], names, names)
    counts = ck.Algebra.integers_mod(4, "*").subalgebras().count_by_size()
    forms = forms_of_table(frame.rename(columns=str))
    assert misread(forms, lambda file: ck.Algebra.read(file).subalgebras().count_by_size(), counts) == []


@pytest.mark.filterwarnings("ignore::closurekit.Note")
def test_an_edge_without_vertices_in_a_long_table():
    text = "edge,node\ne0,\ne1,2\ne2,3\ne2,4\ne3,\ne4,5\n"
    assert frozenset("34") in map(frozenset, ck.Hypergraph.read(io.StringIO(text)).edges)
