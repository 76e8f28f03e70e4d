"""Measures how far estimates miss known counts, and how often their intervals and bounds hold.

Each estimate has one thread, and skips the try for the exact count, which would answer for some families.
"""

import argparse
import os
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from math import exp, inf, log
from statistics import median
from typing import NamedTuple

from known import FAMILIES, HELD_OUT, TUNING

import closurekit as ck
from closurekit.engine.estimates.estimating import sampled
from closurekit.family import selection_of


class Outcome(NamedTuple):
    truth: int
    estimate: ck.Estimate

    @property
    def error(self) -> float:
        """The logarithm of the factor by which it is off."""
        value = self.estimate.value
        return abs(log(value) - log(self.truth)) if value else inf

    @property
    def is_covered(self) -> bool:
        low, high = self.estimate.low, self.estimate.high
        return low is not None and high is not None and low <= self.truth <= high


def outcomes(number: int, seconds: float, seeds: int) -> list[Outcome]:
    """By size, each size that has members gives one for each seed."""
    _, make, truth = FAMILIES[number]
    family, found = make(), list[Outcome]()
    with ck.settings(threads=1):
        counts = truth if isinstance(truth, list) else [truth or family.count()]
        for seed in range(seeds):
            estimates = sampled(
                selection_of(family), isinstance(truth, list), time.monotonic() + seconds, seed
            )
            found += (Outcome(*pair) for pair in zip(counts, estimates, strict=False) if pair[0])
    return found


def line(name: str, found: Sequence[Outcome]) -> str:
    errors = sorted(outcome.error for outcome in found)
    intervals = sum(outcome.estimate.high is not None for outcome in found)
    cells = [
        name,
        len(found),
        _factor(median(errors)),
        _factor(errors[-1]),
        intervals,
        sum(outcome.is_covered for outcome in found),
        sum(outcome.estimate.at_least > outcome.truth for outcome in found),
    ]
    return f"| {' | '.join(map(str, cells))} |"


def _factor(error: float) -> str:
    return "none met" if error == inf else f"{exp(error):.3f}" if error < log(10) else f"{exp(error):,.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--tuning", action="store_true", help="measure the tuning set, and not the held-out one"
    )
    parser.add_argument("--seconds", type=float, default=3, help="for each estimate")
    parser.add_argument("--seeds", type=int, default=20)
    options = parser.parse_args()
    chosen = TUNING if options.tuning else HELD_OUT
    print("| Family | Estimates | Median factor | Worst factor | Intervals | True ones | False bounds |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    totals, sizes = list[Outcome](), list[Outcome]()
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        measure = partial(outcomes, seconds=options.seconds, seeds=options.seeds)
        for known, found in zip(chosen, pool.map(measure, map(FAMILIES.index, chosen)), strict=True):
            print(line(known.name, found), flush=True)
            (sizes if isinstance(known.truth, list) else totals).extend(found)
    print(line("**All totals**", totals))
    print(line("**All sizes**", sizes))


if __name__ == "__main__":
    main()
