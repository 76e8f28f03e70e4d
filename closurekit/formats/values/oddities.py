"""What a table may hold, and seldom means."""

from collections import Counter
from collections.abc import Callable, Sequence
from math import isclose

from closurekit.formats.cells import Cells
from closurekit.formats.labels import TOTAL, is_numeric, note_twins


def note_oddities(columns: Sequence[Cells], note: Callable[[str], None]) -> None:
    """A last row of totals, and values that look alike."""
    note_totals((), columns, note)
    for column in columns:
        if not column.are_apart and any(isinstance(cell, str) for cell in column.distinct[:2]):
            note_twins(column.distinct, note)


def note_totals(names: Sequence[object], columns: Sequence[Cells], note: Callable[[str], None]) -> None:
    """Of a last row that is called a total, or in which each column of numbers has the sum of the others.
    With few numbers, that may be chance."""
    columns = [column for column in columns if len(column.codes) > 2]
    called = [x for x in columns if TOTAL.fullmatch(str(x.distinct[x.codes[-1]]))]
    is_called = any(x.codes.count(x.codes[-1]) == 1 for x in called)
    numbers = [column for column in columns if is_numeric(str(column.distinct[column.codes[-1]]))]
    is_sum = bool(numbers) and len(numbers) + len(numbers[0].codes) > 4 and all(map(_ends_in_sum, numbers))
    if is_sum or is_called or any(TOTAL.fullmatch(str(name)) for name in names[-1:]):
        note("the last row looks like the totals of the others, and was read as data; if so, delete it")


def _ends_in_sum(column: Cells) -> bool:
    def value(code: int) -> float:
        text = str(column.distinct[code])
        return float(text.replace(",", ".")) if is_numeric(text) else 0.0

    total, others = value(column.codes[-1]), column.codes[:-1]
    some = list(map(value, others[:: 1 + len(others) // 200]))  # which mostly show that it is no sum
    is_index = len(column.distinct) == len(column.codes) and total <= len(column.codes)  # 0 + 1 + 2 = 3
    if (
        abs(total) <= 1
        or is_index
        or (min(some) >= 0 and not (max(some) < total and sum(some) < total * 1.001))
    ):
        return False
    return isclose(total, sum(value(code) * times for code, times in Counter(others).items()))
