"""Estimates of counts that nobody knows, as the rows of the table in docs/contributors/results.md."""

import sys
from collections.abc import Callable

from known import closure_systems, down_sets, transformations
from semigroups import order_preserving_partial

import closurekit as ck
from closurekit.core.numbers import scientific

FAMILIES: dict[str, tuple[Callable[[], ck.Family], int]] = {  # each with its seconds
    "Subsemigroups of PO_4": (lambda: order_preserving_partial(4).subalgebras(), 60),
    "Subsemigroups of TL_7": (lambda: ck.Algebra.temperley_lieb_monoid(7).subalgebras(), 120),
    "Subsemigroups of PT_4": (lambda: ck.Algebra.partial_transformation_monoid(4).subalgebras(), 240),
    "Subsemigroups of T_5": (lambda: transformations(5).subalgebras(), 420),
    "Closure systems on 8 points": (lambda: closure_systems(8), 60),
    "Monotone functions of 10 variables": (lambda: down_sets(*[2] * 10), 60),
}

if __name__ == "__main__":
    for name, (make, seconds) in FAMILIES.items():
        if all(word in name for word in sys.argv[1:]):
            family = make()
            found = family.estimate(seconds)
            ends = [scientific(end) for end in (found.low, found.high) if end is not None]
            cells = [name, f"{len(family.elements):,}", str(seconds), f"about {scientific(found.value)}"]
            print(
                f"| {' | '.join(cells)} | {' to '.join(ends) or 'none'} | {scientific(found.at_least)} |",
                flush=True,
            )
