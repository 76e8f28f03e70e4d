"""The chains of a poset, by their greatest element: those that end in x are x on top of a chain below x."""

from collections.abc import Sequence
from random import Random

from closurekit.core.card import Polynomial, add_to
from closurekit.core.sets import Member
from closurekit.engine.problems.cliques import Chains
from closurekit.engine.routes import row_scans
from closurekit.engine.routes.route import COUNTS, Cost, Estimate, Question, Route
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.progress import Report, unheard


class ChainRecurrence(Route[Chains]):
    name = "chain-recurrence"
    questions = COUNTS | {Question.SAMPLE, Question.BEST}

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if question is Question.BEST and self.query.limits_size:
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
            for size in range(row_scans.pick(sizes, random) - len(chain), 0, -1):
                ways = (sum(ending_in[x][size : size + 1]) for x in options)
                chain.append(options[row_scans.pick(ways, random)])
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

    def splitting_order(self) -> Sequence[int]:
        return ()

    def _ending_in(self, by_size: bool) -> list[Polynomial]:
        """For each element, the chains of joinable elements of which it is the top."""
        order, joinable = self.problem.order, set(self.problem.joinable(self.query))
        room = self.query.most - len(self.query.including)
        ending_in: list[Polynomial] = [[] for _ in range(self.width)]
        up_to = list(ending_in)  # the chains that end in the element or below it, and the empty one
        for x in order.rising:
            settings.check_time()
            lower = order.lower[x]
            counts = list(up_to[lower[0]]) if lower else [1]
            if len(lower) > 1:
                for y in order.below(x) - order.below(lower[0]) - {lower[0]}:
                    add_to(counts, ending_in[y])
            if x in joinable:
                ending_in[x] = [0, *counts[:room]] if by_size else list(counts)
                add_to(counts, ending_in[x])
            up_to[x] = counts
        return ending_in
