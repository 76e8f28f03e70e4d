"""Burnside's lemma: the classes are as many as the members that a group element fixes on average, size by
size. A uniform class is that of a member drawn from the same sum, by Dixon and Wilf's method."""

from typing import Any

from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine.derived.classes.orbits import Orbits
from closurekit.engine.plan.answers import sum_of_counts
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.cubes import Divisible, as_one_term
from closurekit.engine.plan.questions import Count, Draws, Frequencies, Sums
from closurekit.engine.plan.rewrites import draws_among
from closurekit.engine.plan.route import Shortcut
from closurekit.engine.runtime.partial_count import Sum
from closurekit.engine.runtime.turns import GaveUpError
from closurekit.engine.symmetry.groups import conjugacy_classes

_Asked = Count | Sums | Draws


class Burnside(Shortcut[Orbits, _Asked], Divisible):
    questions = (Count, Sums, Draws)

    def bid(self, question: _Asked) -> Bid | None:
        group = self.problem.group
        if isinstance(question, Frequencies) or not group.keeps_filter(self.query):
            return None
        if (
            isinstance(question, Sums | Draws)
            and question.weights
            and not group.keeps_weights(question.weights)
        ):
            return None
        if self.family(self.problem.base, self.query).one_by_one:
            if not group.is_small:
                return Bid(Cost.UNLIKELY, "the group is large, and the members are probably few")
            return Bid(Cost.LIKELY, "it pays if the members are many, and the group is small")
        if group.order is None:
            return None
        return Bid(Cost.SETTLED, f"it needs a count for each conjugacy class of {group.order:,} permutations")

    def answer(self, question: _Asked) -> Any:
        sizes = [size for _, size in self._classes]
        terms = (self.family(self.problem.fixed_members(element), self.query) for element, _ in self._classes)
        if isinstance(question, Draws):
            drawn = draws_among(list(terms), question, sizes)
            return [self.problem.representative(member) for _, member in drawn]
        if isinstance(question, Sums):
            from fractions import Fraction

            total = sum(size * term.ask(question)[0] for term, size in zip(terms, sizes, strict=True))
            return [Fraction(total, self._order)]
        of_terms = Count(question.by_size, lambda found, share: question.report(found // self._order, share))
        counts = sum_of_counts(zip(terms, sizes, strict=True), of_terms, len(sizes))
        return [count // self._order for count in counts]

    def in_cubes(self, by_size: bool) -> Sum:
        terms = []
        for element, size in self._classes:
            term = as_one_term(self.problem.fixed_members(element), self.query, self.family, by_size)
            terms.append(term._replace(factor=size, fixed_by=element))
        return Sum(terms, self._order)

    @lazy
    def _classes(self) -> list[tuple[Member, int]]:
        if (elements := self.problem.group.elements) is None:
            raise GaveUpError(self.problem.TOO_LARGE)
        return conjugacy_classes(elements, self.problem.group.generators)

    @property
    def _order(self) -> int:
        return self.problem.group.order or 0
