"""Concept Explorer's .cex files. Their saved diagrams are not part of the context."""

import re
from collections.abc import Iterator
from html import escape

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.core.sets import Sets
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import clean, distinct, made_distinct
from closurekit.formats.syntax.xml_tree import Element, read_xml


def read(document: Document, _: ContextOptions) -> list[CrossTable]:
    return [_context(node, document) for node in read_xml(document).all("Contexts", "Context")]


def _names(nodes: list[Element], noun: str, document: Document) -> Ground:
    return made_distinct([clean(node.one("Name").text) for node in nodes], noun, document.note)


def _context(node: Element, document: Document) -> CrossTable:
    if (kind := node.attributes.get("Type", "Binary")) != "Binary":
        raise at(node.line, f"contexts of the type {quoted(kind)} are not supported")
    attributes, objects = list(node.all("Attributes", "Attribute")), list(node.all("Objects", "Object"))
    keys = distinct(
        [a.attributes.get("Identifier", "") for a in attributes], (a.line for a in attributes), "identifier"
    )
    rows = []
    for holder in objects:
        row = set()
        for cross in holder.all("Intent", "HasAttribute"):
            if (key := cross.attributes.get("AttributeIdentifier")) not in keys.places:
                raise at(cross.line, f"expected the identifier of an attribute; found {quoted(key)}")
            row.add(keys.places[key])
        rows.append(sorted(row))
    grounds = _names(objects, "object", document), _names(attributes, "attribute", document)
    return CrossTable(document.stem, *grounds, Sets.of(rows))


def _name_element(name: str) -> str:
    if name != clean(name) or re.search("[\0-\x08\x0b-\x1f\ufffe\uffff]", name):
        raise InputError(f"a .cex file cannot keep the label {quoted(name)}; write .cxt or .csv")
    return f"<Name>{escape(name)}</Name>"


def write(table: CrossTable) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<ConceptualSystem><Version MajorNumber="1" MinorNumber="0"/>'
    yield '<Contexts><Context Identifier="0" Type="Binary"><Attributes>'
    for number, name in enumerate(table.attributes.names_to_write()):
        yield f'<Attribute Identifier="{number}">{_name_element(name)}</Attribute>'
    yield "</Attributes><Objects>"
    for name, row in zip(table.objects.names_to_write(), table.rows, strict=True):
        crosses = "".join(f'<HasAttribute AttributeIdentifier="{column}"/>' for column in row)
        yield f"<Object>{_name_element(name)}<Intent>{crosses}</Intent></Object>"
    yield '</Objects></Context></Contexts><RecalculationPolicy Value="Clear"/><Lattices/></ConceptualSystem>'
