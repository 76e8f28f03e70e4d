"""A diagram in each of its file formats."""

from collections.abc import Callable

from closurekit.draw import graphviz, page, svg, tex
from closurekit.draw.hasse import Hasse, check_size
from closurekit.draw.scene import scene_of
from closurekit.export.output import Target, binary, prepare, write_lines


def draw(make: Callable[[], Hasse], target: Target, format: str | None) -> None:
    """`make` runs only once the target is known to be good."""
    format = prepare(target, format, ("svg", "png", "pdf", "dot", "tex", "html"))
    hasse = make()
    check_size(len(hasse.nodes), len(hasse.covers))
    scene = scene_of(hasse)
    if format in ("png", "pdf"):
        with binary(target) as file:
            file.write(graphviz.painted(scene, format))
    elif format == "html":
        write_lines(target, [page.html(hasse, scene)])
    elif format == "dot":
        write_lines(target, graphviz.dot(hasse, scene))
    else:
        write_lines(target, tex.tikz(scene) if format == "tex" else svg.svg(scene))
