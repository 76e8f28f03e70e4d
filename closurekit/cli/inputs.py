"""What a verb works on: the records of a file, and the family that each record stands for."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Annotated, Any, Generic, Self, TypeVar

from closurekit.adapters import presenting
from closurekit.adapters.reading import Failure, chosen, with_failures
from closurekit.cli import terminal
from closurekit.cli.options import COUNT, READ, Option, Options
from closurekit.core import limits
from closurekit.core.errors import InputError, note
from closurekit.core.lazy import lazy
from closurekit.family import Family
from closurekit.formats.document import Readable, name_of, opened, stem_of

Record = TypeVar("Record", bound=Any)
Words = tuple[str, ...]
Names = Annotated[bool, Option("Print the names that the file gives, in place of its numbers or ids.")]
Vertices = Annotated[
    Words, Option("Vertices, perhaps in no set: a,b,c or 1..8.", "LABELS", "--elements", "--vertices")
]
_UP_TO = Option(
    "One member a class; FILE has a permutation a line, as cycles.", "automorphisms|FILE", type=READ
)


class Records(Options, Generic[Record]):
    """A kind adds its own options for reading, and `read`."""

    section = "Input"
    file: Annotated[str, Option(type=READ)]
    from_format: Annotated[str | None, Option("The input format, if it is not detected.", "", "--from")] = (
        None
    )
    record: Annotated[str | None, Option("Which record of a file with several.", "N|NAME")] = None
    encoding: Annotated[str | None, Option("The text encoding, if it is not Unicode.", "NAME")] = None
    sheet: Annotated[str | None, Option("Which sheet of an .xlsx workbook.", "NAME")] = None
    header: Annotated[bool, Option("The first line names the columns.")] = False
    no_header: Annotated[bool, Option("The first line is data.")] = False

    def __init__(self, given: Mapping[str, object]) -> None:
        super().__init__(given)
        self.heeds_weights = True  # unless they are ignored on purpose, or only described
        self.wants_digest = False
        self.digest: str | None = None  # of the file, once it is read
        self._is_announced = True  # on a terminal; of the files of a census, only the first is
        # The copies that stand for single records share these.
        self._unused_weights: dict[str, None] = {}  # the names of their files
        self._other_files: dict[str, Record] = {}

    def read(self, source: Readable, **how: Any) -> Sequence[Record]:
        """All records of a file. `how` holds the arguments that every `read_all` takes."""
        raise NotImplementedError

    def entries_in(self, source: Readable) -> Sequence[Record | Failure]:
        """A record that cannot be read does not spoil the others."""
        if self.header and self.no_header:
            raise InputError("--header and --no-header contradict each other")
        header = self.header if self.header or self.no_header else None
        how = {"format": self.from_format, "encoding": self.encoding, "sheet": self.sheet, "header": header}
        with terminal.reading(name_of(source), self._is_announced) as found:
            entries = with_failures(partial(self.read, source, **how), source)
            found += (entry for entry in entries if not isinstance(entry, Failure))
        self.register(found[0], source)
        return entries

    def register(self, record: object, source: Readable) -> None:
        """If the record has weights and no verb takes them, `finish` says so."""
        if getattr(record, "weights", None):
            self._unused_weights[name_of(source)] = None

    def take_weights(self) -> dict[Any, Any] | None:
        """Those that came with FILE."""
        weights = getattr(self.records[0], "weights", None)
        self._unused_weights.pop(name_of(self.source), None)
        return weights

    def finish(self) -> None:
        for name in self._unused_weights if self.heeds_weights else ():
            note(
                f"{name}: its weights were not used; only those of the first file apply, "
                "to count, frequencies and sample without --weights"
            )

    @property
    def source(self) -> Readable:
        return sys.stdin.buffer if self.file == "-" else self.file

    @lazy
    def entries(self) -> Sequence[Record | Failure]:
        """All of them, unless one is chosen."""
        source = self.source
        if self.wants_digest:
            from closurekit.cli.digests import with_digest

            source, self.digest = with_digest(source)
        found = self.entries_in(source)
        return found if self.record is None else [chosen(found, self.record, name_of(self.source))]

    @property
    def records(self) -> Sequence[Record]:
        return list(map(_whole, self.entries))

    def of_file(self, file: str) -> Self:
        """The same options for another file."""
        other = self._copy(file=file, _is_announced=False)
        vars(other).pop("entries", None)
        return other

    def of_record(self, entry: Record | Failure) -> Self:
        """The same options, as if the file had only this record."""
        return self._copy(entries=[entry])

    def _copy(self, **changes: object) -> Self:
        other = object.__new__(type(self))
        vars(other).update(vars(self), **changes)
        return other

    @property
    def only(self) -> Record:
        """The one record, for a verb that cannot answer for several."""
        return chosen(self.records, None, name_of(self.source))

    def name_of(self, record: Record | Failure) -> str:
        return str(record.name) if hasattr(record, "name") else stem_of(name_of(self.source))


def _whole(entry: Record | Failure) -> Record:
    if isinstance(entry, Failure):
        raise entry.error
    return entry


class Tabular(Records[Record]):
    objects: Annotated[Words, Option("The column, or columns, that name the objects.", "COLUMNS")] = ()
    keep: Annotated[Words, Option("Only these columns are data; repeat it, or use commas.", "COLUMNS")] = ()
    drop: Annotated[Words, Option("Leave these columns out.", "COLUMNS")] = ()

    def chosen_columns(self) -> dict[str, Any]:
        return {"objects": self.objects, "keep": self.keep or None, "drop": self.drop}


class Families(Records[Record]):
    """A kind adds the options that choose among its families, and `family_of`."""

    section = "Family"
    size: Annotated[int | None, Option("Only members with K elements.", "K", type=COUNT)] = None
    min_size: Annotated[int | None, Option("Only members with at least K elements.", "K", type=COUNT)] = None
    max_size: Annotated[int | None, Option("Only members with at most K elements.", "K", type=COUNT)] = None
    including: Annotated[
        Words, Option("Only members that hold A; repeat it, or use commas.", "A", "--with")
    ] = ()
    excluding: Annotated[Words, Option("Only members that lack B.", "B", "--without")] = ()

    def family_of(self, record: Record) -> Family:
        raise NotImplementedError

    def noun(self) -> str:
        return getattr(self, "of", "members")

    def title(self) -> str:
        """What a chart calls the members."""
        return self.noun()

    def family(self, record: Record | None = None) -> Family:
        """The filtered family of a record; by default, of the only one."""
        family = self._unfiltered(self.only if record is None else record)
        return family.where(**self.filters(family))

    def whole(self) -> Family:
        """The family of the only record, before any filter."""
        return self._unfiltered(self.only)

    @property
    def is_filtered(self) -> bool:
        sizes = self.size, self.min_size, self.max_size
        return bool(self.including or self.excluding) or any(size is not None for size in sizes)

    def derived(self, derive: Callable[[Family], Family], first: str | None = None) -> Family:
        """Other sets that the whole family gives rise to. The filters select among those sets.

        `first` names a filter that loses none of them if it is applied to the family already.
        """
        family = self.whole()
        filters = self.filters(family)
        if first:
            family = family.where(**{first: filters[first]})
        return derive(family).where(**filters)

    def drops_members(self, **filters: Any) -> bool:
        """Whether some member fails one of these filters. The ground set, which is always closed, aside."""
        whole = self.whole()
        proper = whole.where(max_size=max(0, len(whole.elements) - 1))
        return bool(proper - whole.where(**filters))

    def check_base(self) -> None:
        """Refuses a filter under which implications would be printed that nobody has asked for."""
        most = min((size for size in (self.size, self.max_size) if size is not None), default=None)
        if most is not None and self.drops_members(max_size=most):
            raise InputError(
                "a limit on the size is one on the members, and would give implications that are false "
                "without it; ask without it, and give --limit for the first few"
            )

    def explanation(self, explain: Callable[[Family], str]) -> str:
        if len(self.records) == 1:
            return explain(self.family())
        return "\n\n".join(f"{self.name_of(x)}\n{explain(self.family(x))}" for x in self.records)

    def filters(self, family: Family) -> dict[str, Any]:
        sizes = {"size": self.size, "min_size": self.min_size, "max_size": self.max_size}
        including, excluding = elements_in(self.including, family), elements_in(self.excluding, family)
        return {**sizes, "including": including, "excluding": excluding}

    def _unfiltered(self, record: Record) -> Family:
        return self.family_of(record)


class Classes(Families[Record]):
    up_to: Annotated[str | None, _UP_TO] = None

    def acted_on(self, record: Record) -> Any:
        """What has the `automorphisms`, and the `elements` that a file of permutations names."""
        return record

    def title(self) -> str:
        return f"{self.noun()} up to symmetry" if self.up_to else self.noun()

    def _unfiltered(self, record: Record) -> Family:
        family = self.family_of(record)
        if self.up_to is None:
            return family
        if self.up_to == "automorphisms":
            return family.up_to(self.acted_on(record).automorphisms())
        if not os.path.exists(self.up_to):
            if self.up_to in ("conjugacy", "isomorphism"):
                return family.up_to(self.up_to)
            raise InputError(
                "--up-to: expected automorphisms, for an algebra also conjugacy or isomorphism, or a file of "
                f'permutations; found "{self.up_to}"'
            )
        from closurekit.formats.algebra import permutations

        with opened(self.up_to) as file:
            group = permutations.read(file, self.acted_on(record).elements)
        return family.up_to(group)


class Unions(Classes[Record]):
    others: Annotated[
        Words, Option("Take the union with the family of this file.", "FILE", "--or", type=READ)
    ] = ()
    also: Annotated[
        Words, Option("Then keep what the family of this file has too.", "FILE", "--and", type=READ)
    ] = ()
    minus: Annotated[
        Words, Option("Then drop what the family of this file has.", "FILE", "--minus", type=READ)
    ] = ()

    def _unfiltered(self, record: Record) -> Family:
        family = super()._unfiltered(record)
        if self.others:
            family = family.union(*map(self._family_in, self.others))
        for path in self.also:
            family &= self._family_in(path)
        for path in self.minus:
            family -= self._family_in(path)
        return family

    def _family_in(self, path: str) -> Family:
        """Each file is read once, since it may be a pipe."""
        if path not in self._other_files:
            self._other_files[path] = chosen(list(map(_whole, self.entries_in(path))), None, path)
        return super()._unfiltered(self._other_files[path])


def labels_in(values: Iterable[str], is_label: Callable[[str], bool]) -> list[str]:
    """Each value is one label, or several between commas or spaces."""
    labels: list[str] = []
    for value in values:
        if is_label(value):
            labels.append(value)
        else:
            labels += map(str.strip, value.split(",")) if "," in value else value.split()
    return labels


def elements_in(values: Words, family: Family) -> list[str]:
    """A value with spaces that is no label stands for several only if they all are, so that a misspelt label
    gets its nearest matches."""
    ground = presenting.ground_of(family)
    known = {*ground.names, *ground.aliases.values()} if values else set()
    return labels_in(values, lambda x: x in known or ("," not in x and not known.issuperset(x.split())))


def vertices_in(values: Words) -> list[str] | None:
    """Labels, and ranges such as 1..8."""
    vertices: list[str] = []
    for word in labels_in(values, lambda _: False):
        if not (ends := re.fullmatch(r"(\d{1,18})\.\.(\d{1,18})", word)):
            vertices.append(word)
        elif numbers := range(int(ends[1]), int(ends[2]) + 1):
            limits.check(len(vertices) + len(numbers), limits.ELEMENTS, "vertices")
            vertices += map(str, numbers)
        else:
            raise InputError(f"--vertices: expected a rising range; found {word}")
    return vertices or None
