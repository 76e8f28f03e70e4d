"""Functional dependencies and keys, from a table of values."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from closurekit import ClosureSystem, Family
from closurekit.adapters import presenting
from closurekit.cli import verbs
from closurekit.cli.inputs import Tabular, Unions, Words, labels_in
from closurekit.cli.kind import Kind
from closurekit.cli.options import COUNT, Option
from closurekit.cli.outputs import Columns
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
KIND.everyday = "keys dependencies violations base info"


@KIND.verbs.add("--max-premise 1 --max-error 20%")
def dependencies(
    given: Tables,
    out: Columns,
    max_premise: Annotated[int | None, Option("At most K columns on the left.", "K", type=COUNT)] = None,
    max_error: Annotated[str, Option("The share of the rows that may break one.", "0.01|P%")] = "0",
) -> None:
    """List the functional dependencies with minimal premises that hold, or nearly hold."""
    out.write_table(presenting.dependencies(given.only, max_premise, max_error, out.columns, out.limit))


@KIND.verbs.add("--premise face --conclusion vertices")
def violations(
    given: Tables,
    out: Columns,
    premise: Annotated[Words, Option("The columns on the left; repeat it, or use commas.", "A")] = (),
    conclusion: Annotated[Words, Option("The columns that they should determine.", "B")] = (),
) -> None:
    """List the rows that break a dependency. Those that clash stand together, the rarest values first."""
    is_column = set(map(str, given.only.elements)).__contains__
    if not conclusion:
        raise InputError("name the columns that should be determined, with --conclusion")
    sides = labels_in(premise, is_column), labels_in(conclusion, is_column)
    out.write_table(presenting.violations(given.only, *sides, out.columns, out.limit))
