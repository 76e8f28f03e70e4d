"""Rules for the sets that extend to a model, by resolution on the other elements."""

from collections.abc import Iterable, Sequence
from itertools import product

from closurekit.core.errors import LimitError
from closurekit.core.rules import Rule
from closurekit.engine.runtime import settings

RESOLVENTS = 2_000_000  # in all: a few seconds and a few hundred megabytes

_Clause = frozenset[int]  # x + 1 says that x is in the set, and -x - 1 that it is not


def resolved(
    rules: Iterable[Rule], shown: Sequence[int], negated: bool = False, most: int = RESOLVENTS
) -> list[Rule]:
    """Rules on the `shown` elements, renumbered in their order. With `negated`, both lists are the negated
    terms of a DNF. It makes at `most` so many resolvents.

    >>> resolved([Rule((0,), (1,)), Rule((1,), (2,))], [0, 2])
    [Rule(premise=(0,), conclusion=(1,), choice=False)]
    """
    number = {x + 1: i for i, x in enumerate(shown)}
    units = (unit for rule in rules for unit in rule.units())
    clauses = set(
        filter(
            _says_something,
            (frozenset([*(-x - 1 for x in u.premise), *(x + 1 for x in u.conclusion)]) for u in units),
        )
    )
    if not negated:
        clauses = _eliminated(clauses, {abs(x) for clause in clauses for x in clause} - number.keys(), most)
    return sorted(
        {
            Rule.clause(
                (number[-x] for x in clause if -x in number), (number[x] for x in clause if x in number)
            )
            for clause in clauses
        }
    )


def _says_something(clause: _Clause) -> bool:
    return not any(-x in clause for x in clause)


def _eliminated(clauses: set[_Clause], hidden: set[int], most: int) -> set[_Clause]:
    """Davis and Putnam's procedure: the clauses on a variable give way to their resolvents on it. Each round
    takes the variables that are no more costly than the cheapest one, or cost nothing."""
    holders: dict[int, set[_Clause]] = {x: set() for variable in hidden for x in (variable, -variable)}

    def add(clause: _Clause) -> None:
        clauses.add(clause)
        for x in clause:
            if x in holders:
                holders[x].add(clause)

    def growth(variable: int) -> int:
        positive, negative = len(holders[variable]), len(holders[-variable])
        return positive * negative - positive - negative

    for clause in list(clauses):
        add(clause)
    budget = most
    while hidden:
        allowed = max(0, min(map(growth, hidden)))
        for variable in sorted(hidden):
            if growth(variable) > allowed:
                continue
            settings.check_time()
            hidden.remove(variable)
            positive, negative = holders.pop(variable), holders.pop(-variable)
            if (budget := budget - len(positive) * len(negative)) < 0:
                raise LimitError(f"projecting this formula takes more than {most:,} resolvents")
            for clause in positive | negative:
                clauses.remove(clause)
                for x in clause:
                    holders.get(x, set()).discard(clause)
            for first, second in product(positive, negative):
                if _says_something(resolvent := (first | second) - {variable, -variable}):
                    add(resolvent)
    return clauses
