"""Signs that a file is no plain list of sets, although it could be split into lines of labels."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from closurekit.core.errors import quoted
from closurekit.core.ground import in_natural_order
from closurekit.formats.labels import STRING, TOTAL, is_decimal, is_numeric
from closurekit.formats.syntax.grid import Line
from closurekit.formats.syntax.named import starts_with_ids

_WHOLE = re.compile(r"[-+]?\d+")
_OPERATORS = {"-", "--", "->", "-->", "<->", "=>", "→", "=", ":=", ":", "&", "<", "<=", ">", "≤"}
_KEYWORDS = {"edge", "hyperedge", "face", "facet", "simplex", "triangle"}


class Sign(NamedTuple):
    """A sign that is not `strong` is more likely a coincidence, and only worth a note."""

    line: int
    what: str
    advice: str = ""
    strong: bool = True


def of_brackets(texts: Sequence[str], lines: Sequence[Line]) -> Iterator[Sign]:
    """Lists in brackets that were not recognised as such must not pass for labels."""
    for number, line in enumerate(texts, 1):
        if re.search(r"[][(){}|]", line):
            bare = whole = re.sub(rf"{STRING}|#.*", "", line)
            for _ in range(3):
                bare = re.sub(r"\([^()*]*\)|\[[^\s\[\]]*\]|\{[^\s{}]*\}", "", bare)
            if re.search(r"[][{}(]|(?<!\S)\|(?!\S)", bare) or re.search(r"\[\s*\[|\]\s*,\s*\[", whole):
                yield Sign(
                    number, f"brackets that are neither a list nor part of a label: {quoted(line.strip())}"
                )
    for number, labels in lines:
        if '"' not in texts[number - 1] and (
            odd := [x for x in labels if sum(map(x.count, "([{")) > sum(map(x.count, ")]}"))]
        ):
            yield Sign(number, f"a bracket that is not closed within the label {quoted(odd[0])}")


def of_labels(lines: Sequence[Line], total: int) -> Iterator[Sign]:
    """`lines` are the first of `total` lines."""
    lines = [line for line in lines if line.cells]
    if lines:
        labels = set(chain.from_iterable(line.cells for line in lines))
        padded = [label for label in labels if re.fullmatch("0[012]{2,}", label)]
        if padded and all(len(line.cells) == 1 for line in lines):
            yield Sign(lines[0].number, f"rows of digits such as {padded[0]}, which form no table of 0 and 1")
        if not all(map(str.isdigit, labels)):
            for find in _keyword, _punctuation, _decimals, _lone_labels:
                yield from find(lines)
        for find in _matrix, _sizes, _columns, _neighbours:
            yield from find(lines)
        yield from _counts(lines, total)


def _keyword(lines: Sequence[Line]) -> Iterator[Sign]:
    """Most lines start with one of a few words, and go on with numbers."""
    keyed = [
        line
        for line in lines
        if len(line.cells) > 2 and not is_numeric(line.cells[0]) and all(map(is_numeric, line.cells[1:]))
    ]
    starts = Counter(line.cells[0] for line in keyed)
    later = {label for line in lines for label in line.cells[1:]}
    if len(keyed) >= 3 * len(starts) and 2 * len(keyed) > len(lines) and later.isdisjoint(starts):
        yield Sign(keyed[0].number, f"the keyword {quoted(keyed[0].cells[0])} before numbers on most lines")
    firsts = {line.cells[0].lower() for line in lines}
    if len(lines) > 1 and len(firsts) == 1 and firsts <= _KEYWORDS:
        yield Sign(lines[0].number, f"the keyword {quoted(lines[0].cells[0])} at the start of each line")
    if starts_with_ids(lines, "(?i:e|f|edge|facet)_?") and max(len(line.cells) for line in lines) > 2:
        advice = 'For names of the sets give `format="named"`. '
        yield Sign(lines[0].number, "first labels that count the lines", advice)


def _punctuation(lines: Sequence[Line]) -> Iterator[Sign]:
    marked = [line for line in lines if not _OPERATORS.isdisjoint(line.cells[1:-1])]
    if 2 * len(marked) > len(lines):
        symbol = next(label for label in marked[0].cells if label in _OPERATORS)
        yield Sign(marked[0].number, f"the symbol {quoted(symbol)} between the labels of most lines")
    odd = {label for line in lines for label in line.cells if label[-1:] in ":$"}
    if headings := {label for label in odd if re.fullmatch(r"\w.*:|\$.+\$", label)}:
        number, heading = next((n, label) for n, cells in lines for label in cells if label in headings)
        yield Sign(number, f"{quoted(heading)}, which looks like a heading or markup")
    if all(line.cells[-2:] == ["-1", "-2"] for line in lines):
        yield Sign(lines[0].number, "-1 -2 at the end of each line, as in SPMF's sequences")


def of_values(lines: Sequence[Line]) -> Iterator[Sign]:
    """Weights, coordinates and the rows of a matrix."""
    lines = [line for line in lines if line.cells]
    return chain(_decimals(lines), _matrix(lines), _columns(lines)) if lines else iter(())


def _decimals(lines: Sequence[Line]) -> Iterator[Sign]:
    labels = Counter(chain.from_iterable(line.cells for line in lines))
    if all(map(str.isalnum, labels)):
        return
    odd = {label for label in labels if is_decimal(label) or re.fullmatch(r"\d+(?::[-\d.]+)+", label)}
    if odd and all(map(_WHOLE.fullmatch, labels.keys() - odd)):
        number, label = next((n, label) for n, cells in lines for label in cells if label in odd)
        if len(odd) < len(labels):
            last = all(odd.isdisjoint(line.cells[:-1]) for line in lines)
            advice = 'If each line ends in a weight, give `format="weighted"`. ' if last else ""
            yield Sign(number, f"{quoted(label)} among whole numbers, like a weight or a coordinate", advice)
    # Sections and versions, such as 1.2, are labels. They are not negative or below 1, and have no exponent.
    measured = {label for label in odd if re.match(r"-|0?\.|.*[,eE]", label)}
    if measured and 4 * sum(labels[label] for label in odd) > labels.total():
        number, label = next((n, label) for n, cells in lines for label in cells if label in measured)
        yield Sign(number, f"many decimals such as {quoted(label)}, like weights or coordinates")


def _matrix(lines: Sequence[Line]) -> Iterator[Sign]:
    labels = set(chain.from_iterable(line.cells for line in lines))
    repeating = [line for line in lines if len(set(line.cells)) < len(line.cells)]
    if len({len(line.cells) for line in lines[1:]}) == 1 and len(lines[-1].cells) > 2:
        if len(repeating) > 1 and 2 * len(repeating) > len(lines):
            yield Sign(repeating[0].number, "rows of one length that repeat their values, like a matrix")
        elif len({tuple(line.cells) for line in lines}) == len(lines) == len(labels) == len(lines[-1].cells):
            yield Sign(lines[0].number, "the same labels in each row, like the table of a group")


def _sizes(lines: Sequence[Line]) -> Iterator[Sign]:
    """A first number that is the same in all lines may as well be a vertex, unless it comes twice."""
    if len(lines) > 3 and all(line.cells[0] == str(len(line.cells) - 1) for line in lines):
        if len({line.cells[0] for line in lines}) > 1 or any(cells[0] in cells[1:] for _, cells in lines):
            yield Sign(lines[0].number, "a first number on each line that counts the others")


def _lone_labels(lines: Sequence[Line]) -> Iterator[Sign]:
    if len(lines) > 1 and all(len(line.cells) == 1 for line in lines):
        parts = [line.cells[0].split("-") for line in lines]
        ends = Counter(end for ends in parts for end in ends)
        if all(len(ends) > 1 and all(ends) for ends in parts) and {p[0] for p in parts} & {
            p[-1] for p in parts
        }:
            yield Sign(lines[0].number, f"labels joined by dashes, such as {quoted(lines[0].cells[0])}")
        elif max(map(len, ends)) > 1:
            yield Sign(lines[0].number, "only one label on each line", strong=False)


def _columns(lines: Sequence[Line]) -> Iterator[Sign]:
    """What stands in the same place on each line may be no vertex. In a sorted list that comes by itself."""
    rows = [cells for _, cells in lines]
    number, first = lines[0]
    if len(rows) > 3 and all(row[-1] == "0" for row in rows):
        yield Sign(number, "a 0 at the end of each line", strong=False)
    if min(len(rows), *map(len, rows)) < 3 or all(row == in_natural_order(set(row)) for row in rows):
        return
    if all(row[1] == first[1] and len(row) == 3 for row in rows):
        yield Sign(number, f"{quoted(first[1])} in the middle of each line, like a relation", strong=False)
    elif all(is_numeric(row[-1]) for row in rows):
        if all(row[-1] == first[-1] != "0" for row in rows) or not any(is_numeric(row[-2]) for row in rows):
            yield Sign(number, f"a number such as {first[-1]} after each set, like a weight", strong=False)
    if _counts_rows(rows):
        yield Sign(number, "first labels that count the lines, like an index", strong=False)


def _counts_rows(rows: Sequence[Sequence[str]]) -> bool:
    return any(all(row[0] == str(i) for i, row in enumerate(rows, first)) for first in (0, 1))


def _neighbours(lines: Sequence[Line]) -> Iterator[Sign]:
    """An adjacency list has a line for each vertex. Unless it is symmetric, some vertex stands alone."""
    named = {cells[0]: cells[1:] for _, cells in lines}
    if len(named) == len(lines) > 2 and all(x in named for others in named.values() for x in others):
        is_symmetric = all(name in named[x] for name, others in named.items() for x in others)
        if max(map(len, named.values())) > 1 and (
            is_symmetric or (len(lines) > 3 and not all(named.values()))
        ):
            yield Sign(lines[0].number, "a line for each label, like an adjacency list", strong=False)
    elif sum(cells[1:] == ["{}"] for _, cells in lines) > 1 and any(x[-1].isdigit() for _, x in lines):
        yield Sign(lines[0].number, "counts and empty braces, like an adjacency list", strong=False)


def of_strays(lines: Sequence[Line]) -> Iterator[Sign]:
    """Single lines that are rather prose, totals, headings or footers than sets."""
    if (
        len(lines) == 1
        and len(words := lines[0].cells) > 4
        and sum(len(x) > 2 and x.isalpha() for x in words) > 2
    ):
        if any(map(is_numeric, words)) or len(set(words)) < len(words):
            yield Sign(lines[0].number, "only one line, which reads like a sentence", strong=False)
    for number, cells in lines[-1:]:
        if cells and TOTAL.fullmatch(cells[0]) and not any(cells[0] in line.cells for line in lines[:-1]):
            yield Sign(number, "a last line that looks like totals", strong=False)
    worded = [line for line in lines if line.cells and not any(map(is_numeric, line.cells))]
    if 0 < 4 * len(worded) <= len(lines):
        numbers = {line.number for line in worded}
        if all(map(is_numeric, {x for number, cells in lines if number not in numbers for x in cells})):
            yield Sign(worded[0].number, f"words among the numbers, in line {worded[0].number}", strong=False)


def _counts(lines: Sequence[Line], total: int) -> Iterator[Sign]:
    """A first line that gives the number of the other lines, and perhaps that of the vertices."""
    (number, top), *body = lines
    if len(top) == 3 and top[0] == top[1] and top[2] == str(total - 1):
        yield Sign(
            number,
            "a first line with the size of a square matrix, as in Matrix Market",
            "If so, give `header`. ",
        )
    if len(top) > 2 or total < 4 or str(total - 1) not in top:
        return
    labels = set(chain.from_iterable(line.cells for line in body))
    if not all(re.fullmatch("[0-9]{1,18}", label) for label in labels.union(top)):
        return
    if len(top) == 1 and all(len(line.cells) > 1 for line in body):
        unlike = top[0] not in labels
    elif len(top) == 2 and (vertices := sum(map(int, top)) - (total - 1)) >= max(map(int, labels), default=0):
        rising = all(line.cells == sorted(line.cells, key=int) for line in body)
        unlike = total - 1 >= vertices or (rising and int(top[0]) > int(top[1]))
    else:
        return
    yield Sign(number, "a first line that may count the other lines", "If it does, give `header`. ", unlike)
