"""Families with known members on which each route can be forced, and proof that it has then done the work."""

import re
from contextlib import ExitStack, contextmanager
from functools import cache
from random import Random
from unittest.mock import patch

import closurekit as ck
from closurekit.core.ground import Ground
from closurekit.core.rules import Rule
from closurekit.engine.contexts.intents import FrequentSets, Intents
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.projection import Projection
from closurekit.engine.plan.catalogue import ROUTES, class_of
from closurekit.engine.plan.questions import (
    Best,
    Count,
    Frequencies,
    MakeDiagram,
    Members,
    Rows,
    Sample,
    Sums,
    Top,
    WeightedSample,
)
from closurekit.engine.plan.shelf import Shelf
from closurekit.family import family_of, selection_of
from helpers import algebras, context_families, families, ordered_families, wide_families
from helpers.context_families import free_sets, wide_intents
from helpers.oracle import maximal, minimal, subsets

SMALL = [*families.PLAIN, *families.DERIVED, families.classes, *algebras.MAKERS, *ordered_families.MAKERS]
SMALL += context_families.MAKERS
ONES = [1, 1]
QUESTIONS = {
    "count": Count(),
    "count_by_size": Count(by_size=True),
    "members": Members(),
    "rows": Rows(),
    "diagram": MakeDiagram(),
    "sample": Sample(1, Random()),
    "weighted_sample": WeightedSample(1, Random(), ONES),
    "weighted_count": Sums(ONES),
    "frequencies": Frequencies(ONES),
    "best": Best(ONES),
    "top": Top(ONES, 2),
}


def route_named(name):
    (route,) = (route for route in ROUTES if route.name == name)
    return route


def questions_of(route):
    return {name for name, question in QUESTIONS.items() if isinstance(question, class_of(route).questions)}


def filtered(pick, known):
    labels = list(known.family.elements)
    least, most = (
        sorted(pick.choices(range(len(labels) + 1), k=2)) if pick.random() < 0.4 else (0, len(labels))
    )
    movable = "classes" in repr(known.family)
    inside, outside = (
        set(pick.sample(labels, 1)) if pick.random() < 0.25 and labels and not movable else set()
        for _ in "io"
    )
    family = known.family.where(min_size=least, max_size=most, including=inside, excluding=outside)
    members = {x for x in known.members if least <= len(x) <= most and inside <= x and not outside & x}
    return known._replace(family=family, members=members)


def renamed(known):
    elements = known.family.elements
    nothing = ck.HornFormula(elements[::-1]).models().where(size=len(elements) + 1)
    return families.Known(nothing | known.family, known.members)


def combined_classes(known):
    family, members, _ = known
    yield families.Known(family - family.where(size=1), {x for x in members if len(x) != 1})
    yield families.Known(family.where(size=1) | family.where(min_size=2), members - {frozenset()})
    yield families.Known(family.all_best(threshold=2), {x for x in members if len(x) >= 2})


def combined_filters(known):
    family, members, _ = known
    first, last = family.elements[:1], family.elements[-1:]
    combined = (family - family.where(including=first, min_size=2)) | family.where(including=last, size=3)
    kept = {x for x in members if not (x >= {*first} and len(x) >= 2) or (x >= {*last} and len(x) == 3)}
    return known._replace(family=combined, members=kept)


def relative_faces(pick):
    labels = list(range(pick.randint(4, 7)))
    facets = [[set(pick.sample(labels, size)) for _ in range(3)] for size in (4, 4, pick.choice([1, 2]))]
    a, b, c = (ck.SimplicialComplex(own, vertices=labels).faces() for own in facets)
    in_a, in_b, in_c = ({x for x in subsets(labels) if any(x <= facet for facet in own)} for own in facets)
    family, members = pick.choice([(a - c, in_a - in_c), (a & b, in_a & in_b), (a - b, in_a - in_b)])
    return filtered(pick, families.Known(family, members))


def cut_extremes(known):
    family, members, whole_is_maximal = known
    yield families.Known(
        family.where(min_size=2).minimal(), minimal({x for x in members if len(x) >= 2}), whole_is_maximal
    )
    if len(family.elements) > 3:
        small = maximal({x for x in members if len(x) <= 2})
        yield families.Known(family.where(max_size=2).maximal(), small, whole_is_maximal)


def extremes(known):
    family, members, whole_is_maximal = known
    compared = members if whole_is_maximal else members - {frozenset(family.elements)}
    yield families.Known(family.maximal(), maximal(compared), whole_is_maximal)
    yield families.Known(family.minimal(), minimal(members), whole_is_maximal)


def complemented(pick):
    """Long sets, whose unions are the complements of intents."""
    labels = list(range(pick.randint(4, 7)))
    edges = [frozenset(pick.sample(labels, len(labels) - pick.randint(1, 2))) for _ in range(4)]
    members = {x for x in subsets(labels) if x == frozenset().union(*(edge for edge in edges if edge <= x))}
    return filtered(pick, families.Known(ck.Hypergraph(edges, labels).unions(), members))


