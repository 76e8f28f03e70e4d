"""The order of a permutation group, and whether it holds a permutation, after Schreier and Sims."""

from collections.abc import Iterable, Iterator
from math import inf, prod

from closurekit.core.generation import compose
from closurekit.core.sets import Member, inverse
from closurekit.engine.runtime import settings


class _Level:
    """A group, and its cosets by where they send one point."""

    def __init__(self, point: int, identity: Member) -> None:
        self.point = point
        self.inverses: dict[Member, Member] = {}  # of the generators
        self.there, self.back = {point: identity}, {point: identity}  # for each image of the point

    def extend(self, generator: Member) -> Iterator[Member]:
        """Takes in a generator. By Schreier's lemma, the results generate the point's stabiliser."""
        self.inverses[generator] = inverse(generator)
        moves = [(x, generator) for x in self.there]
        for x, step in moves:
            further, y = compose(self.there[x], step), step[x]
            if y not in self.there:
                self.there[y], self.back[y] = further, compose(self.inverses[step], self.back[x])
                moves += [(y, other) for other in self.inverses]
            yield compose(further, self.back[y])


class StabiliserChain:
    """Each level is the stabiliser of the point of the level before. The chain is left unfinished, and is of
    no further use, once its `order` exceeds `most`."""

    def __init__(self, degree: int, generators: Iterable[Member], most: float = inf) -> None:
        self._identity, self._levels = tuple(range(degree)), list[_Level]()
        waiting = [iter(generators)]  # for each level, permutations that it must hold
        while waiting and self.order <= most:
            settings.check_time()
            depth = len(waiting) - 1
            if (permutation := next(waiting[depth], None)) is None:
                waiting.pop()
            elif not self._holds(permutation, depth):
                if depth == len(self._levels):
                    moved = next(x for x, image in enumerate(permutation) if x != image)
                    self._levels.append(_Level(moved, self._identity))
                waiting.append(self._levels[depth].extend(permutation))

    @property
    def order(self) -> int:
        return prod(len(level.there) for level in self._levels)

    def __contains__(self, permutation: Member) -> bool:
        return self._holds(permutation, 0)

    def _holds(self, permutation: Member, depth: int) -> bool:
        for level in self._levels[depth:]:
            if (image := permutation[level.point]) not in level.back:
                return False
            if image != level.point:
                permutation = compose(permutation, level.back[image])
        return permutation == self._identity
