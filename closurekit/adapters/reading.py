"""What all adapters share in reading a file: records, and the facts that `info` reports about it."""

from collections.abc import Callable, Sequence
from typing import Any, Self, TypeVar

from closurekit.core.errors import in_file, listed, plural, quoted
from closurekit.formats import registry
from closurekit.formats.document import Header, Readable, name_of, opened
from closurekit.formats.kind import Data, Kind, Options

Found = TypeVar("Found", bound="Record")


class Record:
    """An object that a file can hold. Its `name` comes from the file."""

    name = ""
    _origin: tuple[tuple[str, str], ...] = ()

    @classmethod
    def read(cls, source: Readable, *, record: int | str | None = None, **options: Any) -> Self:
        """Reads one from a path or an open file, with the options of `read_all`.

        A file with several records needs `record`: a number from 1 on, or a name.

        >>> import io, closurekit as ck
        >>> ck.Hypergraph.read(io.StringIO("a=[[1, 2]]\\nb=[[1, 2], [2, 3]]"), record="b")
        <Hypergraph on 3 vertices, with 2 edges>
        """
        return chosen(cls.read_all(source, **options), record, name_of(source))

    @classmethod
    def read_all(cls, source: Readable) -> list[Self]:
        """Each record of a path or an open file."""
        raise NotImplementedError

    def _facts(self) -> dict[str, Any]:
        raise NotImplementedError

    def info(self) -> dict[str, Any]:
        """What was read, and how it was understood, as a dict.

        >>> import io, closurekit as ck
        >>> facts = ck.HornFormula.read(io.StringIO("a b -> c")).info()
        >>> facts["format"], facts["labels"]
        ('horn', ['a', 'b', 'c'])
        """
        return {"name": self.name, **dict(self._origin), **self._facts()}


def chosen(records: Sequence[Found], record: int | str | None, file: str) -> Found:
    if record is None and len(records) == 1:
        return records[0]
    names = listed([found.name for found in records])
    if record is None and len(records) > 1:
        raise in_file(
            file, f"it holds {len(records)} records ({names}); choose one with `record`, by number or name"
        )
    numbered = [
        found for number, found in enumerate(records, 1) if record is None or str(number) == str(record)
    ]
    matches = [found for found in records if found.name == record] or numbered
    if len(matches) != 1:
        raise in_file(
            file,
            (
                f"expected the number or name of one of its {plural(len(records), 'record')} ({names}); "
                f"found {quoted(record)}"
            ),
        )
    return matches[0]


def read_records(
    kind: Kind[Options, Data],
    options: Options,
    make: Callable[[Data], Found],
    source: Readable,
    format: str | None,
    encoding: str | None,
    sheet: str | None,
    header: Header,
) -> list[Found]:
    """What `make` makes of each record of a file."""
    with opened(source, encoding, sheet, header) as document:
        records = list(map(make, registry.read(kind, document, options, format)))
    for record in records:
        record._origin = tuple(document.facts.items())
    return records
