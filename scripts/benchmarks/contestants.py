"""One measurement in a process of its own: contestants.py NAME FILE THREADS prints seconds and answer.

Each contestant loads its input, untimed, and returns the work that is timed.
"""

import atexit
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from itertools import accumulate
from pathlib import Path
from random import Random
from typing import Any

Work = Callable[[], Any]
CONTESTANTS: dict[str, tuple[Callable[[str], Work], str]] = {}


def contestant(needs: str = "closurekit") -> Callable[[Callable[[str], Work]], None]:
    """`needs` is a module or a program."""
    return lambda prepare: CONTESTANTS.update({prepare.__name__: (prepare, needs)})


def sets_in(path: str) -> list[list[int]]:
    with open(path) as file:
        return [[int(word) for word in line.split()] for line in file]


def clauses_in(path: str) -> tuple[int, list[list[int]]]:
    with open(path) as file:
        header, *lines = (line.split() for line in file if line[0] != "c")
    return int(header[2]), [[int(word) for word in line[:-1]] for line in lines]


def trimmed(counts: list[int]) -> list[int]:
    return counts[: max((k + 1 for k, count in enumerate(counts) if count), default=0)]


def sizes_of(family: Any, largest: int) -> list[int]:
    return trimmed([int(set() in family), *(family.set_size(size).len() for size in range(1, largest + 1))])


def setset(universe: list[int]) -> Any:
    import graphillion

    graphillion.setset.set_universe(universe)
    return graphillion.setset


def frobby(action: str, sets: list[list[int]], *options: str) -> Work:
    """On the ideal whose generators are the sets. Writing its input is not timed."""
    names = ",".join(f"x{v}" for v in sorted({v for members in sets for v in members}))
    generators = ",".join("*".join(f"x{v}" for v in members) for members in sets)
    text = f"R = QQ[{names}];\nI = monomialIdeal({generators});\n"
    return lambda: (
        subprocess.run(
            ["frobby", action, *options], input=text, capture_output=True, text=True, check=True
        ).stdout
    )


@contestant("pyganak")
def ganak_count(path: str) -> Work:
    import pyganak

    width, clauses = clauses_in(path)
    counter = pyganak.Counter()
    counter.new_vars(width)
    counter.add_clauses(clauses)
    return lambda: counter.count()


def models_in_graphillion(family: Any, clauses: list[list[int]]) -> Any:
    models = family({})
    for clause in sorted(clauses, key=lambda literals: -min(map(abs, literals))):
        models -= family({"include": [-x for x in clause if x < 0], "exclude": [x for x in clause if x > 0]})
    return models


@contestant("graphillion")
def graphillion_by_size(path: str) -> Work:
    width, clauses = clauses_in(path)
    family = setset(list(range(1, width + 1)))
    return lambda: sizes_of(models_in_graphillion(family, clauses), width)


@contestant("graphillion")
def graphillion_frequencies(path: str) -> Work:
    width, clauses = clauses_in(path)
    family = setset(list(range(1, width + 1)))

    def work() -> list[int]:
        models = models_in_graphillion(family, clauses)
        return [models.supersets(x).len() for x in range(1, width + 1)]

    return work


def some_chances(width: int) -> list[float]:
    """They differ, so that the counts by size do not tell the sum."""
    pick = Random(0)
    return [pick.randint(30, 70) / 100 for _ in range(width)]


@contestant("pyganak")
def ganak_probability(path: str) -> Work:
    """It computes with 128 bits, and answers with a float."""
    import pyganak

    width, clauses = clauses_in(path)
    counter = pyganak.WeightedCounter()
    counter.new_vars(width)
    counter.add_clauses(clauses)
    for variable, chance in enumerate(some_chances(width), 1):
        counter.set_lit_weight(variable, chance)
        counter.set_lit_weight(-variable, 1 - chance)
    return lambda: f"{counter.count():.8e}"


