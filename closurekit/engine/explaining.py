"""From the name of a question, as `Family.explain` takes it, to what would be done."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from random import Random
from typing import Any

from closurekit.engine.plan.questions import (
    Best,
    Count,
    Frequencies,
    Members,
    Rows,
    Sample,
    Sums,
    Top,
    WeightedSample,
)
from closurekit.engine.selection import Selection
from closurekit.engine.systems.families import METHODS, explain_system
from closurekit.engine.weighing import Weighted, weights_of_chances, whole_sums

Lines = Iterator[tuple[str, str]]


def explanations(
    family: Selection, weights: Mapping[Any, Any] | None, extremes: Callable[[bool], Selection]
) -> dict[str, Callable[[], Lines]]:
    """`extremes` gives the maximal members, or the minimal ones."""

    def sums(weights: Mapping[Any, Any] | None, each: bool) -> Lines:
        weighted, products, _ = Weighted.of(family, weights, each=each)
        return weighted.explain(Frequencies(products) if each else Sums(products))

    def sample() -> Lines:
        if weights is None:
            return family.explain(Sample(1, Random()))
        weighted, products, _ = Weighted.of(family, weights)
        return weighted.explain(WeightedSample(1, Random(), products))

    return {
        "count": lambda: family.explain(Count()),
        "count_by_size": lambda: family.explain(Count(by_size=True)),
        "members": lambda: family.explain(Members()),
        "rows": lambda: family.explain(Rows()),
        "sample": sample,
        "best": lambda: family.explain(Best(whole_sums(family, weights, least=False)[0])),
        "top": lambda: family.explain(Top(whole_sums(family, weights, least=False)[0], 2)),
        "maximal": lambda: extremes(True).explain(Members()),
        "minimal": lambda: extremes(False).explain(Members()),
        "frequencies": lambda: sums(weights, each=True),
        "weighted_count": lambda: sums(weights, each=False),
        "probability": lambda: sums(weights_of_chances(family, weights), each=False),
        **{name: partial(explain_system, family.filtered(), name) for name in METHODS},
    }
