"""Transversals, independent sets and unions, from edges."""

from typing import Annotated, Any, Literal

from closurekit import Family, Hypergraph
from closurekit.cli import verbs
from closurekit.cli.inputs import Records, Unions, Vertices, vertices_in
from closurekit.cli.kind import Kind
from closurekit.cli.numbers import Numbers
from closurekit.cli.options import Option
from closurekit.cli.outputs import formats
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


class Probabilities(Numbers):
    format: Annotated[str | None, formats("text|csv|tsv|jsonl")] = None


KIND = Kind(
    "hypergraph", __doc__, "fano.txt", "1 2 --of independent-sets", Hypergraphs, VertexSets, verbs.COMMON
)
for _verb in verbs.LATTICE_VERBS:  # transversals are seldom closed under intersection
    KIND.verbs.add("--of independent-sets")(_verb)


@KIND.verbs.add()
def selection(given: Hypergraphs, out: Probabilities) -> None:
    """Give the rank selection probabilities of the stack filter whose terms are the edges.

    Rank 1 is the smallest input.
    """
    rows = [(str(rank), str(p)) for rank, p in enumerate(given.only.selection_probabilities(), 1)]
    if out.format == "json":
        out.write_lines(f'{{"rank": {rank}, "probability": "{p}"}}' for rank, p in rows)
    else:
        out.write_lines(out.table([("rank", "probability"), *rows]))