@contestant("gap")
def gap_subgroups(path: str) -> Work:
    """The time is GAP's own for AllSubgroups on a permutation group, without its start-up."""
    import closurekit as ck

    with open(path) as file:
        rows = [line.strip().split(",")[1:] for line in file]
    number = {name: i for i, name in enumerate(rows[0], 1)}
    generators = next(iter(ck.Algebra.read(path).subalgebras().where(size=len(number)).generating_sets()))
    images = [[number[name] for name in rows[number[g]]] for g in sorted(generators)]
    program = f"G := Image(SmallerDegreePermutationRepresentation(Group(List({images}, PermList))));;"
    program += (
        "G := Group(GeneratorsOfGroup(G));; t := Runtime();; n := Length(AllSubgroups(G));; "
        'Print("\\n", n, " ", Runtime() - t);'
    )

    def work() -> dict[str, float]:
        done = subprocess.run(
            ["gap", "-q", "-o", "8g"], input=program + "\n", capture_output=True, text=True, check=True
        )
        count, milliseconds = map(int, done.stdout.split()[-2:])
        return {"answer": count, "seconds": milliseconds / 1000}

    return work


@contestant()
def subgroups(path: str) -> Work:
    import closurekit as ck

    return ck.Algebra.read(path).subalgebras().where(min_size=1).count


@contestant()
def f_vector(path: str) -> Work:
    from closurekit import SimplicialComplex

    facets = sets_in(path)
    return lambda: list(SimplicialComplex(facets).f_vector())


@contestant("gudhi")
def gudhi_f_vector(path: str) -> Work:
    import gudhi
    import numpy as np

    facets = sets_in(path)

    def work() -> list[int]:
        tree = gudhi.SimplexTree()
        for size in set(map(len, facets)):
            batch = np.array([facet for facet in facets if len(facet) == size])
            tree.insert_batch(batch.T, np.zeros(len(batch)))
        return [1, *map(int, tree.num_simplices_by_dimension())]

    return work


@contestant("graphillion")
def graphillion_f_vector(path: str) -> Work:
    facets = sets_in(path)
    family = setset(sorted({v for facet in facets for v in facet}))
    return lambda: sizes_of(family({}).subsets(family(list(map(set, facets)))), max(map(len, facets)))


@contestant("frobby")
def frobby_f_vector(path: str) -> Work:
    """The ideal of the facets' complements has the K-polynomial 1 - sum of f_k t^(n-k) (1-t)^k."""
    facets = sets_in(path)
    vertices = {v for facet in facets for v in facet}
    if len(vertices) * len(facets) > 10**9:
        raise MemoryError
    run = frobby("hilbert", [sorted(vertices.difference(facet)) for facet in facets], "-univariate")

    def work() -> list[int]:
        terms = [1] + [0] * len(vertices)
        for sign, factor, t, power in re.findall(
            r"(-?)(?=[\dt])(\d*)\*?(t?)\^?(\d*)", run().partition("p =")[2]
        ):
            terms[int(power or bool(t))] -= int(sign + (factor or "1"))
        counts = []
        while terms:  # divides by t - 1 again and again
            *terms, rest = accumulate(terms)
            counts.append(rest)
        return trimmed(counts)

    return work


@contestant()
def transversals(path: str) -> Work:
    from closurekit import Hypergraph

    edges = sets_in(path)
    return lambda: Hypergraph(edges).transversals().minimal().count()


@contestant("graphillion")
def graphillion_transversals(path: str) -> Work:
    edges = sets_in(path)
    family = setset(sorted({v for edge in edges for v in edge}))
    return lambda: family(list(map(set, edges))).hitting().minimal().len()


@contestant("frobby")
def frobby_transversals(path: str) -> Work:
    run = frobby("alexdual", sets_in(path))
    return lambda: run().partition("monomialIdeal")[2].count(",") + 1


def context_in(path: str) -> Any:
    from closurekit import Context

    return Context.read(path)


@contestant()
def concepts(path: str) -> Work:
    context = context_in(path)
    return lambda: context.intents().count()


@contestant()
def base(path: str) -> Work:
    context = context_in(path)
    return lambda: len(context.canonical_base())


@contestant("fim")
def pyfim_concepts(path: str) -> Work:
    """pyfim leaves out the top concept, and the bottom if its extent is empty."""
    import fim

    context = context_in(path)
    number = {m: i for i, m in enumerate(context.attributes)}
    rows = [sorted(map(number.__getitem__, context.intent([g]))) for g in context.objects]
    missing = 1 + (not context.extent(context.attributes))
    return lambda: int(sum(fim.fpgrowth(rows, target="c", supp=-1, zmin=1, report="#").values())) + missing


@contestant("odis")
def odis_base(path: str) -> Work:
    import odis

    with tempfile.TemporaryDirectory() as folder:
        context_in(path).write(f"{folder}/context.cxt")
        context = odis.FormalContext.from_file(f"{folder}/context.cxt")
    return lambda: len(context.canonical_basis_optimised())


