"""The diagrams of a family of sets, and of a concept lattice."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from closurekit.core.errors import InputError, plural, quoted
from closurekit.core.ground import Ground
from closurekit.core.pairs import PairGround
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.draw.hasse import MOST_NODES, Hasse, Node, check_size, wrapped
from closurekit.engine.derived.generating_sets import GeneratingSets
from closurekit.engine.derived.saved_rows import SavedRows
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem, reduced
from closurekit.engine.posets.inclusion import Inclusion
from closurekit.engine.selection import Selection
from closurekit.export.spelling import speller

_ADVICE = "; filter it with `max_size`, `min_size`, `including` or `excluding`"
_GENERATED = ("subalgebras", "submonoids", "subgroups", "ideals")  # which algebraists name by generators
_SHORT = 24  # characters of a set that still read well as a label


def hasse_of_family(selection: Selection, noun: str, labels: str = "auto") -> Hasse:
    """Among classes under a group, one lies below another if some set of the first lies in the second."""
    if labels not in ("auto", "elements", "generators"):
        raise InputError(f"`labels`: expected auto, elements or generators; found {quoted(labels)}")
    members, ground, problem = _members(selection), selection.ground, selection.problem
    texts, orbits = list(map(speller(ground, "picture"), members)), problem.classes
    separator = " | " if isinstance(ground, PairGround) else ", "
    generators: dict[Member, Member] | None = None
    long = noun.endswith(_GENERATED) and any(len(text) > _SHORT for text in texts)
    if labels == "generators" or (labels == "auto" and long):
        generators = _generators(orbits.base if orbits else problem, members)
    if labels == "generators" and generators is None:
        raise InputError("only the members of a closure system can be labelled by generators")
    classes = [orbits.class_of(member) if orbits else [member] for member in members]
    nodes = []
    for member, text, images in zip(members, texts, classes, strict=True):
        above, below, details = wrapped(text.split(separator), separator), [], [("member", text)]
        if generators and generators[member]:
            span = f"⟨{', '.join(ground.names[x] for x in generators[member])}⟩"
            above = wrapped(span.split(", "), ", ", width=9)
            details.append(("generators", span))
        if generators and not isinstance(ground, PairGround):
            below.append(f"order {len(member)}")
        if len(images) > 1:
            below.append(f"×{len(images):,}")
        if orbits:
            details.append(("class", plural(len(images), "set")))
        nodes.append(Node(above, below, details))
    legend = "×n: a class of n sets" if any(len(images) > 1 for images in classes) else ""
    return Hasse(f"{len(members)} {noun}", nodes, _covers(members, classes), legend=legend)


def _generators(problem: Problem, members: list[Member]) -> dict[Member, Member] | None:
    """Of each member, in the closure system before any filter; None if there is no such system."""
    system = reduced(problem).problem
    if not (isinstance(system, RuleProblem) and all(map(system.can_close, members))):
        return None
    sets = GeneratingSets(SavedRows.of_members(system.width, members), system)
    found = Planner(sets, Query.everything(system.width)).each()
    return {system.closure(generators) or (): generators for generators in found}


def hasse_of_concepts(
    intents: Selection, objects: Ground, extent_of: Callable[[Member], Member], reduced: bool
) -> Hasse:
    """With reduced labels, a node names what the nodes above it (attributes), or below it (objects), lack."""
    members, attributes = _members(intents), intents.ground
    extents = list(map(extent_of, members))
    covers = [(lower, upper) for upper, lower in _covers(members, ([x] for x in members))]
    own_attributes, own_objects = list(map(set, members)), list(map(set, extents))
    if reduced:
        for lower, upper in covers:
            own_attributes[lower].difference_update(members[upper])
            own_objects[upper].difference_update(extents[lower])
    of_objects, of_attributes = speller(objects, "picture"), speller(attributes, "picture")
    nodes = [
        Node(
            wrapped([attributes.names[m] for m in sorted(own_attributes[i])], ", "),
            wrapped([objects.names[g] for g in sorted(own_objects[i])], ", "),
            [("extent", of_objects(extents[i])), ("intent", of_attributes(members[i]))],
        )
        for i in range(len(members))
    ]
    return Hasse(f"{len(members)} concepts", nodes, covers, dots=True)


def _members(selection: Selection) -> list[Member]:
    members = list(islice(selection.members(), MOST_NODES + 1))
    check_size(len(members), advice=_ADVICE)
    return sorted(members, key=lambda member: (len(member), member))


def _covers(members: Sequence[Member], classes: Iterable[Iterable[Member]]) -> list[tuple[int, int]]:
    covers = list(Inclusion(members).covers(classes))
    check_size(len(members), len(covers), _ADVICE)
    return covers
