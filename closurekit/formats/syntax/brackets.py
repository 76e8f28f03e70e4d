"""Nested lists as JSON, Python, GAP, Sage and Macaulay2 print them, perhaps named and many to a file."""

import ast
import re
import warnings
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from closurekit.core import limits
from closurekit.core.errors import InputError, quoted
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import COMMENTS, MISSING, STRING, clean, from_word
from closurekit.formats.syntax.logs import PROMPT, parts_of_interest
from closurekit.formats.syntax.markup import latex_sets

Value: TypeAlias = "str | list[Value] | dict[str, Value]"

_CLOSER = {"[": "]", "(": ")", "{": "}"}
_SPACE = re.compile(r"(?:\s+|#.*|//.*|--\s.*)*+")
_ATOM = re.compile(
    rf"""{STRING}|'(?:[^'\\\n]|\\.)*+'|(?:[^\s\[\](){{}},;:="'#.]|\.(?!\.))(?:[^\s\[\](){{}},;:=".]|\.(?!\.))*+"""
)
_NUMBERS = re.compile(r"\s*+\d++(?:(?:\s*+,\s*+|\s++)\d++)*+\s*+")
_NAME = re.compile(
    r"([^\n\[\](){};=]*?)\s*:?=|([^\n\[\](){};=]*?):|return\b|simplicialComplex\b|Simplicial complex with"
)
# Calls that only say which type their list has.
_WRAPPERS = (
    r"(?:frozen)?set|Set|Simplex|SimplicialComplex|simplicial_complex|SC|(?:\w*Edges?(?:Data)?View)|Hypergraph"
    r"|(?:np\.|numpy\.)?(?:array|matrix|u?int\d+)|Matrix|\w+ByMultiplicationTable"
)
# Julia says what it prints, and how many rows it has.
_JULIA = r"(?m)^(\d+)(?:-element \S.*:|×\d+ IncidenceMatrix) *$"


class Call(list[Value]):
    """A list in round brackets, and the name before them, if any. Lists side by side are a call of "*"."""

    def __init__(self, name: str, arguments: Iterable[Value]) -> None:
        super().__init__(arguments)
        self.name = name


class Null(str):
    """A word for a missing value, such as None or NaN, that is not in quotes."""


def fields_of(value: Value, line: int, *keys: str) -> list[Value]:
    """These fields of a JSON object, which must have them."""
    if not isinstance(value, dict) or not all(key in value for key in keys):
        raise at(line, f"expected an object with the keys {', '.join(keys)}; found {quoted(value)}")
    return [value[key] for key in keys]


def items_of(value: Value, line: int) -> list[Value]:
    """The items of what must be a list."""
    if not isinstance(value, list):
        raise at(line, f"expected a list; found {quoted(value)}")
    return value


def labels_in(value: Value, line: int) -> list[str]:
    """The labels of what must be a list of them."""
    labels = [label for label in value if isinstance(label, str)]
    if not isinstance(value, list) or len(labels) < len(value):
        raise at(line, f"expected a list of labels; found {quoted(value)}")
    return labels


def without_nulls(labels: list[str]) -> list[str]:
    """Missing values pad the short rows of a table. A bare NA is more likely a label."""
    return [label for label in labels if not isinstance(label, Null) or label == "NA"]


class Named(NamedTuple):
    name: str
    value: Value
    line: int


def has_brackets(document: Document) -> bool:
    """Whether the file starts with a prompt, an assignment or a list."""
    opening = (
        rf"{COMMENTS}(?:{PROMPT}|o\d+ [:=]|[^\n\[{{(,;=]*[=:]\s*[\w. ]*[\[{{(]|return\b"
        rf"|[sS]implicial ?[cC]omplex|(?:{_WRAPPERS})\([\[{{(]|[\[{{(])"
    )
    start = latex_sets(document.start)
    return bool(re.match(f"(?m){opening}", start) or re.match(_JULIA, start.lstrip()))


