"""Functional dependencies that nearly hold, size by size as in TANE (Huhtala and others, 1999)."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from closurekit.core.sets import Member
from closurekit.engine.contexts.itemsets import by_size

RowsToGo = Callable[[list[Member], list[Member], int], Iterable[int]]
"""For each conclusion of each premise, the rows that must go. Beyond the given number, it need not be
exact."""


class Dependency(NamedTuple):
    premise: Member
    conclusion: int
    rows_to_go: int


def nearly_holding(
    width: int, rows_to_go: RowsToGo, most_premise: int, most_rows: int
) -> Iterator[Dependency]:
    """Those with minimal premises, the smallest first. No more rows must go with a larger
    premise, so a conclusion stays open only while no subset determines it."""
    still_open: dict[Member, set[int]] = {}
    determined: dict[Member, set[int]] = {}  # exactly. With such a column, a premise tells no more rows apart
    found: list[Dependency] = []

    def open_conclusions(premise: Member) -> Member:
        subsets = list(combinations(premise, len(premise) - 1)) if premise else []
        if any(not determined[subset].isdisjoint(premise) for subset in subsets):
            return ()
        return tuple(
            sorted(set(range(width)).difference(premise).intersection(*map(still_open.__getitem__, subsets)))
        )

    def stay_open(premises: list[Member]) -> list[bool]:
        tried = {premise: open_conclusions(premise) for premise in premises}
        tried = {premise: conclusions for premise, conclusions in tried.items() if conclusions}
        errors = iter(rows_to_go(list(tried), list(tried.values()), most_rows))
        still_open.clear()
        determined.clear()
        for premise, conclusions in tried.items():
            own = [Dependency(premise, conclusion, next(errors)) for conclusion in conclusions]
            found.extend(x for x in own if x.rows_to_go <= most_rows)
            still_open[premise] = {x.conclusion for x in own if x.rows_to_go > most_rows}
            determined[premise] = {x.conclusion for x in own if not x.rows_to_go}
        return [bool(still_open.get(premise)) for premise in premises]

    for _ in by_size(range(width), most_premise, stay_open):
        yield from found
        found.clear()
