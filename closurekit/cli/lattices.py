"""The verbs for a family that is closed under intersection. The ground set always counts as closed."""

import json
from typing import Annotated, Any

import closurekit as ck
from closurekit.adapters import presenting
from closurekit.cli import terminal
from closurekit.cli.inputs import Families
from closurekit.cli.numbers import Json
from closurekit.cli.options import Option
from closurekit.cli.outputs import Members, Output
from closurekit.core.errors import note

Moebius = Annotated[bool, Option("Find the Möbius number, however long that takes.")]


def keys(given: Families[Any], out: Members) -> None:
    """List the minimal sets whose closure is the ground set. Filters select among these sets."""
    out.write(given.derived(lambda family: ck.ClosureSystem.from_family(family).minimal_keys()))


def irreducibles(
    given: Families[Any],
    out: Members,
    join: Annotated[bool, Option("Those that are no join of smaller ones.")] = False,
) -> None:
    """List the members that are no intersection of larger ones. Filters select among these."""
    find = ck.ClosureSystem.join_irreducibles if join else ck.ClosureSystem.meet_irreducibles
    # What lies below a member also lacks what it lacks, and what lies above it holds what it holds.
    first = "excluding" if join else "including"
    out.write(given.derived(lambda family: find(ck.ClosureSystem.from_family(family)), first))


def structure(
    given: Families[Any],
    out: Output,
    as_json: Json = False,
    moebius: Moebius = False,
) -> None:
    """Tell the laws and the Möbius number of the lattice, with a witness against each law that fails."""
    from closurekit.adapters.closure_system import LAWS, shown

    system = ck.ClosureSystem.from_family(given.family())
    if given.is_filtered:
        note(
            "this is the lattice of the members that pass the filter, with the ground set as its top; "
            "for the laws of the whole lattice, ask without the filter"
        )
    irreducible = system.join_irreducibles()
    facts: dict[str, Any] = {
        "join_irreducibles": irreducible.count(),
        "meet_irreducibles": system.meet_irreducibles().count(),
    }
    ground = presenting.ground_of(irreducible)
    witnesses = {law: list(map(ground.member, sets)) for law in LAWS if (sets := system.witness(law))}
    facts |= {law: law not in witnesses for law in LAWS}
    facts["moebius"] = system.moebius() if moebius else presenting.moebius_if_quick(system)
    if facts["moebius"] is None:
        note("the Möbius number takes long to find; ask for it with --moebius")
    if as_json or (out.path or "").endswith((".json", ".jsonl")):
        named = {law: [[ground.names[x] for x in own] for own in sets] for law, sets in witnesses.items()}
        return out.write_lines([json.dumps(facts | {"witnesses": named}, ensure_ascii=False)])
    lines = list(terminal.facts(facts | ({"moebius": "not found"} if facts["moebius"] is None else {})))
    for law, members in witnesses.items():
        is_bottom = law == "convex_geometry" and len(members) == 1
        lines += [
            "",
            f"not {law.replace('_', ' ')}: {'x is the closure of the empty set' if is_bottom else LAWS[law]}",
        ]
        lines += (f"  {name} = {shown(ground, member)}" for name, member in zip("xyz", members, strict=False))
    return out.write_lines(lines)
