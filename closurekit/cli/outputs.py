"""Where a verb's result goes, and in which form."""

import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Annotated, Literal

import closurekit as ck
from closurekit.adapters import presenting
from closurekit.cli import terminal
from closurekit.cli.inputs import Words, labels_in
from closurekit.cli.options import COUNT, WRITTEN, Option, Options
from closurekit.core.errors import InputError
from closurekit.core.files import check_writable
from closurekit.core.ground import Label
from closurekit.export.output import Target, format_for, write_lines
from closurekit.family import Family

if TYPE_CHECKING:
    from closurekit.export.tables import table as tables

Cluster = Annotated[str | None, Option("Run on a Dask cluster.", "ADDRESS|local")]
Limit = Annotated[int | None, Option("Stop after N; a note says if there are more.", "N", type=COUNT)]
_FILE = Option("Write to this file, in the format of its extension.", "FILE", "-o", "--output", type=WRITTEN)
_LAYOUT = Option("For CSV: a 0/1 matrix, a set a line, or an element a line.")
Show = Annotated[Words, Option("A table with these columns; a wrong name lists them.", "COLUMNS")]
TABLES = "csv|tsv|jsonl|text|parquet|xlsx|md|tex"


def column_names(show: Words) -> list[str] | None:
    return labels_in(show, lambda _: False) if show else None


def formats(names: str) -> Option:
    return Option("The output format.", names)


class Output(Options):
    """A subclass that offers several formats declares `format` as an option."""

    section = "Output"
    output: Annotated[str | None, _FILE] = None
    format: str | None = None

    def check(self) -> None:
        if self.on_terminal and self.format in ("parquet", "xlsx", "png", "pdf"):
            raise InputError(f"{self.format} is not for a terminal; name a file with -o")
        if self.path is not None:
            check_writable(self.path)

    @property
    def path(self) -> str | None:
        return None if self.output == "-" else self.output

    @property
    def on_terminal(self) -> bool:
        return self.path is None and sys.stdout.isatty()

    @property
    def target(self) -> Target:
        terminal.begin_output(self.on_terminal)
        return self.path or sys.stdout.buffer

    @property
    def readable_format(self) -> str | None:
        """The given format, or else text for a terminal."""
        return self.format or ("text" if self.on_terminal else None)

    def write_lines(self, lines: Iterable[str]) -> None:
        finished = list(lines)
        self.deliver(lambda target: write_lines(target, finished))

    def deliver(self, write: Callable[[Target], None]) -> None:
        """Writes a finished result. If the file fails, stdout gets it, so that the work is not lost."""
        try:
            write(self.target)
        except OSError:
            if self.path is not None:
                terminal.say("the result goes to standard output instead")
                write(sys.stdout.buffer)
            raise


class Table(Output):
    format: Annotated[str | None, formats(TABLES)] = None
    limit: Limit = None


class Columns(Table):
    show: Show = ()

    @property
    def columns(self) -> list[str] | None:
        return column_names(self.show)

    def write_table(self, table: "tables.Table") -> None:
        from closurekit.export.tables.writing import write_table

        write_table(table, self.target, self.readable_format)


class Members(Columns):
    layout: Annotated[Literal["matrix", "sets", "long"], _LAYOUT] = "matrix"

    def check(self) -> None:
        super().check()
        self.chosen_format()

    def chosen_format(self) -> str:
        from closurekit.export.members import checked_format

        implied = "csv" if self.layout != "matrix" and self.path is None else None
        format = self.readable_format if self.show else self.format or implied
        return checked_format(self.path or "", format, self.layout, bool(self.show))

    def write(self, family: Family) -> None:
        if self.on_terminal and not self.format and self.layout == "matrix" and not self.show:
            presenting.write_in_braces(family, self.target, self.limit)
        else:
            format = self.chosen_format()
            family.write(
                self.target, format=format, layout=self.layout, limit=self.limit, columns=self.columns
            )

    def write_sets(self, family: Family, sets: Iterable[Iterable[Label]]) -> None:
        """Some members of the family that are already found."""
        found = presenting.some_members(family, sets)
        self.deliver(lambda target: self.write(found) if target == self.target else found.write(target))


class Parts(Output):
    """On a cluster, the output is a folder of part files."""

    cluster: Cluster = None
    limit: int | None

    def check(self) -> None:
        if not self.cluster:
            super().check()
        elif self.path is None or self.limit is not None:
            raise InputError("--cluster writes part files: name their folder with -o, and give no --limit")


class MemberParts(Parts, Members):
    def write(self, family: Family) -> None:
        if self.cluster and self.show:
            raise InputError("--show does not run on a cluster")
        if self.cluster and self.path:
            family.write_parts(
                self.path, cluster=self.cluster, format=self.format or "csv", layout=self.layout
            )
        else:
            super().write(family)


class RowParts(Parts, Table):
    def write(self, family: Family) -> None:
        if self.cluster and self.path:
            family.write_parts(self.path, cluster=self.cluster, format=self.format or "csv", rows=True)
        else:
            family.write_rows(self.target, format=self.readable_format, limit=self.limit)


class Rules(Columns):
    format: Annotated[str | None, formats(f"horn|dimacs|{TABLES}")] = None

    def check(self) -> None:
        super().check()
        format_for(
            self.path or "", self.format, [*([] if self.show else ["horn", "dimacs"]), *TABLES.split("|")]
        )

    def write(self, formula: "ck.HornFormula") -> None:
        format = self.readable_format if self.show else self.format
        self.deliver(
            lambda target: formula.write(target, format=format, limit=self.limit, columns=self.columns)
        )


class Picture(Output):
    format: Annotated[str | None, formats("svg|png|pdf|dot|tex|html")] = None

    def check(self) -> None:
        super().check()
        if self.on_terminal and not self.format:
            raise InputError("name the picture with -o, such as -o diagram.svg or -o diagram.html")
