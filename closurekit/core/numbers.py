"""Exact numbers to and from text."""

from collections.abc import Sequence
from contextlib import suppress
from math import ceil, floor, inf, nextafter
from typing import TYPE_CHECKING, Any, TypeAlias

from closurekit.core.errors import InputError, quoted

if TYPE_CHECKING:
    from fractions import Fraction

Number: TypeAlias = "int | Fraction"  # in quotes, since fractions are slow to import
Weights: TypeAlias = Sequence[Number]
SIGNIFICANT_DIGITS = 3  # of an estimate, and of a long number in a message


def digits(number: int) -> str:
    """Decimal digits of any length; str() refuses long numbers, and is slow on them."""
    if number.bit_length() < 2000:
        return str(number)
    from decimal import MAX_EMAX, MAX_PREC, Context, Decimal

    context = Context(prec=MAX_PREC, Emax=MAX_EMAX)
    powers: dict[int, Decimal] = {}

    def convert(value: int, bits: int) -> Decimal:
        if bits <= 1024:
            return Decimal(value)
        half = bits // 2
        if half not in powers:
            powers[half] = context.power(2, half)
        return context.fma(
            convert(value >> half, bits - half), powers[half], convert(value & ((1 << half) - 1), half)
        )

    return f"{convert(number, number.bit_length()):f}"


def fraction(number: Number) -> str:
    whole = digits(number.numerator)
    return whole if number.denominator == 1 else f"{whole}/{digits(number.denominator)}"


def decimal(number: Number) -> tuple[str, bool]:
    """To ten significant digits, and whether that is exact."""
    from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact

    context = Context(prec=10, Emax=MAX_EMAX, Emin=MIN_EMIN)
    value = context.divide(Decimal(digits(number.numerator)), Decimal(digits(number.denominator)))
    return f"{value:g}", not context.flags[Inexact]


def scientific(number: int) -> str:
    """Its first digits, rounded down, and an exponent."""
    if not number:
        return "0"
    text = digits(number)
    return f"{text[0]}.{text[1:SIGNIFICANT_DIGITS]:0<{SIGNIFICANT_DIGITS - 1}}e{len(text) - 1}"


def brief(number: int) -> str:
    """For messages: in full up to 21 digits, and beyond that rounded down."""
    return f"{number:,}" if number < 10**21 else scientific(number)


def exact(value: object) -> "Fraction":
    """A number as it is written: the float 0.1 is 1/10. Text may use a decimal comma."""
    import re
    from fractions import Fraction

    if isinstance(value, int | Fraction):
        return Fraction(int(value.numerator), int(value.denominator))  # NumPy's would overflow
    text = str(value).strip().replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        raise InputError(
            f"the comma in {quoted(text)} may mark decimals or thousands; write a point, or no mark"
        )
    if len(text) > 1000 or not re.fullmatch(
        r"[-+]?(\d+/0*[1-9]\d*|(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?)", text
    ):
        raise InputError(f"expected a number; found {quoted(value)}")
    return Fraction(text.replace(",", "."))


def threshold(value: object) -> "Fraction":
    """A float is the simplest fraction that rounds to it, since it may have been computed. Text may be a
    percentage.

    >>> [str(threshold(value)) for value in (5 / 6, 0.1, "0.8333", "10%")]
    ['5/6', '1/10', '8333/10000', '1/10']
    """
    from fractions import Fraction
    from numbers import Rational, Real

    text = str(value).strip()
    written = exact(text[:-1]) / 100 if text.endswith("%") else exact(text)
    if isinstance(value, Rational) or not isinstance(value, Real) or written.denominator == 1 or written < 0:
        return written
    below, middle, above = (Fraction(*x.as_integer_ratio()) for x in _with_neighbours(value))
    return _simplest_between((below + middle) / 2, (middle + above) / 2)


def _with_neighbours(value: Any) -> Sequence[Any]:
    """The float between the next ones of its own precision."""
    if isinstance(value, float):
        return nextafter(value, 0), value, nextafter(value, inf)
    import numpy as np

    below, above = np.nextafter(value, np.array([0, inf], type(value)))
    return below, value, above


def _simplest_between(low: "Fraction", high: "Fraction") -> "Fraction":
    """The fraction with the least denominator: the continued fractions of the two, as far as they agree."""
    from fractions import Fraction

    if ceil(low) <= high:
        return Fraction(ceil(low))
    whole = floor(low)
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))


def share_of(share: object, name: str) -> "Fraction":
    with suppress(InputError):
        if 0 <= (value := threshold(share)) <= 1:
            return value
    raise InputError(
        f"`{name}`: expected a share from 0 to 1, such as 0.8, 4/5 or 80%; found {quoted(share)}"
    )


def least_support(support: "int | float | str | Fraction", objects: int) -> int:
    """A whole number is a number of objects. A float, a fraction or a percentage is a share of them, rounded
    up.

    >>> [least_support(support, 30) for support in (1, 1.0, 0.1, "0.1", "1/3", "10%")]
    [1, 30, 3, 3, 10, 3]
    """
    from numbers import Rational

    text = str(support).strip()
    fraction = isinstance(support, Rational) and not hasattr(support, "__index__")
    if text.isdecimal() and not fraction:
        return min(int(exact(text)), objects + 1)
    with suppress(InputError):
        if 0 <= (share := threshold(support)) <= 1:
            return -(-share * objects // 1)
    raise InputError(
        f"`min_support`: expected a number of objects such as 25, or a share such as 0.1 or 10%; "
        f"found {quoted(support)}"
    )
