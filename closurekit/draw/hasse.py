"""A Hasse diagram as data: nodes, their labels and the cover relation."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from closurekit.core.errors import LimitError

MOST_NODES, MOST_EDGES = 1000, 6000  # beyond these, a browser is slow and a reader is lost
_MOST_LINES, _LONGEST_WORD = 6, 60


class Node(NamedTuple):
    """A label is lines of text. `details` are headings with their whole text, which a click shows.

    A search finds the node if one of its `groups` has all that was typed, and it comes first if its `own`
    label has. Both hold places in the `names` of the diagram.
    """

    above: list[str]
    below: list[str]
    details: list[tuple[str, str]]
    groups: Sequence[Sequence[int]] = ()
    own: Sequence[int] = ()
    share: float | None = None  # of the area of the largest dot, if the dots differ in size


class Hasse(NamedTuple):
    """With `dots`, a node is a dot between its two labels. Otherwise the labels are the node."""

    title: str
    nodes: list[Node]
    covers: list[tuple[int, int]]  # (lower, upper), as places in `nodes`
    dots: bool = False
    legend: str = ""
    names: Sequence[str] = ()  # of the elements; or of the attributes, and then of the objects
    objects: int = 0  # so many of the last names

    @property
    def shows_supports(self) -> bool:
        return any(node.share is not None for node in self.nodes)


def labelled_hasse(title: str, labels: Sequence[str], covers: Iterable[tuple[int, int]]) -> Hasse:
    """Nodes with these labels, in any order. A cover is (lower, upper), as places in `labels`.

    >>> labelled_hasse("a chain", ["top", "bottom"], [(1, 0)]).nodes[0].above
    ['top']
    """
    nodes = [
        Node(wrapped(label.split(" "), " "), [], [("element", label)], [[place]], [place])
        for place, label in enumerate(labels)
    ]
    return Hasse(title, nodes, list(covers), names=labels)


def title_of(name: str, count: int, noun: str) -> str:
    """`name` is that of the data, if it has one."""
    return f"{name}: {count:,} {noun}" if name else f"{count:,} {noun}"


def check_size(nodes: int, edges: int = 0, advice: str = "") -> None:
    if nodes > MOST_NODES:
        raise LimitError(f"a diagram may have {MOST_NODES:,} nodes, and this one has more{advice}")
    if edges > MOST_EDGES:
        raise LimitError(f"a diagram may have {MOST_EDGES:,} lines, and this one has {edges:,}{advice}")


def wrapped(words: Sequence[str], separator: str, width: int = 18) -> list[str]:
    """Lines of about so many characters. They break between the words, and inside a long one at its spaces.
    What is too long is cut short."""
    lines: list[str] = []
    for number, whole in enumerate(words):
        word = "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in whole[:_LONGEST_WORD])
        if len(whole) > _LONGEST_WORD:
            word += "…"
        if lines and len(lines[-1]) + len(word) <= width:
            lines[-1] += separator + word
        elif len(lines) >= _MOST_LINES:
            return [*lines, f"… and {len(words) - number} more"]
        else:
            if lines:
                lines[-1] += separator.rstrip()
            lines += textwrap.wrap(word, width, break_long_words=False, break_on_hyphens=False) or [word]
    return lines
