"""Edges that carry a name or a weight, neither of which is a vertex."""

import re

from closurekit.core.errors import InputError, quoted
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import ambiguous, at
from closurekit.formats.labels import STRING, from_word, is_decimal, is_numeric
from closurekit.formats.sets.lines import whole_numbers, without_padding
from closurekit.formats.syntax.grid import Line
from closurekit.formats.syntax.headers import has_header
from closurekit.formats.syntax.named import named_lines, refuse_adjacency
from closurekit.formats.syntax.words import data_lines, labelled_lines

_DATA = r"(?<=\S)[ \t,]+\{(?:\s*|\s*['\"].*)\}\s*$"  # the dictionary that NetworkX writes after an edge
_VERTEX = rf'{STRING}|[^\s(),"\[\]{{}}*](?:[^\s(),"\[{{}}*]|\[[^\[\]()]*+\])*+'
_EDGE = re.compile(rf'\s*+({STRING}|[^\s(),"]++)\s*+\(((?:[\s,]*+(?:{_VERTEX}))*+)[\s,]*+\)\s*+([,.]?)')


def _record(document: Document, lines: list[Line]) -> list[SetList]:
    return [SetList.of(document.stem, [labels for _, labels in whole_numbers(document, lines)])]


def read_named(document: Document, _: SetOptions) -> list[SetList]:
    lines = named_lines(document)
    if not document.stated:
        refuse_adjacency({line.name: line.labels for line in lines}, lines[0].number)
    return _record(document, without_padding(document, [Line(line.number, line.labels) for line in lines]))


def read_weighted(document: Document, _: SetOptions) -> list[SetList]:
    """The last thing on each line is a number, or a dictionary. A line of words may stand above them."""
    lines = labelled_lines(document, without_dictionaries(document, "1"))
    lines = lines[has_header(document, lines[0], _starts_with_words(lines)) :] if lines else lines
    if not lines:
        raise InputError("expected an edge and its weight on each line; found an empty file")
    for number, cells in lines:
        if len(cells) < 2 or not is_numeric(cells[-1]):
            raise at(number, f"expected vertices and then a weight; found {quoted(' '.join(cells))}")
    return _record(document, [Line(number, cells[:-1]) for number, cells in lines])


def without_dictionaries(document: Document, weight: str = "") -> list[str]:
    """The lines of data, with this in the place of each dictionary."""
    return [re.sub(_DATA, lambda data: data[0].partition("{")[0] + weight, x) for x in data_lines(document)]


def _starts_with_words(lines: list[Line]) -> bool:
    return len(lines) > 1 and not any(map(is_numeric, lines[0].cells))


def has_dictionaries(document: Document) -> bool:
    texts = [text for text in data_lines(document.sample) if text.strip()]
    return bool(texts) and all(re.match(rf"\s*[^\s\[{{(].*[ \t,].*{_DATA}", text) for text in texts)


def has_weights(document: Document) -> bool:
    """Whether the last column is unlike the others: decimals after whole numbers, or numbers after words."""
    lines = labelled_lines(document.sample)
    header = lines.pop(0).cells if _starts_with_words(lines) else []
    sizes = [len(cells) for _, cells in lines]
    if min(sizes, default=0) < 2 or max(sizes) < 3 or not all(is_numeric(cells[-1]) for _, cells in lines):
        return False
    ends, weights = {end for _, cells in lines for end in cells[:-1]}, [cells[-1] for _, cells in lines]
    if any(map(is_decimal, ends)) or any(re.search(r"[][{}:]", end) for end in ends):
        return False
    of_graph = set(sizes) == {3}
    if all(map(is_decimal, weights)) or (
        of_graph and any(is_decimal(w) and not w.endswith(".0") for w in weights)
    ):
        document.note('the last number of each line was taken for a weight; if not, give `format="lines"`')
        return True
    shared = {cells[0] for _, cells in lines} & {cells[1] for _, cells in lines}
    if of_graph and (header[2:] in (["w"], ["wt"]) or (shared and not any(map(is_numeric, ends)))):
        readings = {"a weight": '`format="weighted"`', "a vertex": '`format="lines"`'}
        raise ambiguous(lines[0].number, "the last number of each line", readings)
    return False


def _hyperbench(text: str) -> tuple[list[re.Match[str]], str]:
    """The edges with which the text begins, and the text without its comments."""
    text = re.sub(rf"({STRING})|(?:%|//).*", lambda found: found[1] or "", text).rstrip()
    edges: list[re.Match[str]] = []
    while found := _EDGE.match(text, edges[-1].end() if edges else 0):
        edges.append(found)
    return edges, text


def is_hyperbench(document: Document) -> bool:
    """Labels such as f(x,y) lack the final stop, and stand side by side or repeat their names."""
    if "(" not in document.start or not _hyperbench(document.start)[0]:
        return False
    edges, text = _hyperbench(document.text)
    if edges[-1].end() < len(text):
        return all(edge[3] for edge in edges) and len(edges) > 2  # its reader names the fault
    one_a_line = len({edge[1] for edge in edges}) == len(edges) == len(re.findall(r"(?m)\)[\s,]*$", text)) > 1
    return text.endswith(".") or (one_a_line and any("," in edge[2] for edge in edges))


def read_hyperbench(document: Document, _: SetOptions) -> list[SetList]:
    """As BalancedGo's lib/parser.go has it: each edge is a name with its vertices in round brackets, and all
    commas are optional. A full stop may end the list, and % or // start a comment anywhere."""
    edges, text = _hyperbench(document.text)
    if (rest := text[edges[-1].end() if edges else 0 :].lstrip()) or text[-1:] in ",":
        seen = quoted(rest.partition("\n")[0]) if rest else "the end of the file"
        raise at(
            text.count("\n", 0, len(text) - len(rest)) + 1, f"expected an edge such as e1(a,b); found {seen}"
        )
    return [SetList.of(document.stem, [list(map(from_word, re.findall(_VERTEX, edge[2]))) for edge in edges])]
