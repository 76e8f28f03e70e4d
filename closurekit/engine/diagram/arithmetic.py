"""Exact weights as the machine words on which the kernel's passes work, and back."""

from array import array
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from math import gcd, lcm, prod

from closurekit.core.errors import LimitError
from closurekit.core.numbers import Weights
from closurekit.engine import tuning
from closurekit.engine.diagram.pieces import Piece
from closurekit.engine.runtime import native, settings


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


def whole_sums(piece: Piece, weights: Weights, each: bool, factor: int, bound: int) -> Iterator[int]:
    """The weighted count and, with `each`, that of the members with each element, all times the factor. They
    must be whole numbers, whose absolute values are at most the bound."""
    kind_of: dict[tuple[int, int], int] = {}
    kinds = array("I", (kind_of.setdefault(x.as_integer_ratio(), len(kind_of)) for x in weights)).tobytes()
    moduli = coprime_moduli(bound.bit_length() + 1, lcm(*(denominator for _, denominator in kind_of)))
    count, product, length = 1 + len(weights) if each else 1, prod(moduli), 8 * len(moduli)
    if count * length > settings.room_for_results():
        raise LimitError(
            f"the answer has {count:,} numbers of {8 * length:,} bits, and does not fit into memory"
        )
    table = native.kernel.ResidueTable(count, moduli)
    passes_that_fit = (settings.memory_share() - piece.memory()) // piece.memory_of_a_pass()
    at_once = max(settings.threads(), tuning.RESIDUE_BYTES // (8 * len(kind_of) + 8))
    for first in range(0, len(moduli), at_once):
        some = moduli[first : first + at_once]
        factors = [factor % m * pow(product % (m * m) // m, -1, m) % m for m in settings.in_time(some)]
        threads = max(1, min(settings.threads(), len(some), passes_that_fit))
        native.finish(table.fill(piece, first, factors, residues(list(kind_of), some), kinds, threads))
    at_once, half = 1 + tuning.RESIDUE_BYTES // length, product // 2
    for first in range(0, count, at_once):
        threads = settings.threads() if count * length > tuning.RESIDUE_BYTES else 1
        words = native.finish(table.put_together(first, min(at_once, count - first), threads))
        for start in range(0, len(words), length):
            yield (int.from_bytes(words[start : start + length], "little") + half) % product - half


def residues(fractions: Sequence[tuple[int, int]], moduli: Sequence[int]) -> bytes:
    """Those of all the fractions, for one modulus after another."""
    denominators, words = {denominator for _, denominator in fractions}, array("Q")
    for modulus in moduli:
        settings.check_time()
        inverses = {denominator: pow(denominator, -1, modulus) for denominator in denominators}
        words.extend(numerator * inverses[denominator] % modulus for numerator, denominator in fractions)
    return words.tobytes()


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
