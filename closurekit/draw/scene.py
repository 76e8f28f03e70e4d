"""A diagram as dots, lines and text at their places, in points from the top left. Every format draws this."""

from collections import Counter
from typing import NamedTuple
from unicodedata import east_asian_width

import numpy as np

from closurekit.draw.hasse import Hasse, Node
from closurekit.draw.layout import Layout, levels_of

FONT_SIZE, LINE_HEIGHT, RADIUS = 10, 12, 4
INK, ATTRIBUTE_INK, OBJECT_INK, EDGE_INK = "#1a1a1a", "#1f4e9e", "#8a3b00", "#6b7280"
_GAP, _MARGIN = 10, 12
_SHAPE = (
    1.5  # levels move apart until the picture is at most so much wider than high, like a page on its side
)
_FEWEST_RISES = 5  # a flatter diagram has its levels only as far apart as one with so many


class Line(NamedTuple):
    text: str
    colour: str = INK
    italic: bool = False


class Label(NamedTuple):
    """Lines of text on a white ground, centred on (x, y)."""

    lines: list[Line]
    x: float = 0
    y: float = 0

    @property
    def width(self) -> float:
        return 3 + FONT_SIZE * max((sum(map(_advance, line.text)) for line in self.lines), default=0)

    @property
    def height(self) -> float:
        return LINE_HEIGHT * len(self.lines)


class Spot(NamedTuple):
    """A node. Its edges end `reach` above and below (x, y), and its labels are placed relative to that."""

    x: float
    y: float
    reach: float
    labels: list[Label]


class Scene(NamedTuple):
    width: float
    height: float
    spots: list[Spot]
    edges: list[tuple[float, float, float, float]]  # x and y of the lower end, and of the upper
    dots: bool
    legend: Label

    def labels(self) -> list[Label]:
        """All of them, at their places in the picture."""
        placed = [
            Label(own.lines, spot.x + own.x, spot.y + own.y) for spot in self.spots for own in spot.labels
        ]
        return [*placed, self.legend] if self.legend.lines else placed


def _advance(character: str) -> float:
    """Roughly a character's width in Helvetica, as a share of the font's size."""
    if character in "mwMW@%…" or east_asian_width(character) in "WF":
        return 0.95
    if character in " ,.:;'!|fijlrtI(){}[]⟨⟩-":
        return 0.34
    return 0.72 if character.isupper() else 0.57


def scene_of(hasse: Hasse) -> Scene:
    spots = _arranged(hasse, [_spot(node, hasse.dots) for node in hasse.nodes]) if hasse.nodes else []
    if hasse.dots:
        _move_labels_aside(spots, hasse.covers)
    left, top, right, bottom = np.array(
        [_box(spot, label) for spot in spots for label in [Label([]), *spot.labels]] or [(0, 0, 0, 0)]
    ).T
    legend = Label([Line(hasse.legend, EDGE_INK)] if hasse.legend else [])
    width = max(right.max() - left.min(), legend.width) + 2 * _MARGIN
    height = bottom.max() - top.min() + 2 * _MARGIN + 2 * legend.height
    dx, dy = (width - left.min() - right.max()) / 2, _MARGIN - top.min()
    spots = [spot._replace(x=spot.x + dx, y=spot.y + dy) for spot in spots]
    ends = ((spots[lower], spots[upper]) for lower, upper in hasse.covers)
    edges = [(a.x, a.y - a.reach, b.x, b.y + b.reach) for a, b in ends]
    return Scene(width, height, spots, edges, hasse.dots, Label(legend.lines, width / 2, height - _MARGIN))


def _spot(node: Node, dot: bool) -> Spot:
    if not dot:
        label = Label([*map(Line, node.above), *(Line(text, ATTRIBUTE_INK) for text in node.below)])
        return Spot(0, 0, label.height / 2 + 1, [label])
    above = Label([Line(text, ATTRIBUTE_INK) for text in node.above])
    below = Label([Line(text, OBJECT_INK, italic=True) for text in node.below])
    sides = [(above, -1), (below, 1)]
    return Spot(
        0,
        0,
        0,
        [label._replace(y=way * (RADIUS + 1 + label.height / 2)) for label, way in sides if label.lines],
    )


