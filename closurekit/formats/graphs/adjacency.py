"""A graph as a square matrix of 0 and 1, with or without labels."""

import re
from collections import Counter
from collections.abc import Callable

from closurekit.core.errors import InputError
from closurekit.core.ground import Ground
from closurekit.core.sets import Sets
from closurekit.formats.data import Relation, SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.graphs.matrix import read as read_matrix

# The end of a row of the matrix.
_MARKS = r"""(?i)(?:(?<![\w.])(?:[01](?:\.0*)?(?:e\+0+)?|true|false)[\s,;"|\]]*){3}$|^[01]{3,}$"""


def read(document: Document, _: SetOptions) -> list[SetList]:
    return [graph_of(matrix, document.note) for matrix in read_matrix(document)]


def graph_of(matrix: Relation, note: Callable[[str], None]) -> SetList:
    """The diagonal plays no part."""
    pairs = {(a, b) for a, b in matrix.pairs if a != b}
    edges = sorted({(min(pair), max(pair)) for pair in pairs})
    if len(pairs) < 2 * len(edges):
        note("the adjacency matrix is not symmetric; a 1 in either direction was taken for an edge")
    return SetList(matrix.name, Ground(matrix.ground.labels, "vertex"), Sets.of(edges))


def is_adjacency(matrix: Relation) -> bool:
    """The other reading is a row for each edge. That has at most two marks in a row, and only by chance is it
    empty on the diagonal and symmetric or triangular."""
    pairs = set(matrix.pairs)
    if max(Counter(a for a, _ in pairs).values(), default=0) > 2:
        return True
    is_triangular = len({a < b for a, b in pairs}) < 2
    return all(a != b for a, b in pairs) and (is_triangular or all((b, a) in pairs for a, b in pairs))


def fits(document: Document, is_graph: bool) -> bool:
    """Where a hypergraph is wanted, a row stays an edge, and a likely adjacency matrix only gets a note."""
    rows = [row for row in document.sample.text.split("\n") if re.search(r"\w", row)][-2:]
    if not all(re.search(_MARKS, row[-200:]) for row in rows):
        return False
    try:
        matrix, *_ = read_matrix(document)
    except InputError:
        return False
    finally:
        document.findings.clear()
    if len(matrix.ground) < 3:
        return False
    if not is_adjacency(matrix):
        if is_graph:
            document.note('each row was taken for an edge; for an adjacency matrix give `format="adjacency"`')
        return False
    if not is_graph and {(b, a) for a, b in matrix.pairs if a != b} == set(matrix.pairs):
        document.note(
            'each row is an edge here; for the adjacency matrix of a graph give `format="adjacency"`'
        )
    return is_graph
