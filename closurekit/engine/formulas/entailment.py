"""What follows from rules."""

from collections.abc import Iterable, Sequence
from functools import cache

from closurekit.core.errors import InputError
from closurekit.core.query import Query
from closurekit.core.rules import Closure, Rule, merged
from closurekit.engine.formulas.solver import Solver
from closurekit.engine.runtime import settings


def is_horn(rules: Iterable[Rule]) -> bool:
    return all(rule.horn for rule in merged(rule for rule in rules if rule.choice))


def require_horn(rules: Iterable[Rule], what: str) -> None:
    if not is_horn(rules):
        raise InputError(
            f"only Horn formulas have {what}, and this one has a clause with several positive literals"
        )


def is_satisfiable(rules: Sequence[Rule], width: int) -> bool:
    return Solver(rules, Query.everything(width)).has_model()


def entails(width: int, rules: Sequence[Rule], *claims: Rule) -> bool:
    """Whether no model of the rules violates a claim. For Horn rules, a closure decides it."""
    close, horn = Closure(rules), all(rule.horn for rule in rules)
    solver = cache(lambda: Solver(rules, Query.everything(width)))
    for claim in claims:
        settings.check_time()
        closed = close(claim.premise)
        if closed is None or claim.holds(closed):
            continue
        if horn or any(solver().has_model(unit.premise, unit.conclusion) for unit in claim.units()):
            return False
    return True
