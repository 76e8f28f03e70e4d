"""What all routes have in common. Each is a `Shortcut`, a `Maker` (makers.py) or a `Rewrite` (rewrites.py),
stands in a file of its name, and is listed in catalogue.py."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from closurekit.core.query import Query
from closurekit.engine.plan.bids import Bid, Pace
from closurekit.engine.plan.problem import Lookup, Problem
from closurekit.engine.plan.questions import Question

Given = TypeVar("Given", bound=Problem)
Asked = TypeVar("Asked", bound=Question[Any])


class PassedOn(NamedTuple):
    """One question about another problem, which is all of a route's work."""

    problem: Problem
    query: Query
    question: Question[Any]


class Route(ABC, Generic[Given, Asked]):
    """A method, applied to one problem under a filter that some set passes.

    It puts questions about other problems to `family`, and the planner chooses routes for those. If it finds
    that it cannot finish, it raises `GaveUpError` before it has given any member, and the next route takes
    over.
    """

    questions: ClassVar[tuple[type[Question[Any]], ...]]
    """It is asked no others."""
    counts_steps = False
    """Whether it measures its work in steps, so that it can take turns reproducibly."""
    pace = Pace.IN_BULK

    def __init__(self, problem: Given, query: Query, family: Lookup) -> None:
        self.problem, self.query, self.width, self.family = problem, query, query.width, family

    @abstractmethod
    def bid(self, question: Asked) -> Bid | None:
        """None if the route does not apply. It must be the same on every run, and may pass over the input
        greedily, but not search: it lists no members, premises or permutations."""

    @abstractmethod
    def answer(self, question: Asked) -> Any:
        """Of the type that the question names."""

    def preview(self, question: Asked) -> PassedOn | str | None:
        """For an explanation: the question that it passes on, or how it makes the problem smaller. None
        unless that is known without a search."""
        return None


AnyRoute = Route[Any, Any]


class Shortcut(Route[Given, Asked]):
    """It gives only answers, and to few questions."""


class Contender(ABC):
    """A route that may race for the right to list. Others are asked in the order of their bids, since a
    stream that has begun cannot change its route."""

    @abstractmethod
    def trial(self) -> object:
        """The work after which its members would flow."""
