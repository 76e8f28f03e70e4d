"""The cliques of a graph as rows, by Jain and Seshadhri's Pivoter, and the maximal ones, by Bron and
Kerbosch's algorithm. kernel/complexes/pivoter/pivoter.hpp explains the tree that both search."""

from collections.abc import Iterator

from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.runtime import chunks, native, settings


def neighbours_of(width: int, edges: Sets) -> list[set[int]]:
    """A set that has not two different ends is no edge."""
    neighbours: list[set[int]] = [set() for _ in range(width)]
    for first, second in (edge for edge in edges if len(edge) == 2):
        neighbours[first].add(second)
        neighbours[second].add(first)
    return neighbours


def maximal_clique_chunks(edges: Sets, query: Query) -> chunks.Chunks:
    """Those that pass the filter, but for its greatest size. What it includes must be a clique."""
    if native.in_use():
        request = native.request(query, counting=False)
        stream = native.kernel.maximal_cliques(query.width, edges.packed(), request, settings.threads())
        return native.drain(stream)
    leaves = pivoter_rows(edges, query._replace(most=query.width), only_maximal=True)
    return chunks.of_members(tuple(sorted(row.ones + row.twos)) for row in leaves)


def maximal_cliques(edges: Sets, query: Query) -> Iterator[Member]:
    return chunks.decode_members(maximal_clique_chunks(edges, query))


def pivoter_rows(edges: Sets, query: Query, only_maximal: bool = False) -> Iterator[WildcardRow]:
    """In Python. A rival is a vertex that was passed over, and that could still join the clique."""
    neighbours = neighbours_of(query.width, edges)
    allowed = set(range(query.width)).difference(query.excluding)
    allowed = allowed.intersection(*(neighbours[vertex] for vertex in query.including))
    stack = [(WildcardRow(query.including), allowed, set[int]())]
    while stack:
        settings.check_time()
        row, candidates, rivals = stack.pop()
        if len(row.ones) > query.most or row.most_size() + len(candidates) < query.least:
            continue
        if not candidates:
            if not (only_maximal and rivals):
                yield row
            continue
        pivot = max(sorted(candidates), key=lambda vertex: len(neighbours[vertex] & candidates))
        for vertex in [pivot, *sorted(candidates - neighbours[pivot] - {pivot})]:
            if vertex == pivot:
                son = row._replace(twos=tuple(sorted([*row.twos, vertex])))
            else:
                son = row._replace(ones=tuple(sorted([*row.ones, vertex])))
            stack.append((son, candidates & neighbours[vertex], rivals & neighbours[vertex]))
            candidates.remove(vertex)
            rivals.add(vertex)
