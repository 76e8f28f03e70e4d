"""Questions about a family in which a member weighs the product of what its elements weigh, and of what the
others weigh for being absent."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import prod
from random import Random
from typing import Any, NamedTuple

from closurekit.core.errors import InputError, quoted
from closurekit.core.numbers import Number
from closurekit.core.sets import Member
from closurekit.core.weights import exact_chances, exact_weights, literal_weights, simplified, whole_weights
from closurekit.engine.plan.questions import Frequencies, Sums, WeightedSample
from closurekit.engine.runtime import settings
from closurekit.engine.selection import Selection

Given = Mapping[Any, Any] | None


class Weighted(NamedTuple):
    """Some of the members, with weights for presence alone. Times the factor, they weigh as much
    as before. The others weigh nothing."""

    family: Selection
    weights: list[Number]
    factor: Number

    @classmethod
    def of(cls, family: Selection, named: Given, each: bool = False) -> "Weighted":
        if each:
            _refuse_classes(family, "an element lies in some sets of a class and not in others")
        check_classes(family, given := literal_weights(family.ground, named))
        needed = (x for x, weight in enumerate(given) if not weight.absent)
        family = family._replace(query=family.query.fixing(including=needed))
        weights = [x if absent in (0, 1) else simplified(Fraction(x, absent)) for x, absent in given]
        return cls(family, weights, prod(weight.absent or 1 for weight in given))

    def sums(self, each: bool) -> list[Number]:
        totals = self.family.ask(Frequencies(self.weights) if each else Sums(self.weights))
        for place in settings.in_time(range(len(totals))):  # in place, since together they may be very long
            totals[place] = simplified(self.factor * totals[place])
        return totals


class Shares(NamedTuple):
    """The frequencies, and what they are parts of."""

    names: Sequence[str]
    parts: list[Number]
    whole: Number
    are_weighted: bool

    @classmethod
    def of(cls, family: Selection, weights: Given) -> "Shares":
        whole, *parts = Weighted.of(family, weights, each=True).sums(each=True)
        return cls(family.ground.names, parts, whole, weights is not None)


def check_classes(family: Selection, weights: Sequence[object]) -> None:
    if (classes := family.problem.classes) and not classes.group.keeps_weights(weights):
        raise InputError("the group moves elements to others of another weight, so a class has no one weight")


def weighted_count(family: Selection, weights: Given) -> Number:
    return Weighted.of(family, weights).sums(each=False)[0]


def weights_of_chances(family: Selection, chances: object) -> dict[Any, tuple[Number, Number]]:
    """Those under which a member weighs its probability."""
    _refuse_classes(family, "a random set is no class")
    pairs = ((chance, 1 - chance) for chance in exact_chances(family.ground, chances))
    return dict(zip(family.ground.labels, pairs, strict=True))


def sample(family: Selection, weights: Given, count: int, random: Random) -> list[Member]:
    for name, pair in zip(family.ground.names, literal_weights(family.ground, weights), strict=True):
        if min(pair) < 0:
            raise InputError(f"the weight of {quoted(name)}: expected 0 or more for draws; found {min(pair)}")
    weighted = Weighted.of(family, weights)
    return weighted.family.ask(WeightedSample(count, random, weighted.weights)) if count else []


def whole_sums(
    family: Selection, weights: Mapping[Any, Any] | None, least: bool, threshold: object = None
) -> tuple[list[int], int | None]:
    """Weights that are added, as whole numbers of which the greatest sum is sought, and their threshold."""
    check_classes(family, exact := exact_weights(family.ground, weights))
    return whole_weights(exact, least, threshold)


def _refuse_classes(family: Selection, reason: str) -> None:
    if (classes := family.problem.classes) and not classes.group.is_trivial:
        raise InputError(f"this has no meaning for classes, since {reason}; ask for it without the group")
