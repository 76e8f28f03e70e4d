"""Searches that meet their members one by one, and lose nothing when they are paused."""

import time
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from math import inf
from typing import TYPE_CHECKING

from closurekit.core.card import Polynomial, Shape
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.questions import Count
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Shapes
from closurekit.engine.runtime.partial_count import Cube, Sum, Task, Term
from closurekit.engine.runtime.progress import Report

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Stream


class Pausable(Divisible, ABC):
    """A route whose search can say, when it is paused, which cubes it has left."""

    @abstractmethod
    def counting_stream(self, query: Query) -> "Stream":
        """Under a filter that some set passes, and that is at least as narrow as the route's."""

    def beside_stream(self, query: Query) -> Sequence[Member]:
        """The members that the search leaves out."""
        return ()

    def count_by_stream(self, question: Count) -> Polynomial:
        beside = [(Shape(len(member), 0), 1) for member in self.beside_stream(self.query)]
        others = chunks.shapes_of_stream(self.counting_stream(self.query))
        return question.from_shapes(chain([(beside, 0.0)], others), self.query)

    def in_cubes(self, by_size: bool) -> Sum:
        return Sum([Term(_Pausing(self, by_size))]) if native.in_use() else super().in_cubes(by_size)


class _Pausing(Task):
    pauses_freely = True

    def __init__(self, route: Pausable, by_size: bool) -> None:
        self.route, self.by_size = route, by_size

    def count(self, cube: Cube, seconds: float | None, report: Report) -> tuple[Polynomial, list[Cube]]:
        query = self.route.query.assuming(cube.literals)
        if query.impossible:
            return [], []
        stream = self.route.counting_stream(query)
        end = inf if seconds is None else time.monotonic() + seconds
        if seconds == 0:
            stream.pause()
        known, rest = set(cube.literals), list[Cube]()

        def shapes() -> Shapes:
            for found in chunks.shapes_of_stream(stream):
                yield found
                if time.monotonic() > end:
                    stream.pause()
            tally = Counter(map(len, self.route.beside_stream(query)))
            for literals, reported, share in stream.unfinished():
                more = [literal for literal in literals if literal not in known]
                rest.append(Cube(cube.term, [*cube.literals, *more], (), cube.share * share))
                # These will be counted again with the new cube.
                tally.subtract(map(len, self.route.beside_stream(query.assuming(more))))
                tally.subtract([] if reported is None else [reported])
            yield [(Shape(size, 0), times) for size, times in tally.items()], 0.0

        return Count(self.by_size, report).from_shapes(shapes(), query), rest
