"""Subalgebras, ideals and congruences, from operation tables."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, Literal

from closurekit import Algebra, Family, InputError
from closurekit.adapters import presenting
from closurekit.cli import verbs
from closurekit.cli.inputs import Records, Unions, Words, labels_in
from closurekit.cli.kind import Kind
from closurekit.cli.numbers import Counts
from closurekit.cli.options import Option
from closurekit.cli.outputs import MemberParts, Picture
from closurekit.core.errors import note
from closurekit.family import generating_sets_in
from closurekit.formats.document import Readable

Of = Literal[
    "subalgebras",
    "subsemigroups",
    "submonoids",
    "subgroups",
    "normal-subgroups",
    "ideals",
    "left-ideals",
    "right-ideals",
    "ring-ideals",
    "left-ring-ideals",
    "right-ring-ideals",
    "congruences",
    "left-congruences",
    "right-congruences",
]
_NUMBERED_FROM = Option("The first element of a table that names none: mostly 0 or 1.", "N", type=int)


class Algebras(Records[Algebra]):
    partial: Annotated[bool, Option("A blank cell means undefined.")] = False
    numbered_from: Annotated[int | None, _NUMBERED_FROM] = None
    ops: Annotated[Words, Option("The operations that count; by default all.", "NAMES")] = ()

    def read(self, source: Readable, **how: Any) -> list[Algebra]:
        found = Algebra.read_all(source, **how, partial=self.partial, numbered_from=self.numbered_from)
        return (
            [a.reduct(*labels_in(self.ops, a.operations.__contains__)) for a in found] if self.ops else found
        )


class Substructures(Unions[Algebra], Algebras):
    of: Annotated[Of, Option("The family. In a table, the row is the left factor.")] = "subalgebras"

    def family_of(self, record: Algebra) -> Family:
        return {
            "subalgebras": record.subalgebras,
            "subsemigroups": record.subalgebras,
            "submonoids": record.submonoids,
            "subgroups": record.subgroups,
            "normal-subgroups": record.normal_subgroups,
            **_sided("ideals", record.ideals),
            **_sided("ring-ideals", record.ring_ideals),
            **_sided("congruences", record.congruences),
        }[self.of]()


def _sided(name: str, family: Callable[..., Family]) -> dict[str, Callable[[], Family]]:
    return {name: family} | {f"{side}-{name}": partial(family, side) for side in ("left", "right")}


KIND = Kind("algebra", __doc__, "T3.csv", "213 112", Algebras, Substructures, verbs.COMMON)


@KIND.verbs.add("--by-size", asks=verbs.explain_count)
def count(given: Substructures, how: verbs.Counting, out: Counts) -> None:
    """Count the members, exactly.

    With weights, a member counts as the product of its elements' weights.
    """
    verbs.count(given, how, out)
    if out.on_terminal and not (how.by_size or out.plot or given.up_to or "congruences" in given.of):
        if any(() in given.family(record) for record in given.records):
            note("the empty set is counted; --min-size 1 leaves it out")


@KIND.verbs.add("--size 3 --generators", asks="members")
def list_(
    given: Substructures,
    out: MemberParts,
    generators: Annotated[bool, Option("A small generating set in place of each member.")] = False,
) -> None:
    """List the members, one a line."""
    if generators and out.cluster:
        raise InputError("--generators does not run on a cluster")
    if not generators:
        return out.write(given.family())
    sets = generating_sets_in(given.before_differences(given.only), given.family())
    if out.layout != "sets":
        return out.write(sets)
    return presenting.write_with_sizes(sets, out.target, out.chosen_format(), out.limit)


@KIND.verbs.add("--max-size 2 -o diagram.svg", asks="members")
def draw(
    given: Substructures,
    out: Picture,
    labels: Annotated[
        Literal["auto", "elements", "generators"],
        Option("By default, generators where the members are long."),
    ] = "auto",
) -> None:
    """Draw the Hasse diagram. With --up-to, a node is a class."""
    given.family().draw(out.target, format=out.format, labels=labels)
