"""A closure system that is given by a function. Each call may be costly, and each answer may be wrong."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import and_, or_

from closurekit.core.errors import InputError
from closurekit.core.rules import Closure, Rule
from closurekit.core.sets import Member, complement, image_of
from closurekit.engine.logic.contexts.incidence import Incidence
from closurekit.engine.runtime import settings
from closurekit.engine.systems.exploring import explored
from closurekit.engine.systems.system import Show, System


class CheckedFunction:
    """It remembers each answer, and compares it with all the others: a closure that holds a set must hold the
    closure of that set too."""

    def __init__(self, width: int, function: Callable[[Member], Member], show: Show) -> None:
        self._width, self._function, self._show = width, function, show
        self._answers: dict[Member, Member] = {}
        # For each element, a bit for each question that holds it, and one for each answer that does.
        self._in_question, self._in_answer = [0] * width, [0] * width

    def __call__(self, member: Member) -> Member:
        if member not in self._answers:
            settings.check_time()
            closed = self._function(member)
            self._check(member, closed)
            bit, self._answers[member] = 1 << len(self._answers), closed
            for holders, elements in (self._in_question, member), (self._in_answer, closed):
                for element in elements:
                    holders[element] |= bit
        return self._answers[member]

    def _check(self, member: Member, closed: Member) -> None:
        if not set(member).issubset(closed):
            raise InputError(f"the function is not extensive: it maps {self._mapped(member, closed)}")
        outside = complement(closed, self._width)
        above = reduce(and_, (self._in_answer[x] for x in member), (1 << len(self._answers)) - 1)
        if faults := above & ~reduce(and_, (self._in_answer[x] for x in closed), above):
            raise self._refusal((member, closed), self._call_number(faults.bit_length()))
        not_within = reduce(or_, (self._in_question[x] for x in outside), 0)
        if faults := reduce(or_, (self._in_answer[x] for x in outside), 0) & ~not_within:
            raise self._refusal(self._call_number(faults.bit_length()), (member, closed))

    def _call_number(self, number: int) -> tuple[Member, Member]:
        return list(self._answers.items())[number - 1]

    def _refusal(self, inner: tuple[Member, Member], outer: tuple[Member, Member]) -> InputError:
        """The outer answer holds the inner question, and not its answer."""
        question, answer = outer
        if not set(inner[0]).issubset(question):
            question, answer = answer, inner[1] if inner[0] == answer else self._function(answer)
            if answer != question:
                both = f"{self._mapped(*outer)}, and that to {self._show(answer)}"
                return InputError(f"the function is not idempotent: it maps {both}")
        both = f"{self._mapped(*inner)}, but {self._mapped(question, answer)}"
        return InputError(f"the function is not monotone: it maps {both}")

    def _mapped(self, member: Member, closed: Member) -> str:
        return f"{self._show(member)} to {self._show(closed)}"


class OfOperator(System):
    def __init__(self, width: int, close: Callable[[Member], Member]) -> None:
        self.width, self._close = width, close
        self._known: list[Rule] = []  # implications that the operator has borne out

    def closure(self, member: Member) -> Member:
        """The second call shows a function that is not idempotent."""
        return super().closure(member) if self.has_context else self._close(self._close(member))

    def make_context(self) -> Incidence:
        return explored(self.width, (), self._counterexamples)

    def restricted(self, elements: Member) -> System:
        return super().restricted(elements) if self.has_context else traces(self, elements)

    def _counterexamples(self, doubts: list[Rule]) -> list[Member]:
        found: list[set[int]] = []
        implied = Closure(self._known)
        for premise, conclusion, _ in doubts:
            for element in conclusion:
                if any(element not in row and row.issuperset(premise) for row in found):
                    continue
                if element not in (closed := self._close(premise)):
                    largest = self._grown(
                        closed, complement([*closed, element], self.width), element, implied
                    )
                    found.append(set(self._close(largest)))
            if not any(row.issuperset(premise) and not row.issuperset(conclusion) for row in found):
                self._known.append(Rule(premise, conclusion))
        return [tuple(sorted(row)) for row in found]

    def _grown(self, closed: Member, candidates: Sequence[int], lacking: int, implied: Closure) -> Member:
        """Adds candidates while the closure lacks an element: all at once, or else half by half."""
        if not (candidates := sorted(set(candidates).difference(closed))):
            return closed
        larger = tuple(sorted(implied([*closed, *candidates]) or ()))
        if lacking not in larger and lacking not in (larger := self._close(larger)):
            return larger
        middle = len(candidates) // 2
        for half in (candidates[:middle], candidates[middle:]) if middle else ():
            closed = self._grown(closed, half, lacking, implied)
        return closed


def traces(system: System, elements: Member) -> OfOperator:
    """They need only closures of the system, and not its whole context."""

    def close(member: Member) -> Member:
        closed = set(system.closure(image_of(member, elements)))
        return tuple(place for place, element in enumerate(elements) if element in closed)

    return OfOperator(len(elements), close)
