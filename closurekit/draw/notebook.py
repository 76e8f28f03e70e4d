"""What Jupyter shows. None of it may take long."""

import io
from collections.abc import Callable, Iterable
from html import escape
from itertools import islice

from closurekit.core.errors import LimitError, MissingExtraError
from closurekit.engine.runtime.settings import settings
from closurekit.formats.data import CrossTable

_SHOWN = 30
_MOST_NODES = 100  # of a picture that still reads well in a cell
_SECONDS_TO_LIST = 3  # so many concepts of a million objects take about one


def cross_table(table: CrossTable, caption: str) -> str:
    attributes = table.attributes.names[:_SHOWN]
    more = "<td>…</td>" if len(table.attributes) > _SHOWN else ""
    lines = ["<th></th>" + "".join(f"<th>{escape(name)}</th>" for name in attributes) + more]
    for name, row in islice(zip(table.objects.names, table.rows, strict=True), _SHOWN):
        lines.append(
            f"<th>{escape(name)}</th>"
            + "".join("<td>×</td>" if m in row else "<td></td>" for m in range(len(attributes)))
            + more
        )
    if len(table.objects) > _SHOWN:
        lines.append("<th>…</th>")
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f"<table><caption>{escape(caption.strip('<>'))}</caption>{body}</table>"


def quick_picture(nodes: Iterable[object], draw: Callable[[io.StringIO], None]) -> str | None:
    """None if the nodes are many, or if it would take long."""
    try:
        with settings(time_limit=_SECONDS_TO_LIST):
            if len(list(islice(nodes, _MOST_NODES + 1))) > _MOST_NODES:
                return None
        draw(picture := io.StringIO())
    except (LimitError, MissingExtraError):
        return None
    return picture.getvalue()
