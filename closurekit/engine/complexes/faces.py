"""The faces of a complex that is given by facets."""

from collections.abc import Callable, Iterable, Sequence

from closurekit.core.errors import plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, complement, image_of
from closurekit.engine import tuning
from closurekit.engine.formulas import bit_sets
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.formulas.transversals import maximal_sets, minimal_transversals
from closurekit.engine.plan.problem import Problem


class Faces(RuleProblem):
    """The subsets of some sets, which need not be maximal or distinct."""

    facets_are_given = True  # a subclass may find them on demand
    is_graded = True

    def __init__(self, width: int, facets: Sets) -> None:
        self.width, self.facets = width, facets

    def describe(self) -> str:
        return f"the subsets of {plural(len(self.facets), 'given face')}"

    def mathematics(self) -> object:
        return "faces", sorted(maximal_sets(self.width, self.facets))

    @property
    def has_few_facets(self) -> bool:
        """Whether the facets are likely to be easier to work with than the non-faces."""
        return True

    def make_rules(self) -> Iterable[Rule]:
        """A non-face meets the complement of every facet."""
        complements = Sets.of(complement(f, self.width) for f in maximal_sets(self.width, self.facets))
        nonfaces = minimal_transversals(self.width, complements)
        return map(Rule.clause, sorted(nonfaces, key=lambda face: (len(face), face)))

    def obstacle_to_rules(self) -> str:
        return "the non-faces would have to be found first"

    def holding(self, member: Member) -> set[int]:
        """The numbers of the facets that contain the set."""
        groups = sorted((self._holders[vertex] for vertex in member), key=len)
        return groups[0].intersection(*groups[1:]) if groups else set(range(len(self.facets)))

    def contains(self, member: Member) -> bool:
        return bool(self.holding(member))

    def closure(self, member: Member) -> Member | None:
        return member if self.contains(member) else None

    def evident_extremes(self, query: Query, large: bool) -> Callable[[], Iterable[Member]] | None:
        if large and self.facets_are_given and query.most == self.width:
            return lambda: maximal_sets(
                self.width, facets_under(self.facets, query.including, query.excluding)
            )
        return super().evident_extremes(query, large)

    def truth_table(self) -> int | None:
        if not self.facets_are_given or len(self.facets) > tuning.MOST_TRUTH_TABLE_STEPS:
            return None
        return bit_sets.subsets_of(self.facets.as_stored())

    def joined_with(self, others: Sequence[Problem]) -> Problem | None:
        complexes = [own for own in (self, *others) if isinstance(own, Faces) and own.has_few_facets]
        if len(complexes) <= len(others):
            return None
        return Faces(self.width, Sets.of(facet for own in complexes for facet in own.facets))

    def splitting_order(self) -> Sequence[int]:
        return range(self.width) if self.facets_are_given or self.width <= tuning.WIDEST_SPLIT_COMPLEX else ()

    def is_same_as(self, other: Problem) -> bool:
        if type(self) is Faces and type(other) is Faces:
            return self.facets.packed() == other.facets.packed()
        return self is other

    def renamed(self, image: Member) -> "Faces":
        return Faces(self.width, self.facets.renamed(image))

    def has_symmetry(self, permutation: Member) -> bool:
        return all(self.contains(image_of(facet, permutation)) for facet in self.facets)

    @lazy
    def _holders(self) -> list[set[int]]:
        return [set(numbers) for numbers in self.facets.transposed(self.width)]


def facets_under(facets: Sets, including: Member, without: Member) -> Sets:
    """Those that hold some vertices, less some others."""
    if not including and not without:
        return facets
    needed, barred = set(including), set(without)
    return Sets.of([v for v in facet if v not in barred] for facet in filter(needed.issubset, facets))
