"""The chains of a poset, by their greatest element: those that end in x are x on top of a chain below x."""

from collections.abc import Iterable, Iterator, Sequence

from closurekit.core.card import Polynomial, add_to
from closurekit.engine.diagrams.pieces import NONE, UNIT, Builder, Piece, built
from closurekit.engine.problems.cliques import Chains
from closurekit.engine.routes.route import WHOLE, Cost, Estimate, Question, Route
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.progress import Report, unheard


class ChainRecurrence(Route[Chains]):
    name = "chain-recurrence"
    questions = WHOLE

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(Cost.SETTLED, "it takes at most one addition for each comparable pair")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        if not self.problem.contains(self.query.including):
            return []
        total = [1]
        for counts in self._ending_in(by_size):
            add_to(total, counts)
        return [0] * len(self.query.including) + total if by_size else total

    def pieces(self) -> Iterable[Piece]:
        def chains(builder: Builder) -> int:
            joinable = set(self.problem.joinable(self.query))
            ending_in, up_to = dict[int, int](), dict[int | None, int]()
            for x, first, others in self._steps():
                below = builder.sum([up_to.get(first, UNIT), *map(ending_in.__getitem__, others)])
                ending_in[x] = builder.decision(x, NONE, below) if x in joinable else NONE
                up_to[x] = builder.sum([below, ending_in[x]])
            return builder.with_all(self.query.including, builder.sum([UNIT, *ending_in.values()]))

        return [built(chains)] if self.problem.contains(self.query.including) else []

    def splitting_order(self) -> Sequence[int]:
        return ()

    def _ending_in(self, by_size: bool) -> list[Polynomial]:
        """For each element, the chains of joinable elements of which it is the top."""
        joinable = set(self.problem.joinable(self.query))
        room = self.query.most - len(self.query.including)
        ending_in: list[Polynomial] = [[] for _ in range(self.width)]
        up_to = list(ending_in)  # the chains that end in the element or below it, and the empty one
        for x, first, others in self._steps():
            counts = [1] if first is None else list(up_to[first])
            for y in others:
                add_to(counts, ending_in[y])
            if x in joinable:
                ending_in[x] = [0, *counts[:room]] if by_size else list(counts)
                add_to(counts, ending_in[x])
            up_to[x] = counts
        return ending_in

    def _steps(self) -> Iterator[tuple[int, int | None, Iterable[int]]]:
        """From below: each element, a lower cover if it has one, and the rest of what lies below it."""
        order = self.problem.order
        for x in order.rising:
            settings.check_time()
            first, *more = order.lower[x] or [None]
            yield (
                x,
                first,
                order.below(x) - order.below(first) - {first} if more and first is not None else (),
            )
