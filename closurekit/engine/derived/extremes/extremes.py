"""The maximal or the minimal members of a family, as a family of their own."""

from collections.abc import Callable, Iterable, Iterator
from math import prod

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, complement
from closurekit.engine import tuning
from closurekit.engine.derived.families import Derived
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.formulas.transversals import minimal_sets
from closurekit.engine.plan.problem import Lookup, Membership, Problem, Reduction, Restricted, reduced
from closurekit.engine.runtime import settings


class Extremes(Derived):
    """Of single sets. The extreme classes are the classes of the extreme sets."""

    def __init__(self, base: Problem, large: bool) -> None:
        super().__init__(base)
        self.large = large

    def describe(self) -> str:
        return f"the {'maximal' if self.large else 'minimal'} ones among {self.base.describe()}"

    def mathematics(self) -> object:
        return "maximal" if self.large else "minimal", self.base.mathematics()

    def kinds(self) -> tuple[type[Problem], ...]:
        return Extremes, type(self.compared.problem)

    def reduction(self, query: Query) -> Reduction | None:
        base, own = self.compared
        if isinstance(base, Extremes):
            return Reduction(self.base, query, "no extreme member holds another")
        if own.least == own.most or own.impossible:
            return Reduction(self.base, query, "no set of one size holds another")
        return None

    def has_symmetry(self, permutation: Member) -> bool | None:
        return self.base.has_symmetry(permutation) or None

    def membership(self, family: Lookup) -> Membership:
        base, own = self.compared
        members = family(base, own)

        def contains(member: Member) -> bool:
            if not members.contains(member):
                return False
            if (
                self.large and base.is_graded and base.obstacle_to_rules()
            ):  # then it tests single sets quickly
                return not any(map(members.contains, extensions(member, self.width)))
            return family(base, own.beyond(member, self.large)).is_empty()

        return contains

    @lazy
    def compared(self) -> Restricted:
        """The base, reduced."""
        return reduced(self.base)

    @lazy
    def evident(self) -> Callable[[], Iterable[Member]] | None:
        base, own = self.compared
        return base.evident_extremes(own, self.large) if isinstance(base, RuleProblem) else None

    @property
    def is_cut(self) -> bool:
        """Whether a limit on the size makes other members extreme. Leaving out the ground set takes just a
        clause."""
        own = self.compared.query
        return own.most < self.width - 1 if self.large else own.least > 0

    @property
    def is_near_its_limit(self) -> bool:
        """Whether it is cut from a closure system, in which the members short of the limit are probably
        few."""
        base, own = self.compared
        if not self.is_cut or not isinstance(base, RuleProblem) or not base.can_close(own.including):
            return False
        steps: int = (own.most if self.large else own.least) - len(own.including)
        return 2 * steps <= self.width if self.large else steps <= tuning.FEW_CLOSURE_STEPS

    @lazy
    def edges(self) -> list[Member] | None:
        """If the members are the minimal transversals of a hypergraph, or their complements: its edges."""
        base, own = self.compared
        return base.edges(own, self.large) if isinstance(base, Formula) else None

    @lazy
    def edges_at(self) -> list[list[Member]]:
        """For each vertex, the minimal ones among the edges that hold it."""
        edges_at: list[list[Member]] = [[] for _ in range(self.width)]
        for edge in minimal_sets(self.edges or ()):
            for vertex in edge:
                edges_at[vertex].append(edge)
        return edges_at

    @lazy
    def has_sparse_hypergraph(self) -> bool:
        """Whether each vertex lies in few long edges, so that few sets take a further vertex from each."""
        base, most = self.compared.problem, tuning.CLAUSES_PER_VERTEX * self.width
        if not isinstance(base, Formula) or len(base.rules()) > most or self.edges is None:
            return False
        return sum(prod(len(edge) - 1 for edge in edges) for edges in self.edges_at) <= most


def extremes_of(problem: Problem, query: Query, large: bool, family: Lookup) -> Iterator[Member]:
    return family(Extremes(Restricted(problem, query), large), Query.everything(query.width)).each()


def extensions(member: Member, width: int) -> Iterator[Member]:
    """The sets with one more element."""
    for element in settings.in_time(complement(member, width)):
        yield tuple(sorted([*member, element]))
