"""Graphs as users give them: a list of edges, an adjacency matrix or a NetworkX graph."""

from collections.abc import Iterable, Sized
from typing import Any

from closurekit.adapters import set_systems
from closurekit.core import limits
from closurekit.core.errors import InputError, note, plural, quoted
from closurekit.core.frames import as_pandas
from closurekit.core.ground import Ground, Label
from closurekit.formats.data import Relation, SetList


def is_networkx(graph: object) -> bool:
    return hasattr(graph, "nodes") and hasattr(graph, "edges")


def edge_list(graph: Any, vertices: Iterable[Label] | None) -> SetList:
    """The edges as they are given: perhaps repeated, and perhaps with one end only."""
    if is_networkx(graph):
        graph, vertices = list(graph.edges()), graph.nodes if vertices is None else vertices
    vertices = None if vertices is None else list(vertices)
    if matrix := square_matrix(graph, vertices):
        from closurekit.formats.graphs.adjacency import graph_of, is_adjacency

        if is_adjacency(matrix) or not _has_booleans(graph):
            return graph_of(matrix, note)
    return checked(set_systems.set_list(graph, vertices))


def square_matrix(given: Any, labels: Iterable[Label] | None) -> Relation | None:
    """If it is one of 0 and 1. With two rows it may as well be two pairs, unless it is Boolean or sparse."""
    given = as_pandas(given)
    shape = getattr(given, "shape", None)
    if isinstance(given, list | tuple) and given and all(isinstance(row, list | tuple) for row in given):
        shape = len(given), len(given[0])
    if not shape or len(shape) != 2 or shape[0] != shape[1]:
        return None
    if hasattr(given, "tocoo"):
        return relation_of_matrix(given, labels)
    if shape[0] < 3 and not _has_booleans(given):
        return None
    _check_cells(shape[0])
    try:
        return relation_of_matrix(given, labels)
    except InputError:
        return None


def relation_of_matrix(matrix: Any, labels: Iterable[Label] | None) -> Relation:
    """A DataFrame has its labels above the columns, and perhaps in another order beside the rows."""
    import numpy as np

    matrix, titles = as_pandas(matrix), None
    if not hasattr(matrix, "tocoo"):
        _check_cells(len(matrix) if isinstance(matrix, Sized) else 0)
    if hasattr(matrix, "columns"):
        titles = Ground(matrix.columns)
        if set(matrix.index) == set(titles.labels) or list(matrix.index) != list(range(len(matrix))):
            titles = Ground(matrix.index)
            matrix = matrix.iloc[:, list(titles.image_in(Ground(matrix.columns)))]
    if hasattr(matrix, "tocoo"):
        cells = matrix.tocsr().tocoo()  # which adds up repeated cells
        shape, (rows, columns), values = cells.shape, cells.nonzero(), cells.data[cells.data != 0]
    else:
        try:
            table = np.asarray(matrix if hasattr(matrix, "shape") else [list(row) for row in matrix])
            shape = table.shape if len(table) else (0, 0)
            rows, columns = np.nonzero(table.reshape(shape) != 0)
        except (TypeError, ValueError):
            raise InputError(f"expected a square matrix of 0 and 1; found {quoted(matrix)}") from None
        values = table.reshape(shape)[rows, columns]
    titles = titles if labels is None else Ground(labels)
    ground = Ground(range(shape[0])) if titles is None else titles
    if shape != (len(ground), len(ground)):
        raise InputError(f"expected a square matrix, with {plural(len(ground), 'row')} and as many columns")
    if len(odd := np.flatnonzero(values != 1)):
        raise InputError(
            f"row {quoted(ground.labels[rows[odd[0]]])}: expected 0 or 1; found {quoted(values[odd[0]])}"
        )
    return Relation("", ground, list(zip(rows.tolist(), columns.tolist(), strict=True)))


def _has_booleans(matrix: Any) -> bool:
    import numpy as np

    return not hasattr(matrix, "tocoo") and np.asarray(matrix).dtype == bool


def _check_cells(height: int) -> None:
    limits.check(height**2, limits.TABLE_CELLS, "cells in a dense matrix")


def checked(graph: SetList) -> SetList:
    """Refuses an edge with more than two ends."""
    _, ground, edges = graph
    if max(edges.sizes, default=0) > 2 and (long := next((edge for edge in edges if len(edge) > 2), None)):
        raise InputError(
            f"expected edges with two ends; found {quoted(' '.join(ground.names[x] for x in long))}"
        )
    return graph
