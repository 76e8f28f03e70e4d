"""Looks for cliffs: grows natural inputs of each kind until a question takes too long, and then holds the
route that was chosen against each of the others."""

import itertools as it
import multiprocessing
import random
import re
import time
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import closurekit as ck

Sets = list[list[int]]


def scrambled(sets: Iterable[Iterable[Hashable]]) -> Sets:
    """The same sets under other names and in another order, so that the input gives no hint."""
    given, pick = [list(s) for s in sets], random.Random(0)
    old = list(dict.fromkeys(it.chain(*given)))
    new = dict(zip(old, pick.sample(range(len(old)), len(old)), strict=True))
    return pick.sample([[new[x] for x in s] for s in given], len(given))


def grid(*sides: int) -> Sets:
    """Each pair is a point and a neighbour below it."""
    points = it.product(*map(range, sides))
    return scrambled((p, (*p[:k], p[k] - 1, *p[k + 1 :])) for p in points for k in range(len(p)) if p[k])


def conflicts(things: Iterable[Any], clash: Callable[[Any, Any], object]) -> Sets:
    return scrambled((a, b) for a, b in it.combinations(things, 2) if clash(a, b))


def board(n: int, attacks: Callable[[int, int], bool]) -> Sets:
    squares = it.product(range(n), repeat=2)
    return conflicts(squares, lambda a, b: attacks(abs(a[0] - b[0]), abs(a[1] - b[1])))


def cubic_graph(n: int) -> Sets:
    order = random.Random(n).sample(range(n), n)
    return scrambled([*it.pairwise([*range(n), 0]), *zip(order[::2], order[1::2], strict=True)])


def random_sets(width: int, count: int, size: int) -> Sets:
    pick = random.Random(width)
    return [pick.sample(range(width), size) for _ in range(count)]


def independent(edges: Sets) -> ck.Family:
    return ck.Hypergraph(edges).independent_sets()


def implied(sets: Sets) -> ck.Family:
    """The last element of each set follows from the others."""
    return ck.HornFormula(sorted(set(it.chain(*sets))), [(s[:-1], s[-1:]) for s in sets]).models()


def union_of_formulas(parts: int) -> ck.Family:
    rules = random_sets(30, 10 * parts, 3)
    first, *others = (
        ck.HornFormula(range(30), [(s[:2], s[2:]) for s in rules[i::parts]]).models() for i in range(parts)
    )
    return first.union(*others)


def context(attributes: int, objects: int, crosses: int) -> ck.Context:
    return ck.Context(dict(enumerate(random_sets(attributes, objects, crosses))))


def dihedral_group(n: int) -> ck.Algebra:
    return ck.Algebra.from_generators([(1, 1), (0, -1)], lambda a, b: ((a[0] + a[1] * b[0]) % n, a[1] * b[1]))


def up_to_rotation(n: int) -> ck.Family:
    return independent([[x, (x + 1) % n] for x in range(n)]).up_to([{x: (x + 1) % n for x in range(n)}])


def doubling(first: int) -> Iterator[int]:
    return (first << k for k in it.count())


class Series(NamedTuple):
    title: str
    question: str
    sizes: Iterable[int]
    modest: int  # a size that takes under a second
    make: Callable[[int], ck.Family]


