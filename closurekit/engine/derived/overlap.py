"""Whether given rows are disjoint."""

from collections.abc import Sequence
from itertools import chain

from bitarray import bitarray

from closurekit.core.rules import rules_of_row
from closurekit.core.sets import Sets
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.reference.search import horn_n_algorithm
from closurekit.engine.runtime import chunks, native, settings


def overlap(width: int, stored: list[bytes]) -> tuple[int, int] | None:
    """The numbers of two rows that share a member, if there are such."""
    if native.in_use():
        groups = list(Sets(*native.finish(native.kernel.close_rows(stored, width))))
    else:
        groups = [tuple(range(sum(map(chunks.count, stored))))]
    wanted = set(chain.from_iterable(groups))
    rows = {
        number: row for number, row in enumerate(chunks.decode(stored if wanted else ())) if number in wanted
    }
    for group in groups:
        if pair := _overlap_in([rows[number] for number in group], width):
            return group[pair[0]], group[pair[1]]
    return None


def _overlap_in(rows: Sequence[WildcardRow], width: int) -> tuple[int, int] | None:
    """Tests each row against all the others at once, on one bit array a column."""
    is_one: dict[int, bitarray] = {}
    may_be_one: dict[int, bitarray] = {}
    for number, row in enumerate(rows):
        for cell in [*row.ones, *row.wildcards()]:
            if cell not in is_one:
                is_one[cell], may_be_one[cell] = bitarray(len(rows)), bitarray(len(rows))
            may_be_one[cell][number] = 1
        for cell in row.ones:
            is_one[cell][number] = 1

    def suspects(row: WildcardRow) -> bitarray:
        """The rows whose zeros and ones do not contradict this row."""
        left = ~bitarray(len(rows))
        for cell in row.ones:
            left &= may_be_one[cell]
        for cell in is_one.keys() - {*row.ones, *row.wildcards()}:
            left &= ~is_one[cell]
        for bubbles, witness in (
            (row.n_bubbles, lambda cell: ~is_one[cell]),
            (row.e_bubbles, may_be_one.__getitem__),
        ):
            for bubble in bubbles:
                possible = bitarray(len(rows))
                for cell in bubble:
                    possible |= witness(cell)
                left &= possible
        return left

    seen: dict[int, set[int]] = {}
    for number, row in enumerate(rows):
        settings.check_time()
        left = suspects(row)
        for earlier in seen.pop(number, ()):
            if left[earlier] and any(horn_n_algorithm(width, rules_of_row(row, width), start=rows[earlier])):
                return earlier, number
        for later in left.search(1, number + 1):
            seen.setdefault(later, set()).add(number)
    return None