def exporting(write: Callable[[str], object]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        write(f"{folder}/members.csv")
        return os.path.getsize(f"{folder}/members.csv")


@contestant()
def to_csv(path: str) -> Work:
    """Finding the members is timed too, which pandas is spared."""
    import closurekit as ck

    family = ck.Algebra.read(path).subalgebras()
    return lambda: exporting(family.to_csv)


@contestant("pandas")
def pandas_to_csv(path: str) -> Work:
    import closurekit as ck

    frame = ck.Algebra.read(path).subalgebras().to_frame()
    return lambda: exporting(lambda target: frame.to_csv(target, index=False))


@contestant("os")
def plain_write(path: str) -> Work:
    """The same bytes, from memory."""
    import closurekit as ck

    with tempfile.TemporaryDirectory() as folder:
        ck.Algebra.read(path).subalgebras().to_csv(f"{folder}/members.csv")
        data = Path(folder, "members.csv").read_bytes()
    return lambda: exporting(lambda target: Path(target).write_bytes(data))


def family_in(path: str) -> Any:
    import closurekit as ck

    is_formula = path.endswith((".cnf", ".cnf.gz"))
    return ck.HornFormula.read(path).models() if is_formula else ck.Algebra.read(path).subalgebras()


@contestant()
def rows(path: str) -> Work:
    family = family_in(path)
    return lambda: family.info()["rows"]


@contestant()
def count(path: str) -> Work:
    return partial(family_in(path).count)


@contestant()
def minimal(path: str) -> Work:
    family = family_in(path)
    return lambda: family.minimal().count()


@contestant("pysat")
def pysat_minimal(path: str) -> Work:
    """It shrinks a model until it is minimal, and forbids the supersets of each that it meets."""
    from pysat.solvers import Minisat22

    _, clauses = clauses_in(path)

    def work() -> int:
        solver, found = Minisat22(bootstrap_with=clauses), 0
        while solver.solve():
            found += 1
            while True:
                model = solver.get_model()
                solver.add_clause([-x for x in model if x > 0])
                if not solver.solve([x for x in model if x < 0]):
                    break
        return found

    return work


@contestant()
def probability(path: str) -> Work:
    family = family_in(path)
    chances = dict(zip(family.elements, some_chances(len(family.elements)), strict=True))
    return lambda: f"{float(family.probability(chances)):.8e}"


@contestant()
def frequencies(path: str) -> Work:
    family = family_in(path)
    return lambda: list(family.frequencies().values())


@contestant()
def samples(path: str) -> Work:
    family = family_in(path)
    return lambda: len(family.sample(1000, seed=0))


def top_under(draw: Callable[[Random], float], path: str) -> Work:
    family, pick = family_in(path), Random(0)
    weights = {x: draw(pick) for x in family.elements}
    return lambda: len(family.top(100, weights))


@contestant()
def top(path: str) -> Work:
    return top_under(lambda pick: round(pick.uniform(-50, 50)), path)


@contestant()
def top_by_floats(path: str) -> Work:
    return top_under(lambda pick: pick.uniform(-50, 50), path)


@contestant("distributed")
def count_on_new_workers(path: str) -> Work:
    return partial(family_in(path).count, cluster="local")


@contestant("distributed")
def count_on_workers(path: str) -> Work:
    from closurekit.engine.runtime.cluster import connected

    stack, family = ExitStack(), family_in(path)
    atexit.register(stack.close)
    return partial(family.count, cluster=stack.enter_context(connected("local")))


@contestant()
def count_in_simulation(path: str) -> Work:
    from simulation import simulate

    family = family_in(path)
    return lambda: dict(zip(("answer", "seconds"), simulate(family, 1000), strict=True))


def main(name: str, path: str, threads: str) -> None:
    sys.set_int_max_str_digits(0)
    prepare, needs = CONTESTANTS[name]
    work = prepare(path)
    if needs == "closurekit":
        from closurekit import Context, Hypergraph, settings

        Context({0: [0]}).canonical_base()  # imports are not timed, for us as for the peers
        Hypergraph([[0]]).transversals().minimal().count()
        Hypergraph([[0, 1]]).transversals().probability({0: 0.5, 1: 0.25})
        work = settings(threads=int(threads))(work)
    started = time.perf_counter()
    answer = work()
    print(
        "\n"
        + json.dumps(
            answer
            if isinstance(answer, dict)
            else {"answer": answer, "seconds": time.perf_counter() - started}
        )
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
