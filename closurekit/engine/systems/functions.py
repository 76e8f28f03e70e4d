"""A closure system that is given by a function of the user's, whose answers may be wrong.

There are two ways to its meet-irreducibles. Exploration needs few calls, but confirms the whole canonical
base, which may be far larger than the number of closed sets. Listing needs a few calls for each closed set.
So the listing gets time in proportion to what the exploration spends outside the function, and the first to
finish wins.
"""

import time
from collections.abc import Callable, Iterator
from functools import reduce
from operator import and_, or_

from closurekit.core.errors import InputError
from closurekit.core.sets import Member, complement
from closurekit.engine import tuning
from closurekit.engine.contexts.incidence import Incidence, packed
from closurekit.engine.runtime import settings
from closurekit.engine.systems.operators import OfOperator
from closurekit.engine.systems.system import Show, irreducible_context

Call = tuple[Member, Member]  # a question and its answer
_CALL_BYTES = 200  # two tuples, and their entry in a dictionary
_ELEMENT_BYTES = 16  # its place in both tuples


class CheckedFunction:
    """It remembers each answer, and compares it with all the others: a closure that holds a set must hold the
    closure of that set too."""

    def __init__(self, width: int, function: Callable[[Member], Member], show: Show) -> None:
        self.width, self._function, self._show = width, function, show
        self.answers: dict[Member, Member] = {}
        self._compared: dict[Member, Member] = {}
        # For each element, a bit for each compared question that holds it, and one for each such answer.
        self._in_question, self._in_answer = [0] * width, [0] * width

    def __call__(self, member: Member) -> Member:
        if member not in self._compared:
            closed = self.without_comparing(member)
            self._compare(member, closed)
            bit, self._compared[member] = 1 << len(self._compared), closed
            for holders, elements in (self._in_question, member), (self._in_answer, closed):
                for element in elements:
                    holders[element] |= bit
        return self._compared[member]

    def without_comparing(self, member: Member) -> Member:
        """One by one, comparing costs the square of the number of calls. `compare_all` makes up for it."""
        if member not in self.answers:
            settings.check_time()
            closed = self._function(member)
            if not set(member).issubset(closed):
                raise InputError(f"the function is not extensive: it maps {self._mapped(member, closed)}")
            self.answers[member] = closed
        return self.answers[member]

    def compare_all(self, context: Incidence) -> None:
        """All answers are intents of the context, so each must have the same extent as its question."""
        closed_sets = set(self.answers.values())
        support = dict(zip(closed_sets, context.supports(packed(closed_sets)), strict=True))
        questions = [question for question, answer in self.answers.items() if answer != question]
        for question, own in zip(questions, context.supports(packed(questions)), strict=True):
            answer = self.answers[question]
            if own != support[answer]:
                calls = (call for call in self.answers.items() if {*question} <= {*call[1]})
                raise self._refusal((question, answer), next(x for x in calls if not {*answer} <= {*x[1]}))

    def _compare(self, member: Member, closed: Member) -> None:
        outside = complement(closed, self.width)
        above = reduce(and_, (self._in_answer[x] for x in member), (1 << len(self._compared)) - 1)
        if faults := above & ~reduce(and_, (self._in_answer[x] for x in closed), above):
            raise self._refusal((member, closed), self._call_number(faults.bit_length()))
        not_within = reduce(or_, (self._in_question[x] for x in outside), 0)
        if faults := reduce(or_, (self._in_answer[x] for x in outside), 0) & ~not_within:
            raise self._refusal(self._call_number(faults.bit_length()), (member, closed))

    def _call_number(self, number: int) -> Call:
        return list(self._compared.items())[number - 1]

    def _refusal(self, inner: Call, outer: Call) -> InputError:
        """The outer answer holds the inner question, and not its answer."""
        question, answer = outer
        if not set(inner[0]).issubset(question):
            question, answer = answer, self.without_comparing(answer)
            if answer != question:
                both = f"{self._mapped(*outer)}, and that to {self._show(answer)}"
                return InputError(f"the function is not idempotent: it maps {both}")
        both = f"{self._mapped(*inner)}, but {self._mapped(question, answer)}"
        return InputError(f"the function is not monotone: it maps {both}")

    def _mapped(self, member: Member, closed: Member) -> str:
        return f"{self._show(member)} to {self._show(closed)}"


class OfFunction(OfOperator):
    def __init__(self, function: CheckedFunction) -> None:
        super().__init__(function.width, function)
        self._function = function

    def make_context(self) -> Incidence:
        """It is the same whichever way wins."""
        try:
            explored = OfOperator(self.width, _ListingBetweenCalls(self._function)).make_context()
            return irreducible_context(self.width, explored.objects)
        except _AllListed:
            context = irreducible_context(self.width, set(self._function.answers.values()))
            self._function.compare_all(context)
            return context


class _AllListed(Exception):
    """Every closed set is among the answers, so the exploration can stop."""


class _ListingBetweenCalls:
    """The function as the exploration sees it. Before each call the listing catches up, as long as its
    answers fit into the memory."""

    def __init__(self, function: CheckedFunction) -> None:
        self._function = function
        self._steps = _close_by_one(function.width, function.without_comparing)
        self._credit = (
            -tuning.LISTING_SHARE * tuning.EXPLORATION_ALONE
        )  # the seconds that the listing may take
        self._last_call = time.monotonic()
        self._most_answers = settings.memory_share() // (_CALL_BYTES + _ELEMENT_BYTES * function.width)

    def __call__(self, member: Member) -> Member:
        now = time.monotonic()
        self._credit += tuning.LISTING_SHARE * (now - self._last_call)
        end = now + self._credit
        while time.monotonic() < end and len(self._function.answers) < self._most_answers:
            if next(self._steps, None) is None:
                raise _AllListed
        self._credit = end - time.monotonic()
        closed = self._function(member)
        self._last_call = time.monotonic()
        return closed


def _close_by_one(width: int, close: Callable[[Member], Member]) -> Iterator[Member]:
    """Each closed set, by Outrata and Vychodil's Fast Close-by-One. Adding an element fails if it brings in
    smaller ones, and then it fails in all larger sets that still lack one of those."""
    stack = [(close(()), 0, dict[int, Member]())]
    while stack:
        closed, first, inherited = stack.pop()
        yield closed
        present, failed = set(closed), dict(inherited)
        place = sum(x < first for x in closed)
        for element in range(first, width):
            if element in present:
                place += 1
            elif present.issuperset(failed.get(element, ())):
                larger = close((*closed[:place], element, *closed[place:]))
                if larger[place] == element:
                    stack.append((larger, element + 1, failed))
                else:
                    failed[element] = larger[: larger.index(element)]
