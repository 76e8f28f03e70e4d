"""Rows over element numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations
from math import prod
from typing import NamedTuple

from closurekit.core.card import Shape, multiply
from closurekit.core.numbers import Number, Weights
from closurekit.core.sets import Member, image_of


class WildcardRow(NamedTuple):
    """A {0,1,2,n,e}-valued row. The elements that it does not name are its zeros.

    An n-bubble holds at least one 0 and an e-bubble at least one 1. Bubbles have two cells or more.
    """

    ones: Member
    twos: Member = ()
    n_bubbles: tuple[Member, ...] = ()
    e_bubbles: tuple[Member, ...] = ()

    def shape(self) -> Shape:
        lengths = (tuple(sorted(map(len, bubbles))) for bubbles in (self.n_bubbles, self.e_bubbles))
        return Shape(len(self.ones), len(self.twos), *lengths)

    def wildcards(self) -> list[int]:
        return [*self.twos, *(cell for bubble in self.n_bubbles + self.e_bubbles for cell in bubble)]

    def least_size(self) -> int:
        return len(self.ones) + len(self.e_bubbles)

    def most_size(self) -> int:
        return len(self.ones) + len(self.wildcards()) - len(self.n_bubbles)

    def holds(self, member: Iterable[int]) -> bool:
        """Condition (8) of the paper."""
        chosen = set(member)
        return (
            chosen.issuperset(self.ones)
            and chosen <= {*self.ones, *self.wildcards()}
            and not any(map(chosen.issuperset, self.n_bubbles))
            and not any(map(chosen.isdisjoint, self.e_bubbles))
        )

    def fix(self, ones: Iterable[int] = (), zeros: Iterable[int] = ()) -> "WildcardRow | None":
        """The members that hold all of `ones` and none of `zeros`, if there are any."""
        fixed = {False: set(zeros), True: {*ones, *self.ones}}
        if fixed[True] & fixed[False] or not fixed[True] <= {*self.ones, *self.wildcards()}:
            return None
        either = fixed[True] | fixed[False]
        twos = [cell for cell in self.twos if cell not in either]
        bubbles: dict[bool, list[Member]] = {False: [], True: []}
        for wanted, group in ((False, self.n_bubbles), (True, self.e_bubbles)):
            for bubble in group:
                rest = tuple(cell for cell in bubble if cell not in either)
                if not fixed[wanted].isdisjoint(bubble):
                    twos += rest
                elif not rest:
                    return None
                elif len(rest) == 1:
                    fixed[wanted].add(rest[0])
                else:
                    bubbles[wanted].append(rest)
        return WildcardRow(
            tuple(sorted(fixed[True])), tuple(sorted(twos)), tuple(bubbles[False]), tuple(bubbles[True])
        )

    def without(self, member: Member) -> Iterator["WildcardRow"]:
        """Disjoint rows for its other members, by the first cell in which they differ from this one."""
        row, held = self, set(member)
        while cell := row.wildcards()[:1]:
            with_it, without_it = row.fix(ones=cell), row.fix(zeros=cell)
            same, other = (with_it, without_it) if cell[0] in held else (without_it, with_it)
            assert same and other
            yield other
            row = same

    def renamed(self, image: Sequence[int]) -> "WildcardRow":
        bubbles = (tuple(image_of(b, image) for b in kind) for kind in (self.n_bubbles, self.e_bubbles))
        return WildcardRow(image_of(self.ones, image), image_of(self.twos, image), *bubbles)

    def refine(
        self, verdict: Callable[["WildcardRow"], bool | None], urgency: Callable[[int], int] = int
    ) -> Iterator["WildcardRow"]:
        """Splits the row until `verdict` accepts (True) or rejects (False) each part as a whole."""
        stack = [self]
        while stack:
            row = stack.pop()
            if (accepted := verdict(row)) is None:
                cell = [max(row.wildcards(), key=urgency)]
                stack += filter(None, (row.fix(ones=cell), row.fix(zeros=cell)))
            elif accepted:
                yield row

    def within_sizes(self, least: int, most: int) -> Iterator["WildcardRow"]:
        """Disjoint rows that hold exactly the members of these sizes."""

        def verdict(row: WildcardRow) -> bool | None:
            low, high = row.least_size(), row.most_size()
            if max(low, least) > min(high, most):
                return False
            return True if least <= low and high <= most else None

        return self.refine(verdict)

    def members(self, least: int, most: int) -> Iterator[Member]:
        """Fact (15) of the paper: the members of these sizes, with no time spent on others."""
        parts = [(self.twos, 0, len(self.twos))]
        parts += [(bubble, 0, len(bubble) - 1) for bubble in self.n_bubbles]
        parts += [(bubble, 1, len(bubble)) for bubble in self.e_bubbles]

        def extend(chosen: Member, index: int, low: int, high: int) -> Iterator[tuple[Member, int, int]]:
            """`low` and `high` bound what this part and those after it can add."""
            cells, fewest, greatest = parts[index]
            low, high = low - fewest, high - greatest
            for size in range(
                max(fewest, least - len(chosen) - high), min(greatest, most - len(chosen) - low) + 1
            ):
                yield from ((chosen + extra, low, high) for extra in combinations(cells, size))

        stack = [extend(self.ones, 0, len(self.e_bubbles), self.most_size() - len(self.ones))]
        while stack:
            if (step := next(stack[-1], None)) is None:
                stack.pop()
            elif len(stack) == len(parts):
                yield tuple(sorted(step[0]))
            else:
                stack.append(extend(step[0], len(stack), step[1], step[2]))

    def heaviest(self, weights: Sequence[int], least: int, most: int) -> tuple[int, Member] | None:
        """The greatest weight of a member of these sizes, and that member.

        Some best member holds the heaviest cell of each e-bubble and lacks the lightest of each n-bubble.
        """
        weight = weights.__getitem__
        chosen, optional = list(self.ones), list(self.twos)
        for bubble in self.n_bubbles:
            optional += sorted(bubble, key=weight)[1:]
        for bubble in self.e_bubbles:
            *others, best = sorted(bubble, key=weight)
            chosen.append(best)
            optional += others
        gainful = len(chosen) + sum(weights[cell] > 0 for cell in optional)
        size = min(max(gainful, least), most)
        if size < max(least, len(chosen)) or size > len(chosen) + len(optional):
            return None
        chosen += sorted(optional, key=weight, reverse=True)[: size - len(chosen)]
        return sum(map(weight, chosen)), tuple(sorted(chosen))

    def total_weight(self, weights: Weights) -> Number:
        """The sum over its members of the product of their weights. An n-bubble lacks the term with all its
        cells, and an e-bubble the one with none."""

        def any_of(cells: Member) -> Number:
            return prod(1 + weights[cell] for cell in cells)

        def all_of(cells: Member) -> Number:
            return prod(weights[cell] for cell in cells)

        n_bubbles = prod(any_of(bubble) - all_of(bubble) for bubble in self.n_bubbles)
        return all_of(self.ones) * any_of(self.twos) * n_bubbles * prod(any_of(b) - 1 for b in self.e_bubbles)

    def weights_by_size(self, weights: Weights, most: int) -> list[Number]:
        """The same for each size up to `most`: Card(r, k) with weights."""

        def times(factors: Iterable[list[Number]]) -> list[Number]:
            return reduce(lambda a, b: multiply(a, b, most), factors, [1])

        def any_of(cells: Member) -> list[Number]:
            return times([1, weights[cell]] for cell in cells)

        factors = [*([0, weights[cell]] for cell in self.ones), any_of(self.twos)]
        factors += (any_of(bubble)[: len(bubble)] for bubble in self.n_bubbles)
        factors += ([0, *any_of(bubble)[1:]] for bubble in self.e_bubbles)
        return times(factors)

    def symbols(self, width: int) -> list[str]:
        """The cells as the paper prints them, with the bubbles of each kind numbered from the left."""
        symbols = ["0"] * width
        groups = [("1", self.ones), ("2", self.twos)]
        for kind, bubbles in (("n", self.n_bubbles), ("e", self.e_bubbles)):
            groups += [
                (f"{kind}{number}", bubble) for number, bubble in enumerate(sorted(bubbles, key=min), 1)
            ]
        for symbol, cells in groups:
            for cell in cells:
                symbols[cell] = symbol
        return symbols

    @classmethod
    def from_symbols(cls, symbols: Iterable[str]) -> "WildcardRow":
        """Raises ValueError, with the symbol, for one that is not 0, 1, 2 or a bubble of two cells or
        more."""
        groups: dict[str, list[int]] = {}
        for cell, symbol in enumerate(symbols):
            if symbol != "0":
                groups.setdefault(symbol, []).append(cell)
        ones, twos = tuple(groups.pop("1", ())), tuple(groups.pop("2", ()))
        bubbles: dict[str, list[Member]] = {"n": [], "e": []}
        for symbol, cells in groups.items():
            if symbol[:1] not in bubbles or symbol[1:].strip("0123456789") or len(cells) < 2:
                raise ValueError(symbol)
            bubbles[symbol[0]].append(tuple(cells))
        return cls(ones, twos, tuple(bubbles["n"]), tuple(bubbles["e"]))
