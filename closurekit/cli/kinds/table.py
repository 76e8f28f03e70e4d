"""Functional dependencies and keys, from a table of values."""

from typing import Annotated, Any, Literal

from closurekit import ClosureSystem, Family
from closurekit.cli import verbs
from closurekit.cli.inputs import Tabular, Unions
from closurekit.cli.kind import Kind
from closurekit.cli.options import Option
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


KIND = Kind("table", __doc__, "solids.csv", "vertices", Tables, ClosedColumns, verbs.COMMON)
