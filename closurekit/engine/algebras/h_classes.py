"""The groups inside a semigroup: each lies in the H-class of its identity, which is a group. Those of one
J-class are isomorphic, so one count serves them all."""

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.operation import Operation
from closurekit.core.query import Query
from closurekit.core.sets import Member, image_of
from closurekit.engine.algebras.induced import restricted
from closurekit.engine.algebras.semigroup import Semigroup
from closurekit.engine.algebras.semigroups import Subgroups
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.plan.answers import Answers, sum_of_counts
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Count, Question
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class HClasses(RowMaker[Subgroups]):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.semigroup is None:
            return None
        return Bid(Cost.SETTLED, "each group lies in the H-class of an idempotent")

    def count(self, question: Count) -> Polynomial:
        kinds = {e: self._kind(e) for e in self._identities}
        one_of_each, times = {kind: e for e, kind in kinds.items()}, Counter(kinds.values())
        terms = ((self._subgroups(e), times[kind]) for kind, e in one_of_each.items())
        return sum_of_counts(terms, question, len(times))

    def rows(self) -> Chunks:
        return chunks.of_members(self._members())

    @property
    def _semigroup(self) -> Semigroup:
        assert self.problem.semigroup
        return self.problem.semigroup

    @lazy
    def _identities(self) -> list[int]:
        """The idempotents whose H-class has all that a member must hold."""
        held = {*self.query.including, *self.problem.constants}
        return [e for e in self._semigroup.idempotents if held.issubset(self._semigroup.h_class(e))]

    def _kind(self, e: int) -> Hashable:
        """Idempotents of one kind are the identities of equally many members, size by size."""
        if self.problem.unary or not set(self.query.excluding).isdisjoint(self._semigroup.h_class(e)):
            return "idempotent", e
        return "J-class", self._semigroup.j_class[e]

    def _members(self) -> Iterator[Member]:
        for e in self._identities:
            group = self._semigroup.h_class(e)
            yield from (image_of(member, group) for member in self._subgroups(e).each())

    def _subgroups(self, e: int) -> Answers:
        """The members within an H-class, numbered by their places in it."""
        group = self._semigroup.h_class(e)
        order, places = len(group), {x: place for place, x in enumerate(group)}
        excluded = set(self.query.excluding)
        operations = [restricted(self._semigroup.times, group), Operation.of("1", order, 0, [places[e]])]
        for unary in self.problem.unary:
            excluded.update(x for (x,), value in unary.entries() if value not in places)
            operations.append(
                Operation.of(unary.name, order, 1, (places.get(unary(x), order) for x in group))
            )
        query = Query.everything(order).sized(self.query.least, self.query.most)
        query = query.fixing(
            (places[x] for x in (*self.query.including, *self.problem.constants)),
            (places[x] for x in group if x in excluded),
        )
        return self.family(Subalgebras(order, operations), query)
