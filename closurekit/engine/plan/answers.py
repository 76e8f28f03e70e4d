"""The planner, as routes and problems see it when they ask about another family."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any

from closurekit.core.card import Polynomial, add_to
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.plan.bids import Outlook, Pace
from closurekit.engine.plan.questions import Answer, Count, Members, Question, Rows
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.partial_count import Sum


class Answers(ABC):
    """About the members of one problem that pass a filter."""

    query: Query

    @abstractmethod
    def ask(self, question: Question[Answer]) -> Answer: ...

    @abstractmethod
    def outlook(self, question: Question[Any]) -> Outlook | None:
        """None if no route is needed, or none applies. It does no search."""

    @abstractmethod
    def contains(self, member: Member) -> bool:
        """By the definition of the problem, which needs no route."""

    @abstractmethod
    def in_cubes(self, by_size: bool) -> Sum:
        """The work of a count, in a form that a checkpoint can hold and a cluster can share."""

    # The rest are short forms of `ask` and `outlook`.

    def total(self) -> int:
        return sum(self.ask(Count()))

    def each(self) -> Iterator[Member]:
        return chunks.decode_members(self.ask(Members()))

    def is_empty(self) -> bool:
        return next(self.each(), None) is None

    def exact_rows(self, question: Rows) -> Chunks:
        """Rows that hold no member of an unwanted size."""
        least, most = self.query.least, self.query.most
        if not self.query.limits_size:
            return self.ask(question)
        if least == most and question.bound is None:
            return self.ask(Members())
        rows = chunks.decode(self.ask(question))
        return chunks.encode(part for row in rows for part in row.within_sizes(least, most))

    @property
    def one_by_one(self) -> bool:
        """Whether the members are met singly, so that their rows are no fewer."""
        outlook = self.outlook(Members())
        return outlook is not None and outlook.pace is not Pace.IN_BULK


def sum_of_counts(
    terms: Iterable[tuple[Answers, int]], question: Count, length: int | None = None
) -> Polynomial:
    """Each term comes with a factor. `length` is their number, if that is known."""
    total: Polynomial = []
    for done, (term, factor) in enumerate(terms):

        def report(found: int, share: float, done: int = done, factor: int = factor) -> None:
            question.report(sum(total) + factor * found, (done + share) / length if length else 0.0)

        add_to(total, term.ask(Count(question.by_size, report)), factor)
        report(0, 1.0)
    return total
