"""Contexts as baskets: the attributes of an object on each line, as in the FIMI repository and in SPMF."""

import re
from collections.abc import Iterator

from closurekit.core.errors import note
from closurekit.core.ground import Ground
from closurekit.core.sets import Sets
from closurekit.formats.data import ContextOptions, CrossTable, SetList
from closurekit.formats.document import Document
from closurekit.formats.labels import clean, made_distinct, numbered
from closurekit.formats.sets import lines
from closurekit.formats.syntax.grid import Line, read_grid
from closurekit.formats.syntax.named import below_names_header, list_in, starts_with_ids
from closurekit.formats.syntax.words import DECLARATION, data_lines, labelled_lines


def _numbered(found: SetList) -> list[CrossTable]:
    return [CrossTable(found.name, numbered(len(found.sets), "object"), found.ground, found.sets)]


def read_lines(document: Document, _: ContextOptions) -> list[CrossTable]:
    """Each line just as it stands."""
    return _numbered(lines.read_sets(document, "attribute", blank_is_empty=True))


def read(document: Document, options: ContextOptions) -> list[CrossTable]:
    """Also with SPMF's lines that start with @, and with each basket in one quoted cell."""
    if re.search(r"(?m)^@(?:CONVERTED_FROM|[A-Z_]+=)", document.start):
        return _numbered(_spmf(document))
    if (document.container or '"' in document.start) and not re.match(DECLARATION, document.start):
        if unwrapped := _unwrapped(
            document, read_grid(document) if document.container else labelled_lines(document)
        ):
            return _numbered(lines.as_sets(document, unwrapped, "attribute", blank_is_empty=True))
    return read_lines(document, options)


def _spmf(document: Document) -> SetList:
    """A line such as @ITEM=1=plum names an item."""
    texts = ["" if line.lstrip().startswith(("@", "%")) else line for line in data_lines(document)]
    name, ground, sets = lines.as_sets(
        document, labelled_lines(document, texts), "attribute", blank_is_empty=True
    )
    names = {
        item: clean(title) or item for item, title in re.findall(r"(?m)^@ITEM=(\d+)=(.*)", document.text)
    }
    items = Ground.of_sets([names, ground.labels])
    attributes = made_distinct([names.get(item, item) for item in items.names], "attribute", document.note)
    image = [items.places[item] for item in ground.labels]
    return SetList(name, attributes, Sets(sets.sizes, map(image.__getitem__, sets.items)))


def _unwrapped(document: Document, found: list[Line]) -> list[Line] | None:
    """Names such as "Doe, Jane" hold commas too, but each has two parts, which never change places."""
    if any(len(cells) != 1 for _, cells in found):
        return None
    baskets = [Line(number, list_in(cells[0])) for number, cells in found]
    firsts = {items[0] for _, items in baskets if items}
    spaced = all(", " in cells[0] for _, cells in found)
    if spaced and {len(items) for _, items in baskets} == {2}:
        if all(firsts.isdisjoint(items[1:]) for _, items in baskets):
            return None
    if all(len(items) < 2 for _, items in baskets):
        return None
    document.findings["separator"] = "comma, inside quotes"
    document.note('each quoted cell was read as a basket; if it is one item, give `format="lines"`')
    return baskets


def has_ids(document: Document) -> bool:
    """Whether each basket follows its name, as in T1,bread,milk. Rows of one length would be a table."""
    found = [line for line in labelled_lines(document.sample) if line.cells]
    body = below_names_header(document.sample, found)
    listed = all(len(cells) <= 2 for _, cells in body) and any("," in "".join(cells[1:]) for _, cells in body)
    padded = len({len(cells) for _, cells in body}) > 1 and not {
        c for _, cs in body for c in cs[1:2]
    }.isdisjoint(cell for _, cells in body for cell in cells[2:])
    has_corner = len(body) < len(found) and document.sample.text[:1] in ",;\t"  # as R and pandas leave it
    if not (starts_with_ids(body) and (listed or padded or has_corner)):
        return False
    document.note(
        'the first label of each line was taken for its name; if it is an item, give `format="lines"`'
    )
    return True


def write(table: CrossTable) -> Iterator[str]:
    if table.objects.names != numbered(len(table.objects), "object").names:
        note("the .dat format has no place for the names of the objects")
    return lines.write(Ground(table.attributes.labels), table.rows)
