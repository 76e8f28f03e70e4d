"""Square-free monomials, bare or as the generators of an ideal. Each is the set of its variables."""

import re
from collections.abc import Iterator
from itertools import repeat

from closurekit.core import limits
from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import distinct
from closurekit.formats.syntax.logs import PROMPT, parts_of_interest

_VARIABLE = r"[^\W\d]\w*+'*"
_MONOMIAL = rf"{_VARIABLE}(?:\^\d+)?(?: *\* *{_VARIABLE}(?:\^\d+)?)*+"
# Macaulay2 and Sage put the generators in brackets, and Singular after a name.
_IDEAL = r"\b(?:monomialI|[iI])deal(?: *[({][\s\[{]*+(?:R *, *\[)?([^()\[\]{}]*+)[]})]| +\w+ *=([^;]*+);)"
_FACETS = r"\bsimplicialComplex *\(? *\{([^{}]*+)\}"
_DEFINITION = re.compile(
    rf"\s*(?:\w+ *:?= *)?(?:{_FACETS}|(?:simplicialComplex[ (]*|\w+\.)?{_IDEAL})"
    r"[]\s)}]*(?:of Multi.*)?[;\s]*"
)
_RINGS = (
    r"\b(?:QQ|ZZ(?: */ *\d+)?|RR|CC|GF *\(? *\d+ *\)?|kk?|K) *\[([^\[\]]++)\]",
    r"\.<([^<>]++)> *=",
    r"\bring +\w+ *= *\w+ *, *\(([^()]++)\)",
    r"Polynomial Ring in (.+?) over",
    r"""PolynomialRing\(\w+, *['"]([^'"]*,[^'"]*)['"]\)""",
)


def _text(document: Document) -> str:
    """Without comments, and with x_1 for x_{1}, x[1] and x(1)."""
    text = re.sub(r"(?:#|--|//).*", "", document.text)
    text = re.sub(r"\b([a-z])\((\d+)\.\.(\d+)\)", r"\1_\2..\1_\3", text)
    return re.sub(r"_\{(\d+)\}|(?<=\b[a-z])[\[(](\d+)[\])]", lambda index: f"_{index[1] or index[2]}", text)


def fits(document: Document) -> bool:
    """Whether it has an ideal, or a ring and facets, or else products, each alone on its line or followed by
    a comma."""
    text = _text(document.sample).strip()
    if re.search(rf"(?m)(?:^|=|{PROMPT}|\w\.) *(?:monomialI|[iI])deal(?: *[({{\"]| +\w+ *=)", text):
        return True
    if re.search(_FACETS, text) and any(re.search(ring, text) for ring in _RINGS):
        return True
    one_a_line = rf"{_MONOMIAL}(?: *,?\s*\n\s*{_MONOMIAL})*+"
    listed = rf"[(<]?\s*{_MONOMIAL}(?: *,\s*{_MONOMIAL})*+\s*[)>]?"
    return "*" in text and bool(re.fullmatch(rf"(?:{one_a_line})[,;]?|(?:\w+ *= *)?{listed}[,;]?", text))


def read_complex(document: Document, options: SetOptions) -> list[SetList]:
    text = _definitions(_text(document))
    if options.nonfaces and re.search(_FACETS, text):
        raise InputError("the monomials of simplicialComplex are facets, so leave out `nonfaces`")
    if not (options.nonfaces or options.graph or document.stated) and re.search(_IDEAL, text):
        raise InputError(
            "the generators of an ideal may be the non-faces of a complex (give `nonfaces`) "
            'or its facets (give `format="monomials"`)'
        )
    return read(document, options)


def _definitions(text: str) -> str:
    """The statements of a script or a log that give monomials. Bare monomials are returned as they are."""
    if not re.search(f"{_IDEAL}|{_FACETS}", text):
        return text
    if not (
        found := parts_of_interest(text, _DEFINITION.fullmatch, commands_first=True, is_script=True)
    ).strip():
        raise InputError("expected the generators of an ideal; found a computation with it. Give its result")
    return found


def read(document: Document, _: SetOptions) -> list[SetList]:
    """The variables of a ring are all vertices."""
    ground, text, records = _ring(_text(document)), _definitions(_text(document)), list[SetList]()
    ideals = [
        (found.start(), "".join(found.groups(""))) for found in re.finditer(f"{_IDEAL}|{_FACETS}", text)
    ]
    bare = re.sub(r"\A\s*(?:\w+ *= *)?[(<]?|[)>]?[,;]?\s*\Z", "", text)
    for place, body in ideals or [(0, bare)]:
        line = text.count("\n", 0, place) + 1
        words = [
            word.replace(" ", "")
            for word in re.split(r",|(?<!\*)\n", body.replace("*\n", "*"))
            if word.strip()
        ]
        sets = [_variables(word, ground, line) for word in words if word != "0"]
        if ground is None and "*" not in body and any(re.fullmatch("[a-zA-Z]{2,}", word) for word in words):
            raise at(line, "expected * between the variables of a monomial, or a ring that names them")
        records.append(SetList.of(document.stem, sets, ground=ground))
    return records


def _variables(word: str, ring: Ground | None, line: int) -> list[str]:
    """Short variables may stand side by side, as in x1x2 or xy."""
    names: list[str] = []
    for factor in [] if word == "1" else word.split("*"):
        parts = re.findall(r"[a-zA-Z](?:_?\d+)?", factor)
        if ring is None:
            side_by_side = "*" not in word and all(part[-1].isdigit() for part in parts)
        else:
            side_by_side = factor not in ring.places
        names += parts if side_by_side and parts and "".join(parts) == factor else [factor]
    if len(set(names)) < len(names) or not all(re.fullmatch(_VARIABLE, name) for name in names):
        raise at(line, f"expected a square-free monomial such as a*b; found {quoted(word)}")
    if ring is not None and (unknown := [name for name in names if name not in ring.places]):
        raise at(line, f"expected a variable of the ring; found {quoted(unknown[0])}")
    return names


def _ring(text: str) -> Ground | None:
    rings = {tuple(_names(found)) for pattern in _RINGS for found in re.findall(pattern, text)}
    if len(rings) > 1 or (
        not rings and re.search(r"(?i)\bring\b|polynomial_?ring|\[", re.sub(_IDEAL, "", text))
    ):
        raise InputError("expected one ring that lists its variables, such as QQ[a,b,c] or QQ[x_1..x_5]")
    return distinct(rings.pop(), repeat(1), "vertex") if rings else None


def _names(variables: str) -> Iterator[str]:
    for part in re.sub(r"""[\s'"]""", "", variables).split(","):
        if ends := re.fullmatch(r"(\w*?\D)(\d{1,9})\.\.\1(\d{1,9})", part):
            limits.check(int(ends[3]) - int(ends[2]), limits.GENERATED_ELEMENTS, "variables in a range")
            yield from (f"{ends[1]}{number}" for number in range(int(ends[2]), int(ends[3]) + 1))
        elif re.fullmatch(r"[a-z]\.\.[a-z]|[A-Z]\.\.[A-Z]", part):
            yield from map(chr, range(ord(part[0]), ord(part[-1]) + 1))
        elif re.fullmatch(_VARIABLE, part):
            yield part
        elif "=>" not in part:  # an option of Macaulay2
            raise InputError(f"expected a variable of the ring, or a range of them; found {quoted(part)}")
