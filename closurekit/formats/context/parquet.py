"""A context in Parquet is read as its DataFrame would be, but that the names of the objects are text, and
that a first column may hold them."""

import re
from collections.abc import Mapping
from typing import Any

from closurekit.core.errors import quoted
from closurekit.core.ground import Ground
from closurekit.formats.containers.parquet import labels_of
from closurekit.formats.context.frames import of_series
from closurekit.formats.context.scales import of_chosen
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.labels import made_distinct, numbered, one_spelling

_DISTINCT = 0.9  # the least share of the names, since a few objects may have the same


def read(document: Document, options: ContextOptions) -> CrossTable:
    parquet, headings = document.parquet, _headings(document)
    keys, data = options.chosen.places(headings)
    if options.chosen.keep is None:
        data = [place for place in data if place >= parquet.levels]
    if options.names and not keys:
        keys = [place for place in range(parquet.levels) if place not in data]
    series = dict(zip(keys + data, parquet.columns(keys + data), strict=True))
    if options.names and not keys and len(data) > 1 and data[0] == 0:
        if _are_names(headings.names[0], series[0], options):
            document.note(f"{quoted(headings.names[0])} names the objects; if it is data, give `names=False`")
            keys = [data.pop(0)]
    if keys:
        names = map(", ".join, zip(*(labels_of(series[key]) for key in keys), strict=True))
        objects = made_distinct(list(names), "object", document.note)
    else:
        objects = numbered(parquet.height, "object")
    columns = [(headings.labels[place], series[place]) for place in data]
    return of_series(objects, columns, of_chosen(options.scale, headings, data))._replace(name=document.stem)


def _headings(document: Document) -> Ground:
    """A level of the index may be chosen by its name, if it has one of its own."""
    parquet = document.parquet
    document.found_header(None if document.header is False else 1)
    titles = numbered(len(parquet.names), "column").names if document.header is False else parquet.names
    levels = enumerate(parquet.titles[: parquet.levels], 1)
    return Ground(
        [*(x if x and x not in titles else f"level {n} of the index" for n, x in levels), *titles], "column"
    )


def _are_names(title: str, first: Any, options: ContextOptions) -> bool:
    """Distinct text, or distinct numbers that are called ids or cannot be data, unless the user has asked for
    the column."""
    if options.chosen.mention(title) or (isinstance(options.scale, Mapping) and title in options.scale):
        return False
    if first.dtype.kind in "iu":
        is_id = re.search(r"(?i:(?:^|[_ ])(?:id|index|no|nr|number))$|I[dD]$", title) or not options.scale
    else:
        is_id = first.dtype != "category" and all(isinstance(name, str) for name in first.head(1))
    labels = labels_of(first) if is_id else []
    return (
        bool(labels)
        and all(labels)
        and len(set(labels)) >= _DISTINCT * len(labels)
        and not one_spelling(labels)
    )
