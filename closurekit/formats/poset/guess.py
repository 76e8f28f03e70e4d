"""Which format a poset's file has, if neither a signature nor its extension says."""

import re

from closurekit.core.errors import InputError
from closurekit.formats.data import PosetOptions
from closurekit.formats.document import Document
from closurekit.formats.graphs import matrix
from closurekit.formats.poset import lists, ontologies
from closurekit.formats.syntax.brackets import has_brackets
from closurekit.formats.syntax.words import DECLARATION


def check(format: str, options: PosetOptions) -> None:
    if options.relations and format not in ("obo", "triples"):
        raise InputError(f"`relations` is for ontologies, and this file is in the format {format}")


def format_of(document: Document, options: PosetOptions) -> str:
    if re.match(DECLARATION, document.start):
        return "pairs"
    if has_brackets(document) or re.search(lists.CALL, document.start):
        return "brackets"
    if matrix.is_evident(document):
        return "matrix"
    return "triples" if options.relations or ontologies.are_triples(document) else "pairs"
