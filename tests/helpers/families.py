"""Small random families of every kind, each with its members by brute force.

A maker takes a Random and a list of labels, and gives a family on those labels, in that order.
"""

import io
from itertools import combinations, product
from typing import NamedTuple

import closurekit as ck
from helpers.oracle import maximal, minimal, models, subsets


class Known(NamedTuple):
    family: ck.Family
    members: set
    whole_is_maximal: bool = False


def some_sets(pick, labels, most, sizes=(0, 4)):
    def one():
        return frozenset(pick.sample(labels, min(len(labels), pick.randint(*sizes))))

    return [one() for _ in range(pick.randint(0, most))]


def some_pairs(pick, labels, most, sizes=(0, 3)):
    return list(
        zip(some_sets(pick, labels, most, sizes), some_sets(pick, labels, 2 * most, (1, 2)), strict=False)
    )


def of_formula(formula):
    return Known(formula.models(), models(formula))


def horn(pick, labels):
    return of_formula(
        ck.HornFormula(labels, some_pairs(pick, labels, 6, (1, 3)), some_sets(pick, labels, 2, (2, 4)))
    )


def clauses(pick, labels):
    implications, disjunctions = some_pairs(pick, labels, 4), some_pairs(pick, labels, 4)
    return of_formula(ck.HornFormula(labels, implications, disjunctions=disjunctions))


def down_sets(pick, labels):
    return of_formula(ck.HornFormula(labels, some_pairs(pick, labels, 8, (1, 1))))


def dnf(pick, labels):
    terms = some_pairs(pick, labels, 4)
    members = {x for x in subsets(labels) if any(a <= x and not b & x for a, b in terms)}
    return Known(ck.HornFormula.from_dnf(labels, terms).models(), members)


def transversals(pick, labels):
    edges = some_sets(pick, labels, 5, (1, 3))
    members = {x for x in subsets(labels) if all(x & edge for edge in edges)}
    return Known(ck.Hypergraph(edges, labels).transversals(), members)


def independent_sets(pick, labels):
    edges = some_sets(pick, labels, 5, (2, 3))
    members = {x for x in subsets(labels) if not any(edge <= x for edge in edges)}
    return Known(ck.Hypergraph(edges, labels).independent_sets(), members)


def faces(pick, labels):
    facets = some_sets(pick, labels, 4, (0, 6))
    members = {x for x in subsets(labels) if any(x <= facet for facet in facets)}
    return Known(ck.SimplicialComplex(facets, labels).faces(), members, True)


def cliques(pick, labels):
    edges = {frozenset(pair) for pair in combinations(labels, 2) if pick.random() < 0.6}
    members = {x for x in subsets(labels) if edges.issuperset(map(frozenset, combinations(x, 2)))}
    return Known(ck.SimplicialComplex.clique_complex(edges, labels).faces(), members, True)


def intents(pick, labels):
    rows, support = some_sets(pick, labels, 7, (0, 6)), pick.choice([0, 0, 1, 2])
    extents = {x: [row for row in rows if x <= row] for x in subsets(labels)}
    members = {
        x
        for x, extent in extents.items()
        if frozenset(labels).intersection(*extent) == x and len(extent) >= support
    }
    return Known(ck.Context(dict(enumerate(rows)), labels).intents(min_support=support), members, support > 0)


def subalgebras(pick, labels):
    table = {(a, b): pick.choice([a, b, pick.choice(labels)]) for a, b in product(labels, repeat=2)}
    members = {x for x in subsets(labels) if all(table[pair] in x for pair in product(x, repeat=2))}
    return Known(ck.Algebra(lambda a, b: table[a, b], labels).subalgebras(), members)


def saved_rows(pick, labels):
    family, members, _ = clauses(pick, labels)
    family.write_rows(text := io.StringIO(), format="csv")
    return Known(ck.Family.read(io.StringIO(text.getvalue()), format="csv"), members)


