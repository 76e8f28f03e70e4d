"""Formulas on which the kernel has to branch, and their models by brute force in NumPy."""

import random

import numpy as np

import closurekit as ck


def random_formula(seed, width, rules, general=False):
    pick = random.Random(seed)

    def part(low, high):
        return pick.sample(range(width), pick.randint(low, high))

    implications = [(part(1 + (i % 5 > 0), 3), part(1, 2)) for i in range(rules)]
    disjunctions = [(part(0, 2), part(2, 4)) for _ in range(rules // 3 * general)]
    return ck.HornFormula(
        range(width), implications, [part(2, 5) for _ in range(rules // 2)], disjunctions=disjunctions
    )


def masks_of_models(formula):
    """Brute force on all subsets at once."""
    sets = np.arange(1 << len(formula.elements), dtype=np.uint32)
    for rules, every in (
        (formula.implications, True),
        (formula.disjunctions + [(c, ()) for c in formula.negative_clauses], False),
    ):
        for premise, conclusion in rules:
            a, b = sum(1 << x for x in premise), sum(1 << x for x in conclusion)
            sets = sets[(sets & a != a) | (sets & b == b if every else sets & b != 0)]
    return sets
