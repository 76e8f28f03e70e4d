"""A diagram as one interactive page, which needs no other file. Its scripts and style stand beside this."""

import json
import re
from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from html import escape
from importlib.resources import files

from closurekit.core.sets import bits_of
from closurekit.draw.hasse import Hasse
from closurekit.draw.scene import Scene
from closurekit.draw.svg import svg

_SCRIPTS = "diagram.js", "view.js", "moves.js", "search.js", "controls.js"  # each uses only those before it
_BITS_A_NUMBER = 30  # about five characters, as JSON spells one


def html(hasse: Hasse, scene: Scene) -> str:
    nodes = [
        {"x": round(spot.x, 1), "y": round(spot.y, 1), "reach": spot.reach, "radius": round(spot.radius, 2)}
        | {"details": node.details, "own": _packed(node.own, hasse)}
        | {"groups": [_packed(group, hasse) for group in node.groups]}
        for spot, node in zip(scene.spots, hasse.nodes, strict=True)
    ]
    data = {"nodes": nodes, "covers": hasse.covers, "names": hasse.names, "objects": hasse.objects}
    data["key"] = sha256(json.dumps(data).encode()).hexdigest()  # under which the browser keeps the moves
    parts = {
        "TITLE": escape(hasse.title),
        "DATA": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        "SVG": "\n".join(svg(scene)),
        "STYLE": _text_of("page.css"),
        "SCRIPT": "\n".join(map(_text_of, _SCRIPTS)),
    }
    return re.sub("@([A-Z]+)@", lambda mark: parts[mark[1]], _text_of("page.html"))


def _text_of(name: str) -> str:
    return files(__name__).joinpath(name).read_text("utf-8")


def _packed(places: Sequence[int], hasse: Hasse) -> list[int] | str:
    """As a list or, where that is shorter, as a bit for each name, in base 64."""
    if len(places) * _BITS_A_NUMBER < len(hasse.names) + 100 * _BITS_A_NUMBER:
        return list(places)
    return b64encode(bits_of(places, len(hasse.names)).tobytes()).decode()
