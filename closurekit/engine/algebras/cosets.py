"""A congruence of a group is its partition into the cosets of a subgroup, which is normal if the congruence
is two-sided. So the questions go to the subgroups."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from closurekit.core.card import Polynomial, Shape, counts_of_shapes
from closurekit.core.lazy import lazy
from closurekit.core.pairs import place_of
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.algebras.congruences import Congruences
from closurekit.engine.algebras.groups import all_subgroups, normal_subgroups
from closurekit.engine.algebras.semigroup import Semigroup
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.questions import Count, Question
from closurekit.engine.plan.rewrites import Bijection, Part
from closurekit.engine.runtime import settings


class Cosets(Bijection[Congruences], Divisible):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        if not self.width or self._plain_group is None:
            return None
        if self.problem.side != "both" and any(op.arity == 1 for op in self.problem.operations):
            return None
        return Bid(Cost.SETTLED, "it is a group, so each congruence is given by a subgroup")

    def counterpart(self) -> Part:
        """A subgroup of k elements relates n (k - 1) / 2 pairs, in a group of n."""
        group, query, n = self._group, self.query, self._group.order
        subgroups = normal_subgroups if self.problem.side == "both" else all_subgroups
        least = 1 + (2 * query.least + n - 1) // n if query.least else 0
        wanted = Query.everything(n).sized(least, 1 + 2 * query.most // n)
        wanted = wanted.fixing(self._quotients(query.including), self._quotients(query.excluding))
        return Part(subgroups(group, [group.times]), wanted, self._congruence)

    def count(self, question: Count) -> Polynomial:
        subgroups = self.counterpart()
        by_order = self.family(subgroups.problem, subgroups.query).ask(Count(by_size=True))
        shapes = (
            (Shape(self._group.order * (k - 1) // 2, 0), number)
            for k, number in enumerate(by_order)
            if number
        )
        return counts_of_shapes(shapes, question.by_size, self.query.least, self.query.most)

    def splitting_order(self) -> Sequence[int]:
        return ()

    @lazy
    def _plain_group(self) -> Semigroup | None:
        return Subalgebras(self.problem.order, self.problem.operations).group

    @property
    def _group(self) -> Semigroup:
        assert self._plain_group
        return self._plain_group

    def _quotients(self, member: Member) -> list[int]:
        """For each pair, the element that a subgroup holds if and only if the two share a coset."""
        times, inverses = self._group.times, self._group.inverses
        if self.problem.side == "right":
            return [times(a, inverses[b]) for a, b in self.problem.pairs(member)]
        return [times(inverses[a], b) for a, b in self.problem.pairs(member)]

    def _congruence(self, subgroup: Member) -> Member:
        times, order = self._group.times, self._group.order
        places: list[int] = []
        covered: set[int] = set()
        for x in (x for x in range(order) if x not in covered):
            settings.check_time()
            coset = sorted(times(h, x) if self.problem.side == "right" else times(x, h) for h in subgroup)
            covered.update(coset)
            places += [place_of(a, b, order) for a, b in combinations(coset, 2)]
        return tuple(sorted(places))
