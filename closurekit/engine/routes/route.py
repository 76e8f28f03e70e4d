"""What a route is. To add one, subclass `Route` in a file of this folder, and name it in `ROUTES`."""

import time
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum, IntEnum
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

from closurekit.core.card import Polynomial, Shape, add_to, counts_of_shapes
from closurekit.core.lazy import Forgetful
from closurekit.core.numbers import Number, Weights
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.diagrams import pieces
from closurekit.engine.diagrams.pieces import Piece
from closurekit.engine.problems.problem import Problem
from closurekit.engine.routes import row_scans
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks, Shapes
from closurekit.engine.runtime.partial_count import Cube, Sum, Task, Term
from closurekit.engine.runtime.progress import Report, unheard

if TYPE_CHECKING:
    from closurekit.engine.diagrams.diagram import Diagram

Given = TypeVar("Given", bound=Problem)


class Question(Enum):
    COUNT = "count"
    COUNT_BY_SIZE = "count_by_size"
    MEMBERS = "members"  # as quickly as possible
    ROWS = "rows"  # as few as possible
    SAMPLE = "sample"
    BEST = "best"
    TOP = "top"
    MAXIMAL = "maximal"
    MINIMAL = "minimal"
    FREQUENCIES = "frequencies"
    WEIGHTED_COUNT = "weighted_count"
    WEIGHTED_SAMPLE = "weighted_sample"
    DIAGRAM = "diagram"


INNER = frozenset({Question.WEIGHTED_SAMPLE, Question.DIAGRAM})
"""What users do not ask by these names."""
COUNTS = frozenset({Question.COUNT, Question.COUNT_BY_SIZE})
EXTREMES = frozenset({Question.MAXIMAL, Question.MINIMAL})
SUMS = frozenset({Question.FREQUENCIES, Question.WEIGHTED_COUNT})
WHOLE = COUNTS | {Question.DIAGRAM}
"""What takes in the whole family, and need not meet its members."""
FROM_ROWS = WHOLE | EXTREMES | {Question.MEMBERS, Question.ROWS}
"""What `Route` answers by itself, once it has `rows`."""
PASSES = SUMS | {Question.SAMPLE, Question.WEIGHTED_SAMPLE, Question.BEST, Question.TOP}
"""What a diagram answers."""


class Cost(IntEnum):
    """What a route expects of itself, whichever others there are. Most of these questions are #P-hard, so
    it can seldom say more."""

    SETTLED = 0  # its work is about as small as it can be, so it runs alone
    LIKELY = 1  # it shares the time with its equals
    UNLIKELY = 2  # it gets a small share of the time
    LAST_RESORT = 3  # it runs only if it is forced, or if all others give up


class Estimate(NamedTuple):
    cost: Cost
    reason: str


class Candidate(NamedTuple):
    route: "Route[Any]"
    cost: Cost
    reason: str


class PassedOn(NamedTuple):
    """One question about another problem, which is all of a route's work."""

    problem: Problem
    query: Query
    question: Question
    weights: Sequence[int] = ()


class Bound(NamedTuple):
    """Leave to skip rows with no member that weighs `threshold`. If that is None: to skip a row once so many
    as are `wanted` have been at least as good."""

    weights: Sequence[int]
    threshold: int | None = None
    wanted: int = 1


