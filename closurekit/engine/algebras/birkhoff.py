"""The subgroups of an abelian group, from its type, by Birkhoff's formula."""

from typing import Any

from closurekit.core.card import Shape, counts_of_shapes
from closurekit.core.chance import picker
from closurekit.core.lazy import lazy
from closurekit.engine.algebras.abelian import Quotient, Type
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.plan.bids import Bid, Cost
from closurekit.engine.plan.questions import Count, Sample
from closurekit.engine.plan.route import Shortcut


class Birkhoff(Shortcut[Subalgebras, Count | Sample]):
    questions = (Count, Sample)

    def bid(self, question: Count | Sample) -> Bid | None:
        if self.problem.group is None or not self.problem.group.is_commutative or self.query.excluding:
            return None
        return Bid(Cost.SETTLED, "it is an abelian group, whose type tells its subgroups")

    def answer(self, question: Count | Sample) -> Any:
        if isinstance(question, Count):
            shapes = ((Shape(own.order, 0), own.subgroups) for own in self._types)
            return counts_of_shapes(shapes, question.by_size, self.query.least, self.query.most)
        if not self._types:
            return []
        choose = picker((own.subgroups for own in self._types), question.random)
        drawn = (self._types[choose()] for _ in range(question.count))
        return [self._quotient.draw(own, question.random) if own.order else () for own in drawn]

    @lazy
    def _quotient(self) -> Quotient:
        assert self.problem.group
        return Quotient(self.problem.group, [*self.query.including, *self.problem.constants])

    @lazy
    def _types(self) -> list[Type]:
        """Those of the wanted orders. The empty set, if it is closed, is a type of its own."""
        types = self._quotient.types()
        if not self.query.including and not self.problem.constants:
            types.append(Type(0, 1, {}))
        return [own for own in types if self.query.least <= own.order <= self.query.most]
