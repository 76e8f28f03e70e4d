"""The verbs for a family that is closed under intersection. The ground set always counts as closed."""

from collections.abc import Iterator
from typing import Annotated, Any

import closurekit as ck
from closurekit.adapters import presenting
from closurekit.cli import terminal
from closurekit.cli.census import Row
from closurekit.cli.inputs import Families
from closurekit.cli.numbers import Facts, Report
from closurekit.cli.options import Option
from closurekit.cli.outputs import Members
from closurekit.core.errors import note
from closurekit.core.ground import Ground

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

    def among(family: ck.Family) -> ck.Family:
        found = find(ck.ClosureSystem.from_family(family))
        return presenting.as_members_of(found, family) if out.show else found

    # What lies below a member also lacks what it lacks, and what lies above it holds what it holds.
    first = "excluding" if join else "including"
    out.write(given.derived(among, first))


def structure(given: Families[Any], out: Facts, moebius: Moebius = False) -> None:
    """Tell the laws and the Möbius number of the lattice, with a witness against each law that fails."""
    from closurekit.adapters.closure_system import LAWS

    if given.is_filtered:
        note(
            "this is the lattice of the members that pass the filter, with the ground set as its top; "
            "for the laws of the whole lattice, ask without the filter"
        )
    columns = ["join_irreducibles", "meet_irreducibles", *LAWS, "moebius"]
    text = None if out.is_census(given) else _as_text
    out.write(given, lambda one: _structure(one.family(), moebius), Report(columns, text=text))


def _structure(family: ck.Family, moebius: bool) -> Row:
    from closurekit.adapters.closure_system import LAWS

    system = ck.ClosureSystem.from_family(family)
    irreducible = system.join_irreducibles()
    facts: Row = {
        "join_irreducibles": irreducible.count(),
        "meet_irreducibles": system.meet_irreducibles().count(),
    }
    ground = presenting.ground_of(irreducible)
    witnesses = {law: list(map(ground.member, sets)) for law in LAWS if (sets := system.witness(law))}
    facts |= {law: law not in witnesses for law in LAWS}
    facts["moebius"] = system.moebius() if moebius else presenting.moebius_if_quick(system)
    if facts["moebius"] is None:
        note("the Möbius number takes long to find; ask for it with --moebius")
    named = {law: [[ground.names[x] for x in own] for own in sets] for law, sets in witnesses.items()}
    return facts | {"witnesses": named}


def _as_text(answer: Row) -> Iterator[str]:
    from closurekit.adapters.closure_system import LAWS, shown

    facts = {
        key: "not found" if value is None else value for key, value in answer.items() if key != "witnesses"
    }
    yield from terminal.facts(facts)
    for law, members in answer["witnesses"].items():
        is_bottom = law == "convex_geometry" and len(members) == 1
        reason = "x is the closure of the empty set" if is_bottom else LAWS[law]
        yield from ("", f"not {law.replace('_', ' ')}: {reason}")
        for name, member in zip("xyz", members, strict=False):
            yield f"  {name} = {shown(Ground(member), tuple(range(len(member))))}"
