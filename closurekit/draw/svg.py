"""A scene as SVG."""

from collections.abc import Iterator
from html import escape

from closurekit.draw.scene import EDGE_INK, FONT_SIZE, INK, LINE_HEIGHT, Label, Scene


def svg(scene: Scene) -> Iterator[str]:
    """Styles are attributes, so that the picture looks the same inside any page."""
    width, height = f"{scene.width:.0f}", f"{scene.height:.0f}"
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" '
        f'text-anchor="middle">\n<rect width="{width}" height="{height}" fill="white"/>'
    )
    yield f'<g stroke="{EDGE_INK}" stroke-width="0.8">'
    for x1, y1, x2, y2 in scene.edges:
        yield f'<line x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}"/>'
    yield "</g>"
    for spot in scene.spots:
        labels = "".join(map(_label, spot.labels))
        dot = f'<circle r="{spot.radius:.3g}" fill="{scene.dot_fill}" stroke="{INK}"/>'
        yield f'<g class="node" transform="translate({spot.x:.1f} {spot.y:.1f})">{labels}{dot}</g>'
    if scene.legend.lines:
        yield _label(scene.legend)
    yield "</svg>"


def _label(label: Label) -> str:
    left, top = label.x - label.width / 2, label.y - label.height / 2
    parts = [
        f'<rect x="{left:.1f}" y="{top:.1f}" width="{label.width:.1f}" height="{label.height}" rx="2" '
        'fill="white" fill-opacity="0.75"/>'
    ]
    for number, line in enumerate(label.lines):
        baseline, style = top + (number + 0.8) * LINE_HEIGHT, ' font-style="italic"' if line.italic else ""
        look = f'x="{label.x:.1f}" y="{baseline:.1f}" fill="{line.colour}"{style}'
        parts.append(f"<text {look}>{escape(line.text)}</text>")
    return f'<g class="label">{"".join(parts)}</g>'
