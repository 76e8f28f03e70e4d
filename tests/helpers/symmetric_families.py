"""Random families that a given group keeps, each with its members by brute force."""

from itertools import combinations, product

import closurekit as ck
from helpers.context_families import iceberg
from helpers.families import Known, of_formula, some_pairs, some_permutation, some_sets
from helpers.model import image
from helpers.oracle import subsets


def some_generators(pick, labels):
    """One or two. Often the second maps the orbits of the first to orbits, since it moves other elements."""
    first = some_permutation(pick, labels)
    fixed = [x for x in labels if first[x] == x]
    second = {x: x for x in labels} | some_permutation(pick, pick.choice([labels, fixed]))
    return [first, second][: pick.randint(1, 2)]


def with_images(sets, group):
    """In an order that does not depend on hashes."""
    return sorted({image(member, g) for member in sets for g in group}, key=sorted)


def formula(pick, labels, group):
    pairs = [(image(a, g), image(b, g)) for a, b in some_pairs(pick, labels, 2, (1, 3)) for g in group]
    clauses = with_images(some_sets(pick, labels, 1, (2, 4)), group)
    if pick.random() < 0.5:
        return of_formula(ck.HornFormula(labels, pairs, clauses))
    return of_formula(ck.HornFormula(labels, negative_clauses=clauses, disjunctions=pairs))


def faces(pick, labels, group):
    facets = with_images(some_sets(pick, labels, 3, (1, 4)), group)
    members = {face for facet in facets for face in subsets(facet)}
    return Known(ck.SimplicialComplex(facets, labels).faces(), members, True)


def cliques(pick, labels, group):
    edges = with_images(some_sets(pick, labels, 8, (2, 2)), group)
    members = {x for x in subsets(labels) if all(set(pair) in edges for pair in combinations(x, 2))}
    return Known(ck.SimplicialComplex.clique_complex(edges, labels).faces(), members, True)


def intents(pick, labels, group):
    return iceberg(with_images(some_sets(pick, labels, 4, (1, 4)), group), labels, pick.choice([0, 0, 2]))


def some_table(pick, labels, group):
    """A product of which the permutations are automorphisms, and its subalgebras."""
    table = {}
    for a, b in product(labels, repeat=2):
        if (a, b) not in table:
            fixing = [g for g in group if (g[a], g[b]) == (a, b)]
            value = pick.choice([a, b, pick.choice([x for x in labels if all(g[x] == x for g in fixing)])])
            table |= {(g[a], g[b]): g[value] for g in group}
    return table, {x for x in subsets(labels) if all(table[pair] in x for pair in product(x, repeat=2))}


def subalgebras(pick, labels, group):
    table, members = some_table(pick, labels, group)
    return Known(ck.Algebra(lambda a, b: table[a, b], labels).subalgebras(), members)


def symmetric(pick, labels, group):
    return pick.choice([formula, formula, faces, cliques, intents, subalgebras])(pick, labels, group)
