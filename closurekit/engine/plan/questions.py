"""The questions that a family can be asked, as values.

Routes know the four basic ones: `Count`, `Members`, `Rows` and `MakeDiagram`. Every other question is a
`Pass`. It says how it is read off a diagram and off rows, and so every family answers it.
"""

import time
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import TYPE_CHECKING, ClassVar, Generic, NamedTuple, Self, TypeVar

from closurekit.core.card import Polynomial, Shape, counts_of_shapes
from closurekit.core.numbers import Number, Weights
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.diagram import row_scans
from closurekit.engine.diagram.pieces import of_rows
from closurekit.engine.runtime import chunks, native
from closurekit.engine.runtime.chunks import Chunks, Shapes
from closurekit.engine.runtime.progress import Report, unheard

if TYPE_CHECKING:
    from closurekit.engine.diagram.diagram import Diagram

Answer = TypeVar("Answer")
Answer_co = TypeVar("Answer_co", covariant=True)
RowSource = Callable[[], Chunks]
"""Each call gives the same disjoint rows. Their members of unwanted sizes mean nothing."""


class Question(ABC, Generic[Answer_co]):
    name: ClassVar[str]
    is_unique: ClassVar[bool] = False
    """Whether all routes give the same answer. If not, they take turns by steps, so the same one always
    wins."""
    repeats: bool = True
    """Whether the answer must be the same whatever was asked before. If not, a kept diagram may give it."""

    @abstractmethod
    def from_diagram(self, diagram: "Diagram") -> Answer_co: ...

    @abstractmethod
    def from_rows(self, rows: RowSource, query: Query) -> Answer_co: ...


@dataclass(frozen=True)
class Count(Question[Polynomial]):
    """By size, or else in a single term. A route is always asked by size if the filter limits sizes, and may
    then count unwanted sizes too."""

    by_size: bool = False
    report: Report = unheard

    name = "count"
    is_unique = True
    repeats = False

    def from_diagram(self, diagram: "Diagram") -> Polynomial:
        return diagram.count(self.by_size)

    def from_rows(self, rows: RowSource, query: Query) -> Polynomial:
        return self.from_shapes(chunks.shapes_of(rows()), query)

    def from_shapes(self, shapes: Shapes, query: Query) -> Polynomial:
        """Card(r, k) depends only on the shape of a row, so each shape is expanded once."""
        tally: Counter[Shape] = Counter()

        def counts() -> Polynomial:
            return counts_of_shapes(tally.items(), self.by_size, query.least, query.most)

        reported = time.monotonic()
        for found, share in shapes:
            for shape, times in found:
                tally[shape] += times
            if time.monotonic() - reported > tuning.REPORT_SECONDS:
                self.report(sum(counts()), share)
                reported = time.monotonic()
        return counts()

    def without_lower_bound(self) -> "Count":
        """For a sum with negative terms, of which a part says nothing about the whole."""
        return Count(self.by_size, lambda found, share: self.report(0, share))


class Listing(Question[Chunks]):
    """Its answer is a stream."""

    def from_diagram(self, diagram: "Diagram") -> Chunks:
        return chunks.of_members(diagram.reaching([0] * diagram.width, 0))


@dataclass(frozen=True)
class Members(Listing):
    """Each as a row of ones, and as quickly as possible."""

    name = "members"

    def from_rows(self, rows: RowSource, query: Query) -> Chunks:
        return chunks.expand(rows(), query.width, query.least, query.most)


class Bound(NamedTuple):
    """A bound for branch and bound: a route may skip any row whose members all weigh less than `threshold`.

    Without a threshold, it may skip a row once it has found `wanted` rows that are at least as good.
    """

    weights: Sequence[int]
    threshold: int | None = None
    wanted: int = 1


@dataclass(frozen=True)
class Rows(Listing):
    """Disjoint rows, whose members of unwanted sizes mean nothing. They are as `few` as possible, or else
    come as quickly as possible."""

    few: bool = True
    bound: Bound | None = None

    name = "rows"

    def from_rows(self, rows: RowSource, query: Query) -> Chunks:
        return rows()


@dataclass(frozen=True)
class MakeDiagram(Question["Diagram"]):
    repeats: bool = True

    name = "diagram"

    def from_diagram(self, diagram: "Diagram") -> "Diagram":
        return diagram

    def from_rows(self, rows: RowSource, query: Query) -> "Diagram":
        from closurekit.engine.diagram.diagram import Diagram

        return Diagram(query.width, lambda: of_rows(rows())).of_wanted_sizes(query)


Whole = Count | MakeDiagram
"""The questions that take in the whole family, and need not meet its members."""


class Pass(Question[Answer_co]):
    """A question that no route has to know, though a shortcut may."""

    def fits_kernel(self) -> bool:
        """If not, only `from_rows` can answer it."""
        return True


@dataclass(frozen=True)
class Sums(Pass[list[Number]]):
    """The total weight of the members, each of which weighs the product of its elements' weights."""

    weights: Weights

    name = "weighted_count"
    is_unique = True
    repeats = False
    each: ClassVar[bool] = False

    def from_diagram(self, diagram: "Diagram") -> list[Number]:
        return diagram.sums(self.weights, self.each)

    def from_rows(self, rows: RowSource, query: Query) -> list[Number]:
        return row_scans.sums(chunks.decode(rows()), query, self.weights, self.each)


class Frequencies(Sums):
    """That total, and then for each element the total of the members that hold it."""

    name = "frequencies"
    each = True


@dataclass(frozen=True)
class Draws(Pass[list[Member]]):
    """Independent draws. There are none if no member can be drawn."""

    count: int
    random: Random
    weights: Weights | None = None

    name = "sample"

    def from_diagram(self, diagram: "Diagram") -> list[Member]:
        return diagram.sample(self.count, self.random, self.weights or [1] * diagram.width)

    def from_rows(self, rows: RowSource, query: Query) -> list[Member]:
        return row_scans.sample(lambda: chunks.decode(rows()), query, self.count, self.random, self.weights)

    def rehearsal(self) -> Self:
        """What routes race for. If the real draws decided the race, those of the winner would be biased."""
        return replace(self, count=1, random=Random(0))


class Sample(Draws):
    """Uniform ones."""


class WeightedSample(Draws):
    """In proportion to the product of the `weights`."""


@dataclass(frozen=True)
class Top(Pass[list[Member]]):
    """The `count` members with the greatest sums of weights, the heaviest first."""

    weights: Sequence[int]
    count: int

    name = "top"
    repeats = False  # so earlier questions may decide among members that tie

    def from_diagram(self, diagram: "Diagram") -> list[Member]:
        return diagram.top(self.count, self.weights)

    def from_rows(self, rows: RowSource, query: Query) -> list[Member]:
        return row_scans.top(chunks.decode(rows()), query, self.count, self.weights)

    def fits_kernel(self) -> bool:
        return native.can_add(self.weights)


@dataclass(frozen=True)
class Best(Top):
    """One heaviest member, if there is any."""

    count: int = 1

    name = "best"
