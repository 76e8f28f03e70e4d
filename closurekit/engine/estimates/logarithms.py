"""Sums of numbers that are too large for a float, and are kept as their natural logarithms."""

from collections.abc import Iterable
from math import exp, inf, log

Tally = dict[int, float]
"""For each size that was met, the logarithm of a number of members."""


def log_of_sum(logs: Iterable[float]) -> float:
    terms = list(logs)
    top = max(terms, default=-inf)
    return top if top == -inf else top + log(sum(exp(term - top) for term in terms))


def add_to_tally(tally: Tally, entries: Iterable[tuple[int, float]], factor: float = 1) -> None:
    for size, log_weight in entries:
        tally[size] = log_of_sum((tally.get(size, -inf), log_weight + log(factor)))
