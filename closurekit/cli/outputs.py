"""Where a verb's result goes, and in which form."""

import sys
from collections.abc import Callable, Iterable
from typing import Annotated, Literal

import closurekit as ck
from closurekit.adapters import presenting
from closurekit.cli import terminal
from closurekit.cli.options import COUNT, WRITTEN, Option, Options
from closurekit.core.errors import InputError
from closurekit.core.files import check_writable
from closurekit.core.ground import Label
from closurekit.export.output import Target, format_for, write_lines
from closurekit.family import Family, listing

Cluster = Annotated[str | None, Option("Run on a Dask cluster.", "ADDRESS|local")]
Limit = Annotated[int | None, Option("Stop after N; a note says if there are more.", "N", type=COUNT)]
_FILE = Option("Write to this file, in the format of its extension.", "FILE", "-o", "--output", type=WRITTEN)
_LAYOUT = Option("For CSV: a 0/1 matrix, a set a line, or an element a line.")


def formats(names: str) -> Option:
    return Option("The output format.", names)


class Output(Options):
    """A subclass that offers several formats declares `format` as an option."""

    section = "Output"
    output: Annotated[str | None, _FILE] = None
    format: str | None = None

    def check(self) -> None:
        if self.on_terminal and self.format in ("parquet", "png", "pdf"):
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


class Members(Output):
    format: Annotated[str | None, formats("text|csv|tsv|jsonl|parquet")] = None
    layout: Annotated[Literal["matrix", "sets", "long"], _LAYOUT] = "matrix"
    limit: Limit = None

    def check(self) -> None:
        super().check()
        self.chosen_format()

    def chosen_format(self) -> str:
        from closurekit.export.members import checked_format

        implied = "csv" if self.layout != "matrix" and self.path is None else None
        return checked_format(self.path or "", self.format or implied, self.layout)

    def write(self, family: Family) -> None:
        if self.on_terminal and not self.format and self.layout == "matrix":
            presenting.write_in_braces(family, self.target, self.limit)
        else:
            family.write(self.target, format=self.chosen_format(), layout=self.layout, limit=self.limit)

    def write_sets(self, family: Family, sets: Iterable[Iterable[Label]]) -> None:
        """Some members of the family that are already found."""
        found = listing(presenting.ground_of(family), sets)
        self.deliver(lambda target: self.write(found) if target == self.target else found.write(target))


class Table(Output):
    format: Annotated[str | None, formats("csv|tsv|jsonl|text")] = None
    limit: Limit = None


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


class Rules(Output):
    format: Annotated[str | None, formats("horn|dimacs|jsonl|csv")] = None
    limit: Limit = None

    def check(self) -> None:
        super().check()
        format_for(self.path or "", self.format, ("horn", "text", "dimacs", "jsonl", "csv"))

    def write(self, formula: "ck.HornFormula") -> None:
        self.deliver(lambda target: formula.write(target, format=self.format, limit=self.limit))


class Picture(Output):
    format: Annotated[str | None, formats("svg|png|pdf|dot|tex|html")] = None

    def check(self) -> None:
        super().check()
        if self.on_terminal and not self.format:
            raise InputError("name the picture with -o, such as -o diagram.svg or -o diagram.html")
