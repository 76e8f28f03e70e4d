"""Large sparse inputs that imitate real data, and the questions that are asked of them.

`real_data.py MINER FILE TARGET SUPPORT` is the whole process of one count of itemsets.
"""

import json
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec
from itertools import accumulate, count, pairwise
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from measure import Bench

Table = Iterator[Sequence[object]]


def zipf_baskets(baskets: int, items: int, seed: int) -> str:
    """The item of rank r is bought in proportion to 1 / (r + 1), and a basket has about ten."""
    pick, weights = random.Random(seed), list(accumulate(1 / (rank + 2) for rank in range(items)))
    sizes = (1 + int(pick.expovariate(1 / 10)) for _ in range(baskets))
    drawn = (sorted(set(pick.choices(range(items), cum_weights=weights, k=size))) for size in sizes)
    return "".join(" ".join(map(str, basket)) + "\n" for basket in drawn)


def hierarchy(terms: int, extra: int, seed: int) -> str:
    """A random tree, in which a fifth of the terms have a second parent below their grandparent. The `extra`
    ones have a parent anywhere among the general terms, and these make the hard core."""
    pick, parent, below = random.Random(seed), [0], [[0]]
    pairs = {(term, pick.randrange(1 + term // 8)) for term in pick.sample(range(1, terms), extra)}
    for term in range(1, terms):
        parent.append(above := pick.randrange(term))
        pairs.add((term, above))
        if pick.random() < 1 / 5:
            pairs.add((term, pick.choice(below[parent[above]])))
        below.append([])
        for ancestor in {term, above, parent[above]}:
            below[ancestor].append(term)
    return "".join(f"t{lower} t{upper}\n" for lower, upper in sorted(pairs))


def fault_tree(leaves: int, seed: int) -> str:
    """The clauses of AND and OR gates whose top event occurs. One leaf in seven is a recent event again."""
    pick, events, clauses = random.Random(seed), count(1), list[list[int]]()
    recent: list[int] = []

    def event(size: int) -> int:
        if size == 1 and recent and pick.random() < 1 / 7:
            return pick.choice(recent[-40:])
        cuts = sorted(pick.sample(range(1, size), min(size - 1, pick.randint(1, 3))))
        inputs = sorted({event(b - a) for a, b in pairwise([0, *cuts, size])}) if cuts else []
        recent.append(gate := next(events))
        sign = 1 if pick.random() < 0.35 else -1  # AND, or its dual
        if inputs:
            clauses.extend([-sign * gate, sign * x] for x in inputs)
            clauses.append([sign * gate, *(-sign * x for x in inputs)])
        return gate

    clauses.append([top := event(leaves)])
    return f"p cnf {top} {len(clauses)}\n" + "".join(" ".join(map(str, c)) + " 0\n" for c in clauses)


INPUTS: dict[str, Callable[[], str]] = {
    "zipf60000.dat": lambda: zipf_baskets(60_000, 12_000, seed=41),
    "zipf100000.dat": lambda: zipf_baskets(100_000, 12_000, seed=46),
    "zipf1000000.dat": lambda: zipf_baskets(1_000_000, 12_000, seed=46),
    "hierarchy2000.pairs": lambda: hierarchy(2000, 100, seed=42),
    "hierarchy6000.pairs": lambda: hierarchy(6000, 90, seed=43),
    "faults120.cnf": lambda: fault_tree(120, seed=44),
    "faults400.cnf": lambda: fault_tree(400, seed=45),
}


def baskets(bench: "Bench", paths: list[Path]) -> Table:
    """Counting closed and maximal itemsets: seconds for the whole process"""
    from measure import Result, agreed

    yield "Input", "Itemsets", "Support", "Count", "pyfim", "closurekit", "pyfim / closurekit", "MB"
    for path in paths:
        for target in ("closed", "maximal"):
            for support in (2, 5, 50):
                ours = bench.process([sys.executable, __file__, "closurekit", path, target, support])
                peer = Result(0, failure="missing")
                if find_spec("fim"):
                    peer = bench.process([sys.executable, __file__, "pyfim", path, target, support])
                agreed(path.name, ours, peer)
                found = f"{ours.answer or 0:,}"
                yield path.name, target, support, found, peer, ours, peer.over(ours), ours.megabytes


def cut_sets(bench: "Bench", paths: list[Path]) -> Table:
    """Counting the minimal cut sets of fault trees: seconds, from the input in memory"""
    from measure import agreed

    yield "Input", "Count", "PySAT", "closurekit", "PySAT / closurekit"
    for path in paths:
        peer, ours = (bench.contestant(name, path) for name in ("pysat_minimal", "minimal"))
        agreed(path.name, ours, peer)
        yield path.name, f"{ours.answer or 0:,}", peer, ours, peer.over(ours)


GROUPS = {"baskets": (baskets, "zipf60000.dat"), "cut-sets": (cut_sets, "faults120.cnf faults400.cnf")}


def by_pyfim(path: str, target: str, support: int) -> int:
    import fim

    with open(path) as file:
        rows = [line.split() for line in file]
    return int(sum(fim.fpgrowth(rows, target=target[0], supp=-support, zmin=1, report="#").values()))


def by_closurekit(path: str, target: str, support: int) -> int:
    """Without the empty set, as for pyfim."""
    import closurekit as ck

    closed = ck.Context.read(path).intents(min_support=support)
    found = closed if target == "closed" else closed.maximal()
    return sum(found.count_by_size()[1:])


if __name__ == "__main__":
    miner = {"pyfim": by_pyfim, "closurekit": by_closurekit}[sys.argv[1]]
    print(json.dumps({"answer": miner(sys.argv[2], sys.argv[3], int(sys.argv[4]))}))
