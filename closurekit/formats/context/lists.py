"""Contexts in JSON: as conexp-clj, FCApy and concepts write them, as a mapping, or as a list of rows."""

from itertools import chain

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.core.sets import Sets
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import is_numeric, made_distinct, numbered, one_spelling, truth
from closurekit.formats.sets.lines import heed
from closurekit.formats.sets.signs import of_values
from closurekit.formats.syntax.brackets import (
    Named,
    Value,
    fields_of,
    items_of,
    labels_in,
    read_values,
    without_nulls,
)
from closurekit.formats.syntax.grid import Line


def read(document: Document, _: ContextOptions) -> list[CrossTable]:
    values = read_values(document)
    if len(values) > 1 and all(
        isinstance(v.value, list) and all(isinstance(x, str) for x in v.value) for v in values
    ):
        named = {name: value for name, value, _line in values}  # a row a line, each in brackets
        rows = named if len(named) == len(values) and "" not in named else [row.value for row in values]
        values = [Named("", rows, values[0].line)]
    return [_Reader(document, name or document.stem, line).table(value) for name, value, line in values]


class _Reader:
    def __init__(self, document: Document, name: str, line: int) -> None:
        self.document, self.name, self.line = document, name, line

    def table(self, value: Value) -> CrossTable:
        if isinstance(value, dict):
            if "adjacency-list" in value or "incidence" in value:
                return self._conexp(value)
            if {"objects", "properties", "context"} <= value.keys():
                return self._by_positions(
                    value["objects"], value["properties"], items_of(value["context"], self.line)
                )
            if not value.keys().isdisjoint(
                ("objects", "attributes", "columns", "data", "FACETS", "facets", "edges")
            ):
                raise at(
                    self.line,
                    "expected conexp-clj's or FCApy's JSON, or a mapping from objects to attributes",
                )
            rows = list(map(self._held, value.values()))
            if not self.document.stated and len(rows) > 1 and len(set(map(len, rows))) == 1:
                if any(len(set(row)) < len(row) for row in rows) or all(map(is_numeric, chain(*rows))):
                    self.document.note(
                        "each key was read as an object; if it is a column, save the table as CSV"
                    )
            return self._by_labels(Ground(value, "object"), None, rows)
        items = items_of(value, self.line)
        if items and isinstance(items[0], dict):
            return self._fcapy(items)
        rows = [labels_in(row, self.line) for row in items]
        objects, widths = numbered(len(rows), "object"), set(map(len, rows))
        if len(widths) == 1 and max(widths) > 2 and one_spelling(cell for row in rows for cell in row):
            crosses = Sets.of([i for i, cell in enumerate(row) if truth(cell)] for row in rows)
            return CrossTable(self.name, objects, numbered(max(widths), "attribute"), crosses)
        if not self.document.stated:
            heed(self.document, of_values([Line(self.line, row) for row in rows if row]), "json")
            self.document.note("each inner list was read as the attributes of one object")
        return self._by_labels(objects, None, rows)

    def _held(self, row: Value) -> list[str]:
        if not isinstance(row, dict):
            return labels_in(row, self.line)
        raise InputError(
            "in a mapping of mappings the objects may be the outer or the inner keys; save the table as CSV"
        )

    def _names(self, value: Value, noun: str) -> Ground:
        return made_distinct(labels_in(value, self.line), noun, self.document.note)

    def _by_labels(self, objects: Ground, attributes: Ground | None, rows: list[list[str]]) -> CrossTable:
        rows = list(map(without_nulls, rows))
        attributes = Ground.of_sets(rows, "attribute") if attributes is None else attributes
        return CrossTable(self.name, objects, attributes, attributes.pack(rows))

    def _by_positions(self, names: "Value | None", titles: Value, rows: list[Value]) -> CrossTable:
        objects = numbered(len(rows), "object") if names is None else self._names(names, "object")
        if len(objects) != len(rows):
            raise at(self.line, f"expected a row for each of the {len(objects)} objects; found {len(rows)}")
        attributes = self._names(titles, "attribute")
        positions = numbered(len(attributes), "position of an attribute", 0)
        return CrossTable(
            self.name, objects, attributes, positions.pack([labels_in(r, self.line) for r in rows])
        )

    def _conexp(self, fields: dict[str, Value]) -> CrossTable:
        attributes = Ground(labels_in(fields_of(fields, self.line, "attributes")[0], self.line), "attribute")
        if "adjacency-list" in fields:
            items = items_of(fields["adjacency-list"], self.line)
            entries = [fields_of(item, self.line, "object", "attributes") for item in items]
            objects = self._names([name for name, _ in entries], "object")
            return self._by_labels(objects, attributes, [labels_in(row, self.line) for _, row in entries])
        objects = Ground(labels_in(fields_of(fields, self.line, "objects")[0], self.line), "object")
        rows: list[list[str]] = [[] for _ in objects.labels]
        pairs = [labels_in(item, self.line) for item in items_of(fields["incidence"], self.line)]
        for pair in pairs:
            if len(pair) != 2:
                raise at(self.line, f"expected pairs of an object and an attribute; found {quoted(pair)}")
            rows[objects.place(pair[0])].append(pair[1])
        return self._by_labels(objects, attributes, rows)

    def _fcapy(self, parts: list[Value]) -> CrossTable:
        if len(parts) != 2 or not isinstance(head := parts[0], dict) or "Params" not in head:
            raise at(self.line, "expected FCApy's JSON, with Params and Data; save a table of records as CSV")
        (titles,), (data,) = (
            fields_of(head["Params"], self.line, "AttrNames"),
            fields_of(parts[1], self.line, "Data"),
        )
        rows = [fields_of(row, self.line, "Inds")[0] for row in items_of(data, self.line)]
        return self._by_positions(head.get("ObjNames"), titles, rows)
