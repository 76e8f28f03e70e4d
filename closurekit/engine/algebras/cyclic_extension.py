"""The subgroups of a group, in which one stands for all its conjugates."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from closurekit.core.card import Polynomial, Shape, counts_of_shapes
from closurekit.core.lazy import lazy
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.algebras.subgroup_classes import SubgroupClasses, obstacle_to_classes
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.questions import Count, Question
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class CyclicExtension(RowMaker[Subalgebras], Divisible):
    pace = Pace.ONE_BY_ONE

    def bid(self, question: Question[Any]) -> Bid | None:
        if self.problem.group is None:
            return None
        if obstacle := obstacle_to_classes(self.problem.group, for_a_list=not isinstance(question, Count)):
            return Bid(Cost.LAST_RESORT, obstacle)
        return Bid(Cost.SETTLED, "it is a group, and one subgroup stands for all its conjugates")

    def count(self, question: Count) -> Polynomial:
        assert self.problem.group
        constants = set(self.problem.constants)
        if (
            self.query.including
            or self.query.excluding
            or constants.difference(self.problem.group.idempotents)
        ):
            return super().count(question)
        shapes = [(Shape(own.order, 0), len(own.conjugators)) for own in self._found.classes]
        if not constants:
            shapes.append((Shape(0, 0), 1))
        return counts_of_shapes(shapes, question.by_size, self.query.least, self.query.most)

    def rows(self) -> Chunks:
        classes = (own for own in self._found.classes if own.order >= self.query.least)
        subgroups = chain([()], chain.from_iterable(map(self._found.subgroups, classes)))
        return chunks.of_members(filter(self.query.fixing(self.problem.constants).admits, subgroups))

    def splitting_order(self) -> Sequence[int]:
        """Fixing elements would only make it repeat its work on the whole group."""
        return ()

    @lazy
    def _found(self) -> SubgroupClasses:
        assert self.problem.group
        return SubgroupClasses(self.problem.group, self.query.most)
