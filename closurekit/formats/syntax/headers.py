"""Whether the first line of a list names its columns, by evidence that holds in any language."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from itertools import chain

from closurekit.formats.labels import DECIMAL

_MOST_APART = (
    0.1  # the share of the other lines that may stand apart too, as the lone edges of a real graph do
)


class Evidence(IntEnum):
    NONE = 0
    SLIGHT = 1  # its labels occur nowhere else, but look just like all the others
    APART = 2  # its labels occur nowhere else, and that is rare among the other lines
    UNLIKE = 3  # its labels occur nowhere else, and no others have their shape


def evidence(rows: Sequence[Sequence[str]]) -> Evidence:
    """
    >>> body = [["ann", "bob"], ["bob", "cy"]]
    >>> [evidence([top, *body]).name for top in (["V1", "V2"], ["von", "an"], ["cy", "di"])]
    ['UNLIKE', 'APART', 'NONE']
    """
    top, *body = rows
    numbers = all(map(str.isdigit, top))
    if (
        len(set(top)) < max(2, len(top))
        or not body
        or (numbers and list(top) != list(map(str, range(len(top)))))
    ):
        return Evidence.NONE
    times = Counter(chain.from_iterable(body))
    if len(top) < max(map(len, body)) or not times.keys().isdisjoint(top):
        return Evidence.NONE
    shapes = set(map(_shape, top))
    is_table = len(body) > 1 and all(len(row) == len(top) for row in body)
    if shapes.isdisjoint(map(_shape, times)) and (is_table or _are_numbered(top)):
        return Evidence.UNLIKE
    apart = sum(all(times[label] == 1 for label in row) for row in body)
    may_be_titles = numbers or shapes == {"word"}
    if not (is_table and may_be_titles and apart <= _MOST_APART * len(body)):
        return Evidence.NONE
    return Evidence.SLIGHT if not numbers and _are_alike([*top, *times]) else Evidence.APART


def _shape(label: str) -> str:
    if DECIMAL.fullmatch(label) or label.isdigit():
        return "number"
    if indexed := re.fullmatch(r"(\D+)\d+", label):
        return indexed[1] if len(indexed[1]) > 2 else "indexed letter"
    return "letter" if len(label) == 1 else "word"


def _are_alike(words: Sequence[str]) -> bool:
    """Of one length and in one case, as codes and short names are, and titles hardly ever."""
    return len({(len(word), word.islower(), word.isupper()) for word in words}) == 1


def _are_numbered(titles: Sequence[str]) -> bool:
    """As item1, item2, item3 are, or pandas' 0, 1, 2."""
    stem = titles[0][:-1]
    return any(list(titles) == [f"{stem}{i + first}" for i in range(len(titles))] for first in (0, 1))
