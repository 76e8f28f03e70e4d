"""The same family on renumbered elements, made anew from its definition, so that it shares no search with the
given one."""

from collections.abc import Sequence
from random import Random

from closurekit.core.ground import Ground
from closurekit.core.operation import Operation
from closurekit.core.pairs import PairGround, on_pairs
from closurekit.core.query import Query
from closurekit.core.sets import inverse
from closurekit.engine.algebras.congruences import Congruences
from closurekit.engine.algebras.induced import restricted
from closurekit.engine.algebras.isomorphism_types import IsomorphismTypes
from closurekit.engine.algebras.semigroups import Subgroups
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.contexts.free_sets import FreeSets
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.derived.classes.orbits import Orbits
from closurekit.engine.derived.combinations.combinations import Combination
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.derived.families import Complements
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.problem import Problem, Restricted


class _NotShuffledError(Exception):
    pass


def shuffled(ground: Ground, family: Restricted, random: Random) -> Problem | None:
    """None if it is of a kind that cannot be renumbered."""
    try:
        return _Shuffle(ground, random).of(family)
    except _NotShuffledError:
        return None


class _Shuffle:
    """Element x is called image[x]. Where the elements are pairs, it is their points that are shuffled."""

    def __init__(self, ground: Ground, random: Random) -> None:
        self._are_pairs = isinstance(ground, PairGround)
        points = len(ground.points) if isinstance(ground, PairGround) else len(ground)
        self._random, self._points = random, tuple(random.sample(range(points), points))
        self._image = on_pairs(self._points) if self._are_pairs else self._points

    def of(self, family: Restricted) -> Problem:
        if (classes := family.classes) is None:
            return self._sets(family)
        group = classes.orbits.group if isinstance(classes, IsomorphismTypes) else classes.group
        orbits = Orbits(self._sets(classes.base), group.renamed(self._image))
        if isinstance(classes, IsomorphismTypes):
            return IsomorphismTypes(orbits, self._tables(classes.operations))
        return orbits

    def _sets(self, problem: Problem) -> Problem:
        if problem.classes:  # within another family a class is its first set, which depends on the numbers
            raise _NotShuffledError
        match problem:
            case Restricted():
                return Restricted(self._sets(problem.problem), problem.query.renamed(self._image))
            case Combination():
                return problem.with_parts(self._sets)
            case Extremes():
                return Extremes(self._sets(problem.base), problem.large)
            case Complements():
                return Complements(self._sets(problem.base))
            case Formula():
                rules = [rule.renamed(self._image) for rule in problem.rules()]
                return Formula(problem.width, self._random.sample(rules, len(rules)))
            case FreeSets():
                objects = problem.context.objects.renamed(self._image)
                return FreeSets(Incidence(problem.width, objects), problem.min_support)
            case Subalgebras():
                return Subalgebras(problem.width, self._tables(problem.operations))
            case Subgroups():
                return Subgroups(self._tables([problem.product])[0], self._tables(problem.operations))
            case Congruences() if self._are_pairs:
                return Congruences(problem.order, self._tables(problem.operations), problem.side)
        if step := problem.reduction(Query.everything(problem.width)):
            return self._sets(Restricted(step.problem, step.query))
        if renamed := problem.renamed(self._image):
            return renamed
        raise _NotShuffledError

    def _tables(self, operations: Sequence[Operation]) -> list[Operation]:
        if any(operation.order != len(self._points) for operation in operations):
            raise _NotShuffledError
        return [restricted(operation, inverse(self._points)) for operation in operations]
