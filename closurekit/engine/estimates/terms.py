"""The count of a family as a sum of terms, each of which can be sampled."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from closurekit.core.operation import Operation
from closurekit.core.query import Query
from closurekit.core.rules import literals_of
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.algebras.principal_congruences import PrincipalCongruences
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.complexes.cliques import Cliques
from closurekit.engine.complexes.faces import Faces
from closurekit.engine.contexts.intents import AttributeSets, FrequentSets, Intents
from closurekit.engine.contexts.transposition import Transposition
from closurekit.engine.derived.classes.orbits import Orbits
from closurekit.engine.derived.combinations.combinations import Intersection, Union
from closurekit.engine.estimates.by_closures import ByClosures
from closurekit.engine.estimates.samplers import Sampler, samplers_of
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.bids import Cost
from closurekit.engine.plan.candidates import by_cost
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem, Restricted, reduced
from closurekit.engine.plan.questions import Count
from closurekit.engine.plan.rewrites import Part, Rewrite
from closurekit.engine.runtime import native, settings
from closurekit.engine.symmetry.groups import conjugacy_classes

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Space

Step = Callable[[Member], Member | None]


class NoSamplerError(Exception):
    """The message says why the family cannot be sampled."""


class Term(NamedTuple):
    """A family whose members count `factor` times each, unless one of the `steps` sifts them out."""

    samplers: list[Sampler]
    factor: float = 1
    steps: tuple[Step, ...] = ()  # from a leaf of a sampler to the member that it stands for
    sifts: bool = False  # whether a step may give None
    keeps_sizes: bool = True  # whether a leaf is given the size of that member


def terms_of(problem: Problem, query: Query, by_size: bool) -> Iterator[Term]:
    planner = Planner(problem, query)
    if planner.is_void:
        return
    problem, query = planner.problem, planner.query
    if isinstance(problem, Orbits):
        yield from _of_burnside(problem, query, by_size)
    elif not by_size and (extents := _narrow_side(problem, query)):
        yield from _of_part(extents, by_size)
    elif space := _space(problem, query):
        yield Term(samplers_of(space, query, by_size))
    elif (terms := _of_rewrite(planner, by_size, Cost.SETTLED)) is not None:
        yield from terms
    elif isinstance(problem, Union):
        for place, part in enumerate(problem.parts):
            yield from _sifted(part, query, by_size, [], problem.parts[:place])
    elif isinstance(problem, Intersection):
        yield from _of_intersection(problem, query, by_size)
    elif (terms := _of_rewrite(planner, by_size, Cost.LAST_RESORT)) is not None:
        yield from terms
    elif isinstance(problem, RuleProblem):
        yield Term([ByClosures(problem, query)])
    else:
        raise NoSamplerError(f"{problem.describe()} have neither rules nor a closure")


def _space(problem: Problem, query: Query) -> "Space | None":
    """The kernel's, if it has one for the problem as it is given."""
    if not native.in_use() or not isinstance(problem, RuleProblem):
        return None
    if isinstance(problem, Faces) and problem.facets_are_given:
        problem = FrequentSets(problem.width, problem.facets, 1)
    if isinstance(problem, AttributeSets):
        if problem.width * len(problem.objects) > 8 * settings.memory_share():
            return None
        rows, given = problem.objects.packed(), literals_of(query.rules()).items.tolist()
        is_closed = isinstance(problem, Intents)
        return native.kernel.context_space(problem.width, rows, problem.min_support, is_closed, given)
    if isinstance(problem, Subalgebras) and problem.width <= native.kernel.LARGEST_SAMPLED_TABLE:
        tables = b"".join(x.values.tobytes() for x in problem.operations if x.arity == 2)
        others = Subalgebras(problem.width, [_square(x) if x.arity == 2 else x for x in problem.operations])
        return native.finish(
            native.kernel.rule_space(problem.width, others.clauses_under(query).packed(), tables)
        )
    is_dense_graph = isinstance(problem, Cliques) and problem.non_edges <= tuning.MOST_NON_EDGES
    if problem.obstacle_to_rules() and not is_dense_graph:
        return None
    return native.finish(native.kernel.rule_space(problem.width, problem.clauses_under(query).packed(), b""))