class Answers(ABC, Forgetful):
    """The questions about a problem's members that pass a filter. A route answers them by its own method,
    and the planner by choosing a route."""

    query: Query

    @property
    @abstractmethod
    def one_by_one(self) -> bool:
        """Whether the members are met singly, so that counting costs as much as listing."""

    @abstractmethod
    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        """By size, or else in a single term. A route is always asked by size if the filter limits sizes."""

    @abstractmethod
    def rows(self, bound: Bound | None = None) -> Chunks:
        """Disjoint rows. Their members of a wanted size are the wanted members; other sizes mean nothing."""

    @abstractmethod
    def members(self) -> Chunks: ...

    def sums(self, weights: Weights, each: bool) -> list[Number]:
        """The total weight of the members and then, with `each`, of those that hold each element. Here and in
        `weighted_sample`, a member weighs the product of its elements' weights."""
        raise NotImplementedError

    def sample(self, count: int, random: Random) -> list[Member]:
        """Uniform and independent draws; none if there is no member."""
        raise NotImplementedError

    def weighted_sample(self, count: int, random: Random, weights: Weights) -> list[Member]:
        """Independent draws in proportion to weight; none if no member has any."""
        raise NotImplementedError

    def best(self, weights: Sequence[int]) -> Member | None:
        """A member with the greatest sum of weights, and on every run the same."""
        raise NotImplementedError

    def top(self, count: int, weights: Sequence[int]) -> list[Member]:
        """So many members, the heaviest first."""
        raise NotImplementedError

    @abstractmethod
    def extremes(self, large: bool) -> Iterable[Member]:
        """The maximal or the minimal members."""

    @abstractmethod
    def contains(self, member: Member) -> bool: ...

    @abstractmethod
    def in_cubes(self, by_size: bool) -> Sum:
        """The count in a form that a checkpoint can hold and a cluster can share."""

    def as_one_term(self, by_size: bool) -> Term:
        """The same as a single term, which can stand in another sum. Only the planner is asked this, and the
        next four."""
        raise NotImplementedError

    def diagram(self, own: bool = False) -> "Diagram":
        """With `own`, one that does not depend on what was asked before."""
        raise NotImplementedError

    @property
    def has_diagram(self) -> bool:
        """Whether an earlier question has left one in memory."""
        raise NotImplementedError

    def first_maker(self) -> Candidate | None:
        """The route that is first to try for a diagram."""
        raise NotImplementedError

    def quickest_rows(self) -> Chunks:
        """Those of the first maker that has rows. They may be far more than `rows` gives."""
        raise NotImplementedError

    def total(self) -> int:
        """The plain count, made so that samples can use its work."""
        if self.query.limits_size:  # a route may count more sizes than were asked for
            return sum(self.query.clip(self.count(by_size=True)))
        return sum(self.count(by_size=False))

    def each(self) -> Iterator[Member]:
        return chunks.decode_members(self.members())

    def is_empty(self) -> bool:
        return next(self.each(), None) is None

    def exact_rows(self, bound: Bound | None = None) -> Chunks:
        """Disjoint rows that hold no member of an unwanted size."""
        if not self.query.limits_size:
            return self.rows(bound)
        if self.query.least == self.query.most and bound is None:
            return self.members()
        rows = chunks.decode(self.rows(bound))
        return chunks.encode(
            part for row in rows for part in row.within_sizes(self.query.least, self.query.most)
        )

    def rows_for(self, query: Query, bound: Bound | None) -> Chunks:
        """As a part of the rows under another filter, which may want more sizes."""
        has_same_sizes = self.query.of_sizes_alone() == query.of_sizes_alone()
        return self.rows(bound) if has_same_sizes else self.exact_rows(bound)


Ask = Callable[[Problem, Query], Answers]


