"""Contexts as long tables: an object and one of its attributes a line. Either may stand alone.

Further columns, such as a date or a quantity, play no part. A last column of marks says which pairs hold.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, repeat

from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Ground
from closurekit.core.sets import Sets
from closurekit.formats.cells import Cells, picked, transposed
from closurekit.formats.data import ContextOptions, CrossTable
from closurekit.formats.document import Document
from closurekit.formats.errors import ExplainedError, ambiguous, at
from closurekit.formats.labels import distinct, from_cell, made_distinct, one_spelling, to_cell, truth
from closurekit.formats.syntax.grid import Line, read_grid
from closurekit.formats.syntax.headers import HEADINGS, Evidence, evidence, has_header, stands_above_digits
from closurekit.formats.values.oddities import note_totals
from closurekit.formats.values.table import Table

HEADER = "object,attribute"
# The words of a heading. An earlier line is the likelier: with an order and a customer, baskets are orders.
_OBJECTS = (
    "object|transaction|trans|tid|txn|order|invoice|basket|receipt|bill|cart|session",
    "customer|client|member|user|person|patient|student|document|doc",
    "id",
)
_ATTRIBUTES = ("attribute|item|product|article|sku|stock|tag|feature|keyword|term|property", "description")
_AMOUNTS = "quantity|qty|count|amount|units"
_VALUES = "value|has|present|incidence"
_DETAILS = f"{_AMOUNTS}|date|time|price|total|cost|category|type|group|status|line"


def _says(title: str, words: str) -> bool:
    """Whether one of the words is part of a heading such as order_id, InvoiceNo or Products."""
    parts = set(re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]", " ", title).lower().split())
    stems = {part.removesuffix(ending) for part in parts for ending in ("", "s", "id", "no", "name", "code")}
    return not stems.isdisjoint(words.split("|"))


def _headed(titles: list[str], kinds: Sequence[str], taken: Sequence[int] = ()) -> list[int]:
    free = [i for i, title in enumerate(titles) if i not in taken and not _says(title, _DETAILS)]
    return next((found for words in kinds if (found := [i for i in free if _says(titles[i], words)])), [])


def _candidates(lines: list[Line]) -> tuple[list[int], list[int]]:
    """The columns that may hold the objects, and the attributes, if the first line is a header that says
    so."""
    titles = lines[0].cells
    if len(titles) > 1 and tuple(title.lower() for title in titles[:2]) in HEADINGS:
        return [0], [1]
    if any(line.cells[i : i + 1] == [title] for line in lines[1:] for i, title in enumerate(titles) if title):
        return [], []
    attributes = _headed(titles, _ATTRIBUTES)
    return _headed(titles, _OBJECTS, attributes), attributes


def _by_shape(lines: list[Line]) -> tuple[list[int], list[int]]:
    """Below any header: runs of equal numbers or codes, and beside them just one column of words."""
    titles, *body = (line.cells for line in lines)
    if (
        not body
        or any(len(row) != len(titles) for row in body)
        or any(re.search(r"\d", title) for title in titles)
    ):
        return [], []
    keys = [row[0] for row in body]
    runs = 1 + sum(key != previous for previous, key in zip(keys, keys[1:], strict=False))
    if runs != len(set(keys)) or 3 * runs > 2 * len(keys) or not all(re.search(r"\d", key) for key in keys):
        return [], []
    words = [i for i in range(1, len(titles)) if any(re.search(r"[^\W\d_]{2}", row[i]) for row in body)]
    once = len(words) == 1 and len({(row[0], row[words[0]]) for row in body}) == len(body)
    return ([0], words) if once and runs > 2 else ([], [])


def has_headings(lines: list[Line]) -> bool:
    """Whether headings name a column of objects, which recur, and one of attributes, which are no marks."""
    objects, attributes = _candidates(lines)
    if not (objects and attributes) or len({len(line.cells) for line in lines}) > 1:
        return False
    holders, items = ([line.cells[columns[0]] for line in lines[1:]] for columns in (objects, attributes))
    return len(set(holders)) < len(holders) and not one_spelling(items)


def has_shape(lines: list[Line]) -> bool:
    """Whether objects recur: in runs below a header, or in one of two columns that share no value."""
    if _by_shape(lines)[0]:
        return True
    if len(lines) < 3 or not all(len(line.cells) == 2 and all(line.cells) for line in lines):
        return False
    firsts, seconds = (set(column) for column in zip(*(line.cells for line in lines), strict=True))
    once = len({tuple(line.cells) for line in lines}) == len(lines)
    return once and len(firsts) < len(lines) and firsts.isdisjoint(seconds)


def read(document: Document, options: ContextOptions) -> list[CrossTable]:
    table = Table(document)
    top, is_told = table.lines[0], options.columns or options.chosen.are_given
    found, twins = _columns(document, table.lines, options), list[list[int]]()
    header, width = has_header(document, top, found is not None), max(2, len(top.cells)) if found else 2
    columns = found or [0, 1]
    others = []
    if found and not is_told:
        twins = [places for places in _candidates(table.lines) if len(places) > 1]
        others = [i for i, title in enumerate(top.cells) if i not in columns and title]
    places = sorted(
        {*columns, *(i for i in others if _may_tell(table.lines, i, len(others))), *chain(*twins)}
    )
    cells = dict(zip(places, table.columns(header, width, places), strict=True))
    if not all(_agree([cells[place] for place in places]) for places in twins):
        raise _undecided(top)
    note_totals(cells[columns[0]].distinct[-1:], [], document.note)
    marks = _marks(top.cells, {i: cells[i] for i in others if i in cells}, columns, len(others))
    *parts, items = (cells[place].without_blank().as_labels() for place in columns)
    names = Cells.together(parts)
    if len(parts) > 1:
        keyed = [", ".join(x or "" for x in key) for key in names.distinct if set(key) != {None}]
        labels = iter(made_distinct(keyed, "object", document.note).labels)
        names = names.renamed([next(labels) if set(key) != {None} else None for key in names.distinct])
    return [of_pairs(names, items, marks)._replace(name=document.stem)]


def of_pairs(names: Cells, items: Cells, marks: Sequence[object] | None = None) -> CrossTable:
    """Beside None, a name or an item stands alone. The `marks` say for each row whether its pair holds."""
    labels = [name for name in names.distinct if name is not None]
    extents, attributes = Sets(), []
    for item, rows in items.holders().items():
        if item is not None:
            attributes.append(item)
            extents.append(rows if marks is None else [row for row in rows if marks[row]])
    extents.items = picked(names.codes, extents.items)
    crosses = transposed(extents, len(names.distinct))
    if len(labels) < len(names.distinct):
        crosses = Sets.of(row for name, row in zip(names.distinct, crosses, strict=True) if name is not None)
    return CrossTable("", Ground(labels, "object"), Ground(attributes, "attribute"), crosses)


def _chosen(document: Document, top: Line, options: ContextOptions) -> tuple[list[int], list[int]]:
    titles = [
        from_cell(x) if x and document.header is not False else str(place)
        for place, x in enumerate(top.cells, 1)
    ]
    return options.chosen.places(distinct(titles, repeat(top.number), "column"))


def is_chosen(document: Document, options: ContextOptions) -> bool:
    """Whether the data beside the chosen objects are no marks, and are one column or stand beside objects
    that recur."""
    header = document.header is not False
    lines = read_grid(document, titled=header)
    keys, data = _chosen(document, lines[0], options)
    rows = [line.require(len(lines[0].cells)) for line in lines[header:]]
    recur = 3 * len({tuple(row[key] for key in keys) for row in rows}) < 2 * len(rows)
    return (len(data) == 1 or recur) and any(truth(row[place]) is None for row in rows for place in data)


def _columns(document: Document, lines: list[Line], options: ContextOptions) -> list[int] | None:
    """Where the objects and the attributes stand. None means two columns without a header."""
    number, titles = lines[0]
    if options.columns:
        if not 2 <= len(options.columns) == len(set(options.columns)) or document.header is False:
            raise InputError(
                "`columns`: expected two headings or more: of the objects, and last of the attributes"
            )
        if unknown := [title for title in options.columns if titles.count(title) != 1]:
            raise at(number, f"expected one column {quoted(unknown[0])}; found the columns {listed(titles)}")
        return list(map(titles.index, options.columns))
    if options.chosen.are_given:
        keys, data = _chosen(document, lines[0], options)
        if len(data) != (1 if keys else 2):
            found = listed([titles[place] for place in data]) or "none"
            wanted = "`objects`, and one column of attributes"
            raise at(number, f"expected {wanted}; found {found}. Name it with `keep`, or give a `scale`")
        return keys + data
    if document.header is False:
        return None
    objects, attributes = _candidates(lines)
    if not (objects and attributes):
        objects, attributes = (
            ([0], [1]) if len(titles) == 2 and _has_header(document, lines) else _by_shape(lines)
        )
    if not objects and len(titles) <= 2:
        if not document.stated:
            document.note('read as pairs of an object and an attribute; for baskets give `format="dat"`')
        return None
    if not objects:
        raise _undecided(lines[0])
    if ",".join(titles).lower() != HEADER:
        chosen = f"{quoted(titles[objects[0]])} as objects and {quoted(titles[attributes[0]])} as attributes"
        document.note(f"read as a long table with {chosen}; to choose others give `columns`")
    return [objects[0], attributes[0]]


def _undecided(top: Line) -> InputError:
    wanted = "two columns, or headings that say which are the objects and the attributes"
    return at(top.number, f"expected {wanted}; found {listed(top.cells)}. Name the two with `columns`")


def _agree(columns: list[Cells]) -> bool:
    """Whether the columns say the same, as a product's code and its name do."""
    return all(column.codes == columns[0].codes for column in columns)


