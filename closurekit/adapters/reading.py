"""What all adapters share in reading a file: records, and the facts that `info` reports about it."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from itertools import count
from operator import call
from typing import Any, NamedTuple, Self, TypeVar

from closurekit.core.errors import InputError, LimitError, in_file, listed, plural, quoted
from closurekit.core.ground import Ground
from closurekit.engine.plan.problem import Problem
from closurekit.family import Family, family_of
from closurekit.formats import registry
from closurekit.formats.document import Failures, Header, Readable, name_of, opened, stem_of
from closurekit.formats.kind import Data, Kind, Options

Found = TypeVar("Found", bound=Any)
_failures: ContextVar[Failures | None] = ContextVar("failures", default=None)


class Failure(NamedTuple):
    """In the place of a record that could not be read."""

    name: str
    error: InputError | LimitError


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

    def automorphisms(self) -> list[dict[Any, Any]]:
        """Generators of its automorphism group, for `Family.up_to`."""
        raise NotImplementedError

    def _family(self, ground: Ground, problem: Problem, noun: str, **known: Any) -> Family:
        """One that its automorphisms keep."""
        return family_of(ground, problem, noun, automorphisms=self.automorphisms, name=self.name, **known)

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
    steer: Callable[[Callable[[Options], list[Data]], Options], list[Data]] = call,
) -> list[Found]:
    """What `make` makes of each record of a file. `steer` may have it read with other options."""
    failures = _failures.get()
    with opened(source, encoding, sheet, header) as document:
        records = list(
            map(make, steer(lambda own: registry.read(kind, document, own, format, failures), options))
        )
    numbers = (number for number in count(1) if number - 1 not in (failures or ()))
    needs_numbers = sum(record.name == document.stem for record in records) + len(failures or ()) > 1
    origin = tuple(document.facts.items())
    for record, number in zip(records, numbers, strict=False):
        record._origin = origin
        if needs_numbers and record.name == document.stem:
            record.name += f" {number}"
    return records


def with_failures(read: Callable[[], Sequence[Found]], source: Readable) -> "list[Found | Failure]":
    """The records that `read` finds in the source, and in their places those that cannot be read."""
    before = _failures.set(failures := Failures())
    try:
        records: list[Found | Failure] = list(read())
    finally:
        _failures.reset(before)
    file = name_of(source)
    for place, error in failures.items():
        named = in_file(file, str(error)) if isinstance(error, InputError) else error
        records.insert(place, Failure(f"{stem_of(file)} {place + 1}", named))
    return records
