"""Checkpoints of version 1, which identify a count by the route and the clauses of release 879a404.

This module rebuilds each sum that the release could have made of a question, until one has the file's digest.
Today's routes then count its open cubes, and the file stays of version 1. Nothing here may change.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from closurekit.core.pairs import on_pairs
from closurekit.core.query import Query
from closurekit.core.rules import Rule, literals_of, negation_of_literals
from closurekit.core.sets import Member, Sets, complement
from closurekit.engine.algebras.automorphisms import automorphism_generators
from closurekit.engine.algebras.congruences import Congruences
from closurekit.engine.algebras.subalgebras import AlgebraProblem, Subalgebras
from closurekit.engine.checkpoints.file import Layout, digest
from closurekit.engine.complexes.cliques import Cliques
from closurekit.engine.complexes.faces import Faces
from closurekit.engine.complexes.skeleton import Skeleton
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.derived.classes.orbits import Orbits, fixed_members
from closurekit.engine.derived.combinations.combinations import Union
from closurekit.engine.derived.extremes.extremes import Extremes, extremes_of
from closurekit.engine.derived.families import Renamed, Representatives
from closurekit.engine.derived.saved_rows import SavedRows
from closurekit.engine.formulas.entailment import is_satisfiable
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.formulas.transversals import maximal_sets, minimal_transversals
from closurekit.engine.plan.cubes import as_one_term
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem, Restricted
from closurekit.engine.runtime.partial_count import Sum
from closurekit.engine.symmetry.groups import Group, conjugacy_classes


class _Term(NamedTuple):
    problem: Problem
    query: Query
    factor: int = 1


def layout(wanted: object, family: Restricted, by_size: bool) -> Layout | None:
    problem, query = _as_released(family)
    base = problem.base if isinstance(problem, Orbits) else problem
    by_size = by_size or (isinstance(base, Union) and any(own.limits_size for _, own in _parts(base)))
    for terms, divisor in _sums(problem, query):
        weights = repr(([term.factor for term in terms], divisor)).encode()
        for scanned in _route_choices(terms):
            tasks = [_task(term, by_size, scan) for term, scan in zip(terms, scanned, strict=True)]
            if digest([weights, *(digest(identity).encode() for identity, _ in tasks)]) == wanted:
                whole = [
                    as_one_term(p, q, Planner, by_size)._replace(factor=factor) for p, q, factor in terms
                ]
                flipped = [number for number, (_, flip) in enumerate(tasks) if flip]
                return Layout({"version": 1, "problem": wanted}, Sum(whole, divisor), by_size, flipped)
    return None


def _as_released(problem: Problem) -> Restricted:
    """The release kept one filter outside all else, flattened unions, and renamed through the rules."""
    everything = Query.everything(problem.width)
    if isinstance(problem, Restricted):
        inner, query = _as_released(problem.problem)
        return Restricted(inner, query.meet(problem.query))
    if isinstance(problem, Cliques):
        return Restricted(_released_cliques(problem), everything)
    if isinstance(problem, Skeleton):
        return Restricted(_released_skeleton(problem), everything)
    if isinstance(problem, Extremes | Representatives) and problem.reduction(everything):
        return _as_released(problem.base)
    if isinstance(problem, Orbits):
        inner, query = _as_released(problem.base)
        return Restricted(Orbits(inner, problem.group), query)
    if isinstance(problem, Renamed) and (base := _as_released(problem.base)).problem.has_rules:
        renamed = Formula(problem.width, [*base.query.rules(), *base.problem.rules()]).renamed(problem.image)
        return Restricted(renamed, base.query.of_sizes_alone())
    if isinstance(problem, Union):
        parts = list(map(_as_released, problem.parts))
        if parts and all(isinstance(faces, Faces) and own == parts[0].query for faces, own in parts):
            return Restricted(
                Faces(problem.width, Sets.of(f for faces, _ in parts for f in faces.facets)), parts[0].query
            )
    return Restricted(problem, everything)


def _released_cliques(graph: Cliques) -> Problem:
    """The release took the non-edges, unless the graph was large and sparse."""
    width = graph.width
    edges: set[Member] = {edge for edge in graph.edges if len(edge) == 2}
    if len(edges) * 10 < width**2 and width > 200:
        return Faces(width, Sets.of(_cliques_by_first_vertex(width, edges)))
    return Formula(width, (Rule.clause(pair) for pair in combinations(range(width), 2) if pair not in edges))


def _released_skeleton(skeleton: Skeleton) -> Faces:
    """The release listed the facets, and their order depends on the route. Its blocking clauses found them in
    lexicographic order."""
    base, query = (
        _as_released(skeleton.base).problem,
        Query.everything(skeleton.width).sized(0, skeleton.most),
    )
    if isinstance(base, Faces):
        return Faces(base.width, Sets.of(_released_facets(base, query)))
    edges = base.edges(query, large=True) if isinstance(base, Formula) else None
    if edges is None:
        return Faces(base.width, Sets.of(sorted(extremes_of(base, query, True, Planner))))
    found = minimal_transversals(base.width, Sets.of(edges))
    return Faces(base.width, Sets.of(complement(transversal, base.width) for transversal in found))


def _released_facets(faces: Faces, query: Query) -> Iterator[Member]:
    """The smaller facets came first."""
    yield from (facet for facet in maximal_sets(faces.width, faces.facets) if len(facet) < query.most)
    yield from Planner(faces, query.sized(query.most, query.most)).each()


def _cliques_by_first_vertex(width: int, edges: set[Member]) -> Iterator[Member]:
    degree = [len(holders) for holders in Sets.of(edges).transposed(width)]
    later: list[list[int]] = [[] for _ in range(width)]
    for edge in sorted(edges):
        first, second = sorted(edge, key=degree.__getitem__)
        later[first].append(second)
    for vertex, around in enumerate(map(sorted, later)):
        missing = [
            (i, j) for i, j in combinations(range(len(around)), 2) if (around[i], around[j]) not in edges
        ]
        if 2 * len(missing) == len(around) * (len(around) - 1) > 0:
            yield from ((vertex, other) for other in around)
        else:
            covers = minimal_transversals(len(around), Sets.of(missing)) if missing else [()]
            yield from ((vertex, *(around[i] for i in complement(cover, len(around)))) for cover in covers)


def _parts(union: Union, query: Query | None = None) -> Iterator[Restricted]:
    for problem, own in map(_as_released, union.parts):
        own = own if query is None else own.meet(query)
        if isinstance(problem, Union):
            yield from _parts(problem, own)
        elif not own.impossible:
            yield Restricted(problem, own)


def _sums(problem: Problem, query: Query) -> Iterator[tuple[list[_Term], int]]:
    if isinstance(problem, Union):
        if all(part.has_rules for part, _ in _parts(problem)):
            yield list(_inclusion_exclusion(problem, query)), 1
    elif not isinstance(problem, Orbits):
        yield [_Term(problem, query)], 1
    else:
        for generators in _generators(problem):
            orbits = Orbits(problem.base, Group(problem.width, generators))
            yield [_Term(orbits, query)], 1
            if (group := orbits.group.elements) and orbits.base.has_rules:
                classes = conjugacy_classes(group, generators)
                yield (
                    [_Term(fixed_members(orbits.base, g), query, size) for g, size in classes],
                    len(group),
                )


def _generators(orbits: Orbits) -> Iterator[Sequence[Member]]:
    """The given ones and, if they are those of `Algebra.automorphisms`, what the release gave in their place.
    Submonoids and subgroups have a last operation, the identity, that their algebra lacked."""
    yield orbits.group.generators
    base, given = orbits.base, list(orbits.group.generators)
    if not isinstance(base, Congruences | AlgebraProblem):
        return
    from closurekit.engine.checkpoints import version1_automorphisms

    order = base.order if isinstance(base, Congruences) else base.width
    acting: Callable[[Member], Member] = on_pairs if isinstance(base, Congruences) else tuple
    ends_in_constant = bool(base.operations) and not base.operations[-1].arity
    for operations in [base.operations, base.operations[:-1]] if ends_in_constant else [base.operations]:
        if given == list(map(acting, automorphism_generators(order, operations))):
            yield list(map(acting, version1_automorphisms.automorphism_generators(order, operations)))


def _inclusion_exclusion(union: Union, query: Query) -> Iterator[_Term]:
    parts, width = list(_parts(union, query)), union.width
    for least, end in pairwise(sorted({size for _, own in parts for size in (own.least, own.most + 1)})):
        present = [[*own.rules(), *part.rules()] for part, own in parts if own.least <= least <= own.most]
        outside = [clause for clause in map(negation_of_literals, present) if clause is not None]
        signed: list[tuple[list[Rule], int]] = [(outside, -1)]
        for rules in (rules for rules in present if negation_of_literals(rules) is None):
            signed += [
                (known + rules, -sign) for known, sign in signed if is_satisfiable(known + rules, width)
            ]
        for rules, sign in [([], 1), *signed] if outside else signed[1:]:
            yield _Term(Formula(width, rules), Query(width, least, end - 1), sign)


def _route_choices(terms: list[_Term]) -> Iterator[list[bool]]:
    """Which terms were scanned rather than given to the counter: all, those with tables or sets, or none."""
    if all(_identity(term.problem) is not None for term in terms):
        yield [True] * len(terms)
    if all(term.problem.has_rules for term in terms):
        own_route = [_name(term.problem) != "Formula" for term in terms]
        if any(own_route) and not all(own_route):
            yield own_route
        if not any(
            _name(p) == "Faces" or (isinstance(p, Intents) and p.few_premises is None) for p, _, _ in terms
        ):
            yield [False] * len(terms)


def _task(term: _Term, by_size: bool, scanned: bool) -> tuple[list[bytes], bool]:
    """What went into the digest, and whether the literals were negated."""
    problem, query, _ = term
    if scanned:
        return [repr((_name(problem), tuple(query), by_size)).encode(), *(_identity(problem) or ())], False
    rules = problem.rules()
    clauses = literals_of([*rules, *query.rules()])
    flipped = sum(len(r.conclusion) > 1 for r in rules if r.choice) > sum(len(r.premise) > 1 for r in rules)
    clauses = Sets(clauses.sizes, (literal ^ flipped for literal in clauses.items))
    return [repr(("clauses", tuple(query), by_size, flipped)).encode(), *clauses.packed()], flipped


def _name(problem: Problem) -> str:
    names = {Faces: "Faces", Intents: "Intents", Subalgebras: "Subalgebras", Congruences: "Congruences"}
    names |= {SavedRows: "Stored", Orbits: "Orbits"}
    return next((name for kind, name in names.items() if isinstance(problem, kind)), "Formula")


def _identity(problem: Problem) -> list[bytes] | None:
    match problem:
        case Faces():
            return list(problem.facets.packed())
        case Intents():
            return [b"%d" % problem.min_support, *problem.objects.packed()]
        case Subalgebras():
            return [b"%d " % operation.arity + operation.values.tobytes() for operation in problem.operations]
        case Congruences():
            return [images.tobytes() for images in problem.maps]
        case SavedRows():
            return problem.stored
        case Orbits():
            return [repr(list(problem.group.generators)).encode(), *(_identity(problem.base) or ())]
        case Union():
            return [
                x
                for part, own in _parts(problem)
                for x in (repr(tuple(own)).encode(), *(_identity(part) or ()))
            ]
        case RuleProblem():
            return [repr(tuple(map(tuple, problem.rules()))).encode()]
    return None
