"""The diagrams of a family of sets, and of a concept lattice."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice

from closurekit.core.errors import InputError, listed, plural, quoted
from closurekit.core.ground import Ground
from closurekit.core.pairs import PairGround
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.draw.hasse import MOST_NODES, Hasse, Node, check_size, title_of, wrapped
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
_FEW_OBJECTS = 48  # beyond a few dozen, their names crowd out the diagram
CONCEPT_LABELS = ["reduced", "full", "names", "counts", "shares"]


def hasse_of_family(selection: Selection, noun: str, labels: str = "auto", name: str = "") -> Hasse:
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
        own = (generators or {}).get(member) or member
        nodes.append(Node(above, below, details, *_searched(ground, images, own)))
    legend = "×n: a class of n sets" if any(len(images) > 1 for images in classes) else ""
    names = (ground.points if isinstance(ground, PairGround) else ground).names
    return Hasse(title_of(name, len(members), noun), nodes, _covers(members, classes), False, legend, names)


def _searched(ground: Ground, members: Sequence[Member], own: Member) -> tuple[list[Member], Member]:
    """The sets in which a search looks: the members of a class, or the blocks of their partitions."""
    if not isinstance(ground, PairGround):
        return list(members), own

    def blocks(member: Member) -> list[Member]:
        return [block for block in ground.blocks(member) if len(block) > 1]

    return sorted({block for member in members for block in blocks(member)}), tuple(chain(*blocks(own)))


def _generators(problem: Problem, members: list[Member]) -> dict[Member, Member] | None:
    """Of each member, in the closure system before any filter; None if there is no such system."""
    system = reduced(problem).problem
    if not (isinstance(system, RuleProblem) and all(map(system.can_close, members))):
        return None
    sets = GeneratingSets(SavedRows.of_members(system.width, members), system)
    found = Planner(sets, Query.everything(system.width)).each()
    return {system.closure(generators) or (): generators for generators in found}


def hasse_of_concepts(
    intents: Selection, objects: Ground, extent_of: Callable[[Member], Member], labels: str, name: str
) -> Hasse:
    """Unless the labels are full, a node names the attributes that the nodes above it lack, and the objects
    that those below it lack. In place of many objects it has its support, which its area shows too."""
    if labels not in CONCEPT_LABELS:
        raise InputError(f"`labels`: expected one of {listed(CONCEPT_LABELS)}; found {quoted(labels)}")
    members, attributes = _members(intents, "; give a greater `min_support`, or a filter"), intents.ground
    extents = list(map(extent_of, members))
    covers = [(lower, upper) for upper, lower in _covers(members, ([x] for x in members))]
    has_names = labels == "names" or (labels in ("reduced", "full") and len(objects) <= _FEW_OBJECTS)
    own_attributes = list(map(set, members))
    own_objects = [set(extent if has_names else ()) for extent in extents]
    for lower, upper in covers if labels != "full" else ():
        own_attributes[lower].difference_update(members[upper])
        own_objects[upper].difference_update(extents[lower] if has_names else ())
    of_attributes, largest = speller(attributes, "picture"), max([1, *map(len, extents)])
    nodes = []
    for intent, extent, above, below in zip(members, extents, own_attributes, own_objects, strict=True):
        count, share = f"{len(extent):,}", _percentage(len(extent), len(objects))
        support = f"{count} of {plural(len(objects), 'object')} ({share})"
        names = wrapped([objects.names[g] for g in sorted(below)], ", ")
        nodes.append(
            Node(
                wrapped([attributes.names[m] for m in sorted(above)], ", "),
                names if has_names else [share if labels == "shares" else count],
                [("intent", of_attributes(intent)), ("support", support)],
                [[*intent, *(len(attributes) + g for g in extent)]],
                [*sorted(above), *(len(attributes) + g for g in sorted(below))],
                None if has_names else len(extent) / largest,
            )
        )
    what = "share" if labels == "shares" else "number"
    legend = "" if has_names else f"Below each concept, its {what} of the {plural(len(objects), 'object')}"
    title = title_of(name, len(members), "concepts")
    return Hasse(title, nodes, covers, True, legend, [*attributes.names, *objects.names], len(objects))


def _percentage(part: int, whole: int) -> str:
    """It says 0% and 100% only of none and of all."""
    percent = round(100 * part / max(1, whole))
    return "<1%" if part and not percent else ">99%" if percent == 100 and part < whole else f"{percent}%"


def _members(selection: Selection, advice: str = _ADVICE) -> list[Member]:
    members = list(islice(selection.members(), MOST_NODES + 1))
    check_size(len(members), advice=advice)
    return sorted(members, key=lambda member: (len(member), member))


def _covers(members: Sequence[Member], classes: Iterable[Iterable[Member]]) -> list[tuple[int, int]]:
    covers = list(Inclusion(members).covers(classes))
    check_size(len(members), len(covers), _ADVICE)
    return covers
