"""The theory of a closure system, straight from the definitions."""

from functools import cache
from itertools import combinations, product

from helpers.oracle import minimal, subsets


class Lattice:
    def __init__(self, elements, closed):
        self.top, self.closed = frozenset(elements), set(closed) | {frozenset(elements)}
        self.close = cache(lambda x: self.top.intersection(*(c for c in self.closed if x <= c)))
        self.bottom = self.close(frozenset())

    def join(self, *sets):
        return self.close(frozenset().union(*sets))

    def covers(self, upper, lower):
        return lower < upper and not any(lower < c < upper for c in self.closed)

    def meet_irreducibles(self):
        return {x for x in self.closed if sum(self.covers(y, x) for y in self.closed) == 1}

    def join_irreducibles(self):
        return {x for x in self.closed if sum(self.covers(x, y) for y in self.closed) == 1}

    def generators(self, closed):
        return minimal({x for x in subsets(closed) if self.close(x) == closed})

    def moebius(self, lower, upper):
        values = {}
        for x in sorted((c for c in self.closed if lower <= c <= upper), key=len):
            values[x] = (x == lower) - sum(value for y, value in values.items() if y < x)
        return values.get(upper, 0)

    def violates(self, law, x, y=None, z=None):
        join = self.join
        match law:
            case "distributive":
                return x & join(y, z) != join(x & y, x & z)
            case "modular":
                return x <= z and join(x, y & z) != join(x, y) & z
            case "semimodular":
                return y < z < join(x, y) and self.covers(x, x & y)
            case "join_semidistributive":
                return join(x, y) == join(x, z) != join(x, y & z)
            case "meet_semidistributive":
                return x & y == x & z != x & join(y, z)
            case "atomistic":
                return x != join(*(a for a in self.closed if a <= x and self.covers(a, self.bottom)))
            case "convex_geometry" if y is None:
                return x == self.bottom != frozenset()
            case "convex_geometry":
                return y != z and not x & (y | z) and join(x, y) == join(x, z)
            case "matroid":
                return z <= join(x, y) - x and not y <= join(x, z)

    def obeys(self, law):
        if law == "convex_geometry" and self.bottom:
            return False
        others = [frozenset([x]) for x in self.top] if law in ("convex_geometry", "matroid") else self.closed
        return not any(self.violates(law, *triple) for triple in product(self.closed, others, others))


def all_closure_systems(width):
    """Smaller sets are decided later, and an intersection of chosen ones must be chosen."""
    systems = [{frozenset(range(width))}]
    for candidate in sorted(subsets(range(width)), key=len, reverse=True)[1:]:
        free = [s for s in systems if not any(a & b == candidate for a, b in combinations(s, 2))]
        systems = free + [s | {candidate} for s in systems]
    return systems
