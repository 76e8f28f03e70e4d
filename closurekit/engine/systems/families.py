"""The closure system of a family that is closed under intersection. The ground set is always closed."""

from collections.abc import Iterator
from itertools import islice

from closurekit.core.errors import InputError
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule, merged
from closurekit.core.sets import Member, Sets, complement
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.derived.combinations.combinations import Union
from closurekit.engine.derived.extremes.extremes import Extremes, extremes_of
from closurekit.engine.derived.saved_rows import SavedRows
from closurekit.engine.formulas.canonical_base import canonical_base
from closurekit.engine.formulas.entailment import is_horn
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem, Restricted, reduced
from closurekit.engine.plan.questions import Members
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.progress import Meter
from closurekit.engine.systems.operators import traces
from closurekit.engine.systems.system import OfContext, Show, System, irreducible_rows

METHODS = {
    "keys": "the keys are the minimal transversals of the complements of the maximal closed sets",
    "irreducibles": "the join-irreducibles are closures of elements, and the meet-irreducibles need a search",
    "structure": "the laws follow from the irreducibles, and the Möbius number from the maximal closed sets",
}


def system_of(family: Problem, show: Show) -> System:
    """If its kind does not tell that it is closed under intersection, its members are listed to find out."""
    problem, query = reduced(family)
    return evident_system(problem, query) or OfContext(
        family.width, _checked_context(Planner(problem, query), show)
    )


def explain_system(family: Problem, question: str) -> Iterator[tuple[str, str]]:
    """How the keys, the irreducibles or the structure would be found, and the first question for the
    planner."""
    from closurekit.engine.plan.explain import explanation

    problem, query = reduced(family)
    system, members = evident_system(problem, query), Planner(problem, query)
    yield "method", METHODS[question]
    if system is None:
        yield "first", "the members are listed, to check that they are closed under intersection"
        yield from explanation(members, Members())
    elif isinstance(system, OfContext):
        yield "problem", family.describe()
        yield "route", "none: the maximal and the irreducible closed sets are read off the context"
    elif question != "keys" and members.one_by_one:
        yield "first", "the members are listed, and those that are no intersection of others are kept"
        yield from explanation(members, Members())
    else:
        lacking = "" if question == "keys" else " that lack an element, for one element after another"
        yield "first", f"the maximal members{lacking}"
        proper = Restricted(problem, query._replace(least=0).sized(0, problem.width - 1))
        yield from explanation(
            Planner(Extremes(proper, large=True), Query.everything(problem.width)), Members()
        )


def evident_system(problem: Problem, query: Query) -> System | None:
    if isinstance(problem, Intents) and query.is_everything and not problem.min_support:
        return OfContext(problem.width, problem.context)
    if isinstance(problem, RuleProblem) and problem.can_close(query.including):
        bottom = problem.closure(query.including)
        if bottom is None or len(bottom) >= query.least:
            return OfRules(problem, query._replace(least=0))
    return None


class OfRules(System):
    """Its closures are quick. What is maximal is left to the routes, which need not list the members."""

    def __init__(self, problem: RuleProblem, query: Query) -> None:
        self.width, self._problem, self._query = problem.width, problem, query
        self._whole = tuple(range(self.width))

    def closure(self, member: Member) -> Member:
        closed = self._problem.closure(tuple(sorted({*member, *self._query.including})))
        return closed if closed is not None and self._query.admits(closed) else self._whole

    def coatoms(self, lower: Member, upper: Member) -> list[Member]:
        if self.has_context:
            return super().coatoms(lower, upper)
        return list(extremes_of(self._problem, self._query.fixing(lower).beyond(upper, False), True, Planner))

    @lazy
    def closed_sets(self) -> Problem:
        family = Restricted(self._problem, self._query)
        if self._query.admits(self._whole) and self._problem.contains(self._whole):
            return family
        return Union(self.width, [family, SavedRows.of_members(self.width, [self._whole])])

    def canonical_base(self) -> list[Rule]:
        if not self._problem.has_rules or self._problem.obstacle_to_rules() or self._query.limits_size:
            return super().canonical_base()
        if not is_horn(self._problem.rules()):  # only the filter makes its members closed under intersection
            return super().canonical_base()
        rules = merged([*self._query.rules(), *self._problem.rules()])
        return canonical_base(
            self.width, [Rule(r.premise, self._whole if r.negative else r.conclusion) for r in rules]
        )

    def restricted(self, elements: Member) -> System:
        return super().restricted(elements) if self.has_context else traces(self, elements)

    def make_context(self) -> Incidence:
        members = Planner(self._problem, self._query)
        found = _reported(members.each()) if members.one_by_one else self._maximal_lacking_one()
        return Incidence(self.width, Sets.of(irreducible_rows(self.width, found)))

    def _maximal_lacking_one(self) -> Iterator[Member]:
        """These are the meet-irreducibles. If the elements that do not imply x form a closed set, it is the
        only one for x, as always in a distributive lattice."""
        closures = Sets.of(self.closure((x,)) for x in settings.in_time(self._whole))
        meter, found = Meter(), set[Member]()
        for element, implying in enumerate(closures.transposed(self.width)):
            settings.check_time()
            rest = complement(implying, self.width)
            lacking = self._query.fixing(excluding=implying)
            is_closed = self.closure(rest) == rest
            for member in [rest] if is_closed else extremes_of(self._problem, lacking, True, Planner):
                if member not in found:
                    found.add(member)
                    yield member
                if meter.due():
                    meter.report(element / self.width, len(found))


def _reported(members: Iterator[Member]) -> Iterator[Member]:
    meter = Meter()
    for count, member in enumerate(members):
        if meter.due():
            meter.report(0, count)
        yield member


def _checked_context(family: Planner, show: Show) -> Incidence:
    """The intersections of the members are the intents of the irreducible ones, and must be no more."""
    width = family.query.width

    def refusal(first: Member, second: Member) -> InputError:
        return InputError(
            f"the family is not closed under intersection: it has {show(first)} and {show(second)}, "
            f"but not {show(tuple(sorted({*first} & {*second})))}"
        )

    if len(least := list(islice(extremes_of(family.problem, family.query, False, Planner), 2))) > 1:
        raise refusal(*least)
    rows = irreducible_rows(width, _reported(family.each()))
    context, proper = Incidence(width, Sets.of(rows)), Query.everything(width).sized(0, width - 1)
    members = Planner(family.problem, family.query.meet(proper))
    if Planner(Intents.of(context), proper).total() == members.total():
        return context
    known = set(map(frozenset, members.each()))
    pairs = ((member, row) for member in settings.in_time(members.each()) for row in rows)
    raise refusal(*next(pair for pair in pairs if frozenset(pair[0]).intersection(pair[1]) not in known))
