"""Random choices in exact proportion to weights."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from math import lcm
from random import Random

from closurekit.core.numbers import Number
from closurekit.core.sets import Member


def picker(weights: Iterable[Number], random: Random) -> Callable[[], int]:
    """A function that draws indices. Some weight must be positive."""
    given = list(weights)
    scale = lcm(*(weight.denominator for weight in given))
    sums = list(accumulate(weight.numerator * (scale // weight.denominator) for weight in given))
    return lambda: bisect_right(sums, random.randrange(sums[-1]))


def pick(weights: Iterable[Number], random: Random) -> int:
    return picker(weights, random)()


def draw_among(
    weights: Sequence[Number], draw: Callable[[int, int], list[Member]], count: int, random: Random
) -> list[tuple[int, Member]]:
    """Draws, each with the number of its source, which is chosen in proportion to its weight. `draw` takes
    such a number, and how many draws are wanted from that source."""
    choose = picker(weights, random)
    choices = [choose() for _ in range(count)] if any(weights) else []
    draws = {number: draw(number, choices.count(number)) for number in sorted(set(choices))}
    return [(number, draws[number].pop()) for number in choices]
