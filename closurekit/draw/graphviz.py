"""A scene as PNG or PDF, painted by Graphviz, and a diagram in Graphviz's own language."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape

from closurekit.core.errors import require
from closurekit.draw.hasse import Hasse
from closurekit.draw.scene import EDGE_INK, FONT_SIZE, INK, Line, Scene

_INCH = 72


def painted(scene: Scene, format: str) -> bytes:
    """Every mark is a node or an edge at a fixed place, so Graphviz lays out nothing."""

    def at(x: float, y: float) -> str:
        return f"{x:.1f},{scene.height - y:.1f}"

    graph = require("pygraphviz", "draw").AGraph(strict=False, outputorder="edgesfirst", pad=0)
    if format == "png":  # fit for print, as long as the file stays of a size that viewers open
        graph.graph_attr["dpi"] = min(200, _INCH * 8000 / max(scene.width, scene.height))
    graph.node_attr.update(label="", shape="box", style="filled", fixedsize="true", width=0, height=0)
    graph.node_attr.update(fontname="Helvetica", fontsize=FONT_SIZE, color="#ffffff00", fillcolor="#ffffffbf")
    graph.add_node("corner", pos=at(0, 0))
    graph.add_node("opposite corner", pos=at(scene.width, scene.height))
    for x1, y1, x2, y2 in scene.edges:
        curve = " ".join([at(x1, y1), at(x1, y1), at(x2, y2), at(x2, y2)])
        graph.add_edge("corner", "opposite corner", pos=curve, color=EDGE_INK, penwidth=0.8)
    for number, label in enumerate(scene.labels()):
        size = {"width": label.width / _INCH, "height": label.height / _INCH}
        graph.add_node(f"label {number}", pos=at(label.x, label.y), label=_html(label.lines), **size)
    for number, spot in enumerate(scene.spots):
        if spot.radius:
            look = {
                "shape": "circle",
                "width": 2 * spot.radius / _INCH,
                "color": INK,
                "fillcolor": scene.dot_fill,
            }
            graph.add_node(f"dot {number}", pos=at(spot.x, spot.y), **look)
    with _hushed():
        return bytes(graph.draw(format=format, prog="nop2"))


def dot(hasse: Hasse, scene: Scene) -> Iterator[str]:
    """One node for each node, so that Graphviz can lay it out afresh. `neato -n` keeps these places."""
    yield "digraph hasse {\n  rankdir=BT"
    yield "  node [shape=box, style=rounded, fontname=Helvetica]\n  edge [dir=none]"
    for number, spot in enumerate(scene.spots):
        lines = [line for label in spot.labels for line in label.lines]
        look = f"label={_html(lines)}" if lines else 'label="", shape=circle, width=0.15'
        yield f'  n{number} [{look}, pos="{2 * spot.x:.0f},{2 * (scene.height - spot.y):.0f}"]'
    yield from (f"  n{lower} -> n{upper}" for lower, upper in hasse.covers)
    yield "}"


def _html(lines: list[Line]) -> str:
    parts = []
    for line in lines:
        text = escape(line.text, quote=False).replace("\\", "\\\\").replace("]", "&#93;") or " "
        parts.append(f'<font color="{line.colour}">{f"<i>{text}</i>" if line.italic else text}</font>')
    return f"<{'<br/>'.join(parts)}>"


@contextmanager
def _hushed() -> Iterator[None]:
    """The wheel's own fontconfig complains on stderr about the system's newer configuration files."""
    saved = os.dup(2)
    with tempfile.TemporaryFile() as sink:
        os.dup2(sink.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)