def read_values(document: Document, wanted: str = r"[\[({]") -> list[Named]:
    """The values of a file. Of a log, only the parts that hold the `wanted` pattern are read."""
    text = parts_of_interest(latex_sets(document.text), re.compile(wanted).search)
    values = parse(re.sub(_JULIA, "", text))
    if not values and re.search(f"(?m)^ *{PROMPT}", document.text):
        raise InputError("expected a list in this log, as a definition or as an answer; found none")
    announced = re.findall(_JULIA, text)
    if len(announced) > 1 or announced not in ([], [str(len(values))]):
        raise InputError(
            f"expected one list of {announced[0]} items, as Julia announces; found {len(values)}"
        )
    return values


def parse(text: str, calls: bool = False) -> list[Named]:
    """With `calls`, any name may stand before round brackets, and lists may stand side by side as cycles do.

    >>> parse("kite := [[1 .. 3], {3 4}];")
    [Named(name='kite', value=[['1', '2', '3'], ['3', '4']], line=1)]
    """
    # A backslash joins two lines. The line end moves to the next comma, so that line numbers stay right.
    text = re.sub(r"(?:\\\n[^,\n\\]*)+", lambda m: m[0].replace("\\\n", "") + "\n" * m[0].count("\n"), text)
    return _Parser(re.sub(r"(?m)^(?:o\d+ : .*|<.*>[ \t]*$|[ \t]*-{5,}$)", "", text), calls).records()


