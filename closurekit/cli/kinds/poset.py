"""Down-sets, antichains and more, from pairs with the lower element first."""

from typing import Annotated, Any, Literal

import closurekit as ck
from closurekit import Family, Poset
from closurekit.cli import verbs
from closurekit.cli.inputs import Names, Records, Unions
from closurekit.cli.kind import Kind
from closurekit.cli.options import Option
from closurekit.cli.outputs import Picture
from closurekit.formats.document import Readable

Of = Literal["down-sets", "up-sets", "antichains", "chains", "convex-sets", "completion", "transfer-systems"]
_SUBGROUPS = Option("The file holds a group; take its lattice of subgroups, with conjugation.")


class Posets(Records[Poset]):
    subgroups: Annotated[bool, _SUBGROUPS] = False
    relations: Annotated[str | None, Option("Those of an ontology that count; by default is_a.", "R,S")] = (
        None
    )
    names: Names = False

    def read(self, source: Readable, **how: Any) -> list[Poset]:
        if self.subgroups:
            return list(map(Poset.subgroup_lattice, ck.Algebra.read_all(source, **how)))
        return Poset.read_all(source, **how, relations=self.relations or (), names=self.names)


class Subsets(Unions[Poset], Posets):
    of: Annotated[Of, Option("The family.")] = "down-sets"

    def family_of(self, record: Poset) -> Family:
        return {
            "down-sets": record.down_sets,
            "up-sets": record.up_sets,
            "antichains": record.antichains,
            "chains": record.chains,
            "convex-sets": record.convex_sets,
            "completion": record.completion,
            "transfer-systems": record.transfer_systems,
        }[self.of]()


KIND = Kind("poset", __doc__, "tamari.txt", "1 2", Posets, Subsets, verbs.COMMON)


@KIND.verbs.add("-o hasse.svg")
def hasse(given: Posets, out: Picture) -> None:
    """Draw the Hasse diagram of the poset itself; `draw` shows that of a family."""
    given.only.draw(out.target, format=out.format)
