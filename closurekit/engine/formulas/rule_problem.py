"""A family that is the models of some rules, however it is given."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Closure, Rule, literals_of, merged
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.formulas import bit_sets
from closurekit.engine.formulas.contraction import Contraction
from closurekit.engine.formulas.entailment import entails, is_horn
from closurekit.engine.plan.problem import Lookup, Membership, Problem
from closurekit.engine.runtime import native


class RuleProblem(Problem):
    """The models of rules. `make_rules` runs only when some route needs them."""

    has_rules = True

    @abstractmethod
    def make_rules(self) -> Iterable[Rule]:
        """The base that users see. Checkpoints of version 1 rest on its order."""

    def obstacle_to_rules(self) -> str | None:
        """Why routes should keep away from the rules, if they should."""
        return None

    @property
    def prefers_rules(self) -> bool:
        """Whether its rules are likely to be the best way to it, even if they must be found first."""
        return not self.obstacle_to_rules()

    def has_few_rules(self) -> bool:
        """Whether that hope comes true. It may search, so no bid may ask."""
        return True

    def rules(self) -> Sequence[Rule]:
        return self._rules

    def contains(self, member: Member) -> bool:
        chosen = set(member)
        return all(rule.holds(chosen) for rule in self.rules())

    def membership(self, family: Lookup) -> Membership:
        return self.contains

    def truth_table(self) -> int | None:
        if self.obstacle_to_rules() or len(self.rules()) > tuning.MOST_TRUTH_TABLE_STEPS:
            return None
        return bit_sets.models(self.width, self.rules())

    def evident_extremes(self, query: Query, large: bool) -> Callable[[], Iterable[Member]] | None:
        """If the maximal or minimal members under a filter can be read off the definition, a function that
        gives them. It may also give sets that fail the filter."""
        if large or query.least > len(query.including) or not self.can_close(query.including):
            return None

        def least_member() -> list[Member]:
            closed = self.closure(query.including)
            return [] if closed is None else [closed]

        return least_member

    def can_close(self, member: Member) -> bool:
        """Whether the members that hold this set are sure to be closed under intersection, so that `closure`
        may be asked for it."""
        return True

    def closure(self, member: Member) -> Member | None:
        closed = self._closure(member)
        return None if closed is None else tuple(sorted(closed))

    def generating_sets(self, given: Member, members: bytes) -> bytes | None:
        """What derived/generating_sets.py finds for a chunk of members, if the kernel can. They all hold the
        `given` elements."""
        return None

    def has_symmetry(self, permutation: Member) -> bool | None:
        if self.obstacle_to_rules():
            return None
        known = {unit for rule in merged(self.rules()) for unit in rule.units()}
        images = (unit.renamed(permutation) for unit in known)
        return entails(self.width, self.rules(), *(image for image in images if image not in known))

    def clauses_under(self, query: Query) -> Sets:
        """The rules and the filter's literals, as the kernel takes them."""
        return (
            self.clauses
            if not query.including and not query.excluding
            else self.clauses + literals_of(query.rules())
        )

    def contraction(self, query: Query) -> Contraction:
        """The last one is kept, since the routes that take turns all ask for it."""
        fixed = query.including, query.excluding
        if (kept := self._last_contraction.get(fixed)) is None:
            kept = Contraction(self.width, self.clauses_under(query))
            self._last_contraction = {fixed: kept}
        return kept

    def is_cut_problem(self, query: Query) -> bool:
        """Whether, up to signs, the rules at hand are implications between single elements."""
        if not native.in_use() or query.limits_size or self.obstacle_to_rules():
            return False
        small = self.contraction(query)
        return native.kernel.is_cut_problem(small.width, small.clauses.packed())

    @lazy
    def clauses(self) -> Sets:
        return literals_of(self.rules())

    @lazy
    def _last_contraction(self) -> dict[object, Contraction]:
        return {}

    @lazy
    def _rules(self) -> list[Rule]:
        return list(self.make_rules())

    @lazy
    def _closure(self) -> Closure:
        assert is_horn(self.rules())
        return Closure(self.rules())
