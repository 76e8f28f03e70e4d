"""The weights of elements, exactly. `best` adds them, and a weighted count multiplies them."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from math import ceil, lcm
from typing import Any, NamedTuple, TypeVar

from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Ground
from closurekit.core.numbers import Number, Weights, decimal, exact

Value = TypeVar("Value")


class LiteralWeights(NamedTuple):
    """The factors that an element gives to a member which holds it, and to one which lacks it."""

    present: Number = 1
    absent: Number = 1


def exact_weights(ground: Ground, weights: Mapping[Any, Any] | None) -> list[Number]:
    """An element that is not named weighs 1."""
    named = _by_place(ground, weights, "weight", _number)
    return [named.get(place, 1) for place in range(len(ground))]


def literal_weights(ground: Ground, weights: Mapping[Any, Any] | None) -> list[LiteralWeights]:
    """Each given weight is a number, or a pair of the weights for being present and for being absent."""

    def pair(weight: object) -> LiteralWeights:
        if isinstance(weight, tuple) and len(weight) == 2:
            return LiteralWeights(*map(_number, weight))
        return LiteralWeights(_number(weight))

    named = _by_place(ground, weights, "weight", pair)
    return [named.get(place, LiteralWeights()) for place in range(len(ground))]


def exact_chances(ground: Ground, chances: object) -> list[Number]:
    """From one number for all the elements, or a mapping that names each."""

    def chance(given: object) -> Number:
        with suppress(InputError):
            if 0 <= (number := _number(given)) <= 1:
                return number
        found = decimal(given)[0] if isinstance(given, int | Fraction) else given
        raise InputError(f"expected a number from 0 to 1 as a chance; found {found}")

    if not hasattr(chances, "items"):
        return [chance(chances)] * len(ground)
    named = _by_place(ground, chances, "chance", chance)
    if missing := [name for place, name in enumerate(ground.names) if place not in named]:
        raise InputError(f"expected a chance for each element; there is none for {listed(missing)}")
    return [named[place] for place in range(len(ground))]


def simplified(number: Number) -> Number:
    return number.numerator if number.denominator == 1 else number


def whole_weights(
    weights: Weights, least: bool = False, threshold: object = None
) -> tuple[list[int], int | None]:
    """Weights and threshold on one scale, on which more is better."""
    scale = lcm(*(weight.denominator for weight in weights)) * (-1 if least else 1)
    needed = None if threshold is None else ceil(exact(threshold) * scale)
    return [weight.numerator * (scale // weight.denominator) for weight in weights], needed


def _number(given: object) -> Number:
    return given if type(given) is int else simplified(exact(given))


def _by_place(ground: Ground, given: object, noun: str, read: Callable[[object], Value]) -> dict[int, Value]:
    if given is None:
        return {}
    if not hasattr(given, "items"):
        raise InputError(f"expected the {noun}s as a mapping from labels to numbers; found {quoted(given)}")
    named: dict[int, Value] = {}
    for label, value in given.items():
        place = ground.place(label)
        try:
            if named.setdefault(place, number := read(value)) != number:
                raise InputError("it is given twice, with different values")
        except InputError as error:
            raise InputError(f"the {noun} of {quoted(ground.names[place])}: {error}") from None
    return named
