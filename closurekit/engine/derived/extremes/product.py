"""An extreme model of independent components is an extreme model of each, so they need not be listed."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

from closurekit.core.card import Polynomial, multiply
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import components
from closurekit.core.sets import Member, Sets, image_of
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.diagram.pieces import UNIT, Builder, Piece, built
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.makers import Maker
from closurekit.engine.plan.questions import Best, Count, MakeDiagram, Question, Sample, Whole


class Product(Maker[Extremes]):
    questions = (Count, MakeDiagram, Sample, Best)

    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.evident or len(self._factors) < 2:
            return None
        if self.query.limits_size and not isinstance(question, Whole):
            return None
        return Bid(Cost.SETTLED, f"the formula has {len(self._factors):,} independent components")

    def answer(self, question: Question[Any]) -> Any:
        if not isinstance(question, Sample | Best):
            return super().answer(question)
        parts = []
        for elements, factor in self._factors:
            own = Best([question.weights[x] for x in elements]) if isinstance(question, Best) else question
            parts.append([image_of(member, elements) for member in factor.ask(own)])
        return [tuple(sorted(chain(*members))) for members in zip(*parts, strict=False)]

    def count(self, question: Count) -> Polynomial:
        known: dict[Answers, Polynomial] = {}
        total = [1]
        for done, (_, factor) in enumerate(self._factors):
            if factor not in known:
                known[factor] = factor.ask(Count(question.by_size))
                question.report(0, done / len(self._factors))
            total = multiply(total, known[factor] or [0], self.query.most)
        return total

    def pieces(self) -> Iterable[Piece]:
        def of_all(builder: Builder) -> int:
            root = UNIT
            for elements, factor in self._factors:
                names = Sets.of(zip(elements)).packed()
                terms = [builder.copy(piece, names) for piece in factor.ask(MakeDiagram()).pieces()]
                root = builder.product(root, builder.sum(terms))
            return root

        return [built(of_all)]

    @lazy
    def _factors(self) -> list[tuple[Member, Answers]]:
        """Each component's elements, and its extreme models. Equal components share these."""
        formula, own = self.problem.compared
        if own.least or own.most < self.width - 1:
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
                factors[key] = self.family(Extremes(Formula(len(elements), rules), self.problem.large), query)
            found.append((elements, factors[key]))
        return found
