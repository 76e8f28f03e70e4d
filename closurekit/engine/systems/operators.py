"""A closure system that is given by its closure operator, each call of which may be costly."""

from collections.abc import Callable, Sequence
from functools import partial

from closurekit.core.rules import Closure, Rule
from closurekit.core.sets import Member, complement, image_of
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.systems.exploring import explored
from closurekit.engine.systems.system import System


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
    return OfOperator(len(elements), partial(_trace_of_closure, system, elements))


def _trace_of_closure(system: System, elements: Member, member: Member) -> Member:
    closed = set(system.closure(image_of(member, elements)))
    return tuple(place for place, element in enumerate(elements) if element in closed)
