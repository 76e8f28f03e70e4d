"""Functional dependencies and keys, from a table of values."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from closurekit import ClosureSystem, Family
from closurekit.cli import verbs
from closurekit.cli.inputs import Tabular, Unions
from closurekit.cli.kind import Kind
from closurekit.cli.options import Option
from closurekit.core.errors import InputError, note
from closurekit.formats.document import Readable


class Tables(Tabular[ClosureSystem]):
    missing: Annotated[Literal["equal", "distinct"], Option("How the blank cells of a column compare.")] = (
        "equal"
    )

    def read(self, source: Readable, **how: Any) -> list[ClosureSystem]:
        return ClosureSystem.read_all(source, **how, **self.chosen_columns(), missing=self.missing)


class ClosedColumns(Unions[ClosureSystem], Tables):
    def family_of(self, record: ClosureSystem) -> Family:
        return record.closed_sets()

    def noun(self) -> str:
        return "closed sets of columns"

    def check_base(self) -> None:
        """Its implications are read as dependencies of the table, so no closed set may be left out."""
        if self.is_filtered and self.drops_members(**self.filters(self.family())):
            raise InputError(
                "a filter on the closed sets would give dependencies that the table does not have; "
                "choose columns with --keep or --drop, or give --limit for the first few dependencies"
            )
        self._check_operators()

    def derived(self, derive: Callable[[Family], Family], first: str | None = None) -> Family:
        self._check_operators()
        return super().derived(derive, first)

    def _check_operators(self) -> None:
        if self.minus:
            raise InputError(
                "a difference of closed sets belongs to no table; ask each table without --minus"
            )
        if self.also:
            note("--and assumes the dependencies of all the tables at once, so the result may hold in none")


KIND = Kind("table", __doc__, "solids.csv", "vertices", Tables, ClosedColumns, verbs.COMMON)