def _box(spot: Spot, label: Label) -> tuple[float, float, float, float]:
    """Left, top, right and bottom. An empty label stands for the dot."""
    x, y = spot.x + label.x, spot.y + label.y
    across, down = max(RADIUS, label.width / 2), max(RADIUS, label.height / 2)
    return x - across, y - down, x + across, y + down


def _arranged(hasse: Hasse, spots: list[Spot]) -> list[Spot]:
    levels = levels_of(len(spots), hasse.covers)
    least = 3 * _GAP if hasse.dots else 2 * _GAP
    widths = [max([least, *(label.width + _GAP for label in spot.labels)]) for spot in spots]
    half_height = max([RADIUS, *(abs(label.y) + label.height / 2 for spot in spots for label in spot.labels)])
    spans: Counter[int] = Counter()
    for level, width in zip(levels, widths, strict=True):
        spans[level] += round(width)
    # The free height between the labels of two levels grows with the width, so that edges do not lie flat.
    lift = 2 * _GAP if hasse.dots else min(max(3 * _GAP, max(spans.values()) / 10), 7 * _GAP)
    rise = max(
        2 * half_height + lift,
        4 * _GAP,
        max(spans.values()) / _SHAPE / max(_FEWEST_RISES, *levels),
    )
    step = sum(widths) / len(widths) / 3  # fine enough to pack a level, and coarse enough to line nodes up
    clearances = [2 * RADIUS if hasse.dots else (width - _GAP) / 2 + 2 for width in widths]
    thickness = (2 * RADIUS if hasse.dots else half_height) / rise
    places = Layout(
        levels, hasse.covers, [w / step for w in widths], [c / step for c in clearances], thickness
    ).places()
    if hasse.dots:  # stretching keeps edges parallel and off the dots
        step *= min(1.6, max(1, 1.2 * rise * max(levels) / (1 + step * (max(places) - min(places)))))
    rise = max(rise, step * (max(places) - min(places)) / _SHAPE / max(_FEWEST_RISES, *levels))
    return [
        spot._replace(x=x * step, y=-level * rise)
        for spot, x, level in zip(spots, places, levels, strict=True)
    ]


def _move_labels_aside(spots: list[Spot], covers: list[tuple[int, int]]) -> None:
    """Each label goes to the left or right of its dot, if there it hides less of the edges."""
    x1, y1, x2, y2 = (
        np.array([(spots[a].x, spots[a].y, spots[b].x, spots[b].y) for a, b in covers]).reshape(-1, 4).T
    )
    owners = [(spot, number) for spot in spots for number in range(len(spot.labels))]
    boxes = np.array([_box(spot, spot.labels[number]) for spot, number in owners])
    dot_x, dot_y = np.array([(spot.x, spot.y) for spot in spots]).reshape(-1, 2).T

    def hidden(spot: Spot, label: Label, own: int) -> float:
        """Meeting another label is worst. Next comes standing so near another dot as to seem its label."""
        left, top, right, bottom = _box(spot, label)
        lefts, tops, rights, bottoms = np.delete(boxes, own, axis=0).T
        clashes = np.count_nonzero((lefts < right) & (left < rights) & (tops < bottom) & (top < bottoms))
        beside = (
            (dot_y == spot.y) & (dot_x != spot.x) & (left - 2 * _GAP < dot_x) & (dot_x < right + 2 * _GAP)
        )
        heights = np.linspace(top, bottom, 9)[:, None]
        x = x1 + (x2 - x1) * (heights - y1) / (y2 - y1)
        covered = np.count_nonzero((y2 < heights) & (heights < y1) & (left < x) & (x < right))
        return float(10_000 * clashes + 100 * np.count_nonzero(beside) + covered)

    for own, (spot, number) in enumerate(owners):
        label = spot.labels[number]
        aside, nearer = label.width / 2 + RADIUS + 1, label.y - np.sign(label.y) * (RADIUS + 1)
        trials = [label, *(Label(label.lines, way * aside, y) for y in (nearer, label.y) for way in (1, -1))]
        spot.labels[number] = min(trials, key=lambda trial: hidden(spot, trial, own))
        boxes[own] = _box(spot, spot.labels[number])
