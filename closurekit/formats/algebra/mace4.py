"""The models in Mace4's output. A relation does not bear on subalgebras, and a note says that it is left
out."""

import re

from closurekit.core.errors import InputError, listed, note, plural, quoted
from closurekit.core.limits import table_size
from closurekit.core.operation import Operation
from closurekit.formats.algebra.entries import Translator
from closurekit.formats.data import AlgebraOptions, CayleyTables
from closurekit.formats.document import Document
from closurekit.formats.errors import at, count_at
from closurekit.formats.labels import numbered

_START = re.compile(r"\binterpretation\(")
_HEAD = re.compile(r"\s*(\d+)\s*,\s*(?:\[([^\[\]]*)\]\s*,\s*)?\[")
_ITEM = re.compile(
    r"\s*,?\s*(function|relation|predicate)\(\s*([^\s(]+?)(\([_,\s]*\))?\s*,\s*\[([^\[\]]*)\]\s*\)"
)
_END = re.compile(r"\s*\]\s*\)\s*\.")


def read(document: Document, options: AlgebraOptions) -> list[CayleyTables]:
    text = re.sub("%.*", "", document.text)
    relations: dict[str, None] = {}
    line, counted = 1, 0

    def line_at(place: int) -> int:
        nonlocal line, counted
        line, counted = line + text.count("\n", counted, place), place
        return line

    def model(numbered_start: tuple[int, re.Match[str]]) -> list[CayleyTables]:
        number, start = numbered_start
        if not (found := _HEAD.match(text, start.end())):
            raise at(line_at(start.end()), "expected the size of the model and a list of its tables")
        ground = numbered(count_at(found[1], line_at(start.end()), "elements"), "element", 0)
        translator, operations = Translator(ground, options.partial), []
        while item := _ITEM.match(text, found.end()):
            found, (kind, name, slots, body) = item, item.groups("")
            arity, cells = slots.count("_"), body.replace(",", " ").split()
            if len(cells) != (size := table_size(len(ground), arity)):
                raise at(
                    line_at(item.start(1)),
                    f"expected {plural(size, 'value')} for {quoted(name)}; found {len(cells)}",
                )
            if kind != "function":
                relations[name] = None
            else:
                operations.append(
                    Operation(name, len(ground), arity, translator.row(cells, line_at(item.start(1))))
                )
        if not _END.match(text, found.end()):
            raise at(
                line_at(found.end()),
                "expected a function, a relation or the end of the model after this line",
            )
        return [CayleyTables(f"model {number}", ground, operations)]

    records = document.each_record(model, enumerate(_START.finditer(text), 1))
    if not records:
        raise InputError(
            "expected an interpretation(...) in Mace4's standard format (interpformat standard); found none"
        )
    if relations:
        note(
            f"{document.name}: relations are no operations, so these play no part: {listed(list(relations))}"
        )
    return records