PLAIN = [
    horn,
    clauses,
    down_sets,
    dnf,
    transversals,
    independent_sets,
    faces,
    cliques,
    intents,
    subalgebras,
    saved_rows,
]


def plain(pick, labels):
    return pick.choice(PLAIN)(pick, labels)


def union(pick, labels):
    parts = [
        plain(pick, labels),
        *(plain(pick, pick.sample(labels, len(labels))) for _ in range(pick.randint(1, 3))),
    ]
    members = set().union(*(part.members for part in parts))
    return Known(
        parts[0].family.union(*(part.family for part in parts[1:])),
        members,
        all(p.whole_is_maximal for p in parts),
    )


def intersection_or_difference(pick, labels):
    first, second = pick.choice([plain, union])(pick, labels), pick.choice([plain, union])(pick, labels[::-1])
    if pick.random() < 0.5:
        return Known(first.family - second.family, first.members - second.members, first.whole_is_maximal)
    return Known(
        first.family & second.family,
        first.members & second.members,
        first.whole_is_maximal and second.whole_is_maximal,
    )


def minimal_members(pick, labels):
    family, members, whole_is_maximal = pick.choice([plain, transversals])(pick, labels)
    return Known(family.minimal(), minimal(members), whole_is_maximal)


def maximal_members(pick, labels):
    family, members, whole_is_maximal = pick.choice([plain, independent_sets])(pick, labels)
    compared = members if whole_is_maximal else members - {frozenset(labels)}
    return Known(family.maximal(), maximal(compared), whole_is_maximal)


def heaviest(pick, labels):
    family, members, whole_is_maximal = plain(pick, labels)
    weights = {x: pick.randint(-1, 2) for x in labels}
    kept = {x for x in members if sum(map(weights.get, x)) >= 1}
    return Known(family.all_best(weights, threshold=1), kept, whole_is_maximal)


def generators_of_down_sets(pick, labels):
    """Those of a down-set are its maximal elements."""
    below = [pair for pair in combinations(pick.sample(labels, len(labels)), 2) if pick.random() < 0.3]
    formula = ck.HornFormula(labels, [([b], [a]) for a, b in below])
    members = {x - {a for a, b in below if b in x} for x in models(formula)}
    return Known(formula.models().generating_sets(), members)


def first_of_class(member, group, labels):
    images = (sorted(labels.index(g[x]) for x in member) for g in group)
    return frozenset(labels[place] for place in min(images))


def generated_group(generators, labels):
    group, seen = [dict(zip(labels, labels, strict=True))], {tuple(labels)}
    for known in group:
        for generator in generators:
            if (images := tuple(generator[known[x]] for x in labels)) not in seen:
                seen.add(images)
                group.append(dict(zip(labels, images, strict=True)))
    return group


def some_permutation(pick, labels):
    moved = pick.sample(labels, min(len(labels), pick.randint(2, 4)))
    return {x: x for x in labels} | dict(zip(moved, moved[1:] + moved[:1], strict=True))


def classes(pick, labels):
    moved = labels[:4]
    generators = [{x: x for x in labels} | some_permutation(pick, moved) for _ in range(2)]
    group = generated_group(generators, labels)
    edges = {frozenset(g[x] for x in edge) for edge in some_sets(pick, labels, 2, (2, 3)) for g in group}
    members = {
        first_of_class(x, group, labels) for x in subsets(labels) if not any(edge <= x for edge in edges)
    }
    return Known(ck.Hypergraph(edges, labels).independent_sets().up_to(generators), members)


def unions_of_edges(pick, labels):
    edges = some_sets(pick, labels, 5, (0, 3))
    members = {x for x in subsets(labels) if x == frozenset().union(*(e for e in edges if e <= x))}
    return Known(ck.Hypergraph(edges, labels).unions(), members)


DERIVED = [
    union,
    intersection_or_difference,
    minimal_members,
    maximal_members,
    heaviest,
    generators_of_down_sets,
    unions_of_edges,
]
