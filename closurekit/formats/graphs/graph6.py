"""McKay's graph6, sparse6 and digraph6: a graph a line, in six bits a character. Vertices are numbered from
0."""

import re
from collections.abc import Iterator
from math import comb, isqrt

from closurekit.core import limits
from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.core.sets import Sets
from closurekit.formats.data import PosetOptions, Relation, SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import numbered


def fits(document: Document) -> bool:
    """Whether each line is a graph. So are a few words, such as Dog, but hardly all the words of a list."""
    words = document.sample.text.split()
    if len(words) != len(document.sample.text.strip().split("\n")) or min(map(len, words), default=0) < 2:
        return False
    try:
        for word in words:
            _graph(word, 0)
    except InputError:
        return False
    if all(re.fullmatch(r":?[A-Z]?[a-z]+|[A-Z]+", word) for word in words):
        document.note('read as a label a line; if each line is a graph, give `format="graph6"`')
        return False
    document.note('read as graph6; if each line is a label, give `format="lines"`')
    return True


def read(document: Document, _: SetOptions) -> list[SetList]:
    return [SetList(document.stem, *graph) for graph in _graphs(document, "vertex", directed=False)]


def read_orders(document: Document, _: PosetOptions) -> list[Relation]:
    """An arc leads from the lower element to the upper, as nauty's genposetg writes them."""
    graphs = _graphs(document, "element", directed=True)
    return [Relation(document.stem, ground, [(a, b) for a, b in arcs.as_stored()]) for ground, arcs in graphs]


def _graphs(document: Document, noun: str, directed: bool) -> list[tuple[Ground, Sets]]:
    texts = (re.sub("^>>(?:graph|sparse|digraph)6<<", "", line.strip()) for line in document.lines)
    lines = [(text, number) for number, text in enumerate(texts, 1) if text]
    graphs = document.each_record(lambda line: [_graph(*line, directed)], lines)
    limits.check(sum({order for order, _ in graphs}), limits.ELEMENTS, "vertices")
    grounds = {order: numbered(order, noun, 0) for order in {order for order, _ in graphs}}
    return [(grounds[order], edges) for order, edges in graphs]


def _graph(text: str, line: int, directed: bool = False) -> tuple[int, Sets]:
    """The order takes one character, or three after ~, or six after ~~."""
    mark, wanted = (
        ("&", "a digraph in digraph6") if directed else (":?", "an undirected graph in graph6 or sparse6")
    )
    if not (parts := re.fullmatch(rf"({mark})(?:~~([?-~]{{6}})|~([?-~]{{3}})|([?-}}]))([?-~]*)", text)):
        raise at(line, f"expected {wanted}; found {quoted(text)}")
    order, bits = int(_bits(parts[2] or parts[3] or parts[4]), 2), _bits(parts[5])
    limits.check(order, limits.ELEMENTS, "vertices")
    if parts[1] == ":":
        return order, Sets.of(_sparse_edges(order, bits))
    pairs = order * order if directed else comb(order, 2)
    if not 0 <= len(bits) - pairs < 6 or "1" in bits[pairs:]:
        raise at(line, f"expected {pairs:,} bits for the pairs of {order:,} vertices; found {len(bits):,}")
    places = (one.start() for one in re.finditer("1", bits))
    return order, Sets.of(divmod(place, order) if directed else _pair(place) for place in places)


def _bits(text: str) -> str:
    return "".join(f"{ord(character) - 63:06b}" for character in text)


def _pair(place: int) -> tuple[int, int]:
    """The pairs come in the order 01, 02, 12, 03, 13, 23, ..."""
    larger = (1 + isqrt(1 + 8 * place)) // 2
    return place - comb(larger, 2), larger


def _sparse_edges(order: int, bits: str) -> Iterator[tuple[int, int]]:
    """Each step is a bit that moves on to the next vertex, and a number: an earlier neighbour, or a jump."""
    step, vertex = 1 + max(1, (order - 1).bit_length()), 0
    for start in range(0, len(bits) - step + 1, step):
        vertex += int(bits[start])
        other = int(bits[start + 1 : start + step], 2)
        if max(vertex, other) >= order:
            return
        if other > vertex:
            vertex = other
        else:
            yield other, vertex
