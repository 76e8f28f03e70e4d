"""Families that are made from others, in such a way that classes under a group stay classes."""

from collections.abc import Sequence
from typing import NamedTuple

from closurekit.core.errors import InputError, note
from closurekit.core.operation import Operation
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.derived.classes.orbits import Orbits
from closurekit.engine.derived.combinations.combinations import Intersection, Union
from closurekit.engine.derived.combinations.decision_list import shallow
from closurekit.engine.derived.extremes.extremes import Extremes
from closurekit.engine.derived.families import Renamed, Representatives
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Classes, Problem, Restricted
from closurekit.engine.selection import Selection
from closurekit.engine.symmetry.groups import Group


def up_to(family: Selection, generators: Sequence[Member]) -> Problem:
    """Classes merge under permutations that map classes to classes. Any others see only their first sets."""
    _refuse_types(family)
    base: Problem = family.filtered()
    group = Group(base.width, generators)
    if classes := base.classes:
        if all(classes.group.is_normalised_by(g) and _is_kept_by(classes.base, g) for g in generators):
            return Orbits(base, group)
        base = Representatives(base)
    for number, generator in enumerate(generators, 1):
        if not _is_kept_by(base, generator):
            raise InputError(
                f"permutation {number} maps some member to a set that is not in the family; "
                "its rules and its filters must both be symmetric"
            )
    if classes:
        note("the permutations do not map classes to classes, so they act on the first set of each")
    return Orbits(base, group)


def isomorphism_types(family: Selection, operations: Sequence[Operation]) -> Problem:
    """Automorphisms save work, as far as they keep the family."""
    from closurekit.engine.algebras.automorphisms import automorphism_generators, is_automorphism
    from closurekit.engine.algebras.isomorphism_types import IsomorphismTypes

    if classes := family.filtered().classes:
        if not classes.are_orbits:
            return family.filtered()
        if not all(is_automorphism(operations, g) for g in classes.group.generators):
            raise InputError("the sets of a class need not be isomorphic; ask without the group")
    base, width = all_sets(family), len(family.ground)
    keeping = [g for g in automorphism_generators(width, operations) if base.has_symmetry(g)]
    return IsomorphismTypes(Orbits(base, Group(width, keeping)), operations)


def _refuse_types(family: Selection) -> None:
    if (classes := family.problem.classes) and not classes.are_orbits:
        raise InputError(
            "any subalgebra may stand for its isomorphism type; combine the families first, and take the "
            "types last"
        )


def extremes(family: Selection, large: bool) -> Problem:
    """One class lies below another if some of their sets do."""
    found = Extremes(all_sets(family), large)
    if classes := family.filtered().classes:  # stored checkpoints identify these under an empty filter
        return Restricted(classes.among(found), Query.everything(found.width))
    return found


def union(families: Sequence[Selection]) -> Problem:
    operands = [_Operand.of(family, families[0]) for family in families]
    classes = operands[0].classes
    of_classes = classes is not None and all(operand.has_group(classes.group) for operand in operands)
    return shallow(Union(len(families[0].ground), _parts(operands, of_classes), of_classes))


def intersection(first: Selection, second: Selection, subtract: bool = False) -> Problem:
    """A family of single sets selects among classes if their group keeps it."""
    operands = [_Operand.of(first, first), _Operand.of(second, first)]
    classes = operands[0].classes or (None if subtract else operands[1].members.classes)
    of_classes = classes is not None and all(
        operand.has_group(classes.group) or operand.is_kept_by(classes.group) for operand in operands
    )
    parts = _parts(operands, of_classes)
    inside, outside = (parts[:1], parts[1:]) if subtract else (parts, [])
    return shallow(Intersection(len(first.ground), inside, outside, of_classes))


class _Operand(NamedTuple):
    """A family with its elements numbered as in another. In that order, other sets may come first in their
    classes, so its `classes` need not have the same `members`."""

    members: Problem
    classes: Classes | None

    @classmethod
    def of(cls, family: Selection, other: Selection) -> "_Operand":
        _refuse_types(family)
        members = family.filtered()
        classes = members.classes
        if family.ground is other.ground or family.ground.labels == other.ground.labels:
            return cls(members, classes)
        image = family.ground.image_in(other.ground)
        renamed = classes and Orbits(Renamed(classes.base, image), classes.group.renamed(image))
        return cls(Renamed(members, image), renamed)

    def has_group(self, group: Group) -> bool:
        return self.classes is not None and self.classes.group.equals(group)

    def is_kept_by(self, group: Group) -> bool:
        return self.classes is None and all(_is_kept_by(self.members, g) for g in group.generators)


def _parts(operands: Sequence[_Operand], of_classes: bool) -> list[Problem]:
    if of_classes:
        return [members if members.classes else classes or members for members, classes in operands]
    if any(classes and not classes.group.is_trivial for _, classes in operands):
        note(
            "these families do not consist of classes under one group, so each class takes part as its first "
            "set, which depends on the order of the elements"
        )
    return [operand.members for operand in operands]


def all_sets(family: Selection) -> Restricted:
    """Of classes, all their sets."""
    classes = family.problem.classes
    return Restricted(classes.base if classes else family.problem, family.query)


def _is_kept_by(family: Problem, permutation: Member) -> bool:
    """Where the problem's own structure does not tell, the family must lose nothing to its image."""
    if (verdict := family.has_symmetry(permutation)) is not None:
        return verdict
    lost = Intersection(family.width, [family], [Renamed(family, permutation)])
    return Planner(lost, Query.everything(family.width)).is_empty()
