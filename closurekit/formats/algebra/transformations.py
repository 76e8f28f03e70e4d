"""Generating maps: lists of images, permutations as cycles, and GAP's groups, monoids and semigroups of these
or of bipartitions. GAP's names for the standard monoids are read too."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from closurekit.core import limits
from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.sets import Member
from closurekit.formats.algebra import bipartitions, monoids
from closurekit.formats.algebra.permutations import moves_of
from closurekit.formats.data import AlgebraOptions, CayleyTables
from closurekit.formats.document import Document
from closurekit.formats.errors import at, count_at
from closurekit.formats.syntax.brackets import Call, Named, Value, labels_in, parse
from closurekit.formats.syntax.logs import parts_of_interest

_STRUCTURE = r"(?:Permutation)?Group|(?:Inverse)?(?:Semigroup|Monoid)"
_SUFFIX = "(?:(?:By|With)Generators)?"
_MAP = r"\b(?:Identity)?Transformation\b|Perm(?:List)? *\(|Bipartition *\(|\(\d[\d ,]*\)"
_NAMED = rf"(?:{'|'.join(monoids.NAMES)}) *\("
_DEGREE = 10_000  # points: each element stores an image for all of them


class _Map(NamedTuple):
    """`rest` says what becomes of a point without an image: it is "fixed", "undefined", or "forbidden". A
    bipartition has its `diagram` in place of both."""

    line: int
    pairs: list[tuple[str | None, str]]  # a point, or None for the next one, and its image
    rest: str
    diagram: monoids.Diagram = ()


def read(document: Document, options: AlgebraOptions) -> list[CayleyTables]:
    """Each group, monoid or semigroup is a record. Without any, all the maps generate one."""
    known: dict[str, list[_Map]] = {}
    structures, loose = list[Callable[[], CayleyTables]](), list[_Map]()
    for name, value, line in _values(document):
        if isinstance(value, Call) and (kind := re.fullmatch(f"({_STRUCTURE}){_SUFFIX}", value.name)):
            arguments = _sage_products(value) if kind[1] == "PermutationGroup" else list(value)
            maps = list(_maps(arguments, line, known))
            structures.append(partial(_generated, name or document.stem, kind[1], maps, options))
        elif isinstance(value, Call) and value.name in monoids.NAMES:
            structures.append(partial(_named, name, value, line, options))
        elif isinstance(value, Call) and re.search("Group|Semigroup|Monoid|^Sym|^Alt", value.name):
            raise at(
                line,
                f"{value.name} is not supported; give its generators, or its MultiplicationTable. The names "
                f"that are known: {listed(monoids.NAMES, len(monoids.NAMES))}",
            )
        else:
            known[name] = list(islice(_maps(value, line, known), limits.GENERATED_ELEMENTS + 1))
            limits.check(len(known[name]), limits.GENERATED_ELEMENTS, "generators")
            loose += known[name]
    structures = structures or [partial(_generated, document.stem, "Semigroup", loose, options)]
    return document.each_record(lambda make: [make()], structures)


def _named(name: str, call: Call, line: int, options: AlgebraOptions) -> CayleyTables:
    if len(call) != 1 or not isinstance(call[0], str):
        raise at(line, f"expected one number, as in {call.name}(3)")
    n = count_at(call[0], line, "points", limits.GENERATED_ELEMENTS)
    return monoids.named(call.name, n, options.cycles)._replace(name=name or f"{call.name}({n})")


def _values(document: Document) -> list[Named]:
    """Of a log the definitions are read: its answers may abridge a structure, or be about another one."""
    structure = re.compile(rf"\b(?:{_STRUCTURE}){_SUFFIX} *\(|Permutation Group with")
    definition = re.compile(
        rf"(?s)\s*(?:\w+ *:?= *)?(?:{structure.pattern}|{_NAMED})|\s*\w+ *:?= *[\s\[]*(?:{_MAP}|\(\))"
    )
    whole = bipartitions.as_calls(document.text)
    is_script = bool(re.search(rf"(?m)^\w+ *:= *(?:{structure.pattern}|{_NAMED})", whole))
    text = parts_of_interest(whole, definition.match, commands_first=True, is_script=is_script)
    if not re.search(r"\((?:.*[\[(]|\s*[a-z])|[\[(]\s*\d", text):
        text = parts_of_interest(whole, lambda part: re.match(rf"[\s\[]*(?:{_MAP}|\(\))", part))
    text = re.sub(r"""['"](\([\d\s,()]*\))['"]""", r"\1", text)  # Sage takes cycles in quotes
    text = re.sub(r"Permutation Group with generators (\[[^]]*\])", r"Group(\1)", text)
    text = re.sub(r"(?m)^(?:LoadPackage|Print|Display|Size|Order|Is\w+|quit|QUIT)\b[^;\n]*;+ *$", "", text)
    lines: list[str] = []
    depth = 0
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0].strip()
        if not depth and re.fullmatch(r"[-\d][-\d\s,;]*", line):
            line = f"[{','.join(re.findall(r'[-0-9]+', line))}]"
        elif (
            not depth and lines and line[:1] == lines[-1][:1] == "(" and len(lines[-1]) > 65
        ):  # GAP wraps there
            document.note(
                f"line {number} was read as a new permutation; if it goes on with the last, join them"
            )
        depth += sum(map(line.count, "([")) - sum(map(line.count, ")]"))
        lines.append(line)
    return parse("\n".join(lines), calls=True)


