"""A closure system on element numbers. A subclass says how it is given, and may know shorter ways."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice

from closurekit.core.lazy import lazy
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, member_of
from closurekit.engine import tuning
from closurekit.engine.contexts import arrows, premises
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.plan.problem import Problem
from closurekit.engine.runtime import settings

Show = Callable[[Member], str]
"""Spells a set for a message."""


class System(ABC):
    width: int

    @abstractmethod
    def make_context(self) -> Incidence:
        """Any context whose intents are the closed sets."""

    @lazy
    def context(self) -> Incidence:
        return self.make_context()

    @property
    def has_context(self) -> bool:
        """Whether it is known already. It is then the quickest way to an answer."""
        return "context" in vars(self)

    @lazy
    def meet_irreducibles(self) -> Incidence:
        """The least such context."""
        return irreducible_context(self.width, self.context.objects)

    def closure(self, member: Member) -> Member:
        extent = self.context.extent(member)
        if extent.count() > self.width:
            return self.context.intent(extent)
        return member_of(self.context.transposed.extent(extent.search(1)))

    def coatoms(self, lower: Member, upper: Member) -> list[Member]:
        """The maximal closed sets from `lower` on that lie properly in `upper`. Both are closed."""
        return premises.coatoms(self.context, lower, upper)

    @lazy
    def closed_sets(self) -> Problem:
        return Intents.of(self.context)

    def canonical_base(self) -> list[Rule]:
        return list(Intents.of(self.meet_irreducibles).rules())

    def join_irreducibles(self) -> list[Member]:
        """The closure of an element is one, unless the smaller closures within it generate it."""
        generators: dict[Member, set[int]] = {}
        for element in settings.in_time(range(self.width)):
            generators.setdefault(self.closure((element,)), set()).add(element)
        return [
            closed
            for closed, own in settings.in_time(generators.items())
            if self.closure(tuple(x for x in closed if x not in own)) != closed
        ]

    def restricted(self, elements: Member) -> "System":
        """The traces on these elements, which are numbered anew."""
        return OfContext(len(elements), partial(self._context_on, elements))

    def _context_on(self, elements: Member) -> Incidence:
        return self.context.keeping(elements)


class OfContext(System):
    """The context is given, or a function that makes it."""

    def __init__(self, width: int, source: Incidence | Callable[[], Incidence]) -> None:
        self.width, self._source = width, source

    def make_context(self) -> Incidence:
        return self._source if isinstance(self._source, Incidence) else self._source()

    def join_irreducibles(self) -> list[Member]:
        """The arrow relations tell the irreducible elements."""
        return [self.closure((x,)) for x in settings.in_time(arrows.irreducible(self.context))]


def irreducible_context(width: int, sets: Iterable[Member]) -> Incidence:
    """The irreducible rows, with the largest first."""
    rows = irreducible_rows(width, sets)
    return Incidence(width, Sets.of(sorted(rows, key=lambda row: (-len(row), row))))


def irreducible_rows(width: int, sets: Iterable[Member]) -> list[Member]:
    """Those that are no intersection of others. The sets are taken in batches, so they may be many."""
    kept, rest = list[Member](), iter(sets)
    while batch := list(islice(rest, max(tuning.REDUCED_AT_ONCE, len(kept)))):
        kept += batch
        kept = [kept[row] for row in arrows.irreducible(Incidence(width, Sets.of(kept)).transposed)]
    return kept
