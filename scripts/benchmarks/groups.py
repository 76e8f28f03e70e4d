"""Subgroups beside GAP, and right congruences beside libsemigroups' low-index algorithm.

An input has a generating map a line, as a list of images from 1 on. `groups.py MAPS THREADS` is the process
of libsemigroups.
"""

import json
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from measure import Bench

Table = Iterator[Sequence[object]]
Map = Sequence[int]


def written(generators: Iterable[Map]) -> str:
    return "".join(f"{[x + 1 for x in images]}\n" for images in generators)


def maps_in(path: Path) -> list[list[int]]:
    return list(map(json.loads, path.read_text().splitlines()))


def cycles(degree: int, *given: Map) -> Map:
    moves = {x: cycle[(i + 1) % len(cycle)] for cycle in given for i, x in enumerate(cycle)}
    return [moves.get(x, x) for x in range(degree)]


def symmetric(*degrees: int) -> list[Map]:
    """A direct product of symmetric groups."""
    blocks = [range(sum(degrees[:i]), sum(degrees[: i + 1])) for i in range(len(degrees))]
    return [cycles(sum(degrees), cycle) for block in blocks for cycle in (block, block[:2])]


def affine(p: int, root: int) -> list[Map]:
    """AGL(1, p), from a primitive root."""
    return [[(x + 1) % p for x in range(p)], [root * x % p for x in range(p)]]


def projective(p: int, root: int) -> list[Map]:
    """PGL(2, p). The point p is at infinity."""
    return [*([*f, p] for f in affine(p, root)), [p, *(pow(x, -1, p) for x in range(1, p)), 0]]


def order_preserving(n: int) -> list[Map]:
    moves = [{x: x + 1} for x in range(n - 1)] + [{x + 1: x} for x in range(n - 1)]
    return [[move.get(x, x) for x in range(n)] for move in [{}, *moves]]


# Every automorphism of these groups is inner, so classes under automorphisms are GAP's conjugacy classes.
COMPLETE_GROUPS: dict[str, Callable[[], str]] = {
    "S5.maps": lambda: written(symmetric(5)),
    "S7.maps": lambda: written(symmetric(7)),
    "S4xS5.maps": lambda: written(symmetric(4, 5)),
    "M11.maps": lambda: written([cycles(11, range(11)), cycles(11, (2, 6, 10, 7), (3, 9, 4, 5))]),
    "PGL2-17.maps": lambda: written(projective(17, 3)),
    "AGL1-71.maps": lambda: written(affine(71, 7)),
}
MONOIDS: dict[str, Callable[[], str]] = {
    "T3.maps": lambda: written([*symmetric(3), [0, 0, 2]]),
    "PT3.maps": lambda: written([*([*f, 3] for f in symmetric(3)), [0, 0, 2, 3], [3, 1, 2, 3]]),
    "O4.maps": lambda: written(order_preserving(4)),
    "I4.maps": lambda: written([*([*f, 4] for f in symmetric(4)), [4, 1, 2, 3, 4]]),
}
_READING = ("--from", "transformations", "--json")
_QUESTIONS = {
    "subgroups": ("--of subgroups", "Sum(ConjugacyClassesSubgroups(G), Size)"),
    "classes": ("--of subgroups --up-to automorphisms", "Length(ConjugacyClassesSubgroups(G))"),
    "normal subgroups": ("--of normal-subgroups", "Length(NormalSubgroups(G))"),
}


def subgroups(bench: "Bench", paths: list[Path]) -> Table:
    """Subgroups of permutation groups: seconds for the whole process, from the generators"""
    from measure import Result, agreed

    yield (
        "Input",
        "Question",
        "GAP",
        "closurekit",
        "GAP / closurekit",
        "GAP once started",
        "That / closurekit",
        "MB",
    )
    for path in paths:
        for question, (options, call) in _QUESTIONS.items():
            ours = bench.command("algebra", "count", path, *_READING, *options.split())
            program = bench.folder / "question.g"
            program.write_text(
                f"started := NanosecondsSinceEpoch();;\nG := Group(List({maps_in(path)}, PermList));;\n"
                f"answer := {call};;\nmicro := QuoInt(NanosecondsSinceEpoch() - started, 1000);;\n"
                'Print("{\\"answer\\": ", answer, ", \\"seconds\\": ", micro, "e-6}\\n");\nQUIT;\n'
            )
            peer = Result(0, failure="missing")
            if shutil.which("gap"):
                peer = bench.process(["gap", "-q", "--quitonbreak", program])
            agreed(path.name, ours, peer)
            started = peer if peer.failure else peer._replace(seconds=peer.inside)
            yield (
                path.name,
                question,
                peer,
                ours,
                peer.over(ours),
                started,
                started.over(ours),
                ours.megabytes,
            )


def right_congruences(bench: "Bench", paths: list[Path]) -> Table:
    """Right congruences of monoids of maps: seconds for the whole process, from the generators"""
    from measure import Result, agreed

    yield "Input", "Threads", "libsemigroups", "closurekit", "libsemigroups / closurekit", "MB"
    for path in paths:
        for threads in sorted({1, len(os.sched_getaffinity(0))}):
            question = ("algebra", "count", path, *_READING, "--of", "right-congruences")
            ours, peer = bench.command(*question, threads=threads), Result(0, failure="missing")
            if find_spec("libsemigroups_pybind11"):
                peer = bench.process([sys.executable, __file__, path, threads])
            agreed(path.name, ours, peer)
            yield path.name, threads, peer, ours, peer.over(ours), ours.megabytes


GROUPS = {
    "subgroups": (subgroups, " ".join(COMPLETE_GROUPS)),
    "congruences": (right_congruences, " ".join(MONOIDS)),
}


def low_index_count(path: Path, threads: int) -> int:
    import libsemigroups_pybind11 as peer

    _quiet = peer.ReportGuard(False)  # for as long as it lives
    semigroup = peer.FroidurePin([peer.Transf([x - 1 for x in images]) for images in maps_in(path)])
    semigroup.run()
    search = peer.Sims1(peer.to(semigroup, rtype=(peer.Presentation, list[int])))
    search.number_of_threads(threads)
    return int(search.number_of_congruences(semigroup.size()))


if __name__ == "__main__":
    print(json.dumps({"answer": low_index_count(Path(sys.argv[1]), int(sys.argv[2]))}))
