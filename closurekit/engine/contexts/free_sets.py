"""The free sets of a context, also called generators or keys: no attribute can go without raising the
support."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, complement
from closurekit.engine.contexts.incidence import Incidence, packed
from closurekit.engine.contexts.itemsets import by_size
from closurekit.engine.formulas.rule_problem import RuleProblem


class FreeSets(RuleProblem):
    """Those that at least `min_support` objects have. They form a simplicial complex."""

    is_graded = True

    def __init__(self, context: Incidence, min_support: int) -> None:
        self.width, self.context, self.min_support = context.width, context, min_support

    def describe(self) -> str:
        return f"the free sets that {self.min_support:,} of {self.context.height:,} objects have"

    def mathematics(self) -> object:
        return "free sets", sorted(self.context.objects), self.min_support

    def contains(self, member: Member) -> bool:
        return _is_free(self.context, self.min_support, member)

    def closure(self, member: Member) -> Member | None:
        return member if self.contains(member) else None

    def has_symmetry(self, permutation: Member) -> bool | None:
        return self.context.is_kept_by(permutation) or None

    def make_rules(self) -> Iterable[Rule]:
        judged = by_size(range(self.width), self.width, lambda sets: map(self.contains, sets))
        return (Rule.clause(member) for member, is_free in judged if not is_free)

    def obstacle_to_rules(self) -> str:
        return "the minimal sets that are not free would have to be found first"

    def splitting_order(self) -> Sequence[int]:
        """A search for the sets with some attribute needs those without it."""
        return ()


def free_sets_by_size(context: Incidence, min_support: int, query: Query) -> Iterator[Member]:
    attributes = complement(query.excluding, context.width)
    judged = by_size(attributes, query.most, lambda sets: (_is_free(context, min_support, x) for x in sets))
    return (member for member, is_free in judged if is_free and query.admits(member))


def _is_free(context: Incidence, min_support: int, member: Member) -> bool:
    subsets = combinations(member, len(member) - 1) if member else ()
    own, *others = context.supports(packed([member, *subsets]))
    return own >= min_support and own not in others