def _sage_products(arguments: list[Value]) -> list[Value]:
    """Sage writes a product of cycles as a list of them."""
    generators = arguments[0] if len(arguments) == 1 and isinstance(arguments[0], list) else arguments
    return [Call("*", x) if type(x) is list and x and isinstance(x[0], Call) else x for x in generators]


def _maps(value: Value, line: int, known: dict[str, list[_Map]]) -> Iterator[_Map]:
    """`known` holds the earlier definitions."""
    if isinstance(value, str) and value in known:
        yield from known[value]
    elif value == "IdentityTransformation":
        yield _Map(line, [], "fixed")
    elif isinstance(value, Call) and value.name in ("", "*"):
        yield _of_cycles([value] if value.name == "" else value, line)
    elif isinstance(value, Call) and value.name == "Bipartition":
        yield _Map(line, [], "", bipartitions.diagram_of(value, line))
    elif isinstance(value, Call):
        yield _of_call(value, line)
    elif (
        isinstance(value, list)
        and value
        and all(isinstance(x, str) and re.fullmatch(r"\d+|-", x) for x in value)
    ):
        images = labels_in(value, line)
        yield _Map(
            line, [(None, image) for image in (images[0] if len(images) == 1 else images)], "forbidden"
        )
    elif isinstance(value, list):
        for item in value:
            yield from _maps(item, line, known)
    else:
        raise at(line, f"expected images such as 2 1 3, or cycles such as (1,2)(3,4); found {quoted(value)}")


def _of_cycles(factors: list[Value], line: int) -> _Map:
    """In (123)(45) each digit is a point."""
    if not all(isinstance(factor, Call) and not factor.name for factor in factors):
        raise at(line, "expected cycles in round brackets; write a partial permutation as PartialPerm([...])")
    cycles = [labels_in(factor, line) for factor in factors]
    if all(len(cycle) <= 1 for cycle in cycles):
        cycles = [list("".join(cycle)) for cycle in cycles]
    elif any(len(c) == 1 < len(c[0]) for c in cycles) and all(
        len(x) == 1 for c in cycles if len(c) > 1 for x in c
    ):
        raise at(line, "expected commas or spaces between the points of all cycles, or of none")
    if (moves := moves_of([[x.lstrip("0") or "0" for x in cycle] for cycle in cycles])) is None:
        raise at(line, "expected disjoint cycles; found a point twice (write images in square brackets)")
    return _Map(line, [*moves.items()], "fixed")


