"""Subalgebras, ideals and congruences, from operation tables."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Annotated, Any, Literal

from closurekit import Algebra, Family, InputError, LimitError
from closurekit.adapters import presenting
from closurekit.cli import verbs
from closurekit.cli.counting import Counting, explain_count
from closurekit.cli.inputs import Records, Unions, Words, labels_in
from closurekit.cli.kind import Kind
from closurekit.cli.numbers import Counts
from closurekit.cli.options import READ, Option, family_option
from closurekit.cli.outputs import MemberParts, Output, Picture, formats
from closurekit.core.errors import note
from closurekit.formats.document import Readable

_OF = family_option(
    {
        "subalgebras": "the sets that are closed under every operation",
        "subsemigroups": "the same",
        "submonoids": "those that hold the identity",
        "subgroups": "those that are groups, with any idempotent as identity",
        "normal-subgroups": "the subgroups of a group that conjugation keeps",
        "ideals": "the sets I of a semigroup S with SI and IS inside I",
        "left-ideals": "those with SI inside I; in a table, the row is the left factor",
        "right-ideals": "those with IS inside I",
        "ring-ideals": "the additive subgroups I of a ring R with RI and IR inside I",
        "left-ring-ideals": "those with RI inside I",
        "right-ring-ideals": "those with IR inside I",
        "congruences": "the equivalence relations that all operations respect",
        "left-congruences": "those in which a ~ b gives ca ~ cb",
        "right-congruences": "those in which a ~ b gives ac ~ bc",
    }
)
_NUMBERED_FROM = Option("The first element of a table that names none: mostly 0 or 1.", "N", type=int)
_UP_TO = Option(
    "One member a class. FILE has a permutation a line, as cycles.",
    "automorphisms|conjugacy|isomorphism|FILE",
    type=READ,
)


class Algebras(Records[Algebra]):
    partial: Annotated[bool, Option("A blank cell means undefined.")] = False
    numbered_from: Annotated[int | None, _NUMBERED_FROM] = None
    ops: Annotated[Words, Option("The operations that count; by default all.", "NAMES")] = ()
    cycles: Annotated[bool, Option("Name permutations by their cycles, if maps generate the algebra.")] = (
        False
    )

    def read(self, source: Readable, **how: Any) -> list[Algebra]:
        found = Algebra.read_all(
            source, **how, partial=self.partial, numbered_from=self.numbered_from, cycles=self.cycles
        )
        return (
            [a.reduct(*labels_in(self.ops, a.operations.__contains__)) for a in found] if self.ops else found
        )


class Substructures(Unions[Algebra], Algebras):
    of: Annotated[str, _OF] = "subalgebras"
    up_to: Annotated[str | None, _UP_TO] = None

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

    def finish(self) -> None:
        """The tables in books on groups have conjugacy classes, which outer automorphisms may merge."""
        super().finish()
        is_watched = sys.stdout.isatty() or sys.stderr.isatty()
        if (
            not is_watched
            or self.up_to != "automorphisms"
            or "congruences" in self.of
            or len(self.entries) > 1
        ):
            return
        conjugate = self.of_record(self.only)
        conjugate.up_to = "conjugacy"
        with suppress(InputError, LimitError):
            self.only.normal_subgroups()  # refuses what is no group
            differ = presenting.are_different_classes(self.family(), conjugate.family())
            if differ is not False:
                note(
                    f"outer automorphisms {'merge' if differ else 'may merge'} some conjugacy classes of "
                    "these subgroups; --up-to conjugacy keeps them apart"
                )


def _sided(name: str, family: Callable[..., Family]) -> dict[str, Callable[[], Family]]:
    return {name: family} | {f"{side}-{name}": partial(family, side) for side in ("left", "right")}


KIND = Kind("algebra", __doc__, "T3.csv", "213 112", Algebras, Substructures, verbs.COMMON)
KIND.everyday = "count list maximal closure draw structure info"


@KIND.verbs.add("--by-size", asks=explain_count)
def count(given: Substructures, how: Counting, out: Counts) -> None:
    """Count the members, exactly.

    With weights, a member counts as the product of its elements' weights.
    """
    verbs.count(given, how, out)
    if out.on_terminal and not (
        how.by or how.by_size or out.plot or given.up_to or "congruences" in given.of
    ):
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
    if generators and out.show:
        raise InputError("with --show, name generators among the columns in place of --generators")
    if generators and out.layout == "sets":
        presenting.write_with_sizes(given.family(), out.target, out.chosen_format(), out.limit)
    else:
        out.write(presenting.generating_sets(given.family()) if generators else given.family())


class Tables(Output):
    format: Annotated[str | None, formats("csv|tsv|json|gap")] = None


@KIND.verbs.add("-o T3.g")
def convert(given: Algebras, out: Tables) -> None:
    """Write the tables in another format, such as a file that GAP reads."""
    given.only.write(out.target, format=out.format)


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
