"""Sets as rows of digits, as the states of a knowledge space are written. The items count from 1."""

from closurekit.core.errors import InputError
from closurekit.core.sets import Sets
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.labels import numbered, truth
from closurekit.formats.syntax.digits import is_srbt, packed_rows


def read(document: Document, _: SetOptions) -> list[SetList]:
    if not (lines := packed_rows(document)):
        raise InputError("expected rows such as 0110, all of one length; found other lines")
    rows = [cells for _, cells in lines]
    if is_srbt(document) and "relation" in document.lines[0]:  # each column is the least state with its item
        rows = list(map(list, zip(*rows, strict=True)))
    elif not (document.stated or is_srbt(document)):
        document.note('each row of digits was read as a set; if it is one label, give `format="lines"`')
    sets = Sets.of([item for item, digit in enumerate(row) if truth(digit)] for row in rows)
    return [SetList(document.stem, numbered(len(rows[0]), "vertex"), sets)]
