"""Sets of labels as text. An equivalence relation is shown as a partition."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from closurekit.core.errors import printable
from closurekit.core.ground import Ground
from closurekit.core.pairs import PairGround
from closurekit.engine.runtime import chunks
from closurekit.export.output import blocks_of
from closurekit.formats.labels import to_item, to_string, to_word


class _Style(NamedTuple):
    spell: Callable[[str], str]
    opening: str
    separator: str
    closing: str
    empty: str


_STYLES = {
    "words": _Style(to_word, "", " ", "", "{}"),
    "braces": _Style(to_word, "{", ", ", "}", "{}"),  # for a terminal
    "cell": _Style(to_item, "{", "; ", "}", "{}"),  # many labels hold commas or spaces, and few a semicolon
    "json": _Style(to_string, "[", ", ", "]", "[]"),
    "print": _Style(printable, "{", ", ", "}", "∅"),
    "picture": _Style(str, "{", ", ", "}", "∅"),
}


def names_in(ground: Ground) -> list[str]:
    """The labels of which its sets are spelled."""
    return (ground.points if isinstance(ground, PairGround) else ground).names_to_write()


def spelled(ground: Ground, found: Iterable[bytes], style: str) -> Iterator[bytes]:
    """A member a line."""
    if isinstance(ground, PairGround):
        return blocks_of(map(speller(ground, style), chunks.decode_members(found)))
    return chunks.in_text(_in_bulk(ground, style), found)


def chunk_speller(ground: Ground, style: str) -> Callable[[bytes], list[str]]:
    """Spells each member of a chunk."""
    if isinstance(ground, PairGround):
        one = speller(ground, style)
        return lambda chunk: list(map(one, chunks.decode_members([chunk])))
    lines = _in_bulk(ground, style)
    return lambda chunk: lines(chunk).decode().split("\n")[:-1]


def speller(ground: Ground, style: str) -> Callable[[Iterable[int]], str]:
    """Spells one member."""
    words, (_, opening, separator, closing, empty) = _words(ground, style)

    def as_set(member: Iterable[int]) -> str:
        text = separator.join(map(words.__getitem__, member))
        return opening + text + closing if text or member else empty

    def as_words(block: Iterable[int]) -> str:
        return " ".join(map(words.__getitem__, block))

    def as_partition(member: Iterable[int]) -> str:
        assert isinstance(ground, PairGround)
        if style == "json":
            return f"[{', '.join(map(as_set, ground.blocks(member)))}]"
        blocks = map(as_set if style == "cell" else as_words, ground.blocks(member))
        return " | ".join(["", *blocks, ""]).strip()

    return as_partition if isinstance(ground, PairGround) else as_set


def _in_bulk(ground: Ground, style: str) -> Callable[[bytes], bytes]:
    words, (_, opening, separator, closing, empty) = _words(ground, style)
    return chunks.speller(words, opening, separator, closing + "\n", empty + "\n")


def _words(ground: Ground, style: str) -> tuple[list[str], _Style]:
    """In print no label has quotes, so labels with commas stand between semicolons."""
    marks, names = _STYLES[style], names_in(ground)
    if style == "print" and any("," in name for name in names):
        marks = marks._replace(separator="; ")
    return list(map(marks.spell, names)), marks
