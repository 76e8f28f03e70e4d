"""Routes that give other problems, and the way back from their members."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, ClassVar, NamedTuple

from closurekit.core.chance import draw_among
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, heaviest_of
from closurekit.engine.diagram.pieces import Piece
from closurekit.engine.plan.answers import Answers, sum_of_counts
from closurekit.engine.plan.cubes import Divisible
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.problem import Problem, Restricted
from closurekit.engine.plan.questions import (
    Count,
    Draws,
    Listing,
    MakeDiagram,
    Members,
    Question,
    Rows,
    Sample,
    Sums,
    Top,
)
from closurekit.engine.plan.route import Given, PassedOn, Route
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.partial_count import Sum


class Part(NamedTuple):
    """A family that stands for some of the members."""

    problem: Problem
    query: Query
    back: Callable[[Member], Member] | None = None  # None if its members are those themselves
    reverses: bool = False  # whether `back` reverses inclusion; otherwise it keeps it


class Rewrite(Route[Given, Question[Any]]):
    @abstractmethod
    def parts(self) -> Iterable[Part] | None:
        """Disjoint families, which together stand for the members that pass the filter. None if it turns out
        that the route knows none."""


class Restating(Rewrite[Given], Divisible):
    """One other problem has the same members, and gets every question."""

    questions: ClassVar[tuple[type[Question[Any]], ...]] = (Question,)

    @abstractmethod
    def restated(self) -> Restricted: ...

    def parts(self) -> Iterable[Part]:
        return [Part(self._restated.problem, self._restated.query)]

    def answer(self, question: Question[Any]) -> Any:
        if isinstance(question, Rows):
            return rows_under(self.query, self._other, question)
        return self._other.ask(question)

    def preview(self, question: Question[Any]) -> PassedOn | None:
        return PassedOn(self._restated.problem, self._restated.query, question)

    def in_cubes(self, by_size: bool) -> Sum:
        if _has_same_sizes(self.query, self._other):
            return self._other.in_cubes(by_size)
        return super().in_cubes(by_size)  # the other's sum may have sizes that are not wanted here

    @lazy
    def _restated(self) -> Restricted:
        return self.restated()

    @lazy
    def _other(self) -> Answers:
        return self.family(*self._restated)


class Splitting(Rewrite[Given]):
    """Several disjoint families have the members between them."""

    questions = (Count, MakeDiagram, Listing, Sample, Top)

    @abstractmethod
    def parts(self) -> Iterable[Part]:
        """None of them has a map back."""

    def answer(self, question: Question[Any]) -> Any:
        families = self._families()
        match question:
            case Count():
                return sum_of_counts(((family, 1) for family in families), question)
            case Rows():
                return chain.from_iterable(rows_under(self.query, family, question) for family in families)
            case Members():
                return chain.from_iterable(family.ask(question) for family in families)
            case Sample():
                return [member for _, member in draws_among(list(families), question)]
            case Top():
                return top_among(families, question)
        from closurekit.engine.diagram.diagram import Diagram

        return Diagram(self.width, self._pieces)

    def _families(self) -> Iterator[Answers]:
        for part in self.parts():
            yield self.family(part.problem, part.query)

    def _pieces(self) -> Iterator[Piece]:
        for family in self._families():
            yield from family.ask(MakeDiagram()).pieces()


class Bijection(Rewrite[Given], RowMaker[Given]):
    """The members correspond to those of another family, one to one. That carries over a plain count and
    uniform draws. Sizes and weights differ there, so the other questions are read off the rows."""

    questions: ClassVar[tuple[type[Question[Any]], ...]] = (*RowMaker.questions, Sample)

    @abstractmethod
    def counterpart(self) -> Part | None:
        """With its map back. A route that may find none has `rows` of its own."""

    def saved_counterpart(self) -> Restricted | None:
        """A family with as many members, of which a checkpoint then holds the count. So it must follow from
        the `mathematics` and the filter alone, and must never change."""
        return None

    def parts(self) -> Iterable[Part] | None:
        return None if self._part is None else [self._part]

    def rows(self) -> Chunks:
        return chunks.of_members(self._back(self._other.each()))

    def answer(self, question: Question[Any]) -> Any:
        if isinstance(question, Count) and not question.by_size and self._part:
            return self._other.ask(question)
        if isinstance(question, Sample) and self._part:
            return list(self._back(self._other.ask(question)))
        if isinstance(question, Sample):
            return question.from_diagram(self.family(self.problem, self.query).ask(MakeDiagram()))
        return RowMaker.answer(self, question)

    def _back(self, members: Iterable[Member]) -> Iterator[Member]:
        assert self._part and self._part.back
        return map(self._part.back, members)

    @lazy
    def _part(self) -> Part | None:
        return self.counterpart()

    @lazy
    def _other(self) -> Answers:
        assert self._part
        return self.family(self._part.problem, self._part.query)


def draws_among(
    families: Sequence[Answers], question: Draws, factors: Sequence[int] = ()
) -> list[tuple[int, Member]]:
    """Draws from the families laid end to end, each so many times over. A draw comes with its family's
    number."""
    weights = question.weights
    totals = [family.total() if weights is None else family.ask(Sums(weights))[0] for family in families]
    shares = [total * factor for total, factor in zip(totals, factors or [1] * len(totals), strict=True)]

    def draw(number: int, count: int) -> list[Member]:
        return families[number].ask(replace(question, count=count))

    return draw_among(shares, draw, question.count, question.random)


def top_among(families: Iterable[Answers], question: Top) -> list[Member]:
    """The families may overlap."""
    found = (member for family in families for member in family.ask(question))
    return heaviest_of(found, question.count, question.weights)


def rows_under(query: Query, family: Answers, question: Rows) -> Chunks:
    """The family's rows as a part of those under a filter that may want more sizes."""
    return family.ask(question) if _has_same_sizes(query, family) else family.exact_rows(question)


def _has_same_sizes(query: Query, family: Answers) -> bool:
    return family.query.of_sizes_alone() == query.of_sizes_alone()
