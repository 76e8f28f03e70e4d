"""A diagram as dots, lines and text at their places, in points from the top left. Every format draws this."""

from collections import Counter
from itertools import accumulate
from math import ceil
from typing import NamedTuple
from unicodedata import east_asian_width

import numpy as np

from closurekit.draw.hasse import Hasse, Node
from closurekit.draw.layout import Layout, levels_of

FONT_SIZE, LINE_HEIGHT, RADIUS = 10, 12, 4
INK, ATTRIBUTE_INK, OBJECT_INK, EDGE_INK = "#1a1a1a", "#1f4e9e", "#8a3b00", "#6b7280"
_SUPPORT_FILL = "#f3dcc4"
_GAP, _MARGIN = 10, 12
_SHAPE = (
    1.5  # levels move apart until the picture is at most so much wider than high, like a page on its side
)
_FEWEST_RISES = 5  # a flatter diagram has its levels only as far apart as one with so many
_LARGEST, _SMALLEST = 11, 2  # radii of dots that show a support; the largest is about as wide as its number
_PAGE = 780  # points across an A4 page on its side
_TIER = 90  # points from one level of dots to the next, with a line of text above and below each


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
    radius: float = 0  # of its dot


class Scene(NamedTuple):
    width: float
    height: float
    spots: list[Spot]
    edges: list[tuple[float, float, float, float]]  # x and y of the lower end, and of the upper
    legend: Label
    dot_fill: str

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
    if hasse.dots and not hasse.shows_supports:  # a number between two dots could be that of either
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
    fill = _SUPPORT_FILL if hasse.shows_supports else "#ffffff"
    return Scene(width, height, spots, edges, Label(legend.lines, width / 2, height - _MARGIN), fill)


def _spot(node: Node, dot: bool) -> Spot:
    if not dot:
        label = Label([*map(Line, node.above), *(Line(text, ATTRIBUTE_INK) for text in node.below)])
        return Spot(0, 0, label.height / 2 + 1, [label])
    above = Label([Line(text, ATTRIBUTE_INK) for text in node.above])
    below = Label([Line(text, OBJECT_INK, italic=True) for text in node.below])
    radius = RADIUS if node.share is None else max(_SMALLEST, _LARGEST * node.share**0.5)
    sides = [(label, way) for label, way in ((above, -1), (below, 1)) if label.lines]
    return Spot(0, 0, 0, [x._replace(y=way * (radius + 1 + x.height / 2)) for x, way in sides], radius)


def _box(spot: Spot, label: Label) -> tuple[float, float, float, float]:
    """Left, top, right and bottom. An empty label stands for the dot."""
    x, y = spot.x + label.x, spot.y + label.y
    least = RADIUS if label.lines else max(RADIUS, spot.radius)
    across, down = max(least, label.width / 2), max(least, label.height / 2)
    return x - across, y - down, x + across, y + down


def _arranged(hasse: Hasse, spots: list[Spot]) -> list[Spot]:
    levels = levels_of(len(spots), hasse.covers, hangs=hasse.shows_supports)
    least = 3 * _GAP if hasse.dots else 2 * _GAP
    widths = [max([least, *(label.width + _GAP for label in spot.labels)]) for spot in spots]
    if hasse.dots:
        levels = _in_tiers(levels, widths, [node.share or 0 for node in hasse.nodes])
    half_height = max([RADIUS, *(abs(label.y) + label.height / 2 for spot in spots for label in spot.labels)])
    span = max(_spans(levels, widths).values())
    # The free height between the labels of two levels grows with the width, so that edges do not lie flat.
    lift = 2 * _GAP if hasse.dots else min(max(3 * _GAP, span / 10), 7 * _GAP)
    rises = max(_FEWEST_RISES, *levels)
    rise = max(2 * half_height + lift, 4 * _GAP, span / _SHAPE / rises)
    step = sum(widths) / len(widths) / 3  # fine enough to pack a level, and coarse enough to line nodes up
    if hasse.dots:
        clearances = [spot.radius + RADIUS for spot in spots]
    else:
        clearances = [(width - _GAP) / 2 + 2 for width in widths]
    thickness = (2 * RADIUS if hasse.dots else half_height) / rise
    places = Layout(
        levels,
        hasse.covers,
        [w / step for w in widths],
        [c / step for c in clearances],
        thickness,
        hasse.shows_supports,
    ).places()
    if hasse.dots and not hasse.shows_supports:  # stretching keeps edges parallel and off the dots
        step *= min(1.6, max(1, 1.2 * rise * max(levels) / (1 + step * (max(places) - min(places)))))
    rise = max(rise, step * (max(places) - min(places)) / _SHAPE / rises)
    return [
        spot._replace(x=x * step, y=-level * rise)
        for spot, x, level in zip(spots, places, levels, strict=True)
    ]


def _spans(levels: list[int], widths: list[float]) -> Counter[int]:
    spans = Counter[int]()
    for level, width in zip(levels, widths, strict=True):
        spans[level] += round(width)
    return spans


def _in_tiers(levels: list[int], widths: list[float], shares: list[float]) -> list[int]:
    """A level that is wider than the page becomes several, with the larger supports higher up. A diagram
    that needs more room than a page has gets a larger one of the same shape."""
    spans = _spans(levels, widths)
    page = max(_PAGE, (_SHAPE * _TIER * spans.total()) ** 0.5)
    tiers = {level: ceil(span / page) for level, span in spans.items()}
    firsts = dict(
        zip(sorted(tiers), accumulate(map(tiers.__getitem__, sorted(tiers)), initial=0), strict=False)
    )
    filled, found = Counter[int](), [0] * len(levels)
    for node in sorted(range(len(levels)), key=shares.__getitem__):
        level = levels[node]
        found[node] = firsts[level] + tiers[level] * filled[level] // spans[level]
        filled[level] += round(widths[node])
    return found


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
        aside, nearer = label.width / 2 + spot.radius + 1, label.y - np.sign(label.y) * (spot.radius + 1)
        trials = [label, *(Label(label.lines, way * aside, y) for y in (nearer, label.y) for way in (1, -1))]
        spot.labels[number] = min(trials, key=lambda trial: hidden(spot, trial, own))
        boxes[own] = _box(spot, spot.labels[number])
