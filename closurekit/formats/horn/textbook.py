"""Dependencies as textbooks write them: several on a line, with braces, and below the relation's heading."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from closurekit.core.errors import InputError, quoted
from closurekit.formats.errors import at
from closurekit.formats.labels import STRING

ARROW = re.compile("-+>|→")
_HEADING = re.compile(r"\s*\w[\w ]*=?\s*[({]([^(){}]*)[)}][;:.,]?\s*")  # R(A, B, C)
_OPENING = re.compile(rf"\s*(?:\w+'*\s*=\s*\{{|\{{(?=\s*(?:\{{|$)|[^{{}}]*(?:{ARROW.pattern})))")  # F = {
_TITLE = re.compile(r"\s*\w[\w ]*:(?!\S)")  # Dependencies:, or FD1: before one


def plain_lines(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """The lines of .horn text that they stand for, with their numbers."""
    opened, is_first = 0, True
    for number, whole in lines:
        line = re.sub(rf"({STRING})|#.*", lambda found: found[1] or "", whole).strip()
        if not line or re.match(r"elements\s*:", line):
            yield number, line
            is_first = is_first and not line
            continue
        line = line[title.end() :] if (title := _TITLE.match(line)) else line
        if is_first and not ARROW.search(line) and (heading := _HEADING.fullmatch(line)):
            line = f"elements: {heading[1]}"
        elif not opened and (opening := _OPENING.match(line)):
            line, opened = line[opening.end() :], number
        line, is_first = line.rstrip(",; "), is_first and not line
        if opened and _masked(line).rstrip(".").endswith("}"):
            line, opened = line.rstrip(".")[:-1], 0
        try:
            yield from [(number, "->".join(map(_side, _sides(part)))) for part in _apart(line)]
        except InputError as error:
            raise at(number, str(error)) from None
    if opened:
        raise at(opened, "expected this brace to be closed; the file may be cut short")


def _masked(line: str) -> str:
    """With blanks for its strings, and for the brackets around one side."""
    return re.sub(rf"{STRING}|\{{[^{{}}>→]*\}}|\([^()>→]*\)", lambda found: "_" * len(found[0]), line)


def _apart(line: str) -> list[str]:
    """Between two arrows, just one semicolon or comma must be able to end the first dependency."""
    masked, cuts = _masked(line), [-1]
    if re.search("->>|↠|→→", masked):
        raise InputError(
            f"a double arrow marks a multivalued dependency, which is no implication: {quoted(line)}"
        )
    for first, second in pairwise(ARROW.finditer(masked)):
        gap = masked[first.end() : second.start()]
        if (mark := next((mark for mark in (";", ", ", ",") if gap.count(mark) == 1), None)) is None:
            raise InputError(
                f"expected one arrow, or a semicolon between two implications; found {quoted(line)}"
            )
        cuts.append(first.end() + gap.index(mark))
    return [line[start + 1 : end] for start, end in pairwise([*cuts, len(line)])]


def _sides(part: str) -> list[str]:
    arrow = ARROW.search(_masked(part))
    return [part[: arrow.start()], part[arrow.end() :]] if arrow else [part]


def _side(text: str) -> str:
    """Without its braces. Round brackets may also belong to a label, as in the cycle (12)."""
    side = text.strip()
    is_enclosed = len(side) > 1 and set(_masked(side)) == {"_"} and side.count(side[0]) == 1
    if side in ("∅", "{}"):
        return " true "
    if is_enclosed and (side[0] == "{" or (side[0] == "(" and re.search(r"[^\W\d]|\S[\s,]+\S", side[1:-1]))):
        return f" {side[1:-1]} "
    return f" {side} "
