"""The unions of some sets."""

from itertools import product
from math import prod

from closurekit.core.errors import plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, complement
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.derived.families import Complements
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.transversals import minimal_sets
from closurekit.engine.plan.problem import Problem, Reduction


class Unions(Complements):
    """Their complements are the intents of a context, with the complement of each set as an object."""

    def __init__(self, width: int, sets: Sets) -> None:
        self.width, self.sets = width, sets

    @lazy
    def base(self) -> Problem:  # type: ignore[override]
        return Intents(self.width, Sets.of(complement(member, self.width) for member in self.sets))

    def describe(self) -> str:
        return f"the unions of {plural(len(self.sets), 'set')}"

    def reduction(self, query: Query) -> Reduction | None:
        if self._formula is None:
            return None
        return Reduction(self._formula, query, "each element of a union needs the rest of one of its sets")

    def has_symmetry(self, permutation: Member) -> bool | None:
        return (self._formula or self.base).has_symmetry(permutation)

    @lazy
    def _formula(self) -> Formula | None:
        """An element needs one of its minimal sets, and so some element of each choice among those. None if
        these clauses are longer than the complements, as they are unless the sets are short and scattered."""
        rests: list[list[Member]] = [[] for _ in range(self.width)]
        room = len(self.sets) * self.width - len(self.sets.items)
        if sum(size * size for size in self.sets.sizes) > room:
            return None
        for member in self.sets:
            for place, element in enumerate(member):
                rests[element].append(member[:place] + member[place + 1 :])
        options = list(map(minimal_sets, rests))
        if sum((1 + len(own)) * prod(map(len, own)) for own in options) > room:
            return None
        choices = ((x, choice) for x, own in enumerate(options) for choice in product(*own))
        return Formula(self.width, dict.fromkeys(Rule.clause([x], choice) for x, choice in choices))
