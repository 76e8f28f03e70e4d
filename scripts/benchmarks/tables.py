"""Tables of classes beside GAP, and face numbers of polytopes beside Sage.

`tables.py JOB FILE` prints the seconds and the answer of one job in Python.
"""

import json
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec
from itertools import permutations, product
from pathlib import Path
from typing import TYPE_CHECKING

from groups import maps_in

if TYPE_CHECKING:
    from measure import Bench

Table = Iterator[Sequence[object]]
Work = Callable[[], object]


def birkhoff(n: int) -> str:
    """A facet a line. Each holds the permutation matrices with a 0 in one cell."""
    vertices = list(permutations(range(n)))
    facets = ([k for k, p in enumerate(vertices) if p[i] != j] for i, j in product(range(n), repeat=2))
    return "".join(" ".join(map(str, facet)) + "\n" for facet in facets)


def cube(n: int) -> str:
    facets = ([v for v in range(2**n) if v >> i & 1 == side] for i, side in product(range(n), (0, 1)))
    return "".join(" ".join(map(str, facet)) + "\n" for facet in facets)


POLYTOPES: dict[str, Callable[[], str]] = {
    "birkhoff5.dat": lambda: birkhoff(5),
    "cube10.dat": lambda: cube(10),
}


def class_tables(bench: "Bench", paths: list[Path]) -> Table:
    """The conjugacy classes of subgroups, with lengths and generators: seconds for the whole process"""
    from measure import Result

    yield "Input", "Classes", "GAP", "closurekit", "GAP / closurekit", "MB"
    for path in paths:
        files = [bench.folder / name for name in ("ours.csv", "theirs.csv")]
        question = ["--from", "transformations", "--cycles", "--of", "subgroups", "--up-to", "conjugacy"]
        ours = bench.command(
            "algebra", "list", path, *question, "--show", "size,class_size,generators", "-o", files[0]
        )
        (program := bench.folder / "table.g").write_text(
            f'G := Group(List({maps_in(path)}, PermList));;\nfile := OutputTextFile("{files[1]}", false);;\n'
            'SetPrintFormattingStatus(file, false);;\nPrintTo(file, "size,class_size,generators\\n");;\n'
            "for class in ConjugacyClassesSubgroups(G) do H := Representative(class);\n"
            '  PrintTo(file, Size(H), ",", Size(class), ",", GeneratorsOfGroup(H), "\\n"); od;\n'
            "CloseStream(file);\nQUIT;\n"
        )
        peer = (
            bench.process(["gap", "-q", "--quitonbreak", program])
            if shutil.which("gap")
            else Result(0, failure="missing")
        )
        finished = (file for file, result in zip(files, (ours, peer), strict=True) if not result.failure)
        found = [
            sorted(line.split(",")[:2] for line in file.read_text().splitlines()[1:]) for file in finished
        ]
        if any(rows != found[0] for rows in found):
            raise SystemExit(f"{path.name}: the tables differ")
        yield path.name, len(found[0]) if found else "", peer, ours, peer.over(ours), ours.megabytes


def generators(bench: "Bench", paths: list[Path]) -> Table:
    """Generators for the conjugacy classes of subsemigroups: seconds, from the input in memory"""
    from measure import agreed

    yield "Input", "Classes", "The plain list", "The table of generators", "That / the list"
    for path in paths:
        plain, table = (
            bench.process([sys.executable, __file__, job, path], whole=False) for job in ("list", "table")
        )
        agreed(path.name, plain, table)
        yield path.name, f"{plain.answer:,}", plain, table, table.over(plain)


def ranks(bench: "Bench", paths: list[Path]) -> Table:
    """The faces of a polytope by rank: seconds, from the incidences in memory"""
    from measure import Result, agreed

    yield "Input", "Faces", "Sage", "closurekit", "Sage / closurekit", "MB"
    for path in paths:
        ours, peer = (
            bench.process([sys.executable, __file__, "ranks", path], whole=False),
            Result(0, failure="missing"),
        )
        if find_spec("passagemath_polyhedra"):
            peer = bench.process([sys.executable, __file__, "sage", path], whole=False)
        agreed(path.name, ours, peer)
        yield path.name, f"{sum(ours.answer or ()):,}", peer, ours, peer.over(ours), ours.megabytes


GROUPS = {
    "class-tables": (class_tables, "S7.maps S4xS5.maps M11.maps PGL2-17.maps"),
    "generators": (generators, "PT3.maps O4.maps"),
    "ranks": (ranks, " ".join(POLYTOPES)),
}


def work_of(job: str, path: Path) -> Work:
    import closurekit as ck

    if job in ("list", "table"):
        import pandas  # noqa: F401 (so that its import is not timed)

        classes = ck.Algebra.read(path, format="transformations").subalgebras().up_to("conjugacy")
        return lambda: len(list(classes)) if job == "list" else len(classes.table("size", "generators"))
    facets = [list(map(int, line.split())) for line in path.read_text().splitlines()]
    if job == "ranks":
        return lambda: list(ck.Context.from_baskets(facets).intents().count_by("rank").values())
    from passagemath_polyhedra import CombinatorialPolyhedron

    return lambda: list(map(int, CombinatorialPolyhedron(facets).f_vector()))


if __name__ == "__main__":
    timed = work_of(sys.argv[1], Path(sys.argv[2]))
    started = time.perf_counter()
    print(json.dumps({"answer": timed(), "seconds": time.perf_counter() - started}))
