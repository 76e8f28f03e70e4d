"""Frequent and maximal itemsets, association rules and stability.

`itemsets.py NAME FILE SHARE THREADS` is one measurement: the contestant NAME loads its input, untimed, and
returns the work that is timed.
"""

import json
import math
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from measure import Bench, Result

Table = Iterator[Sequence[object]]
Work = Callable[[], Any]

CONFIDENCE = Fraction(9, 10)
PEER_CONFIDENCE = float(CONFIDENCE) - 1e-9  # the peers compare floats, and would lose some exact ties
# The least support for each question, as a share of the objects. Other files get that of small.dat.
SHARES = {
    "chess.dat": {"count": "0.2", "list": "0.5", "maximal": "0.5", "rules": "0.8", "stability": "0.9"},
    "mushroom.dat": {
        "count": "0.001",
        "list": "0.1",
        "maximal": "0.01",
        "rules": "0.25",
        "stability": "0.05",
    },
    "retail.dat": {
        "count": "0.00005",
        "list": "0.00005",
        "maximal": "0.0001",
        "rules": "0.0002",
        "stability": "0.01",
    },
    "zipf60000.dat": {
        "count": "0.00008",
        "list": "0.0002",
        "maximal": "0.0002",
        "rules": "0.0005",
        "stability": "0.01",
    },
    "dense.dat": {"count": "0.02", "list": "0.04", "maximal": "0.04", "rules": "0.06", "stability": "0.5"},
    "small.dat": {"count": "0.01", "list": "0.01", "maximal": "0.02", "rules": "0.02", "stability": "0.05"},
}


def baskets(path: str, share: Fraction) -> tuple[list[list[int]], int]:
    with open(path) as file:
        rows = [[int(word) for word in line.split()] for line in file]
    return rows, math.ceil(share * len(rows))


def context_in(path: str) -> Any:
    import closurekit as ck

    small = ck.Context({0: [0], 1: [0]})  # imports are not timed, for us as for the peers
    small.intents(min_support=2).maximal().count()
    small.association_rules(basis="all").to_frame()
    small.lattice().to_frame(stability=True)
    small.supports(ck.Context.from_frame(small.to_frame()).frequent_sets(min_support=2))
    return ck.Context.read(path)


def our_count(path: str, share: Fraction) -> Work:
    import closurekit as ck

    context_in(path)
    rows, least = baskets(path, share)
    return lambda: ck.Context.from_baskets(rows).frequent_sets(min_support=least).count()


def fim_count(path: str, share: Fraction) -> Work:
    import fim

    rows, least = baskets(path, share)
    omitted = 2 ** len(set(rows[0]).intersection(*rows))  # it does not report the sets that all objects have
    return lambda: omitted + int(sum(fim.fpgrowth(rows, supp=-least, report="#").values()))


def our_list(path: str, share: Fraction) -> Work:
    import closurekit as ck

    context_in(path)
    rows, least = baskets(path, share)
    return lambda: (shop := ck.Context.from_baskets(rows)).supports(shop.frequent_sets(min_support=least))


def fim_list(path: str, share: Fraction) -> Work:
    import fim

    rows, least = baskets(path, share)
    return lambda: fim.fpgrowth(rows, supp=-least, zmin=0, report="a")


def our_maximal(path: str, share: Fraction) -> Work:
    context = context_in(path)
    return lambda: list(context.intents(min_support=share).maximal())


def fim_maximal(path: str, share: Fraction) -> Work:
    import fim

    rows, least = baskets(path, share)
    return lambda: fim.fpgrowth(rows, target="m", supp=-least, zmin=0)


def our_frame(path: str, share: Fraction) -> Work:
    import closurekit as ck

    frame, options = context_in(path).to_frame(), rule_options(share)
    return lambda: ck.Context.from_frame(frame).association_rules(**options).to_frame()


def mlxtend_frame(path: str, share: Fraction) -> Work:
    from mlxtend.frequent_patterns import association_rules, fpgrowth

    frame, (rows, least) = context_in(path).to_frame(), baskets(path, share)
    return lambda: association_rules(
        fpgrowth(frame, (least - 0.5) / len(rows), use_colnames=True),
        len(rows),
        min_threshold=PEER_CONFIDENCE,
    )


def rule_options(share: Fraction) -> dict[str, Any]:
    return {"min_support": share, "min_confidence": CONFIDENCE, "basis": "all", "min_size": 2}


def our_rules(path: str, share: Fraction) -> Work:
    import closurekit as ck

    context_in(path)
    rows, options = baskets(path, share)[0], rule_options(share)
    return lambda: ck.Context.from_baskets(rows).association_rules(**options, max_conclusion=1).to_frame()


def fim_rules(path: str, share: Fraction) -> Work:
    import fim

    rows, least = baskets(path, share)
    return lambda: fim.arules(rows, supp=-least, conf=100 * PEER_CONFIDENCE, zmin=2, report="acl", mode="o")


