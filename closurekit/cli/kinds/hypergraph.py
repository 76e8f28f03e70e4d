"""Transversals, independent sets and unions, from edges."""

from typing import Annotated, Any, Literal

from closurekit import Family, Hypergraph
from closurekit.cli import verbs
from closurekit.cli.inputs import Records, Unions, Vertices, vertices_in
from closurekit.cli.kind import Kind
from closurekit.cli.numbers import Numbers
from closurekit.cli.options import Option
from closurekit.export.tables.cells import EXACT, INTEGERS
from closurekit.export.tables.table import Table
from closurekit.formats.document import Readable


class Hypergraphs(Records[Hypergraph]):
    vertices: Vertices = ()

    def read(self, source: Readable, **how: Any) -> list[Hypergraph]:
        return Hypergraph.read_all(source, **how, vertices=vertices_in(self.vertices))


class VertexSets(Unions[Hypergraph], Hypergraphs):
    of: Annotated[Literal["transversals", "independent-sets", "unions"], Option("The family.")] = (
        "transversals"
    )

    def family_of(self, record: Hypergraph) -> Family:
        made = {
            "transversals": record.transversals,
            "independent-sets": record.independent_sets,
            "unions": record.unions,
        }
        return made[self.of]()


KIND = Kind(
    "hypergraph", __doc__, "fano.txt", "1 2 --of independent-sets", Hypergraphs, VertexSets, verbs.COMMON
)
for _verb in verbs.LATTICE_VERBS:  # transversals are seldom closed under intersection
    KIND.verbs.add("--of independent-sets")(_verb)


@KIND.verbs.add()
def selection(given: Hypergraphs, out: Numbers) -> None:
    """Give the rank selection probabilities of the stack filter whose terms are the edges.

    Rank 1 is the smallest input.
    """
    chances = list(map(str, given.only.selection_probabilities()))
    kinds = [("rank", INTEGERS), ("probability", EXACT)]
    out.write_table(lambda: Table.of_columns(kinds, [(range(1, len(chances) + 1), chances)]))
