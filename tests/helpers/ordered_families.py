"""Makers, as in families.py, of the families of posets and of complexes that keep no list of sets."""

from itertools import combinations, permutations

import closurekit as ck
from helpers import families
from helpers.families import Known
from helpers.oracle import maximal, subsets


def some_poset(pick, labels):
    """A poset, and all its pairs a < b by Warshall's algorithm."""
    chance = pick.choice([0.1, 0.3, 0.6])
    given = [pair for pair in combinations(pick.sample(labels, len(labels)), 2) if pick.random() < chance]
    less = set(given)
    for middle in labels:
        less |= {(a, b) for a in labels for b in labels if (a, middle) in less and (middle, b) in less}
    return ck.Poset(labels, given), less


def down_sets(pick, labels):
    poset, less = some_poset(pick, labels)
    return Known(poset.down_sets(), {x for x in subsets(labels) if all(a in x for a, b in less if b in x)})


def up_sets(pick, labels):
    poset, less = some_poset(pick, labels)
    return Known(poset.up_sets(), {x for x in subsets(labels) if all(b in x for a, b in less if a in x)})


def antichains(pick, labels):
    poset, less = some_poset(pick, labels)
    return Known(
        poset.antichains(), {x for x in subsets(labels) if less.isdisjoint(permutations(x, 2))}, True
    )


def chains(pick, labels):
    poset, less = some_poset(pick, labels)
    members = {
        x for x in subsets(labels) if all((a, b) in less or (b, a) in less for a, b in combinations(x, 2))
    }
    return Known(pick.choice([poset.chains(), poset.order_complex().faces()]), members, True)


def convex_sets(pick, labels):
    poset, less = some_poset(pick, labels)
    triples = [(a, b, c) for a, b in less for c in labels if (b, c) in less]
    members = {x for x in subsets(labels) if all(b in x for a, b, c in triples if a in x and c in x)}
    return Known(poset.convex_sets(), members)


def cuts(pick, labels):
    poset, less = some_poset(pick, labels)
    at_most = less | {(x, x) for x in labels}
    uppers = ({b for b in labels if all((a, b) in at_most for a in x)} for x in subsets(labels))
    members = {frozenset(a for a in labels if all((a, b) in at_most for b in upper)) for upper in uppers}
    return Known(poset.completion(), members)


def some_graph(pick, labels):
    """Edges, some repeated or reversed, and the cliques."""
    edges = [pair for pair in permutations(labels, 2) if pick.random() < 0.22]
    joined = set(map(frozenset, edges))
    return edges, {x for x in subsets(labels) if joined.issuperset(map(frozenset, combinations(x, 2)))}


def sparse_cliques(pick, labels):
    edges, members = some_graph(pick, labels)
    return Known(ck.SimplicialComplex.clique_complex(edges, labels).faces(), members, True)


def some_complex(pick, labels):
    sets = families.some_sets(pick, labels, 4, (1, 5))
    match pick.randrange(3):
        case 0:
            return ck.SimplicialComplex(sets, labels), {x for s in sets for x in subsets(s)}
        case 1:
            faces = {x for x in subsets(labels) if not any(s <= x for s in sets)}
            return ck.SimplicialComplex.from_nonfaces(sets, labels), faces
    edges, faces = some_graph(pick, labels)
    return ck.SimplicialComplex.clique_complex(edges, labels), faces


def some_skeleton(pick, labels):
    (complex, faces), most = some_complex(pick, labels), pick.randint(0, 4)
    return complex.skeleton(most - 1), {x for x in faces if len(x) <= most}


def skeleton(pick, labels):
    complex, faces = some_skeleton(pick, labels)
    return Known(complex.faces(), faces, True)


def maximal_cliques(pick, labels):
    family, members, _ = pick.choice([chains, sparse_cliques])(pick, labels)
    return Known(family.maximal(), maximal(members), True)


OF_POSETS = [down_sets, up_sets, antichains, chains, convex_sets, cuts]
MAKERS = [*OF_POSETS, sparse_cliques, maximal_cliques, skeleton]
