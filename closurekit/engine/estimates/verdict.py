"""From independent runs, each with the count as its expected value, to an estimate."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from math import ceil, exp, floor, inf, log, sqrt
from statistics import fmean, stdev

from closurekit.core.estimate import Estimate
from closurekit.core.numbers import SIGNIFICANT_DIGITS
from closurekit.engine import tuning
from closurekit.engine.estimates.logarithms import log_of_sum

_ODDS = 100  # against the lower bound being false
_STAKES = 1, 1 / 2, 1 / 8  # the first suits runs that agree, and the last a few hits among misses
_BISECTIONS = 40
_LEAST_RATIO = 1e-9  # of the bound to the best run; the bets win more than enough there


def verdict(runs: Sequence[float], found: int = 0) -> Estimate:
    """The runs are logarithms. `found` members are known to exist."""
    top = max(runs)
    if top == -inf:
        return Estimate(_shortened(found), None, None, _shortened(found))
    ratios = [exp(run - top) for run in runs]
    log_mean = top + log(fmean(ratios))
    at_least = max(_whole(top + _log(_lower_bound(ratios)), floor), _shortened(max(1, found)))
    value = max(_whole(log_mean, round), at_least)
    if (margin := _margin(ratios)) is None or (high := _whole(log_mean + margin, ceil)) < max(value, found):
        return Estimate(value, None, None, at_least)
    return Estimate(value, max(_whole(log_mean - margin, floor), at_least), high, at_least)


def _margin(runs: Sequence[float]) -> float | None:
    """Half the width of the interval, on a logarithmic scale. Runs that scatter widely have a long tail that
    they have not shown yet, and get none."""
    if len(runs) < tuning.FEWEST_RUNS_FOR_INTERVAL:
        return None
    scatter = stdev(runs) / fmean(runs)
    if scatter > tuning.WIDEST_SCATTER:
        return None
    return tuning.STANDARD_ERRORS * scatter / sqrt(len(runs))


def _lower_bound(runs: Sequence[float]) -> float:
    """The largest number against which a gambler wins a hundredfold, who stakes a fixed part of the capital
    on each run exceeding that number.

    If the count is at most that number, the capital is a non-negative supermartingale. By Ville's inequality,
    it then ever grows a hundredfold with a chance of at most 1%, whatever the law of the runs is and whenever
    they stop.
    """
    won, lost = log(_LEAST_RATIO), 0.0
    for _ in range(_BISECTIONS):
        middle = (won + lost) / 2
        if _log_of_most_capital(runs, exp(middle)) >= log(_ODDS):
            won = middle
        else:
            lost = middle
    return exp(won) if _log_of_most_capital(runs, exp(won)) >= log(_ODDS) else 0


def _log_of_most_capital(runs: Sequence[float], number: float) -> float:
    """The capital is split evenly among the stakes."""
    purses = [accumulate([_log(1 - stake + stake * run / number) for run in runs]) for stake in _STAKES]
    return max(map(log_of_sum, zip(*purses, strict=True))) - log(len(_STAKES))


def _log(number: float) -> float:
    return log(number) if number else -inf


def _whole(logarithm: float, rounding: Callable[[float], int]) -> int:
    """To the significant digits of an estimate."""
    if logarithm == -inf:
        return 0
    zeros = max(0, floor(logarithm / log(10)) + 1 - SIGNIFICANT_DIGITS)
    return rounding(exp(logarithm - zeros * log(10))) * int(10**zeros)


def _shortened(number: int) -> int:
    """Rounded down to those digits, exactly."""
    unit = int(10 ** max(0, floor(number.bit_length() * log(2, 10)) - SIGNIFICANT_DIGITS))
    while number // unit >= 10**SIGNIFICANT_DIGITS:
        unit *= 10
    return number // unit * unit
