"""Writes a sequence as a b-file. Each term must equal the published one, or else a second count."""

import argparse
import sys
import time

from catalogue import SEQUENCES, Sequence

import closurekit as ck


def extend(sequence: Sequence, last: int, once_up_to: int) -> None:
    published = dict(enumerate(map(int, sequence.published.split()), sequence.offset))
    print(f"# {sequence.title}")
    term, started = 0, time.perf_counter()
    for n in range(sequence.offset, last + 1):
        family = sequence.family(n)
        if sequence.growing and n > sequence.offset:
            family, base = family.where(including=[n]), term
        else:
            base = -sequence.without_empty_set
        with ck.settings(route=sequence.routes[0]):
            if n in published or n <= once_up_to:
                term, check = base + family.count(), "published" if n in published else "counted once"
            else:
                verified = family.verify(route=sequence.routes[1])
                term, check = base + verified["count"], f"counted twice: {verified['independence']}"
        if term != published.get(n, term):
            sys.exit(f"a({n}) is {term} by our count, and {published[n]} as published")
        print(n, term, flush=True)
        print(f"a({n}) after {time.perf_counter() - started:.1f} s; {check}", file=sys.stderr)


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
    except (ck.LimitError, ck.DisagreementError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
