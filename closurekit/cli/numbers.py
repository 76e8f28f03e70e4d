"""How counts and other answers are printed: for one record, or as a census of several."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Annotated, Any, Generic, NamedTuple, TypeVar

from closurekit.adapters import presenting
from closurekit.cli import terminal
from closurekit.cli.census import Census, Given, Row
from closurekit.cli.inputs import Families, Words
from closurekit.cli.options import READ, WRITTEN, Option
from closurekit.cli.outputs import Output, Show, column_names, formats
from closurekit.core.errors import InputError, TimeLimitError, note, printable
from closurekit.core.files import check_writable
from closurekit.core.numbers import Number, decimal, fraction
from closurekit.export.output import format_for, write_lines
from closurekit.export.tables.cells import EXACT, PLAIN, Kind, as_json
from closurekit.export.tables.table import Table, chosen
from closurekit.export.tables.writing import FORMATS, write_table
from closurekit.formats.document import suffix_of
from closurekit.formats.labels import to_word

_LONG_FRACTION = 1000  # with more digits, its size cannot be seen at a glance
_FORMATS = formats("text|csv|tsv|json|jsonl|parquet|xlsx|md|tex")
_OFFERED = ("text", "json", *(format for format in FORMATS if format != "text"))


Tally = dict[int, int]
T = TypeVar("T")


class Found(NamedTuple, Generic[T]):
    value: T
    details: Mapping[str, Any] = {}  # further keys of its JSON object


class Report(NamedTuple):
    """How an answer is shown, other than as the JSON object that it is."""

    columns: Sequence[str] | None  # of its table; by default, those that the answers turn out to have
    rows: Callable[[Row], Iterable[Row]] = lambda answer: [answer]  # in that table
    text: Callable[[Row], Iterable[str]] | None = None  # in place of the table
    kind: Kind = EXACT  # of its cells


class Numbers(Output):
    format: Annotated[str | None, _FORMATS] = None
    json: bool = False

    def check(self) -> None:
        chosen = "json" if self.json else format_for(self.path or "", self.format, _OFFERED)
        self.format = "jsonl" if chosen == "json" else chosen
        super().check()

    @property
    def for_reading(self) -> bool:
        return self.on_terminal and self.format == "text"

    def write_table(self, make: Callable[[], Table]) -> None:
        """As text, a pipe gets CSV."""
        format = "csv" if self.format == "text" and not self.on_terminal else self.format
        self.deliver(lambda target: write_table(make()._replace(marks_unicode=False), target, format))


class Answers(Numbers):
    """For the verbs that answer for every record of one or more files."""

    more_files: Annotated[Words, Option(metavar="[FILE]...", type=READ)]
    json: Annotated[bool, Option("One JSON object a record.", None, "--json")] = False

    def is_census(self, given: Given) -> bool:
        return bool(self.more_files) or len(given.entries) > 1

    def refuse_census(self, given: Given, option: str) -> None:
        if self.is_census(given):
            found = "several files" if self.more_files else f"{len(given.entries)}"
            raise InputError(f"{option} is for one record, and there are {found}; choose one with --record")

    def write(self, given: Given, find: Callable[[Given], Row], report: Report) -> None:
        """`find` gets the input as if it had only one record."""
        if not self.is_census(given):
            self._write([find(given)], report, [], [])
            return
        with presenting.untimed() as timed:
            census = Census([given, *map(given.of_file, self.more_files)], find, timed)
            self._write(census, report, ["name"], [*census.places, "error"])
        census.finish()

    def _write(self, answers: Iterable[Row], report: Report, first: list[str], last: list[str]) -> None:
        """The `first` and the `last` columns stand around those of the answer."""

        def rows(answer: Row) -> list[Row]:
            own = [] if "error" in answer else list(report.rows(answer))
            return [
                {name: answer.get(name) for name in first + last} | row
                for row in own or ([{}] if last else [])
            ]

        def table() -> Table:
            batches: Iterable[list[Row]] = map(rows, answers)
            if (names := report.columns) is None:
                batches = [list(chain.from_iterable(batches))]
                names = [name for name in dict.fromkeys(chain(*batches[0])) if name not in first + last]
            kinds = dict.fromkeys(first, PLAIN) | dict.fromkeys(names, report.kind)
            kinds |= {name: PLAIN if name in ("file", "error") else EXACT for name in last}
            return Table.of_rows(kinds, batches, is_slow=bool(last))

        if self.format == "jsonl":
            self.deliver(lambda target: write_lines(target, map(as_json, answers), one_by_one=True))
        elif self.format == "text" and (text := report.text):
            self.deliver(
                lambda target: write_lines(target, chain.from_iterable(map(text, answers)), one_by_one=True)
            )
        else:
            self.write_table(table)


class Facts(Answers):
    """For the verbs that describe a record. A file with an unknown extension gets their text."""

    def check(self) -> None:
        if self.format is None and suffix_of(self.path or "") not in (*_OFFERED, "ndjson"):
            self.format = "text"
        super().check()


class Totals(Answers):
    def write_numbers(self, given: Given, find: Callable[[Given], Found[Number]], key: str = "count") -> None:
        """As text, one file gets the bare numbers, unless a person reads those of several records."""

        def row(one: Given) -> Row:
            number, details = find(one)
            return {"name": one.name_of(one.only), key: number, **details}

        def shown(answer: Row) -> str:
            return readable([answer[key]])[0] if self.for_reading else fraction(answer[key])

        def bare(answer: Row) -> list[str]:
            return [f"error: {printable(answer['error'])}" if "error" in answer else shown(answer)]

        is_table = self.more_files or (self.for_reading and self.is_census(given))
        report = Report(
            [key], lambda x: [{key: shown(x) if self.for_reading else x[key]}], None if is_table else bare
        )
        self.write(given, row, report)


def readable(numbers: Sequence[Number]) -> list[str]:
    """For a terminal: all as decimals, if some fraction is long."""
    if all(x.denominator == 1 or max(abs(x.numerator), x.denominator) < _LONG_FRACTION for x in numbers):
        return list(map(fraction, numbers))
    texts, are_exact = zip(*map(decimal, numbers), strict=True)
    if not all(are_exact):
        note("the decimals are rounded; a pipe or a file gets the exact fractions")
    return list(texts)


def readable_total(total: Number) -> str:
    """A sum of decimals stays a decimal."""
    text, is_exact = decimal(total)
    return text if is_exact and total.denominator > 1 else readable([total])[0]


class Charted(Numbers):
    plot: Annotated[str | None, Option("Also draw a bar chart: png, svg or pdf.", "FILE", type=WRITTEN)] = (
        None
    )

    def check(self) -> None:
        super().check()
        if self.plot:
            check_writable(self.plot)


class Frequencies(Charted):
    json: Annotated[bool, Option("One JSON object an element.", None, "--json")] = False
    show: Show = ()

    def write(self, given: Families[Any], weights: dict[Any, Any] | None) -> None:
        from fractions import Fraction

        from closurekit.draw.chart import plot_shares

        kinds = {"element": PLAIN, "members": EXACT, "share": EXACT}
        table = Table.of_columns(kinds.items(), ())
        columns = chosen(column_names(self.show) or kinds, table.columns)

        def written() -> Any:
            found = presenting.shares_of(given.family(), weights)
            shares = [Fraction(part, found.whole) for part in found.parts] if found.whole else []
            cells: list[Any] = [found.names, found.parts, shares or [None] * len(found.parts)]
            if self.for_reading:
                cells = [list(map(to_word, found.names)), readable(found.parts), readable(shares) or cells[2]]
            self.write_table(lambda: Table(columns, [cells], found.names))
            return found

        if self.plot:
            plot_shares(written, self.plot, None, given.title())
        else:
            written()


class Counts(Charted, Totals):
    def write(self, given: Given, find: Callable[[Given], Row], report: Report) -> None:
        try:
            super().write(given, find, report)
        except TimeLimitError as error:
            if error.lower_bound is not None:  # so the time went into counting, and not into reading
                error.add_note("the verb estimate gives the rough number")
            raise

    def write_tallies(
        self, given: Families[Any], count: Callable[[Families[Any]], Found[Tally]], column: str
    ) -> None:
        """The number of members for each value of a column. In JSON, those by size or dimension are a list.

        The table is written before the chart is drawn, so that it outlives a failure there.
        """
        key, noun = ("f_vector", "faces") if column == "dimension" else (f"by_{column}", "count")
        is_dense, latest = column in ("size", "dimension"), dict[int, int]()

        def find(one: Families[Any]) -> Row:
            nonlocal latest
            latest, details = count(one)
            numbers = list(latest.values()) if is_dense else latest
            return {"name": one.name_of(one.only), "count": sum(latest.values()), key: numbers, **details}

        def pairs(answer: Row) -> list[tuple[int, int]]:
            return list(
                enumerate(answer[key], -1 if column == "dimension" else 0)
                if is_dense
                else answer[key].items()
            )

        def written() -> Tally:
            has_bars = self.for_reading and not self.is_census(given)
            report = Report(
                [column, noun],
                lambda answer: ({column: value, noun: number} for value, number in pairs(answer)),
                (lambda answer: terminal.with_bars([column, noun], pairs(answer))) if has_bars else None,
            )
            self.write(given, find, report)
            return latest

        if not self.plot:
            written()
            return
        from closurekit.draw.chart import plot

        self.refuse_census(given, "--plot")
        plot(written, self.plot, None, "faces" if column == "dimension" else given.title(), column)
