"""The formats of graphs and hypergraphs that number their vertices."""

# ruff: noqa: F401
from typing import TYPE_CHECKING

from closurekit.formats import modules_on_use

if TYPE_CHECKING:
    from closurekit.formats.graphs import adjacency, dimacs, graph6, hmetis, matrix
else:
    __getattr__ = modules_on_use(__name__)
