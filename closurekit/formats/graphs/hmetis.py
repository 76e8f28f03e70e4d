"""hMETIS hypergraphs: the numbers of edges and vertices, and then an edge a line. Weights play no part."""

import re
from typing import NamedTuple

from closurekit.core import limits
from closurekit.core.errors import InputError, quoted
from closurekit.core.sets import Sets
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError, ambiguous, at, count_at
from closurekit.formats.graphs.numbering import places_of
from closurekit.formats.labels import numbered

_LITERAL = 'If the first line is an edge, give `format="lines"`'


class _Header(NamedTuple):
    edges: int
    vertices: int
    edge_weights: bool  # each before its edge
    vertex_weights: bool  # each on a line below the edges

    @property
    def lines(self) -> int:
        return self.edges + self.vertices if self.vertex_weights else self.edges


def _lines(document: Document) -> list[tuple[int, list[str]]]:
    return [
        (n, words) for n, line in enumerate(document.lines, 1) if (words := line.partition("%")[0].split())
    ]


def _header(number: int, words: list[str]) -> _Header:
    weights = "".join(words[2:]).zfill(2)
    if len(words) not in (2, 3) or not re.fullmatch("[01][01]", weights):
        wanted = "the numbers of edges and vertices, and perhaps 1, 10 or 11"
        raise at(number, f"expected {wanted}; found {quoted(' '.join(words))}. {_LITERAL}")
    edges = count_at(words[0], number, "edges", limits.TABLE_CELLS)
    return _Header(edges, count_at(words[1], number, "vertices"), weights[1] == "1", weights[0] == "1")


def read(document: Document, _: SetOptions) -> list[SetList]:
    if not (lines := _lines(document)):
        raise InputError("expected the numbers of edges and vertices; found an empty file")
    if not document.stated:
        refuse_metis(document)
    header, body = _header(*lines[0]), lines[1:]
    if len(body) != header.lines:
        raise at(
            lines[-1][0], f"expected {header.lines:,} lines below the header; found {len(body):,}. {_LITERAL}"
        )
    if long := [number for number, words in body[header.edges :] if len(words) > 1]:
        raise at(long[0], "expected the weight of one vertex; found several numbers")
    ground, first = numbered(header.vertices, "vertex"), 1 if header.edge_weights else 0
    edges = [places_of(words[first:], ground, number) for number, words in body[: header.edges]]
    document.found_header(lines[0][0])
    return [SetList(document.stem, ground, Sets.of(edges))]


def refuse_metis(document: Document) -> None:
    """A METIS graph has the numbers of vertices and edges, a code for its weights, and then a line for each
    vertex with its weights and its neighbours."""
    top = _lines(document.sample)[0][1]
    if len(top) < 2 or not all(re.fullmatch("[0-9]{1,9}", word) for word in top):
        return
    vertices, edges, code, weights = (
        *map(int, top[:2]),
        "".join(top[2:3]).zfill(3),
        int("".join(top[3:4]) or 1),
    )
    if not 1 < vertices <= document.data.count(b"\n") <= vertices + 2 + document.data.count(b"%"):
        return
    rows = [line.split() for line in document.text.lstrip().split("\n") if not line.startswith("%")][1:]
    first, step = (code[0] == "1") + (code[1] == "1") * weights, 1 + (code[2] == "1")
    pairs = {(str(vertex), other) for vertex, row in enumerate(rows, 1) for other in row[first::step]}
    if len(pairs) == 2 * edges > 0 and all(a != b and (b, a) in pairs for a, b in pairs):
        raise ExplainedError(
            f"this looks like a METIS graph, with the neighbours of each vertex; list its edges. {_LITERAL}"
        )


def fits(document: Document, are_edges: bool) -> bool:
    """Whether the counts agree with the body, and that is no coincidence. A doubtful hypergraph is
    refused."""
    (number, top), *body = _lines(document.sample)
    try:
        header = _header(number, top)
    except InputError:
        return False
    first = 1 if header.edge_weights else 0
    labels = {label for _, words in body[: header.edges] for label in words[first:]}
    if not labels or not all(re.fullmatch("[0-9]{1,9}", x) and 0 < int(x) <= header.vertices for x in labels):
        return False
    if sum(1 for _ in re.finditer(r"(?m)^[ \t]*\d", document.text)) != 1 + header.lines:
        return False
    if any(len(words) > 1 for _, words in body[header.edges :]):
        return False
    sizes = {len(words) for _, words in body}
    # As a set, the header would repeat a vertex, hold one beyond all others, or be alone in its size.
    unlike = header.edges >= header.vertices > 2 or (len(top) not in sizes and header.edges >= 10)
    if unlike or header.vertex_weights or "%" in document.sample.text:
        document.note(
            f'line {number} was taken for the counts of hMETIS; if it is a set, give `format="lines"`'
        )
        return True
    if are_edges and header.edges > 2 and sizes != {len(top)}:
        readings = {"the counts of an hMETIS file": '`format="hmetis"`', "an edge": '`format="lines"`'}
        raise ambiguous(number, " ".join(top), readings)
    return False
