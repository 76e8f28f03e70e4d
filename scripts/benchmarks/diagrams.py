"""The questions after the count: beside that count, and beside Ganak and Graphillion."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from measure import Bench, agreed

Table = Iterator[Sequence[object]]


def passes(bench: Bench, paths: list[Path]) -> Table:
    """Questions after the count, each on a new family: seconds, from the input in memory"""
    yield "Input", "Frequencies", "Over the count", "1,000 samples", "Top 100", "The same for floats"
    for path in paths:
        count, frequencies, *others = (
            bench.contestant(name, path)
            for name in ("count", "frequencies", "samples", "top", "top_by_floats")
        )
        yield path.name, frequencies, frequencies.over(count), *others


def weighted(bench: Bench, paths: list[Path]) -> Table:
    """A weighted count, and all frequencies: seconds, from the input in memory"""
    yield (
        "Input",
        "Ganak",
        "Weighted count",
        "Ganak / that",
        "Graphillion",
        "Frequencies",
        "Graphillion / those",
    )
    for path in paths:
        row: list[object] = [path.name]
        for peer, own in (("ganak_probability", "probability"), ("graphillion_frequencies", "frequencies")):
            theirs, ours = bench.contestant(peer, path), bench.contestant(own, path)
            agreed(path.name, theirs, ours)
            row += [theirs, ours, theirs.over(ours)]
        yield row


GROUPS = {
    "passes": (passes, "grid14.cnf grid18.cnf dedekind6.cnf schedule1000.cnf features2000.cnf T4.csv"),
    "weighted": (weighted, "grid14.cnf dedekind6.cnf schedule1000.cnf features2000.cnf"),
}
