"""Each congruence is a join of principal ones, of which few are distinct and fewer join-irreducible
(Freese). Where the lattice is distributive, as that of a lattice is, it is that of their down-sets."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.pairs import Pair, place_of
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine.algebras.congruences import Congruences
from closurekit.engine.algebras.semigroup import Semigroup, semigroup_of
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.questions import Count, Members, Question
from closurekit.engine.plan.rewrites import Bijection, Part
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.turns import NoRoomError

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import CongruenceLattice, Space, Stream


class PrincipalCongruences(Bijection[Congruences], Divisible):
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
        return native.drain(self._joins(counting=False))

    def count(self, question: Count) -> Polynomial:
        return question.from_shapes(chunks.shapes_of_stream(self._joins(counting=True)), self.query)

    def splitting_order(self) -> Sequence[int]:
        return [place_of(a, b, self.problem.order) for a, b in self._irreducibles]

    @lazy
    def _lattice(self) -> "CongruenceLattice":
        maps, seeds = b"".join(images.tobytes() for images in self.problem.generating_maps), self._seeds()
        points = None if seeds is None else list(chain.from_iterable(seeds))
        job = native.kernel.congruence_lattice(self.problem.order, maps, points, settings.memory_share())
        if (lattice := native.finish(job)) is None:
            raise NoRoomError("the principal congruences do not fit into `memory`; give more")
        return lattice

    def _seeds(self) -> Iterable[Pair] | None:
        """Pairs whose congruences generate all others, if fewer than all pairs are known to do."""
        for semigroup in filter(None, map(semigroup_of, self.problem.operations)):
            if semigroup.is_group:
                (identity,) = semigroup.idempotents
                return ((identity, x) for x in range(semigroup.order) if x != identity)
            if len(semigroup.idempotents) == semigroup.order and semigroup.is_commutative:
                return _covers(semigroup)
        return None

    @lazy
    def _irreducibles(self) -> list[Pair]:
        """A generating pair of each."""
        return self._lattice.generating_pairs()

    def _joins(self, counting: bool) -> "Stream":
        least, most = self.query.least, self.query.most
        return self._lattice.joins(*self._fixed_pairs(), least, most, counting, settings.threads())

    def space(self) -> "Space":
        """For an estimate. Its leaves are sets of irreducibles."""
        return self._lattice.space(*self._fixed_pairs())

    def _fixed_pairs(self) -> tuple[Sequence[int], list[Pair]]:
        """The least congruence that the filter asks for, and the pairs that it excludes."""
        problem, query = self.problem, self.query
        return problem.generated_by(problem.pairs(query.including)).leaders(), problem.pairs(query.excluding)

    def counterpart(self) -> Part | None:
        """The same family as sets of irreducibles. Of limits on the size, these can only say that the least
        or the greatest congruence is left out."""
        query = self.query
        if query.least > 1 or query.most < self.width - 1 or not self._lattice.is_distributive:
            return None
        width = len(self._irreducibles)
        rules = [Rule((number,), tuple(lower)) for number, lower in enumerate(self._lattice.below())]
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


def _covers(semilattice: Semigroup) -> Iterator[Pair]:
    """The blocks of a congruence are convex subsemilattices, so the covers within them generate it. Each
    cover of x is its product with a generator."""
    for x, multiples in enumerate(zip(*semilattice.translations("left"), strict=True)):
        settings.check_time()
        nearest: list[int] = []
        for y in sorted({*multiples} - {x}, key=semilattice.r_class.__getitem__, reverse=True):
            if all(semilattice.times(y, cover) != y for cover in nearest):
                nearest.append(y)
                yield x, y
