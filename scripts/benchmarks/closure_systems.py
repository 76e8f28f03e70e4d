"""The theory of a lattice beside Sage, and the dependencies of a table beside Desbordante.

`closure_systems.py NAME FILE` is one measurement. Each function imports its package, untimed, and returns the
work that is timed, which begins with reading the file.
"""

import json
import random
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from measure import Bench

Table = Iterator[Sequence[object]]
Work = Callable[[], Any]


def tamari(nodes: int) -> str:
    """Bracketings as words in Polish notation. A cover turns one (ab)c into a(bc)."""

    def rotations(word: str) -> Iterator[str]:
        for start in (i for i in range(len(word)) if word.startswith("**", i)):
            end = start + 3
            while 2 * word.count("x", start + 2, end) <= end - start - 2:
                end += 1
            yield f"{word[: start + 1]}{word[start + 2 : end]}*{word[end:]}"

    words, lines = [bottom := "*" * nodes + "x" * (nodes + 1)], []
    number = {bottom: 0}
    for word in words:
        for upper in rotations(word):
            if number.setdefault(upper, len(words)) == len(words):
                words.append(upper)
            lines.append(f"{number[word]} {number[upper]}\n")
    return "".join(lines)


def orders(rows: int, seed: int) -> str:
    """Sales of a shop, joined with their customers and products."""
    pick = random.Random(seed)
    towns = [(town, town // 12) for town in range(300)]
    customers = [
        (c, *pick.choice(towns), pick.randint(18, 90), pick.choice("ABC")) for c in range(rows // 10)
    ]
    products = [(p, pick.randrange(25), pick.randrange(60), pick.randint(1, 400)) for p in range(rows // 50)]
    lines = [
        "order,customer,town,region,age,tier,product,category,brand,price,day,month,amount,total,payment"
    ]
    for order in range(rows):
        product, day, amount = pick.choice(products), pick.randrange(360), pick.randint(1, 6)
        sale = day, day // 30, amount, amount * product[-1], pick.randrange(4)
        lines.append(",".join(map(str, (order, *pick.choice(customers), *product, *sale))))
    return "\n".join(lines) + "\n"


INPUTS: dict[str, Callable[[], str]] = {
    "tamari9.covers": lambda: tamari(9),
    "orders50000.csv": lambda: orders(50_000, seed=51),
}


def covers_in(path: str) -> tuple[list[int], list[tuple[int, int]]]:
    covers = [(int(a), int(b)) for a, b in map(str.split, Path(path).read_text().splitlines())]
    return sorted({x for cover in covers for x in cover}), covers


LAWS = "distributive", "modular", "join_semidistributive", "meet_semidistributive"


def sage_laws(path: str) -> Work:
    import passagemath_graphs as sage

    def work() -> list[int]:
        lattice = sage.LatticePoset(covers_in(path), cover_relations=True)
        names = [*LAWS, "upper_semimodular", "atomic"]
        # The public moebius_function keeps no table of values, and takes far longer.
        number = lattice._hasse_diagram.bottom_moebius_function(len(lattice) - 1)
        return [*(bool(getattr(lattice, f"is_{law}")()) for law in names), int(number)]

    return work


def our_laws(path: str) -> Work:
    from closurekit import ClosureSystem, Poset

    def work() -> list[int]:
        system = ClosureSystem.from_lattice(Poset(*covers_in(path)))
        return [
            *(system.witness(law) is None for law in [*LAWS, "semimodular", "atomistic"]),
            system.moebius(),
        ]

    ClosureSystem.from_lattice(Poset([0, 1], [(0, 1)])).moebius()
    return work


def desbordante_dependencies(path: str) -> Work:
    import desbordante

    def work() -> list[int]:
        keys, dependencies = desbordante.ucc.algorithms.Default(), desbordante.fd.algorithms.Default()
        for algorithm in keys, dependencies:
            algorithm.load_data(table=(path, ",", True))
            algorithm.execute()
        return [len(keys.get_uccs()), len(dependencies.get_fds())]

    return work


def our_dependencies(path: str) -> Work:
    import pandas as pd

    from closurekit import ClosureSystem

    def work() -> list[int]:
        system = ClosureSystem.from_table(pd.read_csv(path, dtype=str))
        keys = list(system.minimal_keys())
        return [len(keys), sum(len(conclusion) for _, conclusion in system.direct_base().implications)]

    list(ClosureSystem.from_table(pd.DataFrame([[0, 0], [0, 1]])).minimal_keys())
    return work


def beside(title: str, peer: str, module: str, question: str) -> Callable[["Bench", list[Path]], Table]:
    def table(bench: "Bench", paths: list[Path]) -> Table:
        from measure import Result, agreed

        yield "Input", peer, "closurekit", f"{peer} / closurekit", "MB"
        for path in paths:
            theirs = Result(0, failure="missing")
            if find_spec(module):
                theirs = bench.process(
                    [sys.executable, __file__, f"{peer.lower()}_{question}", path], whole=False
                )
            ours = bench.process([sys.executable, __file__, f"our_{question}", path], whole=False)
            agreed(path.name, theirs, ours)
            yield path.name, theirs, ours, theirs.over(ours), ours.megabytes

    table.__doc__ = f"{title}: seconds, from the file"
    return table


GROUPS = {
    "laws": (
        beside("Six laws and the Möbius number of a lattice", "Sage", "passagemath_graphs", "laws"),
        "tamari9.covers",
    ),
    "tables": (
        beside("All keys and minimal dependencies", "Desbordante", "desbordante", "dependencies"),
        "orders50000.csv",
    ),
}

if __name__ == "__main__":
    timed = globals()[sys.argv[1]](sys.argv[2])
    started = time.perf_counter()
    print("\n" + json.dumps({"answer": timed(), "seconds": time.perf_counter() - started}))
