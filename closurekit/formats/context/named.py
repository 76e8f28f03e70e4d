"""Contexts with an object's name and then its attributes on each line."""

import re
from collections.abc import Iterable

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import clean
from closurekit.formats.syntax.named import named_lines

_COLIBRI_COMMENT = r"(?m)(?:^|(?<=;))[ \t]*+#.*"
_COLIBRI_OBJECT = re.compile(r"\s*+([^:;\n]++):([^:;]*+);")


def read(document: Document, _: ContextOptions) -> list[CrossTable]:
    """As people type them, with any separator."""
    return _table(document, ((name, labels) for _, name, labels in named_lines(document)))


def read_oal(document: Document, options: ContextOptions) -> list[CrossTable]:
    """As ConExp's ObjectListContextCreator.java has it: the object is all before a colon, semicolons alone
    separate its attributes, and a line that starts with % is a comment."""
    lines = [line.partition(":") for line in map(str.strip, document.lines) if line and line[0] != "%"]
    lists = "\n".join(rest.removesuffix(";") for *_, rest in lines)
    if not any(colon for _, colon, _ in lines) or (";" not in lists and re.search(r",|\S\t", lists)):
        document.note("it lacks the semicolons of OAL, so other marks were taken to separate the attributes")
        return read(document, options)
    if is_colibri(document) and any(len(rest.removesuffix(";").split()) > 1 for *_, rest in lines):
        if all(rest[:1].isspace() for *_, rest in lines):  # ConExp writes no space after the colon
            document.note("it was read in Colibri's format, where white space separates the attributes")
            return read_colibri(document, options)
        document.note('each line has one attribute; if spaces separate them, give `format="colibri"`')
    return _table(
        document, ((clean(name), filter(None, map(clean, rest.split(";")))) for name, _, rest in lines)
    )


def is_colibri(document: Document) -> bool:
    """Whether each line ends in its only semicolon. With commas, it is a list as people type them."""
    lines = [line for line in re.sub(_COLIBRI_COMMENT, "", document.sample.text).split("\n") if line.strip()]
    fitting = [bool(_COLIBRI_OBJECT.fullmatch(line.rstrip())) for line in lines]
    return (
        any(fitting)
        if document.suffix == "con"
        else bool(lines) and all(fitting) and "," not in "".join(lines)
    )


def read_colibri(document: Document, _: ContextOptions) -> list[CrossTable]:
    """As conexp-clj's io/contexts.clj has it: an object, a colon, attributes between any white space, and a
    semicolon. A comment starts with # and stands alone or after the semicolon."""
    text, rows, place = re.sub(_COLIBRI_COMMENT, "", document.text).rstrip(), [], 0
    while found := _COLIBRI_OBJECT.match(text, place):
        rows.append((clean(found[1]), map(clean, found[2].split())))
        place = found.end()
    if rest := text[place:].lstrip():
        line = text.count("\n", 0, len(text) - len(rest)) + 1
        raise at(line, f"expected an object, a colon, its attributes and a semicolon; found {quoted(rest)}")
    if not rows:
        raise InputError("expected an object and its attributes on each line; found an empty file")
    return _table(document, rows)


def _table(document: Document, lines: Iterable[tuple[str, Iterable[str]]]) -> list[CrossTable]:
    """A line without a name lists attributes that no object need have."""
    rows: dict[str, list[str]] = {}
    for name, labels in lines:
        rows.setdefault(name, []).extend(labels)
    attributes = Ground(dict.fromkeys(label for labels in rows.values() for label in labels), "attribute")
    rows.pop("", None)
    return [
        CrossTable(document.stem, Ground(rows, "object"), attributes, attributes.pack(list(rows.values())))
    ]
