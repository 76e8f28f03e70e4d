"""Independent sets beside Ganak and a plain sweep in Python, and least covers beside CP-SAT.

An input has an edge a line. `graphs.py PEER FILE` is the process of the sweep or of CP-SAT.
"""

import json
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib.util import find_spec
from itertools import pairwise, product
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from measure import Bench

Table = Iterator[Sequence[object]]
Edges = list[tuple[int, int]]


def written(edges: Iterable[tuple[int, int]]) -> str:
    return "".join(f"{a} {b}\n" for a, b in edges)


def edges_in(path: Path) -> Edges:
    return [(int(a), int(b)) for a, b in map(str.split, path.read_text().splitlines())]


def shuffled(edges: Edges) -> Edges:
    pick, order = random.Random(0), 1 + max(map(max, edges))
    image = pick.sample(range(order), order)
    return pick.sample([(image[a], image[b]) for a, b in edges], len(edges))


def grid(n: int) -> Edges:
    steps = product(range(n), range(n), (0, 1))
    return [(i * n + j, (i + d) * n + j + 1 - d) for i, j, d in steps if max(i + d, j + 1 - d) < n]


def cubic(n: int, seed: int) -> Edges:
    """A cycle and a random perfect matching."""
    order = random.Random(seed).sample(range(n), n)
    pairs = [*pairwise([*range(n), 0]), *zip(order[::2], order[1::2], strict=True)]
    return sorted({(min(pair), max(pair)) for pair in pairs})


def pentagons(count: int, joined: bool) -> Edges:
    rings = [(5 * k + i, 5 * k + (i + 1) % 5) for k in range(count) for i in range(5)]
    return rings + [(5 * k, 5 * k + 7) for k in range(count - 1) if joined]


GRAPHS: dict[str, Callable[[], str]] = {
    "grid20.graph": lambda: written(grid(20)),
    "grid14.graph": lambda: written(grid(14)),
    "cubic130.graph": lambda: written(cubic(130, seed=14)),
    "cubic200.graph": lambda: written(cubic(200, seed=46)),
    "pentagons19.graph": lambda: written(pentagons(19, joined=False)),
    "chain22.graph": lambda: written(pentagons(22, joined=True)),
}


def _shuffled_copy(bench: "Bench", path: Path) -> Path:
    (copy := bench.folder / f"shuffled-{path.stem}.txt").write_text(written(shuffled(edges_in(path))))
    return copy


def independent_sets(bench: "Bench", paths: list[Path]) -> Table:
    """Independent sets of graphs: seconds for the whole process"""
    from measure import agreed

    yield "Input", "Ganak", "Python sweep", "closurekit", "Ganak / closurekit", "Sweep / closurekit", "MB"
    for path in paths:
        edges, clauses = edges_in(path), bench.folder / "graph.cnf"
        lines = [
            f"p cnf {1 + max(map(max, edges))} {len(edges)}",
            *(f"-{a + 1} -{b + 1} 0" for a, b in edges),
        ]
        clauses.write_text("\n".join(lines) + "\n")
        question = ("--of", "independent-sets", "--from", "lines", "--json")
        ours = bench.command("hypergraph", "count", _shuffled_copy(bench, path), *question)
        ganak = bench.contestant("ganak_count", clauses, whole=True)
        sweep = bench.process([sys.executable, __file__, "sweep", path])
        agreed(path.name, ours, ganak, sweep)
        yield path.name, ganak, sweep, ours, ganak.over(ours), sweep.over(ours), ours.megabytes


def covers(bench: "Bench", paths: list[Path]) -> Table:
    """Least vertex covers: seconds for the whole process"""
    from measure import Result, agreed

    yield "Input", "CP-SAT", "closurekit", "CP-SAT / closurekit"
    for path in paths:
        copy, peer = _shuffled_copy(bench, path), Result(0, failure="missing")
        ours = bench.process([sys.executable, __file__, "closurekit", copy])
        if find_spec("ortools"):
            peer = bench.process([sys.executable, __file__, "cp-sat", copy])
        agreed(path.name, ours, peer)
        yield path.name, peer, ours, peer.over(ours)


GROUPS = {
    "graphs": (independent_sets, "grid20.graph cubic130.graph"),
    "covers": (covers, "pentagons19.graph chain22.graph grid14.graph cubic200.graph"),
}


def count_by_sweep(edges: Edges) -> int:
    """In the given order. A state says which of the coming vertices are forbidden."""
    later: Counter[int] = Counter()
    for a, b in edges:
        later[min(a, b)] |= 1 << abs(a - b)
    states = {0: 1}
    for vertex in range(1 + max(map(max, edges))):
        following: dict[int, int] = {}
        for state, count in states.items():
            for son in (state,) if state & 1 else (state, state | later[vertex]):
                following[son >> 1] = following.get(son >> 1, 0) + count
        states = following
    return sum(states.values())


def cover_by_cp_sat(edges: Edges) -> int:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    solver.parameters.num_workers = 8  # with fewer it leaves out the strategies that prove these optima
    chosen = [model.new_bool_var("") for _ in range(1 + max(map(max, edges)))]
    for a, b in edges:
        model.add_bool_or(chosen[a], chosen[b])
    model.minimize(sum(chosen))
    assert solver.solve(model) == cp_model.OPTIMAL
    return round(float(solver.objective_value))


def cover_by_closurekit(edges: Edges) -> int:
    import closurekit as ck

    return len(ck.Hypergraph(edges).transversals().best(least=True) or ())


if __name__ == "__main__":
    peers = {"sweep": count_by_sweep, "cp-sat": cover_by_cp_sat, "closurekit": cover_by_closurekit}
    print(json.dumps({"answer": peers[sys.argv[1]](edges_in(Path(sys.argv[2])))}))
