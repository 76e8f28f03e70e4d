"""The chains of a poset, by their greatest element: those that end in x are x on top of a chain below x."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import TYPE_CHECKING

from closurekit.core.card import Polynomial, add_to
from closurekit.core.chance import pick
from closurekit.core.sets import Member
from closurekit.engine.diagrams.pieces import NONE, UNIT, built
from closurekit.engine.problems.cliques import Chains
from closurekit.engine.routes.route import WHOLE, Cost, Estimate, Question, Route
from closurekit.engine.runtime import native, settings
from closurekit.engine.runtime.progress import Report, unheard

if TYPE_CHECKING:
    from closurekit.engine.diagrams.pieces import Piece
    from closurekit.engine.kernel._portable import Builder


class ChainRecurrence(Route[Chains]):
    name = "chain-recurrence"
    questions = WHOLE | {Question.SAMPLE, Question.BEST}

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if question is Question.BEST and self.query.limits_size:
            return None
        if question is Question.DIAGRAM and not native.in_use():
            return None
        return Estimate(Cost.SETTLED, "it takes at most one addition for each comparable pair")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        if not self.problem.contains(self.query.including):
            return []
        total = [1]
        for counts in self._ending_in(by_size):
            add_to(total, counts)
        return [0] * len(self.query.including) + total if by_size else total

    def sample(self, count: int, random: Random) -> list[Member]:
        """Draws a size, and then the elements from the top down."""
        sizes = self.query.clip(self.count(by_size=True))
        if not any(sizes):
            return []
        ending_in = self._ending_in(by_size=True)

        def draw() -> Member:
            chain, options = list(self.query.including), list(range(self.width))
            for size in range(pick(sizes, random) - len(chain), 0, -1):
                ways = (sum(ending_in[x][size : size + 1]) for x in options)
                chain.append(options[pick(ways, random)])
                options = sorted(self.problem.order.below(chain[-1]))
            return tuple(sorted(chain))

        return [draw() for _ in range(count)]

    def best(self, weights: Sequence[int]) -> Member | None:
        """The elements of positive weight on a heaviest path along the covers."""
        if not self.problem.contains(self.query.including):
            return None
        order, chain = self.problem.order, list(self.query.including)
        gain = {x: weights[x] for x in self.problem.joinable(self.query) if weights[x] > 0}
        heaviest = [0] * self.width
        for x in order.rising:
            heaviest[x] = gain.get(x, 0) + max((heaviest[y] for y in order.lower[x]), default=0)
        options: Sequence[int] = range(self.width)
        while options:
            if (top := max(options, key=heaviest.__getitem__)) in gain:
                chain.append(top)
            options = order.lower[top]
        return tuple(sorted(chain))

    def pieces(self) -> Iterable["Piece"]:
        def chains(builder: "Builder") -> int:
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
