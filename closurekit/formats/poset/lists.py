"""A list of pairs or the rows of a matrix, as Python, Sage, GAP and JSON print them; and the calls that make
a poset in Sage and Macaulay2."""

import re

from closurekit.core.errors import quoted
from closurekit.core.ground import Ground
from closurekit.formats.data import PosetOptions, Relation
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.graphs import matrix
from closurekit.formats.syntax.brackets import Call, Value, items_of, parse
from closurekit.formats.syntax.grid import Line
from closurekit.formats.syntax.logs import parts_of_interest

_MAKERS = r"poset|(?:Lattice)?Poset|(?:Meet|Join)Semilattice"
CALL = rf"(?m:^|[=:]) *(?:{_MAKERS}) *(?:\(|\{{\s*\{{)"
_IDLE_OPTIONS = r',\s*(?:cover_relations|facade|linear_extension|AntisymmetryStrategy)\s*=>?\s*[\w"]+'


def read(document: Document, _: PosetOptions) -> list[Relation]:
    if not re.search(CALL, document.text):
        return [_relation(document, name, rows) for name, rows in matrix.records(document)]
    text = parts_of_interest(document.text, re.compile(rf"{CALL}|=\s*[\[({{]").search, commands_first=True)
    text = re.sub(r"\bposet\s*(\{(?s:.*?)\}\s*\})", r"poset(\1)", re.sub(_IDLE_OPTIONS, "", text))
    known, posets = dict[str, Value](), []
    for name, value, line in parse(text, calls=True):
        if isinstance(value, Call) and re.fullmatch(_MAKERS, value.name):
            posets.append(_called(name or document.stem, value, known, line))
        known[name] = value
    return posets


def _called(name: str, call: Call, known: dict[str, Value], line: int) -> Relation:
    """Both take the elements and the pairs. A lone list holds the pairs in Macaulay2, and in Sage the upper
    covers of 0, 1, 2, ...; Sage also takes those as a dictionary, and reads a list of two as elements and
    pairs."""

    def resolved(values: list[Value]) -> list[Value]:
        return [known.get(value, value) if isinstance(value, str) else value for value in values]

    given = resolved(call)
    if call.name != "poset" and len(given) == 1 and isinstance(given[0], list):
        both = resolved(given[0])
        if len(both) == 2 and all(isinstance(pair, list) for pair in both[1]):
            given = both
    if len(given) not in (1, 2) or any(isinstance(part, str) or getattr(part, "name", "") for part in given):
        raise at(line, f"expected the elements and pairs of {call.name} as lists; found a function or a name")
    elements = matrix.row_of(given[0], line).cells if len(given) == 2 else []
    if len(given) == 2 or call.name == "poset":
        pairs = [matrix.row_of(pair, line).require(2) for pair in items_of(given[-1], line)]
    else:
        covers = given[0] if isinstance(given[0], dict) else {str(x): row for x, row in enumerate(given[0])}
        elements, pairs = (
            list(covers),
            [[x, y] for x, row in covers.items() for y in matrix.row_of(row, line).cells],
        )
        if loop := next((x for x, y in pairs if x == y), None):
            raise at(
                line, f"expected the upper covers of each element, as Sage does; {loop} is among its own"
            )
    ground = Ground(dict.fromkeys([*elements, *Ground.of_sets(pairs).labels]))
    return Relation(name, ground, [(ground.places[a], ground.places[b]) for a, b in pairs])


def _relation(document: Document, name: str, rows: list[Line]) -> Relation:
    if not document.stated:
        matrix.refuse_two_by_two(rows, "brackets")
    marks = all(matrix.mark_of(cell) is not None for _, cells in rows for cell in cells)
    if marks and rows and len(rows[0].cells) != 2:
        return matrix.of_rows(name, rows)
    for number, cells in rows:
        if len(cells) != 2:
            raise at(number, f"expected a pair (lower, upper); found {quoted('(' + ', '.join(cells) + ')')}")
    ground = Ground.of_sets(cells for _, cells in rows)
    return Relation(name, ground, [(ground.places[a], ground.places[b]) for _, (a, b) in rows])
