"""Transversals, independent sets and unions, from edges."""

from typing import Annotated, Any

from closurekit import Family, Hypergraph
from closurekit.cli import verbs
from closurekit.cli.inputs import Records, Unions, Vertices, vertices_in
from closurekit.cli.kind import Kind
from closurekit.cli.numbers import Numbers
from closurekit.cli.options import family_option
from closurekit.export.tables.cells import EXACT, INTEGERS
from closurekit.export.tables.table import Table
from closurekit.formats.document import Readable

_OF = family_option(
    {
        "transversals": "the sets that meet every edge",
        "independent-sets": "the sets that contain no edge",
        "unions": "the unions of edges, as the states of a knowledge space are",
    }
)


class Hypergraphs(Records[Hypergraph]):
    vertices: Vertices = ()

    def read(self, source: Readable, **how: Any) -> list[Hypergraph]:
        return Hypergraph.read_all(source, **how, vertices=vertices_in(self.vertices))


class VertexSets(Unions[Hypergraph], Hypergraphs):
    of: Annotated[str, _OF] = "transversals"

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
KIND.everyday = "count minimal best probability list info"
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
