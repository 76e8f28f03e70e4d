"""The intents of a formal context, and its frequent sets of attributes."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import Self

from bitarray import bitarray

from closurekit.core.errors import InputError, plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule, merged
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.contexts import pseudo_intents
from closurekit.engine.contexts.incidence import Incidence, packed
from closurekit.engine.contexts.itemsets import negative_border
from closurekit.engine.contexts.premises import proper_premises
from closurekit.engine.formulas.canonical_base import canonical_base
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.formulas.transversals import maximal_sets
from closurekit.engine.plan.problem import Problem


class AttributeSets(RuleProblem):
    """Sets of attributes that at least `min_support` objects have. `objects` holds the attributes of each."""

    def __init__(self, width: int, objects: Sets, min_support: int = 0) -> None:
        self.width, self.objects, self.min_support = width, objects, min_support
        self.context = Incidence(width, objects)

    @classmethod
    def of(cls, context: Incidence, min_support: int = 0) -> Self:
        """It shares what is already worked out about the context."""
        problem = cls(context.width, context.objects, min_support)
        problem.context = context
        return problem

    def is_same_as(self, other: Problem) -> bool:
        if isinstance(other, type(self)) and self.min_support == other.min_support:
            return self.objects.packed() == other.objects.packed()
        return False

    def renamed(self, image: Member) -> Self:
        return type(self)(self.width, self.objects.renamed(image), self.min_support)

    def has_symmetry(self, permutation: Member) -> bool | None:
        return self.context.is_kept_by(permutation) or super().has_symmetry(permutation)

    def splitting_order(self) -> list[int]:
        """The rarest attributes first."""
        return sorted(range(self.width), key=self.context.attribute_supports.__getitem__)

    def open_supports(self, query: Query) -> list[int]:
        """Those of the attributes that a search may branch on: the frequent ones that are not fixed."""
        fixed, least = {*query.including, *query.excluding}, max(1, self.min_support)
        supports = enumerate(self.context.attribute_supports)
        return [support for m, support in supports if support >= least and m not in fixed]

    def common_attributes(self, query: Query) -> int:
        """How many of those most objects have."""
        return sum(
            support >= tuning.COMMON_SHARE * len(self.objects) for support in self.open_supports(query)
        )

    def is_wide(self, query: Query) -> bool:
        return len(self.open_supports(query)) >= max(tuning.WIDE_CONTEXT, 2 * len(self.objects))


class FrequentSets(AttributeSets):
    """They form a simplicial complex, whose facets are the maximal frequent intents."""

    is_graded = True

    def describe(self) -> str:
        return f"the sets of attributes that {self.min_support:,} of {len(self.objects):,} objects have"

    def mathematics(self) -> object:
        return "frequent sets", sorted(self.objects), self.min_support

    def contains(self, member: Member) -> bool:
        return self.context.supports(packed([member]))[0] >= self.min_support

    def closure(self, member: Member) -> Member | None:
        return member if self.contains(member) else None

    def evident_extremes(self, query: Query, large: bool) -> Callable[[], Iterable[Member]] | None:
        if large and self.min_support == 1 and query.most == self.width:
            return lambda: maximal_sets(self.width, self.intents(query.excluding).objects)
        return super().evident_extremes(query, large)

    def intents(self, without: Member) -> "Intents":
        """The frequent ones, once no object has these attributes any more."""
        if not without:
            return Intents.of(self.context, self.min_support)
        barred = set(without)
        rows = Sets.of([m for m in row if m not in barred] for row in self.objects)
        return Intents(self.width, rows, self.min_support)

    def make_rules(self) -> Iterable[Rule]:
        return map(Rule.clause, negative_border(self.context, self.min_support))

    def obstacle_to_rules(self) -> str:
        return "the minimal infrequent sets would have to be found first"


class Intents(AttributeSets):
    @property
    def has_rules(self) -> bool:  # type: ignore[override]
        return not self.min_support

    def describe(self) -> str:
        least = f", with a support of {self.min_support:,} or more" if self.min_support else ""
        return f"the intents of a context with {plural(len(self.objects), 'object')}{least}"

    def mathematics(self) -> object:
        return "intents", sorted(self.objects), self.min_support

    def closure(self, member: Member) -> Member | None:
        extent = self.context.extent(member)
        return self.context.intent(extent) if extent.count() >= self.min_support else None

    def contains(self, member: Member) -> bool:
        return self.closure(member) == member

    def evident_extremes(self, query: Query, large: bool) -> Callable[[], Iterable[Member]] | None:
        """Apart from the set of all attributes, a maximal intent is that of a single object."""
        if not large:
            return super().evident_extremes(query, large)
        lacks_ground_set = query.most == self.width - 1
        all_have_an_object = self.min_support == 1 and query.most == self.width
        if query.excluding or self.min_support > 1 or not (lacks_ground_set or all_have_an_object):
            return None
        return lambda: maximal_sets(
            self.width, Sets.of(row for row in self.objects if len(row) <= query.most)
        )

    def bottom(self, query: Query) -> list[Member]:
        """The intent of the empty extent, if that is an extent and it passes the filter."""
        everything, objects = tuple(range(self.width)), self.objects
        has_all = max(objects.sizes, default=-1) >= self.width and everything in objects
        return [] if has_all or self.min_support or not query.admits(everything) else [everything]

    def make_rules(self) -> Iterable[Rule]:
        """The canonical base."""
        if self.min_support:
            raise InputError("a minimum support is not a set of implications; ask for the base without it")
        premises = self.few_premises
        if premises is None and pseudo_intents.fits_kernel(self.context):
            return pseudo_intents.searched_base(self.context)
        return canonical_base(self.width, list(merged(premises or proper_premises(self.context))))

    @lazy
    def _breadth(self) -> int:
        """The size of a set of attributes whose subsets all have different closures, found greedily. There
        are at least 2^breadth concepts. Each attribute has a witness: an object that lacks it and has the
        others."""
        if (
            max(self.objects.sizes, default=0) < tuning.BROAD_CONTEXT
            or len(self.objects.items) < len(self.objects) * self.width // 2
        ):
            return 0
        extent = self.context.extent(())
        witnesses: list[bitarray] = []
        for column in sorted(self.context.columns, key=bitarray.count, reverse=True):
            narrowed = [*(group & column for group in witnesses), extent & ~column]
            if all(group.any() for group in narrowed):
                witnesses, extent = narrowed, extent & column
        return len(witnesses)

    @lazy
    def few_premises(self) -> list[Rule] | None:
        """The proper premises, if concepts are so many, and they so few, that the way through them pays."""
        if not self.prefers_rules:
            return None
        most = min(2**self._breadth // tuning.CONCEPTS_PER_PREMISE, tuning.MOST_PREMISES)
        premises = list(islice(proper_premises(self.context), most))
        return premises if len(premises) < most else None

    def obstacle_to_rules(self) -> str:
        return "the canonical base would have to be found first"

    @property
    def prefers_rules(self) -> bool:
        """So many attributes are independent that the concepts are vast in number."""
        return not self.min_support and self._breadth >= tuning.BROAD_CONTEXT

    def has_few_rules(self) -> bool:
        return self.few_premises is not None
