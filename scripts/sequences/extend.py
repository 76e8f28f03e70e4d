"""Writes a sequence as a b-file. Each term must equal the published one, or else a second count."""

import argparse
import random
import sys
import time

from catalogue import SEQUENCES, Sequence

import closurekit as ck


def count(family: ck.Family, route: str) -> int:
    with ck.settings(route=route):
        return family.count()


def count_again(family: ck.Family, route: str, seed: int) -> int:
    """With elements and clauses shuffled. Component caching hardly depends on their order, so its search is
    changed too: it is split on a random element."""
    shuffle, formula = random.Random(seed), ck.HornFormula.from_family(family)
    elements, implications, negative = (
        shuffle.sample(items, len(items))
        for items in (list(formula.elements), formula.implications, formula.negative_clauses)
    )
    models = ck.HornFormula(elements, implications, negative).models()
    if route == "sweep" or not elements:
        return count(models, route)
    return count(models.where(including=elements[:1]), route) + count(
        models.where(excluding=elements[:1]), route
    )


def extend(sequence: Sequence, last: int, once_up_to: int) -> None:
    published = dict(enumerate(map(int, sequence.published.split()), sequence.offset))
    print(f"# {sequence.title}")
    term, spent = 0, [0.0, 0.0]
    for n in range(sequence.offset, last + 1):
        started, family = time.perf_counter(), sequence.family(n)
        if sequence.growing and n > sequence.offset:
            family, base = family.where(including=[n]), term
        else:
            base = -sequence.without_empty_set
        term = base + count(family, sequence.routes[0])
        spent[0] += (counted := time.perf_counter()) - started
        if n in published or n > once_up_to:
            other = published[n] if n in published else base + count_again(family, sequence.routes[1], n)
            if other != term:
                sys.exit(f"a({n}) is {term} by one count, and {other} by the other")
        spent[1] += time.perf_counter() - counted
        print(n, term, flush=True)
        print(f"up to a({n}): {spent[0]:.1f} s to count, and {spent[1]:.1f} s to confirm", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=SEQUENCES)
    parser.add_argument("last", type=int, help="the last n")
    parser.add_argument(
        "--once-up-to", type=int, default=-1, metavar="N", help="make no second count up to N"
    )
    parser.add_argument("--threads", type=int)
    parser.add_argument("--memory", type=int, default=4, help="gigabytes for a count")
    options = parser.parse_args()
    try:
        with ck.settings(threads=options.threads, memory=options.memory << 30):
            extend(SEQUENCES[options.name], options.last, options.once_up_to)
    except ck.LimitError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
