"""Weights: a label and a number a line, perhaps below a header."""

import re
from fractions import Fraction

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground, Label
from closurekit.core.numbers import exact
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import distinct, from_cell, without_decimals
from closurekit.formats.syntax.grid import read_grid


def read(document: Document, ground: Ground) -> dict[Label, Fraction]:
    """A line that starts like a comment is one, unless it starts with a label."""

    def is_comment(line: str) -> bool:
        text = line.strip()
        if not text.startswith(("#", "%", "//")):
            return False
        cell, word = re.split("[,;\t|]", text)[0].strip(), text.rsplit(maxsplit=1)[0]
        return ground.find(cell) is None and ground.find(word) is None

    texts = ["" if is_comment(line) else line for line in document.raw_text.split("\n")]
    spaced = all(re.fullmatch(r'\s*(("[^"]*"|[^\s,;]+) +[-+\d.,]+\s*)?', line) for line in texts)
    lines = read_grid(document.with_text("\n".join(texts)), " " if spaced else None, commented=False)
    rows = [(line.number, line.cells[0], line.require(2)[1]) for line in lines]
    if rows and ground.find(from_cell(rows[0][1])) is None and not re.match(r"[-+]?\.?\d", rows[0][2]):
        rows.pop(0)
    distinct([from_cell(label) for _, label, _ in rows], (number for number, _, _ in rows), ground.noun)
    weights: dict[Label, Fraction] = {}
    for number, label, weight in rows:
        try:
            name = (
                from_cell(label) if from_cell(label) in ground.places else without_decimals(from_cell(label))
            )
            if (element := ground.labels[ground.place(name)]) in weights:
                raise InputError(f"expected one weight for {quoted(element)}; found a second")
            weights[element] = exact(weight)
        except InputError as error:
            raise at(number, str(error)) from None
    return weights
