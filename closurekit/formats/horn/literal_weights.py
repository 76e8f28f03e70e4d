"""The lines `c p weight LITERAL WEIGHT 0` of the model counting competition's DIMACS, and the line
`c weights ...` of miniC2D."""

import re
from collections.abc import Iterator

from closurekit.core.errors import InputError, quoted
from closurekit.core.numbers import Number, exact
from closurekit.core.weights import LiteralWeights, simplified
from closurekit.formats.document import Document
from closurekit.formats.errors import at


def one_by_one(
    document: Document, rows: list[tuple[int, list[str]]], width: int
) -> Iterator[tuple[int, list[str]]]:
    """A row has the weights of the literals 1, -1, 2, -2, ... They come as the lines of `read_weights`."""
    literals = [sign * variable for variable in range(1, width + 1) for sign in (1, -1)] if rows else []
    for number, row in rows:
        if len(row) == len(literals):
            yield from ((number, [str(x), weight, "0"]) for x, weight in zip(literals, row, strict=True))
        else:
            document.note(
                f"line {number} has {len(row):,} weights for {2 * width:,} literals, so they are not used"
            )


def read_weights(
    document: Document, lines: list[tuple[int, list[str]]], width: int, complete: bool
) -> dict[int, LiteralWeights]:
    """Each line comes with its number, and as the words after `weight`. If only one literal of a variable has
    a weight, the other gets 1, as in 2020; or with `complete`, the first is a probability and the other gets
    the rest."""
    weights: dict[int, Number] = {}
    line_of: dict[int, int] = {}
    for number, words in lines:
        if len(words) != 3 or words[2] != "0" or not re.fullmatch(r"[-+]?[0-9]{1,18}", words[0]):
            raise at(number, f"expected a literal, its weight and 0; found {quoted(' '.join(words))}")
        if not 0 < abs(literal := int(words[0])) <= width:
            raise at(number, f"expected a weight on one of the variables 1 to {width}; found {literal}")
        try:
            weight = simplified(exact(words[1]))
        except InputError as error:
            raise at(number, str(error)) from None
        if weights.setdefault(literal, weight) != weight:
            raise at(number, f"the literal {literal} has another weight in line {line_of[literal]}")
        line_of[literal] = number
    lone = [literal for literal in weights if -literal not in weights]
    for literal in lone:
        if complete and not 0 <= weights[literal] <= 1:
            raise at(
                line_of[literal], f"expected a weight for {-literal} too, since this one is no probability"
            )
        weights[-literal] = 1 - weights[literal] if complete else 1
    if lone:
        rest = "1 - w" if complete else "1"
        document.note(
            f"line {line_of[lone[0]]}: where only one literal has a weight w, its negation gets {rest}"
        )
    return {x - 1: LiteralWeights(weights[x], weights[-x]) for x in sorted(weights) if x > 0}
