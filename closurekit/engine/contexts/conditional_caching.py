"""Counts intents or frequent sets without meeting each: branch on an attribute, merge the objects that have
become alike, multiply over components, remember the conditional contexts, and finish with truth tables."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from random import Random
from typing import TYPE_CHECKING, Any

from closurekit.core.card import Polynomial
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.contexts.intents import AttributeSets, Intents
from closurekit.engine.diagram.pieces import Piece, fitting
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.makers import Maker
from closurekit.engine.plan.questions import Count, MakeDiagram, Question, Sample
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.progress import Report, unheard

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import IntentCounter


class ConditionalCaching(Maker[AttributeSets]):
    questions = (Count, MakeDiagram, Sample)

    def bid(self, question: Question[Any]) -> Bid | None:
        if self.width > native.kernel.INTENT_COUNTER_WIDTH:
            return None
        if (common := self.problem.common_attributes(self.query)) < tuning.COMMON_ATTRIBUTES:
            return Bid(Cost.UNLIKELY, "few attributes are common, so concepts seldom come in bulk")
        reason = f"most objects have each of {common:,} attributes, so concepts come in bulk"
        if self.problem.prefers_rules:
            return Bid(Cost.UNLIKELY, "it branches on each of many independent attributes")
        if not isinstance(question, Count) and self.query.most <= tuning.SHALLOW_INTENTS:
            return Bid(Cost.UNLIKELY, reason)
        wastes_sizes = self.query.most < self.width - 1  # it counts them all, whichever are wanted
        return Bid(Cost.LIKELY if wastes_sizes or self.problem.is_wide(self.query) else Cost.SETTLED, reason)

    def answer(self, question: Question[Any]) -> Any:
        if isinstance(question, Sample):
            return self._sample(question.count, question.random)
        return super().answer(question)

    def count(self, question: Count) -> Polynomial:
        return self._count(self._counter(question.by_size), question.report)

    def pieces(self) -> Iterable[Piece]:
        return [fitting(native.finish(self._counter(by_size=False).diagram(settings.memory_share())))]

    def _sample(self, count: int, random: Random) -> list[Member]:
        """It draws ranks, and the kernel finds their intents by the counts of the branches."""
        counter = self._counter(self.query.limits_size)
        counts = self.query.clip(self._count(counter, unheard))
        if not any(counts):
            return []
        starts, ranks = list(accumulate(counts, initial=0)), []
        for _ in range(count):
            rank = random.randrange(starts[-1])
            size = bisect_right(starts, rank) - 1
            limbs = (rank - starts[size]).to_bytes(8 * (1 + rank.bit_length() // 64), "little")
            ranks.append((size, array("Q", limbs).tolist()))
        return list(Sets(*native.finish(counter.draw(ranks, settings.threads()))))

    def _counter(self, by_size: bool) -> "IntentCounter":
        problem, query = self.problem, self.query
        return native.kernel.IntentCounter(
            self.width,
            problem.objects.packed(),
            problem.min_support,
            query.including,
            query.excluding,
            by_size,
            isinstance(problem, Intents),
            settings.memory_share(),
        )

    def _count(self, counter: "IntentCounter", report: Report) -> Polynomial:
        def watch() -> None:
            found, share = counter.progress()
            report(0 if self.query.limits_size else found, share)

        return native.polynomial(native.finish(counter.count(settings.threads()), watch))
