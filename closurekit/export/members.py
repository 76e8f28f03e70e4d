"""Members as text, CSV, JSON Lines or Parquet."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground
from closurekit.core.pairs import PairGround
from closurekit.core.sets import Member
from closurekit.engine.derived.extremes.least_member import LeastMember
from closurekit.engine.derived.generating_sets import GeneratingSets
from closurekit.engine.plan.planner import Planner
from closurekit.engine.runtime import chunks
from closurekit.engine.selection import Selection
from closurekit.export.frames import write_parquet
from closurekit.export.output import (
    SEPARATORS,
    Target,
    blocks_of,
    excel_mark,
    format_for,
    reported,
    write_blocks,
    write_lines,
)
from closurekit.formats.labels import csv_quoted, to_cell, to_string, to_word
from closurekit.formats.rows.layouts import GENERATORS_HEADER, LONG_HEADER, SETS_HEADER

FORMATS = ("text", "csv", "tsv", "jsonl", "parquet")
LAYOUTS = ("matrix", "sets", "long")


def checked_format(target: Target, format: str | None, layout: str) -> str:
    """As `format_for`, if that format has the layout."""
    format = format_for(target, format, FORMATS)
    if layout not in LAYOUTS:
        raise InputError(f"expected the layout matrix, sets or long; found {quoted(layout)}")
    if layout != "matrix" and format not in SEPARATORS:
        raise InputError(f"the layout {layout} is for CSV; give csv as `format`, or a file that ends in .csv")
    return format


def write_members(ground: Ground, found: Iterable[bytes], target: Target, format: str, layout: str) -> None:
    checked_format(target, format, layout)
    found = reported(found, chunks.count)
    if format == "parquet":
        write_parquet(ground, found, target)
    elif format not in SEPARATORS:
        write_blocks(target, spelled(ground, found, format))
    elif layout == "matrix":
        write_cells(ground, found, target, SEPARATORS[format])
    else:
        lines = (_set_lines if layout == "sets" else _long_lines)(
            ground, chunks.decode_members(found), SEPARATORS[format]
        )
        write_blocks(target, chain([excel_mark(target, ground.names).encode()], blocks_of(lines)))


def write_generators(sets: Selection, limit: int | None, target: Target, format: str) -> None:
    """Generating sets in the layout of sets, each beside the size of the member that it generates."""
    assert isinstance(sets.problem, GeneratingSets)
    system, spell = LeastMember(sets.problem.system, Planner), speller(sets.ground, "text")
    rows = ([str(len(system.above(x) or ())), to_cell(spell(x))] for x in sets.members(limit))
    lines = map(SEPARATORS[format].join, chain([GENERATORS_HEADER], rows))
    write_lines(target, lines, excel_mark(target, sets.ground.names))


def write_cells(ground: Ground, found: Iterable[bytes], target: Target, separator: str) -> None:
    """Members or rows, with a column for each element."""
    names = ground.names_to_write()
    cells = (
        [csv_quoted(name, always=True) for name in names]
        if names in (SETS_HEADER, LONG_HEADER)
        else map(to_cell, names)
    )
    header = excel_mark(target, names) + separator.join(cells) + "\n"
    spell = partial(chunks.cells_text, width=len(ground), separator=separator)
    body = chunks.in_text(spell, chunks.narrow(found, len(ground)))
    write_blocks(target, chain([header.encode()], body))


def spelled(ground: Ground, found: Iterable[bytes], style: str) -> Iterator[bytes]:
    """A member a line: as "text", as "jsonl", or in "braces" for a terminal."""
    if isinstance(ground, PairGround):
        return blocks_of(map(speller(ground, style), chunks.decode_members(found)))
    marks = _STYLES[style]
    words = list(map(marks.spell, ground.names_to_write()))
    return chunks.in_text(
        chunks.speller(words, marks.opening, marks.separator, marks.closing + "\n", marks.empty + "\n"), found
    )


class _Style(NamedTuple):
    spell: Callable[[str], str]
    opening: str
    separator: str
    closing: str
    empty: str


_STYLES = {
    "text": _Style(to_word, "", " ", "", "{}"),
    "braces": _Style(to_word, "{", ", ", "}", "{}"),
    "jsonl": _Style(to_string, "[", ", ", "]", "[]"),
    "picture": _Style(str, "{", ", ", "}", "∅"),
}


def speller(ground: Ground, style: str) -> Callable[[Iterable[int]], str]:
    """Spells one member. An equivalence relation is shown as a partition."""
    spell, opening, separator, closing, empty = _STYLES[style]
    words = list(map(spell, (ground.points if isinstance(ground, PairGround) else ground).names_to_write()))

    def as_set(member: Iterable[int]) -> str:
        text = separator.join(map(words.__getitem__, member))
        return opening + text + closing if text or member else empty

    def as_partition(member: Iterable[int]) -> str:
        assert isinstance(ground, PairGround)
        if style == "jsonl":
            return f"[{', '.join(map(as_set, ground.blocks(member)))}]"
        return " | ".join(
            ["", *(" ".join(map(words.__getitem__, block)) for block in ground.blocks(member)), ""]
        ).strip()

    return as_partition if isinstance(ground, PairGround) else as_set


def _set_lines(ground: Ground, members: Iterable[Member], separator: str) -> Iterator[str]:
    spell = speller(ground, "text")
    yield separator.join(SETS_HEADER)
    for member in members:
        yield f"{len(member)}{separator}{to_cell(spell(member))}"


def _long_lines(ground: Ground, members: Iterable[Member], separator: str) -> Iterator[str]:
    cells = list(map(to_cell, ground.names_to_write()))
    yield separator.join(LONG_HEADER)
    for number, member in enumerate(members, 1):
        start = f"{number}{separator}"
        yield start + f"\n{start}".join(map(cells.__getitem__, member))
