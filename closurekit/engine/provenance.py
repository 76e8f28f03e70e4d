"""What the members of a family are, beyond sets. A family that is derived from another inherits it."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from closurekit.core.errors import InputError, quoted
from closurekit.core.operation import Operation
from closurekit.core.pairs import PairGround, on_pairs
from closurekit.core.query import Query
from closurekit.engine import operations
from closurekit.engine.derived.families import Representatives
from closurekit.engine.plan.problem import Classes, Problem
from closurekit.engine.selection import Selection

if TYPE_CHECKING:
    from closurekit.engine.contexts.incidence import Incidence

Automorphisms = Callable[[], list[dict[Any, Any]]]
Combine = Callable[[Sequence[Selection]], Problem]


class Provenance(NamedTuple):
    noun: str
    whole: Problem  # the family before any filter or group, in which the members have their ranks
    system: Problem | None  # in which they are generated: after a difference, still the family before it
    whole_is_maximal: bool = False  # whether the ground set may count among the maximal members
    automorphisms: Automorphisms | None = None  # of the object that the family comes from
    operations: Sequence[Operation] | None = None  # if that is an algebra
    context: "Incidence | None" = None  # if the members are sets of its attributes
    classes: Classes | None = None  # if the family is a plain list of members that stand for classes
    name: str = ""  # of the data, for the title of a picture

    def combined(self, others: Sequence["Provenance"], **made: Any) -> "Provenance":
        """It keeps what the others agree with, or are silent about. `made` are the remaining fields."""
        every = [self, *others]
        is_one_object = all(own.automorphisms == self.automorphisms for own in others)
        return self._replace(
            whole_is_maximal=all(own.whole_is_maximal for own in every),
            automorphisms=self.automorphisms if is_one_object else None,
            name=self.name if is_one_object else "",
            operations=self.operations
            if all(x.operations in (None, self.operations) for x in others)
            else None,
            context=self.context if all(own.context in (None, self.context) for own in others) else None,
            **made,
        )


def combination(
    combine: Combine, families: Sequence[Selection], provenances: Sequence[Provenance]
) -> tuple[Problem, Provenance]:
    """A union or an intersection. Before any filter, it is that of the families before their filters."""
    problem, (first, *others) = combine(families), provenances

    def before_filters(parts: list[Problem]) -> Problem:
        if all(part is parts[0] for part in parts):
            return parts[0]
        pairs = list(zip(families, parts, strict=True))
        if all(family.problem is part and family.query.is_everything for family, part in pairs):
            return problem
        return combine([unfiltered(family, part) for family, part in pairs])

    wholes = [own.whole for own in provenances]
    systems = [own.system for own in provenances if own.system]
    whole = before_filters(wholes)
    system = None if len(systems) < len(wholes) else whole if systems == wholes else before_filters(systems)
    general = "classes of members" if problem.classes else "members"
    noun = first.noun if all(own.noun == first.noun for own in others) else general
    return problem, first.combined(others, noun=noun, whole=whole, system=system)


def difference(family: Selection, provenance: Provenance, other: Selection) -> tuple[Problem, Provenance]:
    """The filter of the other family says what is taken away, so it counts for the ranks too."""
    problem = operations.intersection(family, other, subtract=True)
    if family.problem is provenance.whole and family.query.is_everything:
        return problem, provenance._replace(whole=problem)
    taken = unfiltered(
        other, operations.all_sets(other) if problem.classes else Representatives(other.filtered())
    )
    whole = operations.intersection(unfiltered(family, provenance.whole), taken, subtract=True)
    return problem, provenance._replace(whole=whole)


def named_classes(family: Selection, provenance: Provenance, name: str) -> tuple[Problem, str]:
    """Up to "conjugacy" or "isomorphism", and what they are called."""
    from closurekit.engine.algebras.automorphisms import conjugations

    if name not in ("conjugacy", "isomorphism"):
        raise InputError(
            f"expected automorphisms, conjugacy, isomorphism or permutations; found {quoted(name)}"
        )
    if provenance.operations is None:
        raise InputError(
            f"{name} is for the families of one algebra; this one has classes under automorphisms"
        )
    are_pairs = isinstance(family.ground, PairGround)
    if name == "isomorphism":
        if are_pairs:
            raise InputError(
                "isomorphism is for subsets of an algebra; congruences have classes under automorphisms"
            )
        return operations.isomorphism_types(family, provenance.operations), f"types of {provenance.noun}"
    if (permutations := conjugations(provenance.operations)) is None:
        raise InputError(
            "conjugacy is by the units of an associative product with an identity; this algebra has none"
        )
    classes = operations.up_to(family, list(map(on_pairs, permutations)) if are_pairs else permutations)
    return classes, f"classes of {provenance.noun}"


def unfiltered(family: Selection, problem: Problem) -> Selection:
    """Another family on the same ground set."""
    return Selection(family.ground, problem, Query.everything(problem.width))
