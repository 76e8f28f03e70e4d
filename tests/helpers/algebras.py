"""Small semigroups under shuffled names, and their families by the definitions alone."""

from itertools import combinations, permutations, product

import closurekit as ck
from helpers.families import Known, first_of_class
from helpers.oracle import subsets


def then(f, g):
    return tuple(g[x] for x in f)


def span(elements, times, closed=frozenset()):
    found, new = set(closed), set(elements) - closed
    while new:
        found |= new
        new = {z for x in new for y in found for z in (times(x, y), times(y, x))} - found
    return frozenset(found)


class Table:
    """A product on 0, 1, 2, ..., which stand for the given elements in a random order."""

    def __init__(self, pick, elements, times):
        old = pick.sample(sorted(elements), len(elements))
        self.number = {x: i for i, x in enumerate(old)}
        self.rows = [[self.number[times(a, b)] for b in old] for a in old]
        self.elements = range(len(old))

    def __call__(self, a, b):
        return self.rows[a][b]

    @property
    def algebra(self):
        return ck.Algebra(self.rows)

    def subsemigroups(self):
        found = new = {frozenset()}
        while new := {span([x], self, old) for old in new for x in self.elements} - found:
            found = found | new
        return found

    def subgroups(self):
        return {
            x
            for x in self.subsemigroups()
            if x and all({self(a, b) for b in x} == x == {self(b, a) for b in x} for a in x)
        }

    def automorphisms(self):
        pairs = list(product(self.elements, repeat=2))
        maps = permutations(self.elements)
        return {g for g in maps if all(self(g[a], g[b]) == g[self(a, b)] for a, b in pairs)}

    def multiples(self, a, c, side):
        return {"left": [self(c, a)], "right": [self(a, c)], "both": [self(c, a), self(a, c)]}[side]

    def ideals(self, side):
        return {
            x
            for x in subsets(self.elements)
            if all(x.issuperset(self.multiples(a, c, side)) for a in x for c in self.elements)
        }

    def congruences(self, side):
        return {
            frozenset((a, b) for a, b in combinations(self.elements, 2) if block[a] == block[b])
            for block in partitions(len(self.elements))
            if all(
                block[x] == block[y]
                for a, c in product(self.elements, repeat=2)
                for x, y in zip(self.multiples(a, c, side), self.multiples(block[a], c, side), strict=True)
            )
        }


def partitions(n):
    """Each point gets the first point of its block."""
    return [(*rest, first) for rest in partitions(n - 1) for first in {*rest, n - 1}] if n else [()]


def of_maps(pick, *generators):
    return Table(pick, span(generators, then), then)


def some_semigroup(pick, most, degree=4):
    """Half of the generators are permutations, for the sake of subgroups."""
    while True:
        draws = (pick.choice([pick.sample, pick.choices]) for _ in range(pick.randint(1, 3)))
        generators = [tuple(draw(range(degree), k=degree)) for draw in draws]
        if 2 < len(elements := span(generators, then)) <= most:
            return Table(pick, elements, then)


def abelian(pick, *orders):
    def plus(a, b):
        return tuple((x + y) % order for x, y, order in zip(a, b, orders, strict=True))

    return Table(pick, list(product(*map(range, orders))), plus)


def some_group(pick):
    if pick.random() < 0.5:
        return abelian(pick, *pick.choice([(2, 2), (6,), (2, 4), (2, 2, 2), (5,)]))
    return of_maps(pick, *pick.choice([[(1, 2, 0), (1, 0, 2)], [(1, 2, 3, 0), (2, 1, 0, 3)]]))


def rees(pick, group, rows, columns, entries):
    """A Rees matrix semigroup, whose sandwich matrix has some of these entries. None stands for a zero."""
    matrix = {cell: pick.choice(entries) for cell in product(range(columns), range(rows))}
    zero = (-1, -1, -1)

    def times(a, b):
        entry = matrix.get((a[2], b[0]))
        return zero if entry is None else (a[0], group(group(a[1], entry), b[1]), b[2])

    elements = list(product(range(rows), group.elements, range(columns)))
    return Table(pick, [*elements, zero] if None in entries else elements, times)


def subgroups_of_a_group(pick, _):
    group = some_group(pick)
    if pick.random() < 0.5:
        return Known(group.algebra.subgroups(), group.subgroups())
    return Known(group.algebra.subalgebras(), group.subsemigroups())


def subsemigroups(pick, _):
    table = some_semigroup(pick, 8, degree=3)
    return Known(table.algebra.subalgebras(), table.subsemigroups())


def subsemigroups_of_a_rectangular_group(pick, _):
    order, rows, columns = pick.choice([(1, 2, 3), (2, 2, 2), (2, 1, 3), (3, 2, 1), (1, 4, 1)])
    table = rees(pick, group := abelian(pick, order), rows, columns, [pick.choice(group.elements)])
    return Known(table.algebra.subalgebras(), table.subsemigroups())


def subgroups_of_a_semigroup(pick, _):
    table = some_semigroup(pick, 8, degree=3)
    return Known(table.algebra.subgroups(), table.subgroups())


def ideals(pick, _):
    table, side = some_semigroup(pick, 7, degree=3), pick.choice(["left", "right", "both"])
    return Known(table.algebra.ideals(side), table.ideals(side))


def congruences(pick, _):
    groups = [abelian(pick, 2, 2), of_maps(pick, (1, 2, 0), (1, 0, 2)), Table(pick, range(4), max)]
    table = pick.choice(groups) if pick.random() < 0.6 else some_semigroup(pick, 5, degree=3)
    side = pick.choice(["left", "right", "both"])
    return Known(table.algebra.congruences(side), table.congruences(side))


def classes_of_subsemigroups(pick, _):
    band = rees(pick, abelian(pick, 1), *pick.choice([(2, 2), (2, 3), (3, 1)]), [0])
    table = pick.choice([band, band, abelian(pick, 2, 2), abelian(pick, 5), abelian(pick, 4)])
    labels, algebra = list(table.elements), table.algebra
    group = table.automorphisms()
    firsts = {first_of_class(member, group, labels) for member in table.subsemigroups()}
    return Known(algebra.subalgebras().up_to(algebra.automorphisms()), firsts)


MAKERS = [
    classes_of_subsemigroups,
    subgroups_of_a_group,
    subsemigroups,
    subsemigroups_of_a_rectangular_group,
    subgroups_of_a_semigroup,
    ideals,
    congruences,
]
