"""Hypergraphs: their transversals, independent sets and unions, and the stack filter that they define."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Self

from closurekit.adapters import set_systems
from closurekit.adapters.reading import Record, read_records
from closurekit.adapters.set_systems import Ordered, either
from closurekit.core.card import binomials
from closurekit.core.errors import InputError, plural
from closurekit.core.ground import Label
from closurekit.core.rules import Rule
from closurekit.engine.formulas.formula import Formula
from closurekit.family import Family, Labels
from closurekit.formats import registry
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Readable

if TYPE_CHECKING:
    from fractions import Fraction

    from closurekit.export.output import Target


class Hypergraph(Record):
    """A list of edges, which are sets of any size. `vertices`, or `elements`, may add some that lie in no
    edge.

    >>> Hypergraph([[1, 2], [2, 3, 4]])
    <Hypergraph on 4 vertices, with 2 edges>
    """

    def __init__(
        self, edges: Iterable[Iterable[Label]], vertices: Ordered = None, *, elements: Ordered = None
    ) -> None:
        _, self._ground, self._edges = set_systems.set_list(edges, either(vertices, elements))

    @classmethod
    def read_all(
        cls,
        source: Readable,
        *,
        format: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        header: bool | None = None,
        vertices: Ordered = None,
        elements: Ordered = None,
    ) -> list[Self]:
        """Each hypergraph of a file. `vertices` come first, and may lie in no edge.

        >>> import io, closurekit as ck
        >>> ck.Hypergraph.read_all(io.StringIO("a b\\nb c d"), vertices=["z"])
        [<Hypergraph on 5 vertices, with 2 edges>]
        """
        given = either(vertices, elements)
        make = partial(cls._of, vertices=[] if given is None else list(given))
        return read_records(registry.HYPERGRAPH, SetOptions(), make, source, format, encoding, sheet, header)

    @property
    def vertices(self) -> tuple[Any, ...]:
        """The labels, in their order."""
        return self._ground.labels

    @property
    def elements(self) -> tuple[Any, ...]:
        """The same as `vertices`."""
        return self.vertices

    @property
    def edges(self) -> list[Labels]:
        """The edges as they were given, repeats included."""
        return list(map(self._ground.subset, self._edges))

    def transversals(self) -> Family:
        """The sets that meet every edge.

        >>> sorted(map(sorted, Hypergraph([[1, 2], [2, 3]]).transversals().minimal()))
        [[1, 3], [2]]
        """
        return self._family(
            self._ground,
            Formula(len(self._ground), (Rule.clause((), edge) for edge in self._edges)),
            "transversals",
        )

    def independent_sets(self) -> Family:
        """The sets that contain no edge.

        >>> Hypergraph([[1, 2], [2, 3]]).independent_sets().count_by_size()
        [1, 3, 1, 0]
        """
        return self._family(
            self._ground, Formula(len(self._ground), map(Rule.clause, self._edges)), "independent sets"
        )

    def unions(self) -> Family:
        """The unions of edges, with the empty one: the states of the knowledge space that has this basis.

        >>> sorted(map(sorted, Hypergraph([[1, 2], [2, 3]]).unions()))
        [[], [1, 2], [1, 2, 3], [2, 3]]
        """
        from closurekit.engine.contexts.unions import Unions

        return self._family(self._ground, Unions(len(self._ground), self._edges), "unions")

    def automorphisms(self) -> list[dict[Any, Any]]:
        """Generators, for `Family.up_to`, of the permutations of the vertices that map edges to edges.

        >>> Hypergraph([[1, 2], [2, 3]]).automorphisms()
        [{1: 3, 3: 1}]
        """
        from closurekit.engine.symmetry import of_sets

        return of_sets.automorphisms(self._ground, dict.fromkeys(self._edges))

    def selection_probabilities(self) -> list["Fraction"]:
        """How likely the stack filter with the edges as terms is to give its smallest input, its second,
        and so on.

        >>> [str(p) for p in Hypergraph([[1, 2], [2, 3, 4]]).selection_probabilities()]
        ['1/4', '7/12', '1/6', '0']
        """
        from fractions import Fraction

        if not self._edges or 0 in self._edges.sizes:
            raise InputError(
                "a stack filter needs at least one term, and no empty one; otherwise its output is constant"
            )
        width = len(self._ground)
        shares = map(Fraction, self.independent_sets().count_by_size(), binomials(width, width))
        return [fewer - more for fewer, more in pairwise(shares)][::-1]

    def write(self, target: "Target", *, format: str | None = None) -> None:
        """Writes the edges as text or json: by default, as the file's extension says.

        >>> import sys
        >>> Hypergraph([["a", "b"], ["b", "c"]]).write(sys.stdout)
        a b
        b c
        """
        from closurekit.adapters.writing import write_record

        edges = SetList(self.name, self._ground, self._edges)
        write_record(registry.HYPERGRAPH_WRITERS, edges, self._ground.names, target, format)

    def __repr__(self) -> str:
        return f"<Hypergraph on {len(self._ground):,} vertices, with {plural(len(self._edges), 'edge')}>"

    @classmethod
    def _of(cls, record: SetList, vertices: Sequence[Label] = ()) -> Self:
        hypergraph = cls.__new__(cls)
        hypergraph.name, hypergraph._ground, hypergraph._edges = set_systems.widened(record, vertices)
        return hypergraph

    def _facts(self) -> dict[str, Any]:
        sizes = list(map(len, self._edges))
        facts = {"vertices": len(self._ground), "labels": self._ground.names, "edges": len(sizes)}
        return facts | {"smallest_edge": min(sizes, default=None), "largest_edge": max(sizes, default=None)}
