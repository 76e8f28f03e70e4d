"""How counts and tables of counts are printed, for one record or for several."""

from collections.abc import Callable, Iterator, Sequence
from typing import Annotated, Any

from closurekit.adapters import presenting
from closurekit.cli import terminal
from closurekit.cli.inputs import Families, Record
from closurekit.cli.options import WRITTEN, Option
from closurekit.cli.outputs import Output, formats
from closurekit.core.errors import note
from closurekit.core.files import check_writable
from closurekit.core.numbers import Number, decimal, digits, fraction
from closurekit.export.output import SEPARATORS, format_for
from closurekit.family import Family
from closurekit.formats.labels import to_cell, to_string, to_word

_LONG_FRACTION = 1000  # with more digits, its size cannot be seen at a glance
Json = Annotated[bool, Option("One JSON object a record.", None, "--json")]


class Numbers(Output):
    format: Annotated[str | None, formats("text|csv|tsv|json")] = None
    json: bool = False

    def check(self) -> None:
        super().check()
        offered = ("text", "csv", "tsv", "json", "jsonl")
        chosen = "json" if self.json else format_for(self.path or "", self.format, offered)
        self.format = "json" if chosen == "jsonl" else chosen

    @property
    def for_reading(self) -> bool:
        return self.on_terminal and self.format == "text"

    def table(self, rows: Sequence[Sequence[str]]) -> Iterator[str]:
        return (
            terminal.aligned(rows)
            if self.for_reading
            else map(SEPARATORS.get(self.format or "", ",").join, rows)
        )


class Totals(Numbers):
    json: Json = False

    def write_counts(
        self, given: Families[Record], count: Callable[[Family], Number], key: str = "count"
    ) -> None:
        names, numbers = (
            list(map(given.name_of, given.records)),
            [count(given.family(x)) for x in given.records],
        )
        named = list(zip(names, self.column(numbers), strict=True))
        if self.format == "json":
            self.write_lines(f'{{"name": {to_string(name)}, "{key}": {number}}}' for name, number in named)
        elif len(named) > 1 and self.for_reading:
            self.write_lines(terminal.aligned(named))
        elif self.format == "text":
            self.write_lines(number for _, number in named)
        elif len(named) > 1:
            self.write_lines(self.table([("name", key), *((to_cell(name), n) for name, n in named)]))
        else:
            self.write_lines([key, *(number for _, number in named)])

    def column(self, numbers: Sequence[Number]) -> list[str]:
        """JSON has no fractions, so there they are strings."""
        if self.for_reading:
            return readable(numbers)
        return [f'"{x}"' if self.format == "json" and "/" in x else x for x in map(fraction, numbers)]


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


class Counts(Totals):
    plot: Annotated[str | None, Option("Also draw a bar chart: png, svg or pdf.", "FILE", type=WRITTEN)] = (
        None
    )

    def check(self) -> None:
        super().check()
        if self.plot:
            check_writable(self.plot)

    def write_frequencies(self, given: Families[Record], weights: dict[Any, Any] | None) -> None:
        from closurekit.draw.chart import plot_shares

        def written() -> Any:
            found = presenting.shares_of(given.family(), weights)
            self.write_lines(self._frequency_lines(found.names, found.parts, found.whole))
            return found

        if self.plot:
            plot_shares(written, self.plot, None, given.title())
        else:
            written()

    def _frequency_lines(self, names: Sequence[str], parts: Sequence[Number], whole: Number) -> Iterator[str]:
        from fractions import Fraction

        undefined = ["null" if self.format == "json" else ""] * len(parts)
        shares = self.column([Fraction(part, whole) for part in parts]) if whole else undefined
        spell = to_string if self.format == "json" else to_word if self.for_reading else to_cell
        rows = list(zip(map(spell, names), self.column(parts), shares, strict=True))
        if self.format == "json":
            return ('{{"element": {}, "members": {}, "share": {}}}'.format(*row) for row in rows)
        return self.table([("element", "members", "share"), *rows])

    def write_tables(
        self, given: Families[Record], count: Callable[[Family], list[int]], by_dimension: bool = False
    ) -> None:
        """The table is written before the chart is drawn, so that it outlives a failure there."""

        def written(records: Sequence[Record]) -> list[int]:
            tables = [count(given.family(record)) for record in records]
            self.write_lines(self._lines(list(map(given.name_of, records)), tables, by_dimension))
            return tables[0]

        if self.plot:
            from closurekit.draw.chart import plot

            noun = "faces" if by_dimension else given.title()
            plot(lambda: written([given.only]), self.plot, None, noun, by_dimension)
        else:
            written(given.records)

    def _lines(self, names: list[str], tables: list[list[int]], by_dimension: bool) -> Iterator[str]:
        key, headings, first = (
            ("f_vector", ["dimension", "faces"], -1) if by_dimension else ("by_size", ["size", "count"], 0)
        )
        several = len(names) > 1
        if self.format != "json" and not self.for_reading:
            yield from self.table([["name", *headings] if several else headings])
        for name, counts in zip(names, tables, strict=True):
            if self.format == "json":
                total, terms = digits(sum(counts)), ", ".join(map(digits, counts))
                yield f'{{"name": {to_string(name)}, "count": {total}, "{key}": [{terms}]}}'
            elif self.for_reading:
                yield from [name] if several else []
                yield from terminal.with_bars(headings, counts, first)
            else:
                start = [to_cell(name)] if several else []
                yield from self.table([[*start, str(k), digits(n)] for k, n in enumerate(counts, first)])