def _square(times: Operation) -> Operation:
    """The kernel takes from a table only the products of two different elements."""
    return Operation.of("", times.order, 1, times.values[:: times.order + 1])


def _of_rewrite(planner: Planner, by_size: bool, worst: Cost) -> list[Term] | None:
    """Through the other problems of the first route that has some, and bids no worse than this."""
    for _, route, cost, _ in by_cost(planner.routes.candidates(planner.for_routes(Count(by_size)))):
        if cost > worst or not isinstance(route, Rewrite):
            continue
        parts = route.parts()
        if isinstance(route, PrincipalCongruences) and (parts is None or by_size):
            return [Term(samplers_of(route.space(), planner.query, by_size), steps=(route.join_of,))]
        if parts is not None:
            return [term for part in parts for term in _of_part(part, by_size)]
    return None


def _of_part(part: Part, by_size: bool) -> Iterator[Term]:
    for term in terms_of(part.problem, part.query, by_size):
        yield term._replace(steps=(*term.steps, part.back), keeps_sizes=False) if part.back else term


def _narrow_side(problem: Problem, query: Query) -> Part | None:
    """The extents of a wide context. Few of its attributes are free choices, and the sampler cannot see
    which."""
    if isinstance(problem, Intents) and problem.is_wide(query):
        return Transposition(problem, query, Planner).counterpart()
    return None


def _of_burnside(problem: Orbits, query: Query, by_size: bool) -> Iterator[Term]:
    group, (base, own) = problem.group, reduced(problem.base)
    if not group.keeps_filter(query):
        raise NoSamplerError("the filter splits the classes")
    if group.elements is None:
        raise NoSamplerError(
            f"Burnside's sum needs a group of at most {tuning.MOST_GROUP_ELEMENTS:,} elements"
        )
    for permutation, size in conjugacy_classes(group.elements, group.generators):
        if isinstance(base, Subalgebras):  # they stay tables, however many clauses those stand for
            keeping = Operation.of("", base.width, 1, permutation)
            fixed: Problem = Restricted(Subalgebras(base.width, [*base.operations, keeping]), own)
        else:
            fixed = problem.fixed_members(permutation)
        for term in terms_of(fixed, query, by_size):
            # A leaf is any set of its class, and tests of membership expect the first.
            steps = *term.steps, problem.representative
            yield term._replace(factor=term.factor * size / len(group.elements), steps=steps)


def _of_intersection(problem: Intersection, query: Query, by_size: bool) -> Iterator[Term]:
    """It samples all the parts together whose rules are at hand, or else the first part."""
    ruled = [part for part in problem.inside if _has_rules_at_hand(part)]
    sampled = Intersection(problem.width, ruled) if len(ruled) > 1 else (ruled or problem.inside)[0]
    others = [part for part in problem.inside if part is not sampled and part not in ruled]
    for part in others:
        query = query.meet(reduced(part).query)
    return _sifted(sampled, query, by_size, others, problem.outside)


def _has_rules_at_hand(problem: Problem) -> bool:
    plain = reduced(problem).problem
    return isinstance(plain, RuleProblem) and not plain.obstacle_to_rules()


def _sifted(
    sampled: Problem, query: Query, by_size: bool, inside: Sequence[Problem], outside: Sequence[Problem]
) -> Iterator[Term]:
    """The members of one family that lie in all of some others, and in none of the rest."""
    conditions = [(Planner(part, query), True) for part in inside]
    conditions += [(Planner(part, query), False) for part in outside]
    for term in terms_of(sampled, query, by_size):
        yield (
            term._replace(steps=(*term.steps, partial(_sift, conditions)), sifts=True) if conditions else term
        )


def _sift(conditions: Sequence[tuple[Planner, bool]], member: Member) -> Member | None:
    return member if all(family.contains(member) == is_inside for family, is_inside in conditions) else None
