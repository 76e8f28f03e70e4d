"""How estimates are printed. Each has an exponent or says that it is exact, so none looks like a count."""

from typing import Any

from closurekit.cli.census import Row
from closurekit.cli.inputs import Families
from closurekit.cli.numbers import Answers, Report
from closurekit.core.estimate import Estimate
from closurekit.core.numbers import digits, scientific
from closurekit.export.tables.cells import PLAIN

_COLUMNS = ["estimate", "low", "high", "at_least", "is_exact"]
_SIZE_COLUMNS = ["estimate", "at_least", "is_exact"]


class Estimates(Answers):
    def write_totals(self, given: Families[Any], seconds: float, seed: int) -> None:
        """As text, one record gets a sentence."""
        sentences: list[str] = []

        def find(one: Families[Any]) -> Row:
            found = one.family().estimate(seconds, seed)
            sentences[:] = [str(found)]
            return {"name": one.name_of(one.only), **_cells(found, _COLUMNS)}

        text = None if self.is_census(given) else lambda _: sentences
        self.write(
            given, find, Report(_COLUMNS, lambda x: [{name: x[name] for name in _COLUMNS}], text, PLAIN)
        )

    def write_sizes(self, given: Families[Any], seconds: float, seed: int) -> None:
        def find(one: Families[Any]) -> Row:
            found = enumerate(one.family().estimate_by_size(seconds, seed))
            return {
                "name": one.name_of(one.only),
                "by_size": [{"size": k, **_cells(x, _SIZE_COLUMNS)} for k, x in found],
            }

        self.write(given, find, Report(["size", *_SIZE_COLUMNS], lambda x: x["by_size"], kind=PLAIN))


def _cells(found: Estimate, names: list[str]) -> Row:
    """They are text, since a float would overflow."""
    spelled = digits if found.is_exact else scientific
    has_met_none = not found.value and not found.is_exact
    numbers = None if has_met_none else found.value, found.low, found.high, found.at_least
    cells = [None if number is None else spelled(number) for number in numbers]
    return {
        name: cell for name, cell in zip(_COLUMNS, [*cells, found.is_exact], strict=True) if name in names
    }
