"""Minimal generators, and the bases of implications that are made of them."""

from collections.abc import Iterable, Iterator

from closurekit.core.rules import Rule, merged
from closurekit.core.sets import Member, Sets, complement
from closurekit.engine.contexts.arrows import distinct
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.formulas.transversals import maximal_sets, minimal_transversals
from closurekit.engine.runtime import settings


def proper_premises(context: Incidence) -> Iterator[Rule]:
    """A set implies m when it lies in no object that lacks m: when it meets what each of those lacks."""
    width, objects = context.width, {row: set(row) for row in sorted(context.objects)}
    for attribute in range(width):
        lacking = Sets.of(row for row, held in objects.items() if attribute not in held)
        edges = Sets.of(complement([*row, attribute], width) for row in maximal_sets(width, lacking))
        yield from (Rule(premise, (attribute,)) for premise in minimal_transversals(width, edges))


def d_basis(context: Incidence) -> Iterator[Rule]:
    """The proper premises of at most one attribute, and those in which no attribute can be replaced by the
    weaker ones that it implies (Adaricheva, Nation and Rand). Of equal columns, these use only the first."""
    columns, leaders = context.columns, set(distinct(context))
    weakened = {
        m: context.extent(n for n in context.intent(columns[m]) if columns[n] != columns[m]) for m in leaders
    }

    def is_minimal_cover(premise: Member, conclusion: int) -> bool:
        settings.check_time()
        lacking = ~columns[conclusion]
        return leaders.issuperset(premise) and all(
            (context.extent(n for n in premise if n != m) & weakened[m] & lacking).any() for m in premise
        )

    for rule in proper_premises(context):
        if len(rule.premise) < 2 or is_minimal_cover(rule.premise, *rule.conclusion):
            yield rule


def short_first(rules: Iterable[Rule]) -> list[Rule]:
    return sorted(merged(rules), key=lambda rule: (len(rule.premise), rule))


def coatoms(context: Incidence, lower: Member, upper: Member) -> list[Member]:
    """The maximal intents from `lower` on that lie properly in the intent `upper`."""
    parts = {
        tuple(sorted(part))
        for part in map(set(upper).intersection, context.objects)
        if part.issuperset(lower)
    }
    return list(maximal_sets(context.width, Sets.of(sorted(parts - {upper}))))


def generator_rules(width: int, closed: Member, coatoms: Iterable[Member]) -> list[Rule]:
    """A set generates a closed one when it lies in it, and in none of the closed sets just below."""
    return [
        *(Rule.clause([element]) for element in complement(closed, width)),
        *(Rule.clause((), set(closed).difference(coatom)) for coatom in coatoms),
    ]