class Route(Answers, Generic[Given]):
    """A method. It gives `estimate`, and the code for its `questions`. If it gives `rows`, it may claim
    `FROM_ROWS`. Its filter is never impossible. If it finds that it cannot finish, it raises `GaveUpError`
    before it has given any member, and the next route takes over."""

    name: ClassVar[str]
    questions: ClassVar[frozenset[Question]] = frozenset()
    needs_kernel: ClassVar[bool] = False
    stands_in_for_kernel: ClassVar[bool] = False
    """Whether it does in Python what the kernel does too. Where there is a kernel, it is a last resort."""
    delegates: ClassVar[bool] = False
    """Whether it passes smaller problems to `ask`, which chooses routes for them."""
    counts_steps: ClassVar[bool] = False
    """Whether it can take turns reproducibly."""
    restates: ClassVar[bool] = False
    """Whether it puts each question to another problem with the same members."""
    has_trial: ClassVar[bool] = False
    """Whether its `trial` shows if it would list the members sooner than another route."""
    draws_from_diagram: ClassVar[bool] = False
    """Whether its count leaves a diagram in which a sample is just a path. Other routes count again."""
    subtracts = False
    """Whether `shapes` has negative terms, so that a part of them says nothing."""
    one_by_one = False

    def __init__(self, problem: Given, query: Query, ask: Ask) -> None:
        self.problem, self.query, self.ask, self.width = problem, query, ask, query.width

    @abstractmethod
    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        """None if the route does not apply. The weights are on a scale of whole numbers, and empty if the
        question has none.

        It must be the same on every run, and may pass over the input greedily, but not search: it lists no
        members, premises or permutations.
        """

    def rows(self, bound: Bound | None = None) -> Chunks:
        raise NotImplementedError

    def members(self) -> Chunks:
        return chunks.expand(self.rows(), self.width, self.query.least, self.query.most)

    def shapes(self) -> Shapes:
        return chunks.shapes_of(self.rows())

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        shapes: Counter[Shape] = Counter()
        reported = time.monotonic()

        def counts() -> Polynomial:
            return counts_of_shapes(shapes.items(), by_size, self.query.least, self.query.most)

        for found, share in self.shapes():
            for shape, times in found:
                shapes[shape] += times
            if time.monotonic() - reported > tuning.REPORT_SECONDS:
                report(0 if self.subtracts else sum(counts()), share)
                reported = time.monotonic()
        return counts()

    def pieces(self) -> Iterable[Piece]:
        """Disjoint diagrams, the same on every run. As in `rows`, members of unwanted sizes mean nothing."""
        return pieces.of_rows(self.rows())

    def trial(self) -> object:
        """The work by which it competes for the right to draw or to list."""
        return self.total()

    def extremes(self, large: bool) -> Iterable[Member]:
        return row_scans.extremes(chunks.decode(self.rows()), self.query, large)

    def contains(self, member: Member) -> bool:
        return any(row.holds(member) for row in chunks.decode(self.rows()))

    def in_cubes(self, by_size: bool) -> Sum:
        return Sum([Term(Restarting(self.problem, self.query, self.ask, by_size, self.splitting_order()))])

    def reduction(self) -> str | None:
        """How the route itself makes the problem smaller, if it does."""
        return None

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn | None:
        """If it is known without a search, so that it can be explained, and a route forced on it."""
        return None

    def splitting_order(self) -> Sequence[int]:
        """Elements whose fixing divides the work, the best first."""
        return range(self.width)


class _TooLongError(Exception):
    pass


class Restarting(Task):
    """A count that cannot be paused. If it runs long it is dropped, and started again in smaller cubes."""

    def __init__(self, problem: Problem, query: Query, ask: Ask, by_size: bool, order: Sequence[int]) -> None:
        self.problem, self.query, self.ask, self.by_size, self.order = problem, query, ask, by_size, order

    def count(self, cube: Cube, seconds: float | None, report: Report) -> tuple[Polynomial, list[Cube]]:
        query, started = self.query.assuming(cube.literals), time.monotonic()
        fixed = {*query.including, *query.excluding}
        absent = [2 * x for x in self.order if x not in fixed][: tuning.CUBE_ELEMENTS]

        def watch(found: int, share: float) -> None:
            report(found, share)
            if absent and seconds is not None and time.monotonic() - started > seconds:
                raise _TooLongError

        try:
            return self.ask(self.problem, query).count(self.by_size, watch), []
        except _TooLongError:  # split by the first of those elements that a member holds
            parts = [*([*absent[:i], literal + 1] for i, literal in enumerate(absent)), absent]
            return [], [Cube(cube.term, [*cube.literals, *p], (), cube.share / len(parts)) for p in parts]


def sum_of_counts(
    terms: Iterable[tuple[Answers, int]], by_size: bool, report: Report, length: int | None = None
) -> Polynomial:
    """Each term comes with a factor. `length` is their number, if that is known."""
    total: Polynomial = []
    for done, (term, factor) in enumerate(terms):

        def report_term(found: int, share: float, done: int = done, factor: int = factor) -> None:
            report(sum(total) + factor * found, (done + share) / length if length else 0.0)

        add_to(total, term.count(by_size, report_term), factor)
        report_term(0, 1.0)
    return total
