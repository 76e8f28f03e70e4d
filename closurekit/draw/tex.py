"""A scene as a TikZ document that pdfLaTeX accepts."""

from collections.abc import Iterator

from closurekit.core.errors import listed, note
from closurekit.draw.scene import EDGE_INK, FONT_SIZE, LINE_HEIGHT, Line, Scene
from closurekit.export.latex import escaped

_LAST_LATIN = "\u017f"  # LaTeX itself knows nearly all letters up to here


def tikz(scene: Scene) -> Iterator[str]:
    """TeX has no length beyond 16,383 points, so a larger picture is scaled down."""
    scale, labels = min(1, 15_000 / max(scene.width, scene.height)), scene.labels()
    texts = [r"\\".join(map(_line, label.lines)) for label in labels]

    def at(x: float, y: float) -> str:
        return f"({scale * x:.1f},{scale * (scene.height - y):.1f})"

    yield r"\documentclass[tikz,border=6pt]{standalone}"
    yield r"\usepackage[T1]{fontenc}\usepackage{amssymb,iftex}"
    yield from _declarations("".join(texts))
    yield r"\begin{document}"
    yield rf"\definecolor{{cover}}{{HTML}}{{{EDGE_INK[1:].upper()}}}"
    yield rf"\definecolor{{concept}}{{HTML}}{{{scene.dot_fill[1:].upper()}}}"
    yield r"\begin{tikzpicture}[x=1bp,y=1bp,line width=0.8bp,"
    yield r"  dot/.style={circle,draw,fill=concept,inner sep=0},"
    yield r"  name tag/.style={align=center,inner sep=1bp,fill=white,fill opacity=0.75,text opacity=1,"
    yield rf"    scale={scale:.3f},font=\sffamily\fontsize{{{FONT_SIZE}}}{{{LINE_HEIGHT}}}\selectfont}}]"
    yield from (rf"\draw[cover] {at(x1, y1)} -- {at(x2, y2)};" for x1, y1, x2, y2 in scene.edges)
    for label, text in zip(labels, texts, strict=True):
        yield rf"\node[name tag] at {at(label.x, label.y)} {{{text}}};"
    for spot in scene.spots:
        if spot.radius:
            yield rf"\node[dot,minimum size={2 * spot.radius * scale:.1f}bp] at {at(spot.x, spot.y)} {{}};"
    yield r"\end{tikzpicture}" + "\n" + r"\end{document}"


def _line(line: Line) -> str:
    shape = r"\itshape " if line.italic else ""
    return rf"\textcolor[HTML]{{{line.colour[1:].upper()}}}{{{shape}{escaped(line.text)}}}"


def _declarations(body: str) -> Iterator[str]:
    """Lines for the preamble, by which pdfLaTeX prints the code of each character that it does not know."""
    others = sorted(character for character in set(body) if not character.isascii())
    if foreign := [character for character in others if character > _LAST_LATIN]:
        note(f"pdfLaTeX may show {listed(foreign)} as codes; use LuaLaTeX with a font that has them")
    for character in others:
        code = f"{ord(character):04X}"
        yield (
            rf"\ifpdftex\ifcsname u8:\detokenize{{{character}}}\endcsname\else"
            rf"\DeclareUnicodeCharacter{{{code}}}{{{{[U+{code}]}}}}\fi\fi"
        )
