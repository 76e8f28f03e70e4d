"""Exact weights as the machine words on which the kernel's passes work, and back."""

from array import array
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from math import gcd

from closurekit.core.numbers import Weights
from closurekit.engine.runtime import settings


def coprime_moduli(bits: int, avoided: int) -> list[int]:
    """Odd numbers below 2^63 with a product of more than `bits` bits. They share no factor with each other or
    with `avoided`, which is all that primes would be needed for."""
    moduli, product, candidate = list[int](), 1, 2**63 - 1
    while product.bit_length() <= bits:
        is_probably_prime = pow(2, candidate - 1, candidate) == 1  # which spares most of the long divisions
        if is_probably_prime and gcd(candidate, product) == gcd(candidate, avoided) == 1:
            settings.check_time()
            moduli.append(candidate)
            product *= candidate
        candidate -= 2
    return moduli


def residues(weights: Weights, moduli: Sequence[int]) -> bytes:
    """Those of all weights, for one modulus after another."""
    places: dict[tuple[int, int], int] = {}
    numbers = [places.setdefault(weight.as_integer_ratio(), len(places)) for weight in weights]
    denominators, words = {denominator for _, denominator in places}, array("Q")
    for modulus in moduli:
        settings.check_time()
        inverses = {denominator: pow(denominator, -1, modulus) for denominator in denominators}
        distinct = [numerator * inverses[denominator] % modulus for numerator, denominator in places]
        words.extend(map(distinct.__getitem__, numbers))
    return words.tobytes()


def from_residues(packed: bytes, moduli: Sequence[int], factor: int) -> list[int]:
    """By the Chinese remainder theorem: the numbers nearest to zero that have these residues, times the
    factor. The residues come for one modulus after another."""
    words = array("Q", packed)
    length = len(words) // len(moduli)

    def combined(first: int, end: int) -> tuple[list[int], int]:
        if end - first == 1:
            modulus = moduli[first]
            own = factor % modulus
            return [word * own % modulus for word in words[first * length : end * length]], modulus
        (left, m), (right, n) = combined(first, (first + end) // 2), combined((first + end) // 2, end)
        inverse = pow(m, -1, n)
        pairs = settings.in_time(zip(left, right, strict=True))
        return [a + m * ((b - a) * inverse % n) for a, b in pairs], m * n

    numbers, product = combined(0, len(moduli))
    return [number - product if 2 * number > product else number for number in numbers]


class RoundedWeights:
    """The absolute values, rounded up to `bits` bits. Each then grows by less than one part in `parts`."""

    def __init__(self, weights: Weights, bits: int) -> None:
        self.bits, self.parts = bits, 1 << (bits - 2)
        self._pairs = [self._rounded(abs(weight.numerator), weight.denominator) for weight in weights]
        self.packed = array("q", chain.from_iterable(self._pairs)).tobytes()

    def __getitem__(self, element: int) -> Fraction:
        return from_floating(*self._pairs[element])

    def _rounded(self, numerator: int, denominator: int) -> tuple[int, int]:
        exponent = numerator.bit_length() - denominator.bit_length() - self.bits + 1
        if denominator == 1 and exponent <= 0:
            return numerator, 0
        return -(-(numerator << max(0, -exponent)) // (denominator << max(0, exponent))), exponent


def from_floating(mantissa: int, exponent: int) -> Fraction:
    return mantissa * Fraction(2) ** exponent
