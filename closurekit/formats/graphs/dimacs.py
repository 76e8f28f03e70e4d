"""DIMACS graphs, and the graphs and hypergraphs of the PACE challenges, which follow them."""

import re

from closurekit.core import limits
from closurekit.core.errors import InputError, listed, plural, quoted
from closurekit.core.sets import Sets
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import at, count_at
from closurekit.formats.graphs.numbering import places_of
from closurekit.formats.labels import numbered

_DIMACS = ("edge", "edges", "col")
_PROBLEMS = (*_DIMACS, "tw", "td", "tdp", "tww", "ds", "cep", "hs", "htd")


def has_only_edges(document: Document) -> bool:
    """Whether the file lacks its p line, and has nothing but edges and comments."""
    found = re.fullmatch(r"(?:\s*+c(?: .*+)?\n|\s*+e +\d+ +\d+ *+(?:\n|\Z))++\s*", document.sample.text)
    plain = re.search(r"(?m)^c(?: +\d+)+ *$", document.sample.text)  # so c is a vertex, and e is one too
    if not found or plain or len(re.findall("(?m)^e ", found[0])) < 2:
        return False
    document.note('read as DIMACS edges; if e is a vertex, give `format="lines"`')
    return True


def read(document: Document, _: SetOptions) -> list[SetList]:
    lines = [(n, words) for n, line in enumerate(document.lines, 1) if (words := line.split())]
    lines = [(number, words) for number, words in lines if words[0][0] not in "c%#"]
    if not lines:
        raise InputError("expected a line such as p edge 5 4, and then the edges; found none")
    number, header = lines[0]
    if header[0] != "p":
        return [SetList.of(document.stem, [edge for n, words in lines if (edge := _edge("edge", words, n))])]
    if len(header) != 4 or header[1] not in _PROBLEMS:
        wanted = f"p, one of {listed(list(_PROBLEMS), len(_PROBLEMS))}, and two counts"
        raise at(number, f"expected {wanted}; found {quoted(' '.join(header))}")
    ground = numbered(count_at(header[2], number, "vertices"), "vertex")
    count = count_at(header[3], number, "edges", limits.TABLE_CELLS)
    edges = [places_of(edge, ground, n) for n, words in lines[1:] if (edge := _edge(header[1], words, n))]
    # Published DIMACS files list an edge in one direction or in both, and count it once or twice.
    if len(edges) != count and not (
        header[1] in _DIMACS and count / max(1, len(set(map(frozenset, edges)))) in (1, 2)
    ):
        raise at(lines[-1][0], f"expected {plural(count, 'edge')}, as the header says; found {len(edges):,}")
    document.found_header(number)
    return [SetList(document.stem, ground, Sets.of(edges))]


def _edge(problem: str, words: list[str], line: int) -> list[str]:
    """The vertices on a line; none if it gives the weight of a vertex."""
    if problem in ("hs", "htd"):
        if problem == "htd" and len(words) < 2:
            raise at(line, "expected the number of an edge and then its vertices")
        return words[1:] if problem == "htd" else words
    if problem in _DIMACS and words[0] == "n":
        return []
    if problem in _DIMACS and words[0] == "e" and len(words) in (3, 4):
        return words[1:3]
    if len(words) != 2 or not all(map(str.isdigit, words)):
        example = "e 1 2" if problem in _DIMACS else "1 2"
        raise at(line, f"expected an edge such as {example}; found {quoted(' '.join(words))}")
    return words
