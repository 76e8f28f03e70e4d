"""Reduced ordered binary decision diagrams, or BDDs (Bryant, 1986), with the elements in their given
order."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from closurekit.core.card import Polynomial, add_to
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine import tuning
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.turns import GaveUpError

NO_SET, EVERY_SET = 0, 1


class _Node(NamedTuple):
    element: int
    without: int
    holding: int


class BDDs:
    """A family is the number of its top node, and equal families have the same."""

    def __init__(self, width: int) -> None:
        self._width = width
        self._room = min(settings.memory_share() // tuning.DECISION_BYTES, tuning.MOST_DECISIONS)
        self._nodes = [_Node(width, NO_SET, NO_SET), _Node(width, EVERY_SET, EVERY_SET)]
        self._numbers: dict[_Node, int] = {}
        self._known: dict[tuple[int, int, int], int] = {}

    def choose(self, test: int, inside: int, outside: int) -> int:
        """The members of `inside` that lie in `test`, and the members of `outside` that do not."""
        if test == EVERY_SET or inside == outside:
            return inside
        if test == NO_SET:
            return outside
        if (inside, outside) == (EVERY_SET, NO_SET):
            return test
        if (operands := (test, inside, outside)) not in self._known:
            settings.check_time()
            if len(self._known) > self._room:
                raise GaveUpError("the BDD has too many nodes")
            element = min(self._nodes[family].element for family in operands)
            without, holding = zip(*(self._sons(family, element) for family in operands), strict=True)
            self._known[operands] = self._node(element, self.choose(*without), self.choose(*holding))
        return self._known[operands]

    def models(self, rules: Iterable[Rule]) -> int:
        family = EVERY_SET
        for rule in rules:
            for unit in rule.units():
                violating = self.choose(
                    self._fixed(unit.premise, ()), self._fixed((), unit.conclusion), NO_SET
                )
                family = self.choose(violating, NO_SET, family)
        return family

    def passing(self, query: Query) -> int:
        if query.impossible:
            return NO_SET
        # The rest of a set, by the number of elements that it has so far.
        rests = [
            EVERY_SET if query.least <= size <= query.most else NO_SET for size in range(self._width + 1)
        ]
        for element in reversed(range(self._width if query.limits_size else 0)):
            rests = [self._node(element, rests[size], rests[size + 1]) for size in range(element + 1)]
        return self.choose(self._fixed(query.including, query.excluding), rests[0], NO_SET)

    def counts(self, family: int) -> Polynomial:
        """By size. A node's counts are those of the sets of its own and later elements."""
        known: dict[int, Polynomial] = {NO_SET: [], EVERY_SET: [1]}

        def from_element(first: int, number: int) -> Polynomial:
            element, without, holding = self._nodes[number]
            if number not in known:
                settings.check_time()
                known[number] = from_element(element + 1, without)
                add_to(known[number], [0, *from_element(element + 1, holding)])
            counts = list(known[number])
            for _ in range(first, element):  # a free element
                add_to(counts, [0, *counts])
            return counts

        return from_element(0, family)

    def rows(self, family: int) -> Iterator[WildcardRow]:
        """One for each path."""
        paths: list[tuple[int, int, Member, Member]] = [(family, 0, (), ())] if family != NO_SET else []
        while paths:
            number, first, ones, twos = paths.pop()
            element, without, holding = self._nodes[number]
            twos = (*twos, *range(first, element))
            if number == EVERY_SET:
                yield WildcardRow(ones, twos)
                continue
            sons = ((holding, (*ones, element)), (without, ones))
            paths += [(son, element + 1, chosen, twos) for son, chosen in sons if son != NO_SET]

    def _fixed(self, including: Member, excluding: Member) -> int:
        """The two have no element in common."""
        family = EVERY_SET
        for element in sorted([*including, *excluding], reverse=True):
            sons = (NO_SET, family) if element in including else (family, NO_SET)
            family = self._node(element, *sons)
        return family

    def _sons(self, family: int, element: int) -> tuple[int, int]:
        node = self._nodes[family]
        return (node.without, node.holding) if node.element == element else (family, family)

    def _node(self, element: int, without: int, holding: int) -> int:
        if without == holding:
            return without
        if (node := _Node(element, without, holding)) not in self._numbers:
            self._numbers[node] = len(self._nodes)
            self._nodes.append(node)
        return self._numbers[node]