def _has_header(document: Document, lines: list[Line]) -> bool:
    """Of two columns. A header occurs nowhere else, and has a known word or is unlike its columns."""
    (number, top), *body = lines
    if document.header or document.container == "parquet" or not body:
        return bool(document.header or document.container == "parquet")
    if any(cell == title for _, cells in body for cell, title in zip(cells, top, strict=False)):
        return False
    rows = [line.cells for line in lines]
    is_known = any(_says(x, "|".join(_OBJECTS + _ATTRIBUTES)) and not re.search(r"\d", x) for x in top)
    if is_known or evidence(rows) is Evidence.UNLIKE or (len(body) > 2 and stands_above_digits(rows)):
        return True
    if len(body) > 2 and not document.stated:
        raise ambiguous(number, quoted(",".join(top)), {"a header": "`header`", "a pair": "`header=False`"})
    if len(body) > 3:
        document.note(f"line {number} was read as a pair; if it is a header, give `header`")
    return False


def _may_tell(lines: list[Line], column: int, others: int) -> bool:
    """Whether it is worth reading, since it may say which pairs hold."""
    marks = (truth(cell) for _, cells in lines[1:300] for cell in cells[column : column + 1])
    return _says(lines[0].cells[column], f"{_AMOUNTS}|{_VALUES}") or (others == 1 and None not in marks)


