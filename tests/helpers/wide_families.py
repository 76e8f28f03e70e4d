"""Families on 32 to 140 elements, too wide for a truth table, whose members plain backtracking can list.

A maker takes a Random.
"""

from itertools import combinations, product

import closurekit as ck
from helpers.algebras import Table, abelian
from helpers.context_families import iceberg
from helpers.families import Known
from helpers.oracle import maximal, minimal, subsets

MOST_MEMBERS = 600


def backtrack(width, clauses):
    """The sets that, for each clause (a, b), lack an element of a or hold one of b. None if they are many."""
    ending_in = [[] for _ in range(width)]
    for a, b in clauses:
        ending_in[max([*a, *b])].append((frozenset(a), frozenset(b)))
    found = [frozenset()]
    for x in range(width):
        longer = (member for shorter in found for member in (shorter, shorter | {x}))
        found = [member for member in longer if all(b & member for a, b in ending_in[x] if a <= member)]
        if len(found) > 3 * MOST_MEMBERS:
            return None
    return set(found) if len(found) <= MOST_MEMBERS else None


def of_clauses(pick, width, clauses):
    """The product sees the elements in another order."""
    formula = ck.HornFormula(pick.sample(range(width), width), disjunctions=clauses)
    return Known(formula.models(), backtrack(width, clauses))


def random_clauses(pick, width, some_clause):
    """Ever more of them, until the members are few."""
    clauses = []
    while backtrack(width, clauses) is None:
        clauses += [some_clause() for _ in range(2 * width)]
    return of_clauses(pick, width, clauses)


def horn(pick):
    width = pick.choice([34, 48, 66])

    def some_clause():
        *premise, conclusion = pick.sample(range(width), pick.choice([3] * 30 + [2, 4]))
        return premise, [conclusion] if pick.random() < 0.3 else []

    return random_clauses(pick, width, some_clause)


def clauses(pick, width=None):
    """Around a hidden model, and each among nearby elements."""
    width = width or pick.choice([40, 70, 140])
    hidden = set(pick.sample(range(width), width // 2))

    def some_clause():
        start = pick.randrange(width - 7)
        elements = pick.sample(range(start, start + 8), 3)
        a, b = elements[: (cut := pick.randint(0, 3))], elements[cut:]
        return (a, b) if set(a) - hidden or set(b) & hidden else some_clause()

    return random_clauses(pick, width, some_clause)


def rooks(pick):
    """On a board of two rows. Many branches leave the same rest, up to renaming."""
    cells = list(enumerate(product(range(2), range(pick.choice([18, 20, 22])))))
    attacks = [(i, j) for (i, a), (j, b) in combinations(cells, 2) if a[0] == b[0] or a[1] == b[1]]
    return of_clauses(pick, len(cells), [(pair, ()) for pair in attacks])


def pairs(pick):
    """The sets of at most two elements. No decomposition is thin, and the rests are equal up to renaming."""
    width = pick.choice([33, 34])
    return of_clauses(pick, width, [(triple, ()) for triple in combinations(range(width), 3)])


def circulant(pick):
    """The independent sets of a dense graph that a rotation keeps, under one turning implication."""
    width = pick.choice([44, 56, 68])
    joined = pick.sample(range(1, width // 2 + 1), width * 2 // 5)
    clauses = [((x, (x + gap) % width), ()) for x in range(width) for gap in joined]
    a, b, c = pick.sample(range(width), 3)
    clauses += [(((x + a) % width, (x + b) % width), ((x + c) % width,)) for x in range(width)]
    return of_clauses(pick, width, clauses) if backtrack(width, clauses) else circulant(pick)


def down_sets(pick):
    """Of two long chains with rungs between them."""
    length = pick.choice([18, 35])
    covers = [(x, x + 2) for x in range(2 * length - 2)]
    covers += [(x, x + pick.choice([3, 5, 7])) for x in range(2 * length - 7) if pick.random() < 0.5]
    return of_clauses(pick, 2 * length, [([b], [a]) for a, b in covers])


def sparse_graph(pick):
    width = 48
    edges = {frozenset(pair) for pair in combinations(range(width), 2) if pick.random() < 0.17}
    return edges, [(pair, ()) for pair in combinations(range(width), 2) if frozenset(pair) not in edges]


def cliques(pick):
    edges, non_edges = sparse_graph(pick)
    return Known(
        ck.SimplicialComplex.clique_complex(edges, range(48)).faces(), backtrack(48, non_edges), True
    )


def independent_sets(pick):
    return of_clauses(pick, 48, sparse_graph(pick)[1])


def faces(pick):
    facets = [pick.sample(range(70), pick.randint(2, 5)) for _ in range(25)]
    members = {face for facet in facets for face in subsets(facet)}
    return Known(ck.SimplicialComplex(facets, range(70)).faces(), members, True)


def intents(pick):
    height, width = pick.choice([(8, 130), (70, 33)])
    rows = [frozenset(pick.sample(range(width), width // 2 if height < width else 6)) for _ in range(height)]
    return iceberg(rows, list(range(width)), pick.choice([0, 2]))


def subgroups(pick):
    table = abelian(pick, *pick.choice([(36,), (2, 18), (3, 12), (66,)]))
    return Known(table.algebra.subalgebras(), table.subsemigroups())


def subsemigroups(pick):
    modulus = pick.choice([33, 34, 38])
    table = Table(pick, range(modulus), lambda a, b: a * b % modulus)
    return Known(table.algebra.subalgebras(), table.subsemigroups())


def union(pick):
    first, second = clauses(pick, 40), clauses(pick, 40)
    return Known(first.family | second.family, first.members | second.members)


def difference(pick):
    family, members, _ = clauses(pick, 40)
    dropped = pick.choices(sorted(members, key=sorted), k=3)
    terms = [(member, set(range(40)) - member) for member in dropped]
    return Known(family - ck.HornFormula.from_dnf(range(40), terms).models(), members - set(dropped))


def extremes(pick):
    family, members, _ = pick.choice([independent_sets, clauses])(pick)
    if pick.random() < 0.5:
        return Known(family.minimal(), minimal(members))
    return Known(family.maximal(), maximal(members - {frozenset(family.elements)}))


MAKERS = [
    horn,
    clauses,
    rooks,
    circulant,
    down_sets,
    cliques,
    independent_sets,
    faces,
    intents,
    subgroups,
    subsemigroups,
    union,
    difference,
    extremes,
    pairs,
]
