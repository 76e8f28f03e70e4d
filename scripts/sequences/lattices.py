"""Lattices with a Catalan number of elements, and products of chains."""

from itertools import combinations, combinations_with_replacement, product

import closurekit as ck


def _coordinatewise(vectors: list[tuple[int, ...]]) -> ck.Poset:
    return ck.Poset(vectors, lambda u, v: all(a <= b for a, b in zip(u, v, strict=True)))


def dyck(n: int) -> ck.Poset:
    """A Dyck path is given by the heights of its level steps under the diagonal."""
    paths = combinations_with_replacement(range(n), n)
    return _coordinatewise([path for path in paths if all(y <= x for x, y in enumerate(path))])


def tamari(n: int) -> ck.Poset:
    """A bracketing is given by where the bracket that opens at each place closes (Huang and Tamari)."""
    ends = product(*(range(i, n) for i in range(n)))
    return _coordinatewise(
        [v for v in ends if all(v[j] <= v[i] for i in range(n) for j in range(i, v[i] + 1))]
    )


def kreweras(n: int) -> ck.Poset:
    """The non-crossing partitions under refinement. A partition gives each point the least of its block."""
    partitions = [
        p
        for p in product(*(range(i + 1) for i in range(n)))
        if all(p[least] == least for least in p)
        and not any(p[a] == p[c] != p[b] == p[d] for a, b, c, d in combinations(range(n), 4))
    ]
    return ck.Poset(partitions, lambda p, q: all(q[x] == q[p[x]] for x in range(n)))


def box(*lengths: int) -> ck.Poset:
    return _coordinatewise(list(product(*map(range, lengths))))
