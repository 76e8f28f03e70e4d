"""A congruence of a group is its partition into the cosets of a subgroup, which is normal if the congruence
is two-sided. So the questions go to the subgroups."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from random import Random

from closurekit.core.card import Polynomial, Shape
from closurekit.core.lazy import lazy
from closurekit.core.pairs import place_of
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.problems.congruences import Congruences
from closurekit.engine.problems.groups import all_subgroups, normal_subgroups
from closurekit.engine.problems.tables import Subalgebras
from closurekit.engine.routes.route import FROM_ROWS, Answers, Bound, Cost, Estimate, Question, Route
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks, Shapes
from closurekit.engine.runtime.progress import Report, unheard
from closurekit.engine.structure.semigroup import Semigroup


class Cosets(Route[Congruences]):
    name = "cosets"
    questions = FROM_ROWS | {Question.SAMPLE}
    one_by_one = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not self.width or self._plain_group is None:
            return None
        if self.problem.side != "both" and any(op.arity == 1 for op in self.problem.operations):
            return None
        return Estimate(Cost.SETTLED, "it is a group, so each congruence is given by a subgroup")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        return super().count(by_size, report) if by_size else self._subgroups.count(by_size, report)

    def shapes(self) -> Shapes:
        counts = enumerate(self._subgroups.count(by_size=True))
        return iter([([(Shape(self._group.order * (k - 1) // 2, 0), n) for k, n in counts if n], 1.0)])

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.of_members(map(self._congruence, self._subgroups.each()))

    def sample(self, count: int, random: Random) -> list[Member]:
        return list(map(self._congruence, self._subgroups.sample(count, random)))

    def extremes(self, large: bool) -> Iterable[Member]:
        return map(self._congruence, self._subgroups.extremes(large))

    def splitting_order(self) -> Sequence[int]:
        return ()

    @lazy
    def _plain_group(self) -> Semigroup | None:
        return Subalgebras(self.problem.order, self.problem.operations).group

    @property
    def _group(self) -> Semigroup:
        assert self._plain_group
        return self._plain_group

    @lazy
    def _subgroups(self) -> Answers:
        """One of k elements relates n (k - 1) / 2 pairs, in a group of n."""
        group, query, n = self._group, self.query, self._group.order
        subgroups = normal_subgroups if self.problem.side == "both" else all_subgroups
        orders = Query.everything(n).sized(1 + (2 * query.least + n - 1) // n, 1 + 2 * query.most // n)
        wanted = orders.fixing(self._quotients(query.including), self._quotients(query.excluding))
        return self.ask(subgroups(group, [group.times]), wanted if query.least else wanted._replace(least=0))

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
