"""`peaks.py INPUT` asks each question under a small limit, and prints by how many megabytes the peak rose."""

import json
import re
import sys
import warnings
from collections import deque
from contextlib import suppress
from itertools import islice
from pathlib import Path
from random import Random

import closurekit as ck

MEMORY = 16 << 20


def long_and_thin():
    return ck.Hypergraph([(i, i + 1) for i in range(29_999)])


def hard():
    pick = Random(1)
    return ck.Hypergraph([pick.sample(range(600), 2) for _ in range(3000)], range(600))


def consume(items):
    deque(islice(items, 20), 0)


QUESTIONS = {
    "count": lambda family, _: family.count(),
    "count_by_size": lambda family, _: family.where(max_size=40).count_by_size(),
    "weighted_count": lambda family, _: family.weighted_count({0: 2}),
    "probability": lambda family, _: family.probability(dict.fromkeys(family.elements, 0.5)),
    "sample": lambda family, _: family.sample(10, 1),
    "weighted_sample": lambda family, weights: family.sample(10, 1, weights),
    "best": lambda family, weights: family.best(weights),
    "top": lambda family, weights: family.top(5, weights),
    "members": lambda family, _: consume(family),
    "rows": lambda family, _: consume(family.rows()),
    "maximal": lambda family, _: consume(family.maximal()),
    "frequencies": lambda family, _: family.frequencies(),  # last, since its answer may be long
}


def megabytes(kind):
    return int(re.search(rf"{kind}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) >> 10


def main(name):
    warnings.simplefilter("ignore")
    hypergraph, rises = globals()[name](), {}
    weights = {x: 1 + x * x % 997 for x in hypergraph.independent_sets().elements}
    before = megabytes("VmRSS")
    for question, ask in QUESTIONS.items():
        with suppress(ck.LimitError), ck.settings(memory=MEMORY, time_limit=1.5, threads=2):
            ask(hypergraph.independent_sets(), weights)
        rises[question] = megabytes("VmHWM") - before
    print(json.dumps(rises))


if __name__ == "__main__":
    main(sys.argv[1])