SERIES = [
    Series(
        "independent sets of the n x n grid", "count", it.count(16, 2), 20, lambda n: independent(grid(n, n))
    ),
    Series(
        "independent sets of the n x n grid",
        "count_by_size",
        it.count(14, 2),
        16,
        lambda n: independent(grid(n, n)),
    ),
    Series(
        "independent sets of the n x n grid", "sample", it.count(14, 2), 18, lambda n: independent(grid(n, n))
    ),
    Series(
        "maximal independent sets of the n x n grid",
        "count",
        it.count(7),
        11,
        lambda n: independent(grid(n, n)).maximal(),
    ),
    Series(
        "independent sets of the n x n x n grid",
        "count",
        it.count(3),
        5,
        lambda n: independent(grid(n, n, n)),
    ),
    Series(
        "independent sets of a cubic graph on n vertices",
        "count",
        it.count(100, 20),
        120,
        lambda n: independent(cubic_graph(n)),
    ),
    Series(
        "independent sets of a cubic graph on n vertices",
        "best",
        (160, 1600, 16_000, 160_000),
        160,
        lambda n: independent(cubic_graph(n)),
    ),
    Series(
        "rooks on an n x n board",
        "count",
        it.count(12, 2),
        14,
        lambda n: independent(board(n, lambda a, b: a * b == 0)),
    ),
    Series(
        "kings on an n x n board",
        "count",
        it.count(16, 2),
        18,
        lambda n: independent(board(n, lambda a, b: max(a, b) == 1)),
    ),
    Series(
        "queens on an n x n board",
        "count",
        it.count(9),
        10,
        lambda n: independent(board(n, lambda a, b: a == b or a * b == 0)),
    ),
    Series(
        "matchings of K_n",
        "count",
        it.count(20, 4),
        20,
        lambda n: independent(conflicts(it.combinations(range(n), 2), lambda a, b: {*a} & {*b})),
    ),
    Series("down-sets of the n x n x n box", "count", it.count(7), 7, lambda n: implied(grid(n, n, n))),
    Series("down-sets of the n x n x n box", "best", doubling(8), 24, lambda n: implied(grid(n, n, n))),
    Series(
        "models of 2n random implications on n elements",
        "count",
        it.count(50, 10),
        50,
        lambda n: implied(random_sets(n, 2 * n, 3)),
    ),
    Series(
        "models of 2n random implications on n elements",
        "best",
        it.count(100, 50),
        150,
        lambda n: implied(random_sets(n, 2 * n, 3)),
    ),
    Series(
        "minimal transversals of n random triples on n vertices",
        "count",
        it.count(40, 10),
        50,
        lambda n: ck.Hypergraph(random_sets(n, n, 3)).transversals().minimal(),
    ),
    Series("a union of n formulas on 30 elements", "count", doubling(4), 16, union_of_formulas),
    Series(
        "necklaces of n beads with no two black ones adjacent", "count", doubling(64), 128, up_to_rotation
    ),
    Series(
        "faces of 100 random facets of n among 3n vertices",
        "count",
        doubling(20),
        160,
        lambda n: ck.SimplicialComplex(random_sets(3 * n, 100, n)).faces(),
    ),
    Series(
        "cliques of a random graph on n vertices with density 1/2",
        "count",
        it.count(200, 200),
        200,
        lambda n: ck.SimplicialComplex.clique_complex(
            conflicts(range(n), lambda a, b: hash((a, b, n)) & 64)
        ).faces(),
    ),
    Series(
        "concepts of 300 objects with half of n attributes",
        "count",
        it.count(40, 10),
        40,
        lambda n: context(n, 300, n // 2).intents(),
    ),
    Series(
        "subsemigroups of Z_n under multiplication",
        "count",
        it.count(96, 24),
        96,
        lambda n: ck.Algebra.integers_mod(n, "*").subalgebras(),
    ),
    Series(
        "subgroups of the dihedral group of order 2n",
        "count",
        (630, 1260, 2520, 5000),
        2520,
        lambda n: dihedral_group(n).subgroups(),
    ),
    Series(
        "congruences of the ring Z_n",
        "count",
        (240, 480, 960),
        480,
        lambda n: ck.Algebra.integers_mod(n, "+*").congruences(),
    ),
    Series(
        "subalgebras of the join-semilattice n x n",
        "count",
        it.count(7),
        10,
        lambda n: ck.Algebra(
            lambda a, b: tuple(map(max, a, b)), list(it.product(range(n), repeat=2))
        ).subalgebras(),
    ),
]


class Run(NamedTuple):
    seconds: float
    answer: object  # None if it did not finish


def some_weights(family: ck.Family) -> dict[Any, int]:
    return {x: random.Random(i).randint(-50, 99) for i, x in enumerate(family.elements)}


def asking(question: str, family: ck.Family) -> Callable[[], object]:
    """The work that is timed. It gives what is the same for all routes."""
    weights = some_weights(family) if question in ("best", "top", "weighted_count") else {}

    def weight_of(member: Iterable[Any] | None) -> int:
        return sum(weights[x] for x in member or ())

    questions: dict[str, Callable[[], object]] = {
        "members": lambda: sum(map(len, family)),
        "rows": lambda: family.info()["elements"],
        "sample": lambda: len(family.sample(100, seed=1)),
        "best": lambda: weight_of(family.best(weights)),
        "longest": lambda: len(family.best() or ()),
        "top": lambda: sum(map(weight_of, family.top(100, weights))),
        "weighted_count": lambda: family.weighted_count(weights),
        "count without the kernel": ck.settings(engine="reference")(family.count),
        "probability": lambda: family.probability(0.5),
    }
    return questions.get(question) or getattr(family, question)


def _answer(prepare: Callable[[], Callable[[], object]], pipe: Connection) -> None:
    work = prepare()
    pipe.send(None)
    started = time.perf_counter()
    try:
        answer = work()
    except ck.LimitError:
        answer = None
    pipe.send(Run(time.perf_counter() - started, answer))


def prepared_and_timed(prepare: Callable[[], Callable[[], object]], seconds: float) -> Run:
    """In a process of its own. Making the input is not timed, but has a limit too."""
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=_answer, args=(prepare, theirs))
    child.start()
    theirs.close()
    try:
        finished = ours.poll(max(seconds, 10)) and ours.recv() is None and ours.poll(seconds)
        result: Run = ours.recv() if finished else Run(seconds, None)
    except EOFError:
        result = Run(seconds, None)
    child.kill()
    child.join()
    return result


def timed(work: Callable[[], object], seconds: float) -> Run:
    return prepared_and_timed(lambda: work, seconds)


def run(series: Series, size: int, seconds: float, route: str | None = None) -> Run:
    def prepare() -> Callable[[], object]:
        return ck.settings(route=route)(asking(series.question, series.make(size)))

    return prepared_and_timed(prepare, seconds)


def routes_of(series: Series, size: int, seconds: float) -> list[str]:
    """Those that apply, the ones that are chosen first."""
    explanation = timed(lambda: series.make(size).explain(series.question), max(seconds, 10)).answer
    return list(dict.fromkeys(re.findall(r"(?m)^(?:route|in turns|fallback) +([\w-]+)", str(explanation))))


def table(seconds: float, words: Sequence[str]) -> Iterator[Sequence[object]]:
    warnings.simplefilter("ignore")
    yield "Input", "Question", "Largest n", "Seconds", "Too large", "A faster route", "Chosen / that"
    for series in SERIES:
        if words and not any(word in series.title for word in words):
            continue
        reached, last, beyond = 0, Run(0, None), ""
        for size in series.sizes:
            if (result := run(series, size, seconds)).answer is None:
                beyond = str(size)
                break
            reached, last = size, result
        best, name = last, ""
        for route in routes_of(series, reached, seconds) if reached else ():
            forced = run(series, reached, best.seconds + 0.05, route)
            if forced.answer is not None and forced.answer != last.answer:
                raise SystemExit(f"{series.title}, n = {reached}: the route {route} gives another answer")
            if forced.answer is not None and forced.seconds < best.seconds:
                best, name = forced, route
        ratio = f"{last.seconds / best.seconds:.1f}" if name else ""
        yield series.title, series.question, reached or "none", f"{last.seconds:.2f}", beyond, name, ratio
