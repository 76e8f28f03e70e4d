"""A formula made smaller: forced elements go, elements that imply each other become one, and of the
implications between single elements only the covers stay. It needs the kernel."""

from collections.abc import Iterable, Sequence
from itertools import chain

from closurekit.core.card import Polynomial
from closurekit.core.errors import plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets
from closurekit.engine.runtime import native


class Contraction:
    """`clauses` speak of the `classes`. Their models, each with the `ones`, are the models of the given."""

    def __init__(self, width: int, given: Sets) -> None:
        clauses, classes, self.ones = native.finish(native.kernel.contract(width, given.packed()))
        self.clauses, self.classes = Sets(*clauses), Sets(*classes)
        self.width, self.impossible = len(self.classes), 0 in self.clauses.sizes
        self.merged = len(self.classes.items) - self.width
        self.dropped = len(given) - len(self.clauses)

    def describe(self) -> str:
        left = f"{plural(self.width, 'element')} and {plural(len(self.clauses), 'clause')}"
        return f"{left} are left after forcing and merging"

    def sizes(self, query: Query) -> tuple[int, int]:
        """The least and the most given elements that the classes of a wanted member hold."""
        return max(0, query.least - len(self.ones)), query.most - len(self.ones)

    def weights(self, given: Sequence[int]) -> list[int]:
        return [sum(given[x] for x in elements) for elements in self._classes]

    def member(self, model: Iterable[int]) -> Member:
        return tuple(sorted(chain(self.ones, *(self._classes[x] for x in model))))

    def counts(self, by_size: Polynomial) -> Polynomial:
        return [0] * len(self.ones) + by_size

    def element(self, number: int) -> int:
        """The given element that stands for a class."""
        return self._classes[number][0]

    def literals(self, given: Iterable[int]) -> list[int] | None:
        """The same conditions on the classes; None if they contradict what is forced."""
        found = []
        for literal in given:
            element, value = divmod(literal, 2)
            if element in self.class_of:
                found.append(2 * self.class_of[element] + value)
            elif value != (element in self.ones):
                return None
        return found

    @lazy
    def class_of(self) -> dict[int, int]:
        return {element: number for number, elements in enumerate(self._classes) for element in elements}

    @lazy
    def _classes(self) -> list[Member]:
        return list(self.classes)
