"""Down-sets, antichains and more, from pairs with the lower element first."""

from typing import Annotated, Any

import closurekit as ck
from closurekit import Family, Poset
from closurekit.cli import verbs
from closurekit.cli.inputs import Names, Records, Unions
from closurekit.cli.kind import Kind
from closurekit.cli.options import Option, family_option
from closurekit.cli.outputs import Picture
from closurekit.formats.document import Readable

_OF = family_option(
    {
        "down-sets": "the sets that hold all that lies below their elements",
        "up-sets": "the sets that hold all that lies above their elements",
        "antichains": "the sets with no comparable pair",
        "chains": "the sets with no incomparable pair",
        "convex-sets": "the sets that hold all that lies between two of their elements",
        "completion": "the lower halves of the cuts of the Dedekind-MacNeille completion",
        "transfer-systems": "the transitive sets of pairs a<b that are closed under restriction",
    }
)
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
    of: Annotated[str, _OF] = "down-sets"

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
KIND.everyday = "count list hasse best structure info"


@KIND.verbs.add("-o hasse.svg")
def hasse(given: Posets, out: Picture) -> None:
    """Draw the Hasse diagram of the poset itself; `draw` shows that of a family."""
    given.only.draw(out.target, format=out.format)