def _of_call(call: Call, line: int) -> _Map:
    """GAP takes a list of images, or a list of points and one of their images. In a partial map, 0 is
    none."""
    name = call.name.removesuffix("NC")
    if name == "EmptyPartialPerm" and not call:
        return _Map(line, [], "undefined")
    if name not in ("Transformation", "PermList", "PartialPerm") or len(call) not in (1, 2):
        raise at(
            line,
            "expected Bipartition, or Transformation, PartialPerm or PermList of one or two lists; "
            f"found {quoted(name)}",
        )
    *points, images = (labels_in(argument, line) for argument in call)
    sources = points[0] if points else [str(x) for x in range(1, len(images) + 1)]
    if len(sources) != len(images) or len(set(sources)) < len(sources):
        raise at(line, "expected distinct points, and an image for each")
    pairs = [(x, y) for x, y in zip(sources, images, strict=True) if y != "0" or name != "PartialPerm"]
    if name != "Transformation" and len({y for _, y in pairs}) < len(pairs):
        raise at(line, f"expected distinct images in {name}")
    if name == "PartialPerm":
        return _Map(line, [*pairs], "undefined")
    return _Map(line, [*pairs] if points else [(None, image) for image in images], "fixed")


def _generated(name: str, kind: str, maps: list[_Map], options: AlgebraOptions) -> CayleyTables:
    """Points are numbered from 1 unless 0 occurs."""
    if not maps:
        raise InputError("expected transformations or permutations, one a line; found none")
    if all(found.diagram for found in maps):
        return bipartitions.generated_by(name, kind, (found.diagram for found in maps), maps[0].line)
    if any(found.diagram for found in maps):
        raise at(maps[0].line, "expected either bipartitions or maps; found both")
    if len({found.rest == "undefined" for found in maps}) > 1:
        raise at(maps[0].line, "expected either partial permutations or other maps; found both")
    points = {
        count_at(x, f.line, "points", _DEGREE)
        for f in maps
        for pair in f.pairs
        for x in pair
        if x and x != "-"
    }
    first = options.numbered_from
    if first is None:
        first = 0 if 0 in points else 1
    degree = max(max(points, default=0) + 1 - first, *(len(found.pairs) for found in maps))
    generators = [_images(found, degree, first) for found in maps]
    if kind.endswith("Group") or kind.startswith("Inverse"):
        inverses = list(map(_inverse, generators))
        if None in inverses or (
            kind.endswith("Group") and len({degree, *(f.index(degree) for f in generators)}) > 1
        ):
            raise at(
                maps[0].line,
                f"expected {'permutations' if kind.endswith('Group') else 'injective maps'} in {kind}",
            )
        generators += filter(None, inverses)
    if kind.endswith("Monoid"):  # GAP's identity of partial permutations is that on the points which they use
        used = {x - first for x in points} if maps[0].rest == "undefined" else range(degree)
        generators.append(tuple(x if x in used else degree for x in range(degree + 1)))
    return monoids.of_maps(name, generators, first, options.cycles)


def _images(found: _Map, degree: int, first: int) -> Member:
    """One more point, the last, stands for "undefined"."""
    if found.rest == "forbidden" and len(found.pairs) < degree:
        raise at(found.line, f"expected {degree} images; found {len(found.pairs)}")
    images = [degree] * (degree + 1) if found.rest == "undefined" else list(range(degree + 1))
    for place, (point, image) in enumerate(found.pairs, first):
        if point == "-" or min(int(point or place), first if image == "-" else int(image)) < first:
            raise at(
                found.line, f"expected points from {first} on; found {point or place} and its image {image}"
            )
        images[int(point or place) - first] = degree if image == "-" else int(image) - first
    return tuple(images)


def _inverse(images: Member) -> Member | None:
    degree = len(images) - 1
    sources = {image: point for point, image in enumerate(images) if image != degree}
    if len(sources) != len(images) - images.count(degree):
        return None
    return tuple(sources.get(point, degree) for point in range(degree + 1))
