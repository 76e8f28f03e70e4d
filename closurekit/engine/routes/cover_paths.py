"""The maximal chains of a poset are the paths along covers from a minimal element to a maximal one."""

from collections.abc import Iterable, Sequence

from closurekit.core.card import Polynomial, add_to
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine.diagrams.pieces import NONE, UNIT, Builder, Piece, built
from closurekit.engine.logic.order import Order
from closurekit.engine.problems.cliques import Chains
from closurekit.engine.problems.derived import Extremes
from closurekit.engine.problems.problem import reduced
from closurekit.engine.routes.route import WHOLE, Cost, Estimate, Question, Route
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.progress import Report, unheard


class CoverPaths(Route[Extremes]):
    name = "cover-paths"
    questions = WHOLE

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        chains, own = reduced(self.problem.base)
        if not (self.problem.large and isinstance(chains, Chains) and own.is_everything):
            return None
        if self.query.including or not self.width:
            return None
        return Estimate(Cost.SETTLED, "it takes one addition for each cover")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        total: Polynomial = []
        for top in self._tops:
            for size, number in self._paths[top].items():
                add_to(total, [0] * size + [number])
        return total if by_size else [sum(total)]

    def pieces(self) -> Iterable[Piece]:
        def paths(builder: Builder) -> int:
            up_to, excluded = [NONE] * self.width, set(self.query.excluding)
            for x in (x for x in self._order.rising if x not in excluded):
                up_to[x] = builder.decision(
                    x, NONE, builder.sum([up_to[y] for y in self._order.lower[x]] or [UNIT])
                )
            return builder.sum([up_to[top] for top in self._tops])

        return [built(paths)]

    def splitting_order(self) -> Sequence[int]:
        return ()

    @lazy
    def _order(self) -> Order:
        chains = reduced(self.problem.base).problem
        assert isinstance(chains, Chains)
        return chains.order

    @lazy
    def _tops(self) -> Member:
        return tuple(sorted(self._order.maximal_among(range(self.width))))

    @lazy
    def _paths(self) -> list[dict[int, int]]:
        """For each element, how many paths of each size lead up to it. A graded poset has one size."""
        paths: list[dict[int, int]] = [{} for _ in range(self.width)]
        excluded = set(self.query.excluding)
        for x in (x for x in self._order.rising if x not in excluded):
            settings.check_time()
            for lower in [paths[y] for y in self._order.lower[x]] or [{0: 1}]:
                for size, number in lower.items():
                    paths[x][size + 1] = paths[x].get(size + 1, 0) + number
        return paths