def _marks(
    titles: list[str], cells: dict[int, Cells], columns: list[int], others: int
) -> list[object] | None:
    """A table that was melted has a line for every pair, and a mark that says whether it holds."""
    for column, own in cells.items():
        counted, valued = _says(titles[column], _AMOUNTS), _says(titles[column], f"{_AMOUNTS}|{_VALUES}")
        are_marks = all(truth(value) is not None for value in own.distinct)
        if are_marks and valued and ("" not in own.distinct or not counted):
            return own.renamed(list(map(truth, own.distinct))).each()
        none = counted and any(re.match(r"-|0+(?:[.,]0+)?$", value) for value in own.distinct)
        if none or (valued and not counted) or (are_marks and others == 1 and len(own.distinct) > 1):
            raise ExplainedError(
                f"the column {quoted(titles[column])} may say which pairs hold; "
                f'if all do, give `columns="{",".join(titles[i] for i in columns)}"`'
            )
    return None


def write(table: CrossTable) -> Iterator[str]:
    """Attributes stand alone at the top only if their order, or one of them, would otherwise be lost."""
    attributes = list(map(to_cell, table.attributes.names_to_write()))
    yield HEADER
    if list(dict.fromkeys(column for row in table.rows for column in row)) != list(range(len(attributes))):
        yield from (f",{attribute}" for attribute in attributes)
    for name, row in zip(map(to_cell, table.objects.names_to_write()), table.rows, strict=True):
        yield from [f"{name},{attributes[column]}" for column in row] or [f"{name},"]
