"""Each congruence is a join of principal ones, of which few are distinct and fewer join-irreducible
(Freese). Where the lattice is distributive, as that of a lattice is, it is that of their down-sets."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.pairs import Pair, place_of
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine.algebras.congruences import Congruences
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.pausing import Pausable
from closurekit.engine.plan.questions import Count, Members, Question
from closurekit.engine.plan.rewrites import Bijection, Part
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.partial_count import Sum

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Space, Stream


class PrincipalCongruences(Bijection[Congruences], Pausable):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        if not self.width:
            return None
        if self.problem.obstacle_to_rules():
            return Bid(Cost.SETTLED, "the distinct principal congruences are far fewer than the pairs")
        if isinstance(question, Count | Members):
            return Bid(Cost.LIKELY, "it joins the distinct principal congruences")
        return Bid(Cost.LAST_RESORT, "it may meet every member")

    def rows(self) -> Chunks:
        return native.drain(self._joins(self.query, counting=False))

    def count(self, question: Count) -> Polynomial:
        return self.count_by_stream(question)

    def counting_stream(self, query: Query) -> "Stream":
        return self._joins(query, counting=True)

    def in_cubes(self, by_size: bool) -> Sum:
        """A distributive lattice is counted in bulk, and not by the search that can be paused."""
        return Divisible.in_cubes(self, by_size) if self._part and not by_size else super().in_cubes(by_size)

    def splitting_order(self) -> Sequence[int]:
        return [place_of(a, b, self.problem.order) for a, b in self._irreducibles]

    @lazy
    def _irreducibles(self) -> list[Pair]:
        """A generating pair of each."""
        return self.problem.lattice.generating_pairs()

    def _joins(self, query: Query, counting: bool) -> "Stream":
        least, most = query.least, query.most
        return self.problem.lattice.joins(
            *self._fixed_pairs(query), least, most, counting, settings.threads()
        )

    def space(self) -> "Space":
        """For an estimate. Its leaves are sets of irreducibles."""
        return self.problem.lattice.space(*self._fixed_pairs(self.query))

    def _fixed_pairs(self, query: Query) -> tuple[Sequence[int], list[Pair]]:
        """The least congruence that the filter asks for, and the pairs that it excludes."""
        problem = self.problem
        return problem.generated_by(problem.pairs(query.including)).leaders(), problem.pairs(query.excluding)

    def counterpart(self) -> Part | None:
        """The same family as sets of irreducibles. Of limits on the size, these can only say that the least
        or the greatest congruence is left out."""
        query = self.query
        if query.least > 1 or query.most < self.width - 1 or not self.problem.lattice.is_distributive:
            return None
        width = len(self._irreducibles)
        rules = [Rule((number,), tuple(lower)) for number, lower in enumerate(self.problem.lattice.below())]
        rules += [Rule.clause(self._below([pair])) for pair in self.problem.pairs(query.excluding)]
        if query.most < self.width:
            rules.append(Rule.clause(range(width)))
        if query.least:
            rules.append(Rule.clause((), range(width)))
        held = self._below(self.problem.pairs(query.including))
        return Part(Formula(width, rules), Query.everything(width).fixing(held), self.join_of)

    def _below(self, pairs: Iterable[Pair]) -> list[int]:
        """The irreducibles within the congruence that the pairs generate."""
        congruence = self.problem.generated_by(pairs)
        return [number for number, (a, b) in enumerate(self._irreducibles) if congruence.relates(a, b)]

    def join_of(self, irreducibles: Member) -> Member:
        return self.problem.generated_by(map(self._irreducibles.__getitem__, irreducibles)).member()