def our_concepts(path: str, share: Fraction) -> Work:
    context = context_in(path)
    return lambda: context.lattice(min_support=share).to_frame()


def our_stability(path: str, share: Fraction) -> Work:
    context = context_in(path)
    return lambda: context.lattice(min_support=share).to_frame(stability=True)


def measured(
    bench: "Bench", prepare: Callable[..., Work], path: Path, question: str, threads: int = 0
) -> "Result":
    from measure import Result

    package = prepare.__name__.partition("_")[0]
    if package != "our" and not find_spec(package):
        return Result(0, failure="missing")
    command = [sys.executable, __file__, prepare.__name__, path, share_for(path, question)]
    return bench.process([*command, threads or len(os.sched_getaffinity(0))], whole=False)


def share_for(path: Path, question: str) -> str:
    return SHARES.get(path.name, SHARES["small.dat"])[question]


def beside(
    title: str, question: str, our: Callable[..., Work], peer: Callable[..., Work]
) -> Callable[["Bench", list[Path]], Table]:
    def table(bench: "Bench", paths: list[Path]) -> Table:
        from measure import agreed

        name = peer.__name__.partition("_")[0].replace("fim", "pyfim")
        yield "Input", "Support", "Found", name, "1 thread", "All threads", f"{name} / 1", f"{name} / all"
        for path in paths:
            one, ours = (measured(bench, our, path, question, threads) for threads in (1, 0))
            theirs = measured(bench, peer, path, question)
            agreed(path.name, one, ours, theirs)
            found = f"{ours.answer['all']:,}" if ours.answer else ""
            yield (
                path.name,
                share_for(path, question),
                found,
                theirs,
                one,
                ours,
                theirs.over(one),
                theirs.over(ours),
            )

    table.__doc__ = f"{title}: seconds, from the input in memory"
    return table


def growth(bench: "Bench", paths: list[Path]) -> Table:
    """Ten times as many baskets, at a support of 0.05%: seconds for the whole process"""
    yield "Input", "Question", "Seconds", "MB", "Over the first", "The same for MB"
    for question in (
        "count --of frequent-sets",
        "list --of frequent-sets --supports",
        "rules --basis all --min-confidence 0.5",
    ):
        verb, *options = question.split()
        results = [bench.command("context", verb, path, *options, "--min-support", "0.05%") for path in paths]
        for path, result in zip(paths, results, strict=True):
            more = f"{result.megabytes / results[0].megabytes:.1f}"
            yield path.name, f"`{question}`", result, result.megabytes, result.over(results[0]), more


def stability(bench: "Bench", paths: list[Path]) -> Table:
    """The exact stability of each frequent concept, beside the concepts alone: seconds"""
    from measure import agreed

    yield "Input", "Support", "Concepts", "Alone", "1 thread", "All threads", "All threads / alone", "MB"
    for path in paths:
        one, ours = (measured(bench, our_stability, path, "stability", threads) for threads in (1, 0))
        alone = measured(bench, our_concepts, path, "stability")
        agreed(path.name, one, ours, alone)
        count = f"{alone.answer['all']:,}" if alone.answer else ""
        yield (
            path.name,
            share_for(path, "stability"),
            count,
            alone,
            one,
            ours,
            ours.over(alone),
            ours.megabytes,
        )


GROUPS = {
    "frequent": (
        beside("Counting frequent itemsets", "count", our_count, fim_count),
        "dense.dat zipf60000.dat",
    ),
    "supports": (
        beside("Listing frequent itemsets with their supports", "list", our_list, fim_list),
        "dense.dat zipf60000.dat",
    ),
    "maximal": (
        beside("Listing maximal frequent itemsets", "maximal", our_maximal, fim_maximal),
        "dense.dat",
    ),
    "rules": (
        beside("Rules with one conclusion and a confidence of 0.9", "rules", our_rules, fim_rules),
        "dense.dat zipf60000.dat",
    ),
    "frames": (
        beside(
            "All rules with a confidence of 0.9, from a DataFrame to a DataFrame",
            "rules",
            our_frame,
            mlxtend_frame,
        ),
        "dense.dat",
    ),
    "growth": (growth, "zipf100000.dat zipf1000000.dat"),
    "stability": (stability, "small.dat"),
}


def main(name: str, path: str, share: str, threads: str) -> None:
    import closurekit as ck

    work = globals()[name](path, Fraction(share))
    with ck.settings(threads=int(threads)):
        started = time.perf_counter()
        found = work()
        seconds = time.perf_counter() - started
    answer = {"all": found if isinstance(found, int) else len(found)}
    if name == "our_frame":  # mlxtend has no empty premise
        answer["all"] = sum(map(bool, found["antecedents"]))
    if name.endswith("_list"):
        supports = found["support"].tolist() if name == "our_list" else [support for _, support in found]
        objects = len(baskets(path, Fraction(0))[0])
        proper = [support for support in supports if support < objects]  # pyfim omits the others
        answer = {"all": len(proper), "supports": sum(proper)}
    print("\n" + json.dumps({"answer": answer, "seconds": seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
