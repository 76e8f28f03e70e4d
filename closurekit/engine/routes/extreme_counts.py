"""The maximal or minimal models of a formula, counted, drawn and weighed without being listed."""

from collections.abc import Iterable, Sequence
from itertools import chain, product
from math import prod
from random import Random

from closurekit.core.card import Polynomial, multiply
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule, components
from closurekit.core.sets import Member, Sets, image_of
from closurekit.engine import tuning
from closurekit.engine.diagrams.pieces import UNIT, Builder, Piece, built
from closurekit.engine.logic.transversals import minimal_sets
from closurekit.engine.problems.cliques import Cliques
from closurekit.engine.problems.derived import Extremes
from closurekit.engine.problems.formula import Formula
from closurekit.engine.problems.problem import Problem, Restricted, reduced
from closurekit.engine.routes.restating import Restating
from closurekit.engine.routes.route import PASSES, WHOLE, Answers, Cost, Estimate, Question, Route
from closurekit.engine.runtime.partial_count import Sum
from closurekit.engine.runtime.progress import Report, unheard


def _in_clauses(base: Problem) -> Restricted:
    """Reduced, and with a dense graph as a clause for each non-edge."""
    problem, own = reduced(base)
    return Restricted(
        problem.formula if isinstance(problem, Cliques) and problem.prefers_rules else problem, own
    )


class ProductOfExtremes(Route[Extremes]):
    """An extreme model of independent components is an extreme model of each."""

    name = "product"
    questions = WHOLE | {Question.SAMPLE, Question.BEST}
    delegates = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if len(self._factors) < 2 or (self.query.limits_size and question not in WHOLE):
            return None
        return Estimate(Cost.SETTLED, f"the formula has {len(self._factors):,} independent components")

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        known: dict[Answers, Polynomial] = {}
        total = [1]
        for done, (_, factor) in enumerate(self._factors):
            if factor not in known:
                known[factor] = factor.count(by_size)
                report(0, done / len(self._factors))
            total = multiply(total, known[factor] or [0], self.query.most)
        return total

    def sample(self, count: int, random: Random) -> list[Member]:
        draws = [
            [image_of(x, elements) for x in factor.sample(count, random)]
            for elements, factor in self._factors
        ]
        return [tuple(sorted(chain(*parts))) for parts in zip(*draws, strict=False)]

    def pieces(self) -> Iterable[Piece]:
        def of_all(builder: Builder) -> int:
            root = UNIT
            for elements, factor in self._factors:
                names = Sets.of(zip(elements)).packed()
                terms = [builder.copy(piece, names) for piece in factor.diagram(own=True).pieces()]
                root = builder.product(root, builder.sum(terms))
            return root

        return [built(of_all)]

    def best(self, weights: Sequence[int]) -> Member | None:
        member: list[int] = []
        for elements, factor in self._factors:
            if (best := factor.best([weights[x] for x in elements])) is None:
                return None
            member += image_of(best, elements)
        return tuple(sorted(member))

    def splitting_order(self) -> Sequence[int]:
        return ()

    @lazy
    def _factors(self) -> list[tuple[Member, Answers]]:
        """Each component's elements, and its extreme models. Equal components share these."""
        formula, own = _in_clauses(self.problem.base)
        if not isinstance(formula, Formula) or own.least or own.most < self.width - 1:
            return []
        whole = tuple(range(self.width))
        if own.limits_size and own._replace(most=self.width).admits(whole) and formula.contains(whole):
            return []  # leaving out the whole ground set ties the components together
        factors: dict[object, Answers] = {}
        found, including, excluding = [], set(self.query.including), set(self.query.excluding)
        parts = components(self.width, [*own.rules(), *formula.rules()])
        for elements, rules in parts or ():
            fixed = ([i for i, x in enumerate(elements) if x in side] for side in (including, excluding))
            query = Query.everything(len(elements)).fixing(*fixed)
            if (key := (query, tuple(rules))) not in factors:
                factors[key] = self.ask(Extremes(Formula(len(elements), rules), self.problem.large), query)
            found.append((elements, factors[key]))
        return found


class PrivateEdges(Restating[Extremes]):
    """A transversal is minimal when each of its vertices is alone in some edge. Where vertices lie in few
    long edges, as in any graph, that takes few clauses, and the minimal transversals are a formula's models.
    """

    name = "private-edges"
    questions = WHOLE | PASSES | {Question.MEMBERS}

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if (question is Question.MEMBERS and not self.query.limits_size) or self._edges is None:
            return None
        clauses = sum(prod(len(edge) - 1 for edge in edges) for edges in self._edges_at)
        if clauses > tuning.CLAUSES_PER_VERTEX * self.width:
            return None
        return Estimate(Cost.LIKELY, f"{clauses:,} further clauses say that a member is extreme")

    def restated(self) -> Restricted:
        return Restricted(self._models, self.query.meet(reduced(self.problem.base).query))

    def in_cubes(self, by_size: bool) -> Sum:
        """Stored checkpoints have no cubes of the formula."""
        return Route.in_cubes(self, by_size)

    def splitting_order(self) -> Sequence[int]:
        return ()

    @lazy
    def _edges(self) -> list[Member] | None:
        formula, own = _in_clauses(self.problem.base)
        if not isinstance(formula, Formula) or len(formula.rules()) > tuning.CLAUSES_PER_VERTEX * self.width:
            return None
        return formula.edges(own, self.problem.large)

    @lazy
    def _edges_at(self) -> list[list[Member]]:
        edges_at: list[list[Member]] = [[] for _ in range(self.width)]
        for edge in minimal_sets(self._edges or ()):
            for vertex in edge:
                edges_at[vertex].append(edge)
        return edges_at

    @lazy
    def _models(self) -> Formula:
        """No member holds a vertex together with a further one from each of its edges. For maximal noncovers,
        which are the complements, each clause has the other sign."""
        needed = self._edges or []
        spare = [
            (vertex, *others)
            for vertex, edges in enumerate(self._edges_at)
            for others in product(*([x for x in edge if x != vertex] for edge in edges))
        ]
        some_absent, some_present = (needed, spare) if self.problem.large else (spare, needed)
        rules = [*map(Rule.clause, some_absent), *(Rule.clause((), clause) for clause in some_present)]
        return Formula(self.width, rules)