class _Parser:
    def __init__(self, text: str, calls: bool) -> None:
        self.text, self.calls, self.place, self.ranged = text, calls, 0, 0
        self._line, self._counted = 1, 0
        self._between_words: set[str] = set()  # commas or spaces; with both, a label may hold a space

    def records(self) -> list[Named]:
        records = []
        while self._peek():
            line, name = self.line(), ""
            if named := _NAME.match(self.text, self.place):
                self.place, name = named.end(), clean(named[1] or named[2] or "").strip("\"'")
            if named and named[0].startswith("Simplicial complex"):
                value = self._sage_complex()
            else:
                monomials = self._skip("simplicialComplex") or bool(
                    named and re.match(r"simplicialC|o\d+ =", named[0])
                )
                if monomials and self._peek() == "|":
                    raise self._unexpected("a list, as toString facets D prints it")
                value = self._value(0)
                if monomials and isinstance(
                    value, list
                ):  # in Macaulay2 a face is the product of its vertices
                    value = [
                        [x for x in item.split("*") if x != "1"] if isinstance(item, str) else item
                        for item in value
                    ]
            if isinstance(value, str) and not name and not self.calls:
                raise at(line, f"expected a list in brackets, or a name and =; found {quoted(value)}")
            records.append(Named(name, value, line))
            while self._skip(";") or self._skip(","):
                pass
        return records

    def line(self) -> int:
        self._line += self.text.count("\n", self._counted, self.place)
        self._counted = self.place
        return self._line

    def _peek(self) -> str:
        space = _SPACE.match(self.text, self.place)
        self.place = space.end() if space else self.place
        return self.text[self.place : self.place + 1]

    def _skip(self, word: str) -> bool:
        found = bool(self._peek()) and self.text.startswith(word, self.place)
        if found:
            self.place += len(word)
        return found

    def _unexpected(self, wanted: str) -> InputError:
        found = (
            quoted(self.text[self.place : self.place + 20].partition("\n")[0])
            if self._peek()
            else "the end of the file"
        )
        return at(self.line(), f"expected {wanted}; found {found}")

    def _sage_complex(self) -> Value:
        if self._peek().isdigit() and (
            counted := re.compile(r"\d+ vertices and facets").match(self.text, self.place)
        ):
            self.place = counted.end()
            return self._value(0)
        vertices = self._value(0) if self._skip("vertex set") else None
        if vertices is None or not self._skip("and facets"):
            raise self._unexpected("the vertices and facets in full, as X.facets() prints them")
        return {"vertices": vertices, "facets": self._value(0)}

    def _value(self, depth: int) -> Value:
        if depth > limits.NESTING:
            raise at(self.line(), f"expected brackets nested at most {limits.NESTING} deep")
        if self._peek() in _CLOSER:
            factors = [self._list(depth)]
            gap = re.compile(r"\s*+\(" if depth else r"[ \t]*+\(")
            while self.calls and gap.match(self.text, self.place) and self._peek():
                factors.append(self._list(depth))
            return Call("*", factors) if len(factors) > 1 else factors[0]
        if not (atom := _ATOM.match(self.text, self.place)):
            raise self._unexpected("a label or a list")
        self.place, word = atom.end(), atom[0]
        if self.text.startswith(("(", " ("), self.place):
            if self.calls and self._peek():
                return Call(word, self._list(depth))
            if re.fullmatch(_WRAPPERS, word) and self._skip("("):
                return self._wrapped(depth)
        if word in MISSING:
            return Null(word)
        if word[-1] == "." and word[:-1].isdigit():  # as NumPy prints a whole float
            return word[:-1]
        try:
            with warnings.catch_warnings(action="ignore"):
                return from_word(word) if word[0] != "'" else str(ast.literal_eval(word)).encode().decode()
        except (ValueError, SyntaxError):
            raise at(self.line(), f"expected a label in quotes; found {quoted(word)}") from None

    def _wrapped(self, depth: int) -> Value:
        """The one argument that matters, between a ring such as ZZ and an option such as dtype=int8."""
        if ring := re.compile(r"\s*(?:ZZ|QQ)\s*,").match(self.text, self.place):
            self.place = ring.end()
        inner = [] if self._peek() == ")" else self._value(depth + 1)
        if not (end := re.compile(r"\s*(?:,\s*dtype=[^(),]+)?\)").match(self.text, self.place)):
            raise self._unexpected(")")
        self.place = end.end()
        return inner

    def _list(self, depth: int) -> Value:
        closer = _CLOSER[self.text[self.place]]
        self.place += 1
        numbers = _NUMBERS.match(self.text, self.place)
        items: list[Value] = []
        keyed: dict[str, Value] = {}
        if numbers and self.text.startswith(closer, numbers.end()):
            self.place, items = numbers.end(), [*numbers[0].replace(",", " ").split()]
        while not self._skip(closer):
            quoted_word = self._peek() in "\"'"
            value = self._value(depth + 1)
            end = self.place
            if isinstance(value, str) and not items and self._skip(":"):
                if value in keyed:
                    raise at(self.line(), f"expected distinct keys; found {quoted(value)} twice")
                keyed[value] = self._value(depth + 1)
            elif keyed:
                raise self._unexpected("a colon")
            elif self._skip(".."):
                items = self._range([*items, value, self._value(depth + 1)])
            else:
                items.append(value)
            if self._peek() != closer:
                spaced = not keyed and self.place > end and self._peek() != ""
                comma = self._skip(",")
                if isinstance(value, str) and not quoted_word:
                    self._between_words.add("," if comma else " ")
                if not (comma or spaced) or len(self._between_words) > 1:
                    raise self._unexpected(f"a comma or {closer}, with each label of several words in quotes")
        return keyed or (Call("", items) if closer == ")" else items)

    def _range(self, ends: list[Value]) -> list[Value]:
        """GAP's [first .. last] and [first, second .. last]."""
        numbers = [int(end) for end in ends if isinstance(end, str) and re.fullmatch(r"-?[0-9]{1,18}", end)]
        step = numbers[1] - numbers[0] if len(numbers) == 3 else 1
        if len(numbers) != len(ends) or len(ends) > 3 or not step:
            raise at(self.line(), "expected a range such as [1 .. 4] or [1, 3 .. 7]")
        values = range(numbers[0], numbers[-1] + (1 if step > 0 else -1), step)
        self.ranged += len(values)
        limits.check(self.ranged, limits.ELEMENTS, "numbers in ranges")
        return list(map(str, values))