def gated(pick):
    """Some element lies in the member, or else two others do; a hidden gate stands for those two."""
    width = pick.randint(3, 7)
    a, b, c = pick.sample(range(width), 3)
    rules = [
        Rule.clause((a, b), (width,)),
        Rule((width,), tuple(sorted((a, b)))),
        Rule.clause((), (c, width)),
    ]
    family = family_of(Ground(range(width)), Projection(width, Formula(width + 1, rules)), "models")
    return families.Known(family, {x for x in subsets(range(width)) if c in x or {a, b} <= x})


def extreme_models(pick):
    width = pick.randint(3, 7)
    drawn = ((pick.sample(range(width), 3), pick.randint(0, 3)) for _ in range(pick.randint(1, 6)))
    known = wide_families.of_clauses(pick, width, [(triple[:cut], triple[cut:]) for triple, cut in drawn])
    family, members, _ = filtered(pick, known)
    if pick.random() < 0.5:
        return filtered(pick, families.Known(family.minimal(), minimal(members)))
    return filtered(pick, families.Known(family.maximal(), maximal(members - {frozenset(range(width))})))


@cache
def small_cases():
    pick = Random(1)
    made = [make(pick, list(map(str, range(pick.randint(2, 7))))) for _ in range(12) for make in SMALL]
    return [filtered(pick, known) for known in made]


@cache
def wide_cases():
    pick = Random(1)
    made = [make(pick) for _ in range(2) for make in wide_families.MAKERS]
    narrowed = (filtered(pick, known) for known in made)
    return [own if len(own.members) > 9 else known for own, known in zip(narrowed, made, strict=True)]


@contextmanager
def cases_for(route, cases):
    """Some routes take only what is made of other families, and only a vast lattice is worth its premises."""
    with ExitStack() as stack:
        single = [known for known in cases if "classes" not in repr(known.family)]
        if route.name in ("relabelling", "extremes-of-parts"):
            single += [*map(renamed, single), *(complemented(Random(seed)) for seed in range(40))]
            Random(0).shuffle(single)
            cases = single
        if "Extremes" in route.takes:
            pick = Random(5)
            found = [own for known in single for own in extremes(known)]
            cases = [*(filtered(pick, own) if pick.random() < 0.4 else own for own in found), *cases]
            pick.shuffle(cases)
        if route.name == "hidden-gates":
            cases = [filtered(Random(seed), gated(Random(seed))) for seed in range(20)]
        if route.name == "classes-last":
            classes = (known for known in cases if "classes" in repr(known.family))
            cases = [combined for known in classes for combined in combined_classes(known)]
        if route.name == "disjoint-filters":
            cases = list(map(combined_filters, single))
        if route.name == "facets-to-faces":
            cases = [*(relative_faces(Random(seed)) for seed in range(12)), *cases]
        if make := {"transposition": wide_intents, "gr-growth": free_sets}.get(route.name):
            cases = [*cases, *(make(Random(seed), list("abcdef")) for seed in range(20))]
        if route.name == "size-limit":
            cases = [cut for known in single for cut in cut_extremes(known)]
        if route.name == "rauzy":
            cases = [*cases, *(extreme_models(Random(seed)) for seed in range(60))]
        if route.name == "maximal-frequent-sets":
            stack.enter_context(patch.object(FrequentSets, "is_wide", lambda *_: True))
        if route.name == "proper-premises":
            stack.enter_context(patch.object(Intents, "prefers_rules", property(lambda own: own.has_rules)))
            stack.enter_context(patch.object(Intents, "has_few_rules", lambda _: True))
            stack.enter_context(patch.object(Intents, "few_premises", None))
            cases = [known for known in cases if "intents" in repr(known.family)]
        yield cases


def is_offered(route, family, question, weights=None):
    """For the family itself, and not for a problem that is passed on."""
    if question == "diagram":
        planner = selection_of(family).planner()
        return not planner.is_void and any(x.entry is route for x in planner.routes.candidates(MakeDiagram()))
    weights = None if question == "sample" else weights
    with patch.object(Shelf, "_usable", lambda _: ()):
        explanation = family.explain(question.replace("weighted_sample", "sample"), weights)
    return bool(re.search(rf" {route.name}: ", explanation.split("\nproblem ")[1]))


@contextmanager
def forced(route):
    """Fails unless the route is put to work within the block."""
    kind, calls = class_of(route), []
    answer = kind.answer
    with (
        patch.object(kind, "answer", lambda self, question: calls.append(question) or answer(self, question)),
        patch.object(Shelf, "_usable", lambda _: ()),
        ck.settings(route=route.name),
    ):
        yield
    assert calls, f"{route.name} did no work"
