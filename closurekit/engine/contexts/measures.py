"""How good an association rule is, from four numbers of objects."""

from collections.abc import Callable
from fractions import Fraction
from math import exp, inf, lgamma, log, log1p
from operator import truediv
from typing import Any, NamedTuple

_NEGLIGIBLE = 1e-17  # a term of a sum, relative to the first; a float no longer feels it
_ROUNDING = 1e-6  # far more than floats lose in any of these formulas, relative to 1 or to the result


class Counts(NamedTuple):
    """The objects in all, with both sides, with the premise and with the conclusion. For the formulas that
    say so, they may be NumPy's arrays of floats."""

    objects: Any
    both: Any
    premise: Any
    conclusion: Any


class Measure(NamedTuple):
    """Greater is better. `rough` takes arrays, and but for rounding is never less than `exact`."""

    exact: Callable[[Counts], Fraction | float]
    rough: Callable[[Counts], Any]

    def at_most(self, counts: Counts) -> Any:
        """For arrays."""
        import numpy as np

        with np.errstate(divide="ignore"):
            rough = self.rough(counts)
        return rough + _ROUNDING * (1 + abs(rough))


def _ratio(terms: Callable[[Counts], tuple[Any, Any]]) -> Measure:
    """Of a numerator and a denominator. The two are never both 0."""

    def exact(counts: Counts) -> Fraction | float:
        above, below = terms(counts)
        return Fraction(above, below) if below else inf

    return Measure(exact, lambda counts: truediv(*terms(counts)))


def _conviction(counts: Counts) -> tuple[Any, Any]:
    """The exceptions that chance would give, over those that there are. Without any, it is infinite."""
    objects, both, premise, conclusion = counts
    return premise * (objects - conclusion) + (premise == both), objects * (premise - both)


def p_value(counts: Counts) -> float:
    return exp(log_p_value(counts))


def log_p_value(counts: Counts) -> float:
    """Of Fisher's exact test: the chance that two sides with these supports share at least so many objects.

    The terms of the hypergeometric distribution fall away from its mean, so the tail that lies beyond the
    mean is summed, relative to its first term.
    """
    objects, both, few, many = counts.objects, counts.both, *sorted(counts[2:])
    if both <= max(0, few + many - objects):
        return 0.0
    if both * objects <= few * many:  # the other tail is the upper one for the objects without the conclusion
        return log1p(-exp(log_p_value(Counts(objects, few - both + 1, few, objects - many))))
    total = term = 1.0
    for shared in range(both, few):
        term *= (few - shared) * (many - shared) / ((shared + 1) * (objects - few - many + shared + 1))
        total += term
        if term < _NEGLIGIBLE:
            break
    first: float = _log_of_first_term(Counts(objects, both, few, many), lambda n: lgamma(n + 1))
    return min(0.0, first + log(total))


def _log_of_first_term(counts: Counts, log_factorial: Callable[[Any], Any]) -> Any:
    """The chance of exactly this table of two by two."""
    objects, both, premise, conclusion = counts
    margins = premise, objects - premise, conclusion, objects - conclusion
    cells = both, premise - both, conclusion - both, objects - premise - conclusion + both
    return sum(map(log_factorial, margins)) - sum(map(log_factorial, (objects, *cells)))


def _rough_surprise(counts: Counts) -> Any:
    """The p-value is at least its first term. Up to the mean it is at least a half."""
    import numpy as np

    def log_factorial(n: Any) -> Any:
        distinct, places = np.unique(n, return_inverse=True)
        return np.array([lgamma(x + 1) for x in distinct.tolist()])[places]

    is_above = counts.both * counts.objects > counts.premise * counts.conclusion
    return np.where(is_above, _ROUNDING * counts.objects**0.5 - _log_of_first_term(counts, log_factorial), 1)


MEASURES = {
    "support": _ratio(lambda n: (n.both, 1)),
    "confidence": _ratio(lambda n: (n.both, n.premise)),
    "lift": _ratio(lambda n: (n.both * n.objects, n.premise * n.conclusion)),
    "leverage": _ratio(lambda n: (n.both * n.objects - n.premise * n.conclusion, n.objects**2)),
    "conviction": _ratio(_conviction),
    "p_value": Measure(lambda counts: -log_p_value(counts), _rough_surprise),
}
