"""Starts a count that cannot fit, under many limits on the address space, and prints the exit statuses.

The limits lie just above the stacks of its two threads, where the C library itself runs short. Each attempt
is a fork of this process, so that it starts without threads, and an abort ends no other attempt.
"""

import os
import resource
from pathlib import Path
from random import Random

import closurekit as ck
from closurekit.engine.runtime import native

STACKS = 2 * (32 << 20)


def status_of_a_count(family, spare_bytes):
    """3 for a MemoryError."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + spare_bytes,) * 2)
    try:
        with ck.settings(route="component-caching", threads=2, time_limit=20):
            family.count()
    except MemoryError:
        os._exit(3)
    os._exit(0)


if __name__ == "__main__":
    pick = Random(1)
    family = ck.Hypergraph([pick.sample(range(120), 2) for _ in range(500)]).independent_sets()
    assert native.in_use()
    family.explain()  # loads the routes
    print(*(status_of_a_count(family, STACKS + more) for more in range(0, 2 << 20, 16 << 10)))
