"""Estimates beside ApproxMC. `estimates.py JOB FILE` prints the seconds and the answer of one job."""

import json
import sys
import time
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from measure import Bench, Result

SECONDS = 2
COUNTS = {  # from the OEIS; the counter gives those of other inputs
    "dedekind8.cnf": 56130437228687557907788,
    "closure7.cnf": 14087648235707352472,
    "posets13.cnf": 171850728381587059351,
}


def ours(path: str) -> int:
    """Without the try for the exact count, so that both sides estimate."""
    import closurekit as ck
    from closurekit.engine.estimates.estimating import sampled
    from closurekit.family import selection_of

    with ck.settings(threads=1):
        family = selection_of(ck.HornFormula.read(path).models())
        return sampled(family, False, time.monotonic() + SECONDS, seed=0)[0].value


def approxmc(path: str) -> int:
    """With its default guarantee: within a factor of 1.8, with a chance of 80%."""
    import pyapproxmc
    from contestants import clauses_in

    width, clauses = clauses_in(path)
    counter = pyapproxmc.Counter()
    for clause in clauses:
        counter.add_clause(clause)
    cells, halvings = counter.count(range(1, width + 1))
    return int(cells << halvings)


def estimates(bench: "Bench", paths: list[Path]) -> Iterator[Sequence[object]]:
    """Estimates on one thread: seconds from the file, and each estimate over the count"""
    from measure import Result

    def share(result: "Result", count: int) -> str:
        return "" if result.failure else f"{result.answer / count:.3f}"

    yield (
        "Input",
        "ApproxMC",
        "Its estimate / count",
        "closurekit",
        "Its estimate / count",
        "ApproxMC / closurekit",
    )
    for path in paths:
        count = COUNTS.get(path.name) or bench.command("horn", "count", path, "--json").answer
        own, peer = (
            bench.process([sys.executable, __file__, "ours", path], whole=False),
            Result(0, failure="missing"),
        )
        if find_spec("pyapproxmc"):
            peer = bench.process([sys.executable, __file__, "approxmc", path], whole=False)
        yield path.name, peer, share(peer, count), own, share(own, count), peer.over(own)


GROUPS = {"estimates": (estimates, " ".join([*COUNTS, "sumfree60.cnf", "sidon48.cnf", "noncover47.cnf"]))}

if __name__ == "__main__":
    started = time.perf_counter()
    answer = {"ours": ours, "approxmc": approxmc}[sys.argv[1]](sys.argv[2])
    print("\n" + json.dumps({"answer": answer, "seconds": time.perf_counter() - started}))
