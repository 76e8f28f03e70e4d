"""Reading a long file, beside pandas' reader followed by `from_frame` or `from_table`.

`reading.py SIDE JOB FILE` prints the seconds and the answer of one job.
"""

import json
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from measure import Bench

# For each table: a long table of pairs, and some columns to scale.
CHOICES: dict[str, dict[str, dict[str, Any]]] = {
    "flights": {
        "pairs": {"objects": "time_hour", "keep": ["dest"]},
        "scaled": {"keep": ["carrier", "origin", "distance", "hour"], "scale": "bins:4"},
    },
    "diamonds": {
        "pairs": {"objects": "price", "keep": ["clarity"]},
        "scaled": {"keep": ["cut", "color", "carat", "depth"], "scale": "bins:4"},
    },
}


def work(side: str, job: str, path: Path) -> Callable[[], object]:
    import pandas as pd

    import closurekit as ck

    read = pd.read_parquet if path.suffix == ".parquet" else pd.read_csv

    def table() -> object:
        system = ck.ClosureSystem.read(path) if side == "ours" else ck.ClosureSystem.from_table(read(path))
        return len(system.elements)

    def context() -> object:
        options = CHOICES[path.stem][job]
        if side == "ours":
            found = ck.Context.read(path, names=job == "pairs", **options)
        else:
            found = ck.Context.from_frame(read(path), **options)
        return len(found.objects), len(found.attributes)

    return table if job == "table" else context


def table(bench: "Bench", paths: list[Path]) -> Iterator[Sequence[object]]:
    """Reading: seconds, from the file to the context or the table"""
    import pandas as pd
    from measure import agreed

    yield "Input", "Read as", "pandas", "closurekit", "pandas / closurekit"
    for text in paths:
        pd.read_csv(text).to_parquet(typed := text.with_suffix(".parquet"))
        for path in text, typed:
            for job in "pairs", "scaled", "table":
                theirs, ours = (
                    bench.process([sys.executable, __file__, side, job, path], whole=False)
                    for side in ("pandas", "ours")
                )
                agreed(path.name, theirs, ours)
                yield path.name, job, theirs, ours, theirs.over(ours)


GROUPS = {"reading": (table, "flights.csv diamonds.csv")}

if __name__ == "__main__":
    timed = work(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
    timed()  # so that no import is timed
    started = time.perf_counter()
    print("\n" + json.dumps({"answer": timed(), "seconds": time.perf_counter() - started}))
