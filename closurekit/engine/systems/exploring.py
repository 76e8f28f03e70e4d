"""Ganter's attribute exploration, for an expert that is a program and takes many questions at once."""

from collections.abc import Callable, Iterable

from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.runtime.progress import Meter
from closurekit.engine.systems.system import irreducible_rows


def explored(width: int, known: Iterable[Member], refute: Callable[[list[Rule]], list[Member]]) -> Incidence:
    """The meet-irreducibles, from some `known` closed sets on. For each implication that is false, `refute`
    must give a closed set that violates it. Once the canonical base of the context is true, no closed set is
    missing."""
    rows, asked, meter = irreducible_rows(width, known), set[Rule](), Meter()
    while True:
        context = Incidence(width, Sets.of(rows))
        doubts = [rule for rule in Intents.of(context).rules() if rule not in asked]
        asked.update(doubts)  # one that is refuted never comes again
        if not (counterexamples := refute(doubts)):
            return context
        rows = irreducible_rows(width, [*rows, *counterexamples])
        if meter.due():
            meter.report(0, len(rows))
