"""The format of a list of sets that has no signature."""

import re

from closurekit.core.errors import InputError
from closurekit.formats import graphs, meshes, sets
from closurekit.formats.data import SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError
from closurekit.formats.other_kinds import table_kind
from closurekit.formats.syntax import digits
from closurekit.formats.syntax.grid import read_grid
from closurekit.formats.syntax.words import DECLARATION


def of_complex(document: Document, options: SetOptions) -> str:
    """Facets have no weights, and a header that counts them is rare."""
    if document.is_binary and meshes.stl.is_binary(document):
        return "stl"
    return _format_of(document, options, are_edges=options.graph)


def of_hypergraph(document: Document, options: SetOptions) -> str:
    """Its sets are edges."""
    return _format_of(document, options, are_edges=True)


def _format_of(document: Document, options: SetOptions, are_edges: bool) -> str:
    sample = document.sample
    if re.match(DECLARATION, sample.text) or sample.text.startswith("{}\n"):
        return "lines"  # as we write them
    if are_edges and graphs.adjacency.fits(document, options.graph):
        return "adjacency"
    if document.has_columns:
        return _layout_of(document, are_edges)
    if digits.packed_rows(document) is not None:
        return "states"
    if document.header is None and re.match(
        r"(?:\s*+%.*+\n)*+\s*+\d+(?:[ \t]+\d+){1,3}[ \t]*\n", sample.text
    ):
        graphs.hmetis.refuse_metis(document)
        if graphs.hmetis.fits(document, are_edges):
            return "hmetis"
    if not re.search(r"[^\d \n]", sample.text) and not sample.text.startswith(" "):
        return "lines"
    if graphs.graph6.fits(document):
        return "graph6"
    if are_edges and graphs.dimacs.has_only_edges(document):
        return "dimacs"
    if sets.monomials.fits(document):
        return "monomials"
    if sets.edges.is_hyperbench(document):
        return "hyperbench"
    return _layout_of(document, are_edges)


def _layout_of(document: Document, are_edges: bool) -> str:
    from closurekit.formats.syntax.brackets import has_brackets
    from closurekit.formats.syntax.named import has_colons

    if has_brackets(document):
        return "brackets"
    if has_colons(document.sample):
        return "named"
    if document.header is not False and sets.frame.is_saved(document.sample):
        return "frame"
    _refuse_table(document)
    try:
        if document.header is not False and sets.frame.fits(document):
            return "frame"
        if sets.edges.has_dictionaries(document) or (are_edges and sets.edges.has_weights(document)):
            return "weighted"
    except ExplainedError:
        raise
    except InputError:
        return "lines"  # whose reader names the fault, if it is one
    return "lines"


def _refuse_table(document: Document) -> None:
    """A table has blanks, repeats its values within a row, or has the same ones in several rows."""
    if kind := table_kind(document.sample):
        rows = [line.cells for line in read_grid(document.sample)]
        if any("" in row or len(set(row)) < len(row) for row in rows) or len(set(map(frozenset, rows))) < len(
            rows
        ):
            command = f"closurekit {kind} count {document.argument}"
            raise ExplainedError(f'this looks like a table; try: {command}. If not, give `format="lines"`')
