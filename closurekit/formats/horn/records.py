"""Implications and clauses as records, in JSON Lines or CSV.

The first record also lists the elements, if the rules alone would not give them all in their order.
"""

import json
from collections.abc import Iterator, Sequence
from itertools import repeat

from closurekit.core.errors import InputError
from closurekit.core.rules import Rule
from closurekit.formats.data import Clauses
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.horn.text import Sentence, as_clauses
from closurekit.formats.labels import distinct, from_cell, from_word, items_in, to_cell, to_word, words_of
from closurekit.formats.sets.lines import hides_elements
from closurekit.formats.syntax.brackets import read_values
from closurekit.formats.syntax.grid import read_grid

_KINDS = ("implication", "negative clause", "disjunction")


def kind_of(rule: Rule) -> str:
    return "negative clause" if rule.negative else "implication" if rule.horn else "disjunction"


def _records(clauses: Clauses) -> Iterator[dict[str, object]]:
    names = clauses.ground.names_to_write()
    declare = hides_elements(
        clauses.ground, ([names[x] for x in r.premise + r.conclusion] for r in clauses.rules)
    )
    for number, rule in enumerate(clauses.rules):
        record: dict[str, object] = {
            "premise": [names[x] for x in rule.premise],
            "conclusion": [names[x] for x in rule.conclusion],
        }
        record["kind"] = kind_of(rule)
        if clauses.supports:
            record["support"] = clauses.supports[number]
        yield record | ({"elements": names} if declare and not number else {})


def write_jsonl(clauses: Clauses) -> Iterator[str]:
    return (json.dumps(record, ensure_ascii=False) for record in _records(clauses))


def write_csv(clauses: Clauses) -> Iterator[str]:
    records = list(_records(clauses))
    keys = list(records[0]) if records else ["premise", "conclusion", "kind"]
    yield ",".join(keys)
    for record in records:
        values = (record.get(key, "") for key in keys)
        texts = (" ".join(map(to_word, value)) if isinstance(value, list) else str(value) for value in values)
        yield ",".join(text and to_cell(text) for text in texts)


def read_jsonl(document: Document, _: bool) -> list[Clauses]:
    return _clauses(document, [(named.line, named.value) for named in read_values(document)])


def read_csv(document: Document, _: bool) -> list[Clauses]:
    header, *lines = read_grid(document)
    document.found_header(header.number)
    records: list[tuple[int, object]] = []
    for line in lines:
        cells = dict(zip(header.cells, map(from_cell, line.require(len(header.cells))), strict=True))
        sides = {key: _labels(cell, line.number) for key, cell in cells.items() if cell or key != "elements"}
        records.append((line.number, sides | {"kind": cells.get("kind", _KINDS[0])}))
    return _clauses(document, records)


def _labels(cell: str, line: int) -> list[str]:
    """In a table with chosen columns, a set has braces."""
    return items_in(cell) if cell.startswith("{") else list(map(from_word, words_of(cell, line)))


def _clauses(document: Document, records: Sequence[tuple[int, object]]) -> list[Clauses]:
    if not records:
        raise InputError("it holds no rule, and so does not say what the elements are; the .horn format does")
    declared, sentences = None, []
    for line, record in records:
        fields = record if isinstance(record, dict) else {}
        sides = [fields.get("premise"), fields.get("conclusion"), fields.get("elements", [])]
        lists = [side for side in sides if isinstance(side, list) and all(isinstance(x, str) for x in side)]
        if len(lists) < 3 or (kind := fields.get("kind", _KINDS[0])) not in _KINDS:
            raise at(
                line,
                (
                    f"expected a premise and a conclusion, both lists of labels, "
                    f"and a kind out of {', '.join(_KINDS)}"
                ),
            )
        if "elements" in fields:
            declared = distinct(lists[2], repeat(line), "element")
        sentences.append((line, Sentence(lists[0], lists[1], kind != _KINDS[0])))
    return [as_clauses(document.stem, declared, sentences)]
