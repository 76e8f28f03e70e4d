"""Lists of sets in brackets: plain, named, keyed, or as polymake's JSON."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, repeat

from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Ground
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import at, count_at
from closurekit.formats.labels import distinct, is_decimal, is_number, numbered, without_decimals
from closurekit.formats.sets import networks
from closurekit.formats.sets.lines import heed
from closurekit.formats.sets.signs import of_values
from closurekit.formats.syntax.brackets import Call, Named, Null, Value, labels_in, read_values, without_nulls
from closurekit.formats.syntax.grid import Line
from closurekit.formats.syntax.named import refuse_adjacency

_SET_KEYS = (
    "FACETS",
    "INPUT_FACES",
    "facets",
    "nonfaces",
    "faces",
    "edges",
    "hyperedges",
    "simplices",
    "sets",
)


def read(document: Document, options: SetOptions) -> list[SetList]:
    values = read_values(document)
    if re.search(r"[\[{(]\s*[\[{(]\s*\(", re.sub(r"(?:View|Complex|Hypergraph)\(", "", document.text)):
        raise InputError(
            "vertices that are tuples are not supported in a file; number them, or use the library"
        )
    named = {name: value for name, value, _ in values}
    if _are_sets([value for _, value, _ in values]):  # a set a line, each in brackets
        if not any(name for name, _, _ in values[1:]) and (len(values) > 1 or not values[0].name):
            values = [Named(values[0].name, [value for _, value, _ in values], values[0].line)]
        elif "" not in named and len(named) == len(values) > 1:
            values = [Named("", named, values[0].line)]
    elif len(named) == len(values) == 2 and (keys := _vertices_and_sets(named)):
        values = [
            Named(
                "", dict(zip(("vertices", "sets"), map(named.__getitem__, keys), strict=True)), values[0].line
            )
        ]
    return document.each_record(
        lambda own: _records(document, own.name or document.stem, own.value, own.line, options.nonfaces),
        values,
    )


def _are_sets(values: Iterable[Value]) -> bool:
    """Whether each is a list of labels, and not of monomials."""
    values = list(values)
    flat = all(isinstance(value, list) and all(isinstance(x, str) for x in value) for value in values)
    return flat and any(values) and not any("*" in label for value in values for label in value)


def _vertices_and_sets(named: dict[str, Value]) -> tuple[str, str] | None:
    """As in V = {1, 2, 3} and E = {{1, 2}}."""
    first, second = named
    return (first, second) if first in ("V", "vertices", "nodes") and _are_sets([named[first]]) else None


def _records(document: Document, name: str, value: Value, line: int, nonfaces: bool) -> Iterator[SetList]:
    if isinstance(value, dict):
        value = networks.as_sets(document, value, line)
        if (key := next((key for key in _SET_KEYS if key in value), None)) is not None:
            if key in ("nonfaces", "facets", "FACETS", "INPUT_FACES") and (key == "nonfaces") != nonfaces:
                raise at(
                    line, f"the sets are called {key}, so {'leave out' if nonfaces else 'give'} `nonfaces`"
                )
            title = value.get("name", value.get("_name"))
            yield _keyed(title if isinstance(title, str) else name, value, key, line)
        elif "_type" in value:
            kind = quoted(value["_type"])
            raise at(line, f"expected FACETS or INPUT_FACES in this polymake {kind}; found neither")
        elif _are_sets(value.values()) and value.keys().isdisjoint(("vertices", "nodes", "source", "from")):
            refuse_adjacency({key: labels_in(item, line) for key, item in value.items()}, line)
            yield from _records(document, name, list(value.values()), line, nonfaces)
        elif not any(value.values()) or any(isinstance(item, str) for item in value.values()):
            found = (
                f"an object with the keys {listed(list(value))}, as in a table or a graph of another program"
            )
            raise at(line, f"expected lists of sets; found {found}. List the sets or edges")
        else:
            for key, item in value.items():
                yield from _records(document, key, item, line, nonfaces)
    elif isinstance(value, list) and value and all(isinstance(x, dict) or _holds_lists(x) for x in value):
        for number, item in enumerate(value, 1):
            yield from _records(document, f"{name} {number}", item, line, nonfaces)
    else:
        sets = _sets(value, line)
        names = set(chain.from_iterable(sets))
        if all(map(is_number, names)) and not all(map(str.isdigit, names)):
            sets = [list(map(without_decimals, labels)) for labels in sets]
        if not document.stated:
            heed(document, of_values([Line(line, labels) for labels in sets[:1000]]), "brackets")
        yield SetList.of(name, sets)


def _holds_lists(value: Value) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list)


def _sets(value: Value, line: int) -> list[list[str]]:
    """Macaulay2 writes a face as a product of its vertices."""
    if not isinstance(value, list):
        raise at(line, f"expected a list of sets; found {quoted(value)}")
    if _are_labelled_edges(value):
        value = [edge[:2] for edge in value if isinstance(edge, list)]
    monomials = any(isinstance(item, str) and "*" in item for item in value)
    if monomials and (odd := [x for x in value if isinstance(x, str) and re.search(r"[-+^]", x)]):
        raise at(line, f"expected a square-free monomial such as a*b; found {quoted(odd[0])}")
    sets = [
        item.split("*") if monomials and isinstance(item, str) else labels_in(item, line) for item in value
    ]
    return list(map(without_nulls, sets)) if Null in set(map(type, chain.from_iterable(sets))) else sets


def _are_labelled_edges(edges: list[Value]) -> bool:
    """Sage and NetworkX give an edge as a tuple of its ends and its label, which may be None or a weight."""
    if not all(isinstance(edge, Call) and len(edge) == 3 for edge in edges):
        return False
    triples = [edge for edge in edges if isinstance(edge, list)]
    if any(not isinstance(end, str) or is_decimal(end) for edge in triples for end in edge[:2]):
        return False
    return any(
        not isinstance(label, str) or isinstance(label, Null) or is_decimal(label) for *_, label in triples
    )


def _keyed(name: str, fields: dict[str, Value], key: str, line: int) -> SetList:
    """polymake numbers the vertices of FACETS from 0, and keeps their names apart."""
    kind, value = fields.get("_type", "SimplicialComplex"), fields[key]
    if "SimplicialComplex" not in kind:
        raise at(line, f"polymake's {quoted(kind)} is not supported; expected a SimplicialComplex")
    if isinstance(value, list) and value and isinstance(value[-1], dict) and set(value[-1]) == {"cols"}:
        value = value[:-1]
    sets = _sets(value, line)
    keys = {"FACETS": ("VERTEX_LABELS", "VERTEX_INDICES"), "INPUT_FACES": ("VERTEX_LABELS",)}.get(
        key, ("vertices", "nodes")
    )
    given = next((fields[k] for k in keys if k in fields), None)
    ground = (
        Ground.of_sets(sets, "vertex")
        if given is None
        else distinct(labels_in(given, line), repeat(line), "vertex")
    )
    if key == "FACETS" and given is None and isinstance(count := fields.get("N_VERTICES"), str):
        ground = numbered(count_at(count, line, "vertices"), "vertex", 0)
    coding = numbered(len(ground), "vertex", 0) if key == "FACETS" and given is not None else ground
    if key == "INPUT_FACES" and len(coding := Ground.of_sets(sets, "vertex")) != len(ground):
        raise at(line, f"expected {len(coding)} VERTEX_LABELS; found {len(ground)}")
    return SetList(name, ground, coding.pack(sets))


def write(record: SetList, key: str) -> Iterator[str]:
    names = record.ground.names_to_write()
    yield json.dumps(
        {"vertices": names, key: [[names[x] for x in member] for member in record.sets]}, ensure_ascii=False
    )
