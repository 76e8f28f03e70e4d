"""A graph in Graphviz's DOT, read by Graphviz. An arrow leads from the lower element to the upper."""

import html
import re
from typing import Any

from closurekit.core.errors import InputError, quoted, require
from closurekit.core.ground import Ground
from closurekit.formats.data import PosetOptions, Relation
from closurekit.formats.document import Document
from closurekit.formats.labels import clean

_NO_CODE = re.compile(r'"(?:[^"\\]|\\.)*+"|/\*.*?\*/|//[^\n]*+|^#[^\n]*+', re.DOTALL | re.MULTILINE)


def read(document: Document, _: PosetOptions) -> list[Relation]:
    graph = _parsed(document.text)
    nodes = graph.nodes()
    labels = [_as_text(node.attr.get("label") or "") for node in nodes]
    labelled = len(set(labels)) == len(nodes) and all(label and "\\" not in label for label in labels)
    document.findings["labels_from"] = "label attributes" if labelled else "node names"
    ground = Ground(
        labels if labelled else (clean(node) if node[:1] == "\u200b" else str(node) for node in nodes)
    )
    place = {str(node): number for number, node in enumerate(nodes)}
    edges = [edge for edge in graph.edges() if "invis" not in (edge.attr.get("style") or "")]
    if len(edges) < graph.number_of_edges():
        document.note("invisible edges were taken to serve the layout only, and left out")
    rising = [_rises(graph, edge) for edge in edges]
    if not all(rising):
        tail, head = edges[rising.index(False)]
        document.note(f"the edges were read as they are drawn, so {quoted(head)} lies below {quoted(tail)}")
    ends = ((place[str(tail)], place[str(head)]) for tail, head in edges)
    pairs = [(tail, head) if up else (head, tail) for (tail, head), up in zip(ends, rising, strict=True)]
    return [Relation(document.stem, ground, pairs)]


def _parsed(text: str) -> Any:
    """Graphviz would stop after the first graph without a word."""
    code, depth = _NO_CODE.sub(" ", text), 0
    for brace in re.finditer("[{}]", code):
        depth += 1 if brace[0] == "{" else -1
        if not depth and (rest := code[brace.end() :].strip("; \t\n")):
            raise InputError(f"expected one graph, and nothing after it; found {quoted(rest)}")
    # Graphviz takes a name that starts with % for one of its own. `clean` strips the invisible mark again.
    text = _NO_CODE.sub(lambda found: re.sub('^"%', '"\u200b%', found[0]), text)
    pygraphviz = require("pygraphviz", "draw")
    try:
        return pygraphviz.AGraph(string=text)
    except ValueError:
        raise InputError("expected a graph in DOT; Graphviz cannot parse it") from None


def _as_text(label: str) -> str:
    """Without the markup of an HTML label."""
    if re.search(r"</\w+>|<br ?/>", label, re.IGNORECASE):
        label = re.sub(r"\A<(<.*)>\Z", r"\1", label, flags=re.DOTALL)
        label = html.unescape(re.sub(r"<[^<>]*>", "", re.sub(r"(?i)<br ?/>", " ", label)))
    return clean(label)


def _rises(graph: Any, edge: Any) -> bool:
    """Whether the tail is the lower end. A line without an arrow rises as it does in the picture."""
    arrow = edge.attr.get("dir") or ("forward" if graph.is_directed() else "none")
    if arrow == "forward" and edge.attr.get("arrowhead") != "none":
        return True
    if arrow == "back" and edge.attr.get("arrowtail") != "none":
        return False
    direction = graph.graph_attr.get("rankdir") or ("TB" if graph.is_directed() else "")
    if arrow == "both" or direction not in ("BT", "TB"):
        raise InputError(
            f"the edge between {quoted(edge[0])} and {quoted(edge[1])} does not say which end is lower; "
            "write a digraph with lower -> upper, or set rankdir=BT"
        )
    return direction == "BT"
