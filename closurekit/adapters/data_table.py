"""The rows behind a closure system that comes from a table: its dependencies, and the rows that break one."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from closurekit.core.errors import InputError, note, plural, quoted
from closurekit.core.frames import as_pandas
from closurekit.core.ground import Ground
from closurekit.engine.systems.tables import CodedTable
from closurekit.formats.cells import Cells
from closurekit.formats.columns import Columns
from closurekit.formats.data import ValueTable
from closurekit.formats.values.oddities import note_oddities

if TYPE_CHECKING:
    import pandas as pd


class DataTable(NamedTuple):
    """`ground` has the columns that take part. The `source` has all, as they were given."""

    ground: Ground
    coded: CodedTable
    repeated_rows: int
    source: "pd.DataFrame | Mapping[str, Cells]"

    @classmethod
    def of_frame(cls, given: Any, chosen: Columns, missing: str) -> "DataTable":
        import pandas as pd

        if not isinstance(whole := as_pandas(given), pd.DataFrame):
            raise InputError(f"expected a DataFrame; found {quoted(given)}. For a file use read")
        frame = whole.iloc[:, chosen.places(Ground(whole.columns.tolist(), "column"))[1]]
        try:
            columns = [Cells.of_series(column) for _, column in frame.items()]
        except TypeError as error:
            raise InputError(f"expected values that can be compared ({error})") from None
        note_oddities(columns, note)
        return cls._of_cells(Ground(frame.columns.tolist(), "column"), columns, missing, whole.copy())

    @classmethod
    def of_values(cls, table: ValueTable, missing: str) -> "DataTable":
        return cls._of_cells(table.ground, table.columns, missing, table.cells)

    @classmethod
    def _of_cells(cls, ground: Ground, columns: Sequence[Cells], missing: str, source: Any) -> "DataTable":
        if missing not in ("equal", "distinct"):
            raise InputError(f"`missing`: expected equal or distinct; found {quoted(missing)}")
        codes = [np.array(column.codes, np.intp) for column in columns]
        for own, column in zip(codes, columns, strict=True):
            if None in column.distinct:
                own[own == column.distinct.index(None)] = -1
        coded = CodedTable(codes, missing == "equal")
        if repeated := coded.repeated_rows():
            note(
                f"{plural(repeated, 'repeated row')}: a key tells only the distinct rows apart, "
                "while in the error of a dependency each row counts"
            )
        return cls(ground, coded, repeated, source)

    def violations(self, premise: Any, conclusion: Any) -> "pd.DataFrame":
        """The rows of a file are numbered from 1."""
        import pandas as pd

        places = self.clashing_rows(premise, conclusion)
        if isinstance(self.source, pd.DataFrame):
            return self.source.iloc[places]
        cells = {title: column.at(places) for title, column in self.source.items()}
        return pd.DataFrame(cells, pd.Index([place + 1 for place in places], name="row"))

    def clashing_rows(self, premise: Any, conclusion: Any) -> list[int]:
        """Each side is one column, or several."""
        sides = (
            [side] if self.ground.find(side) is not None or isinstance(side, str) else side
            for side in (premise, conclusion)
        )
        return list(self.coded.clashing_rows(*map(self.ground.member, sides)).tolist())
