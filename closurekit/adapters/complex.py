"""Simplicial complexes, from facets or from non-faces."""

from collections.abc import Iterable
from functools import partial
from itertools import accumulate, chain, count, islice
from typing import TYPE_CHECKING, Any, Self

from closurekit.adapters import graphs, set_systems
from closurekit.adapters.reading import Record, read_records
from closurekit.adapters.set_labels import SetLabel
from closurekit.adapters.set_systems import Ordered, either
from closurekit.core import limits
from closurekit.core.errors import InputError, plural, quoted, require, whole_number
from closurekit.core.ground import Ground, Label
from closurekit.core.lazy import lazy
from closurekit.core.numbers import digits
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, complement
from closurekit.engine import tuning
from closurekit.engine.complexes.cliques import Cliques
from closurekit.engine.complexes.faces import Faces
from closurekit.engine.complexes.skeleton import Skeleton
from closurekit.engine.derived.families import Nonfaces
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.formulas.transversals import minimal_sets
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem
from closurekit.engine.posets.chains import Chains
from closurekit.engine.posets.order import Order
from closurekit.engine.runtime import settings
from closurekit.family import Family, selection_of
from closurekit.formats import registry
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Readable, suffix_of

if TYPE_CHECKING:
    from closurekit.export.output import Target

SetsOfLabels = Iterable[Iterable[Label]]


class SimplicialComplex(Record):
    """The subsets of the given faces, which need not be maximal. `vertices`, or `elements`, may add ghosts,
    which lie in none.

    `[]` is the void complex, which has no face, and `[[]]` is {∅}.

    >>> SimplicialComplex([[1, 2, 3], [3, 4]])
    <SimplicialComplex on 4 vertices, given by 2 faces>
    """

    _skeleton_of: "tuple[Self, int] | None" = None  # a complex, and the size of the largest faces kept

    def __init__(self, facets: SetsOfLabels, vertices: Ordered = None, *, elements: Ordered = None) -> None:
        _, self._ground, self._sets = set_systems.set_list(facets, either(vertices, elements))
        self._by_nonfaces = False

    @classmethod
    def from_nonfaces(
        cls, nonfaces: SetsOfLabels, vertices: Ordered = None, *, elements: Ordered = None
    ) -> Self:
        """The sets of vertices that contain none of the given ones.

        >>> SimplicialComplex.from_nonfaces([[1, 3], [2, 4]]).f_vector()
        (1, 4, 4)
        """
        return cls._of(set_systems.set_list(nonfaces, either(vertices, elements)), True)

    @classmethod
    def independence_complex(cls, graph: Any, vertices: Ordered = None, *, elements: Ordered = None) -> Self:
        """The sets of vertices that contain no edge.

        `graph` is a list of edges, an adjacency matrix or a NetworkX graph. An edge with one end only names a
        vertex.

        >>> SimplicialComplex.independence_complex([(1, 2), (2, 3)]).f_vector()
        (1, 3, 1)
        """
        return cls._of_graph(graphs.edge_list(graph, either(vertices, elements)), "independent-sets")

    @classmethod
    def clique_complex(cls, graph: Any, vertices: Ordered = None, *, elements: Ordered = None) -> Self:
        """The sets of vertices in which every two are joined, for a graph as in `independence_complex`.

        >>> SimplicialComplex.clique_complex([(1, 2), (2, 3), (1, 3), (3, 4)]).f_vector()
        (1, 4, 4, 1)
        """
        return cls._of_graph(graphs.edge_list(graph, either(vertices, elements)), "cliques")

    @classmethod
    def read_all(
        cls,
        source: Readable,
        *,
        format: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        header: bool | None = None,
        nonfaces: bool = False,
        vertices: Ordered = None,
        elements: Ordered = None,
        of: str = "faces",
    ) -> list[Self]:
        """Each complex of a file of facets or, with `nonfaces`, of non-faces.

        With `of` as "cliques" or "independent-sets" the file holds a graph. `vertices` may add some that
        occur in no set.

        >>> import io, closurekit as ck
        >>> [square] = ck.SimplicialComplex.read_all(io.StringIO("a c\\nb d"), nonfaces=True)
        >>> square.f_vector()
        (1, 4, 4)
        """
        if of != "faces" and (of not in ("cliques", "independent-sets") or nonfaces):
            raise InputError(
                f"expected faces, or without non-faces cliques or independent-sets; found {quoted(of)}"
            )
        given = either(vertices, elements)
        make = partial(cls._of_file, of, nonfaces, [] if given is None else list(given))
        options = SetOptions(nonfaces, graph=of != "faces")
        return read_records(registry.COMPLEX, options, make, source, format, encoding, sheet, header)

    @classmethod
    def _of_file(cls, of: str, nonfaces: bool, vertices: list[Label], record: SetList) -> Self:
        record = set_systems.widened(record, vertices)
        if of == "faces":
            return cls._of(record, nonfaces)
        return cls._of_graph(graphs.checked(record), of)

    @property
    def vertices(self) -> tuple[Any, ...]:
        """The labels in their order, ghosts included."""
        return self._ground.labels

    @property
    def elements(self) -> tuple[Any, ...]:
        """The same as `vertices`."""
        return self.vertices

    def faces(self) -> Family:
        """All faces, the empty one included.

        >>> SimplicialComplex([[1, 2, 3], [3, 4]]).faces().where(including=[3]).count()
        5
        """
        return self._family(self._ground, self._problem, "faces", whole_is_maximal=True)

    def facets(self) -> Family:
        """The maximal faces.

        >>> sorted(map(sorted, SimplicialComplex([[1, 2], [1, 2, 3], [3, 4]]).facets()))
        [[1, 2, 3], [3, 4]]
        """
        return self.faces().maximal()

    def nonfaces(self) -> Family:
        """The minimal non-faces.

        >>> sorted(map(sorted, SimplicialComplex([[1, 2, 3], [3, 4]]).nonfaces()))
        [[1, 4], [2, 4]]
        """
        return self._family(self._ground, Nonfaces(self._problem), "minimal non-faces", whole_is_maximal=True)

    def f_vector(self) -> tuple[int, ...]:
        """The numbers of faces of dimension -1, 0, 1, ...; empty for the void complex.

        >>> SimplicialComplex([[1, 2, 3], [3, 4]]).f_vector()
        (1, 4, 4, 1)
        """
        return self._f_vector

    def dimension(self) -> int | None:
        """One less than the size of a largest face; None for the void complex.

        >>> SimplicialComplex([[1, 2, 3], [3, 4]]).dimension()
        2
        """
        return len(self._f_vector) - 2 if self._f_vector else None

    def is_pure(self) -> bool:
        """Whether all facets have the same size.

        >>> SimplicialComplex([[1, 2, 3], [3, 4]]).is_pure()
        False
        """
        f_vector, facets = self._f_vector, self.facets()
        sizes = map(len, selection_of(facets).members())
        if any(size < len(f_vector) - 1 for size in islice(sizes, tuning.FEW_FACETS)):
            return False
        return not f_vector or next(sizes, None) is None or facets.count() == f_vector[-1]

    def h_vector(self) -> tuple[int, ...]:
        """The sum of f_(k-1) t^k (1-t)^(d-k), where the largest faces have d vertices.

        >>> SimplicialComplex([[1, 2], [2, 3], [3, 4], [4, 1]]).h_vector()
        (1, 2, 1)
        """
        h: list[int] = []
        for faces in self._f_vector:
            h = [a - b for a, b in zip([*h, faces], [0, *h], strict=True)]
        return tuple(h)

    def euler_characteristic(self, reduced: bool = False) -> int:
        """The alternating sum f_0 - f_1 + f_2 - ...; the `reduced` one also subtracts the empty face.

        >>> circle = SimplicialComplex([[1, 2], [2, 3], [1, 3]])
        >>> circle.euler_characteristic(), circle.euler_characteristic(reduced=True)
        (0, -1)
        """
        return sum(
            faces if size % 2 else -faces for size, faces in enumerate(self._f_vector) if size or reduced
        )

    def hilbert_series(self) -> tuple[tuple[int, ...], int]:
        """Of the Stanley-Reisner ring: (h, d) for (h_0 + h_1 t + ...) / (1 - t)^d.

        >>> SimplicialComplex([[1, 2], [2, 3], [1, 3]]).hilbert_series()
        ((1, 1, 1), 2)
        """
        return self.h_vector(), max(0, len(self._f_vector) - 1)

    def dual(self) -> Self:
        """Alexander's: the complements of the non-faces, on the same vertices.

        >>> sorted(map(sorted, SimplicialComplex([[1, 2, 3], [3, 4]]).dual().facets()))
        [[1, 3], [2, 3]]
        """
        sets = Sets.of(complement(member, len(self._ground)) for member in self._sets)
        return self._of(SetList(self.name, self._ground, sets), not self._by_nonfaces)

    def link(self, face: Iterable[Label]) -> Self:
        """The sets of the other vertices whose union with `face` is a face.

        >>> sorted(map(sorted, SimplicialComplex([[1, 2, 3], [3, 4]]).link([3]).facets()))
        [[1, 2], [4]]
        """
        gone = set(self._ground.member(face))
        if self._skeleton_of:
            whole, most = self._skeleton_of
            if len(gone) > most:
                return self._without(gone, [])
            return whole.link(self._ground.subset(gone)).skeleton(most - len(gone) - 1)
        return self._without(
            gone, (member for member in self._sets if self._by_nonfaces or gone.issubset(member))
        )

    def star(self, face: Iterable[Label]) -> Self:
        """The closed star: the sets whose union with `face` is a face, on the same vertices.

        >>> sorted(map(sorted, SimplicialComplex([[1, 2, 3], [3, 4]]).star([4]).facets()))
        [[3, 4]]
        """
        centre = set(self._ground.member(face))
        if self._by_nonfaces:
            sets = Sets.of([x for x in nonface if x not in centre] for nonface in self._sets)
        else:
            sets = Sets.of(filter(centre.issubset, self._sets))
        return self._of(SetList(self.name, self._ground, sets), self._by_nonfaces)

    def deletion(self, vertices: Iterable[Label]) -> Self:
        """The faces that hold none of these vertices, on the other vertices.

        >>> sorted(map(sorted, SimplicialComplex([[1, 2, 3], [3, 4]]).deletion([1]).facets()))
        [[2, 3], [3, 4]]
        """
        if self._skeleton_of:
            whole, most = self._skeleton_of
            return whole.deletion(vertices).skeleton(most - 1)
        gone = set(self._ground.member(vertices))
        return self._without(
            gone, (member for member in self._sets if not self._by_nonfaces or gone.isdisjoint(member))
        )

    def skeleton(self, dimension: int) -> Self:
        """The faces of at most this dimension. Nothing is listed until facets or non-faces are needed.

        >>> SimplicialComplex([range(30)]).skeleton(2).f_vector()
        (1, 30, 435, 4060)
        """
        size = whole_number(dimension, "dimension", -1) + 1
        whole, most = self._skeleton_of or (self, size)
        most = min(most, size)
        skeleton = self._of_problem(self.name, self._ground, Skeleton(whole._problem, most, _members_of))
        skeleton._skeleton_of = whole, most
        return skeleton

    def join(self, other: "SimplicialComplex", *, rename: bool = False) -> Self:
        """The unions of a face of this complex with a face of the other, which must have other vertices.

        With `rename`, a vertex v of this complex becomes (0, v), and one of the other (1, v).

        >>> ends = SimplicialComplex([[1], [2]])
        >>> ends.join(ends, rename=True).f_vector()
        (1, 4, 4)
        """
        if not isinstance(other, SimplicialComplex):
            raise InputError(f"expected a SimplicialComplex; found {quoted(other)}")
        if rename:
            labels: list[Label] = [*((0, v) for v in self.vertices), *((1, v) for v in other.vertices)]
        elif shared := [v for v in other.vertices if self._ground.find(v) is not None]:
            raise InputError(
                f"both complexes have the vertex {quoted(shared[0])}; to keep them apart, give rename=True"
            )
        else:
            labels = [*self.vertices, *other.vertices]
        ground, shifted = Ground(labels, "vertex"), range(len(self._ground), len(labels))
        if factors := self._facets_for_join(other):
            ours, theirs = list(factors[0]), list(factors[1].renamed(shifted))
            return self._of(SetList("", ground, Sets.of(a + b for a in ours for b in theirs)), False)
        return self._of(
            SetList("", ground, Sets.of(chain(self._nonfaces(), other._nonfaces().renamed(shifted)))), True
        )

    def cone(self, apex: Label | None = None) -> Self:
        """The join with one new vertex: by default "apex" or, if that is taken, "apex2" and so on.

        >>> SimplicialComplex([[1], [2]]).cone().vertices
        (1, 2, 'apex')
        """
        return self.join(SimplicialComplex([[self._new_vertex(apex, "apex")]]))

    def suspension(self, north: Label | None = None, south: Label | None = None) -> Self:
        """The join with two new vertices that are not joined to each other. They are named as in `cone`.

        >>> SimplicialComplex([[1], [2]]).suspension().suspension().f_vector()
        (1, 6, 12, 8)
        """
        poles = [self._new_vertex(north, "north"), self._new_vertex(south, "south")]
        return self.join(SimplicialComplex([[pole] for pole in poles], poles))

    def barycentric_subdivision(self) -> Self:
        """The chains of non-empty faces. Each of its vertices is such a face, as a frozenset.

        >>> SimplicialComplex([[1, 2, 3]]).barycentric_subdivision().f_vector()
        (1, 7, 12, 6)
        """
        if not self._f_vector:
            return self._of(SetList(self.name, Ground((), "vertex"), Sets()), False)
        limits.check(sum(self._f_vector[1:]), limits.ELEMENTS, "faces to subdivide")
        faces = sorted(filter(None, selection_of(self.faces()).members()), key=lambda f: (len(f), f))
        place = {face: number for number, face in enumerate(faces)}
        lower = [
            tuple(place[face[:i] + face[i + 1 :]] for i in reversed(range(len(face))) if len(face) > 1)
            for face in faces
        ]
        ground = Ground((SetLabel(self._ground.subset(face)) for face in faces), "vertex")
        return self._of_problem(self.name, ground, Chains(Order(lower, range(len(faces)))))

    def automorphisms(self) -> list[dict[Any, Any]]:
        """Generators, for `Family.up_to`, of the permutations of the vertices that map faces to faces.

        >>> SimplicialComplex([[1, 2, 3], [3, 4]]).automorphisms()
        [{1: 2, 2: 1}]
        """
        from closurekit.engine.symmetry import of_sets

        sets = self.nonfaces() if self._by_nonfaces else self.facets()
        return of_sets.automorphisms(self._ground, selection_of(sets).members())

    def to_gudhi(self) -> Any:
        """A gudhi.SimplexTree, for homology. Its vertex i is `vertices[i]`, and it stores every face.

        >>> import closurekit as ck
        >>> circle = ck.SimplicialComplex([[1, 2], [2, 3], [1, 3]]).to_gudhi()
        >>> _ = circle.compute_persistence(persistence_dim_max=True)
        >>> circle.betti_numbers()
        [1, 1]
        """
        tree = require("gudhi", "homology").SimplexTree()
        for facet in selection_of(self.facets()).members():
            tree.insert(facet)
        return tree

    def write(self, target: "Target", *, format: str | None = None) -> None:
        """Writes the facets as json, or by default as text: one a line, below the vertices if the facets do
        not show them all.

        >>> import sys, closurekit as ck
        >>> ck.SimplicialComplex([["a", "b", "c"], ["c", "d"]]).write(sys.stdout)
        a b c
        c d
        """
        from closurekit.adapters.writing import write_record
        from closurekit.export.output import path_of, prepare

        format = format or ("json" if suffix_of(path_of(target) or "") == "json" else "text")
        prepare(target, format, list(registry.COMPLEX_WRITERS))
        facets = SetList(self.name, self._ground, Sets.of(sorted(selection_of(self.facets()).members())))
        write_record(registry.COMPLEX_WRITERS, facets, self._ground.names, target, format)

    def __repr__(self) -> str:
        if "_sets" not in vars(self):
            return f"<SimplicialComplex on {len(self._ground):,} vertices: {self._problem.describe()}>"
        given = plural(len(self._sets), "non-face" if self._by_nonfaces else "face")
        return f"<SimplicialComplex on {len(self._ground):,} vertices, given by {given}>"

    @classmethod
    def _of(cls, record: SetList, by_nonfaces: bool) -> Self:
        complex = cls.__new__(cls)
        (complex.name, complex._ground, complex._sets), complex._by_nonfaces = record, by_nonfaces
        return complex

    @classmethod
    def _of_problem(cls, name: str, ground: Ground, problem: Faces) -> Self:
        complex = cls.__new__(cls)
        complex.name, complex._ground, complex._problem = name, ground, problem
        return complex

    @classmethod
    def _of_graph(cls, graph: SetList, of: str) -> Self:
        if of == "cliques":
            return cls._of_problem(graph.name, graph.ground, Cliques(len(graph.ground), graph.sets))
        edges = sorted({edge for edge in graph.sets if len(edge) == 2})
        return cls._of(graph._replace(sets=Sets.of(edges)), True)

    # A complex is made with its sets or with its problem. Each gives the other on demand.
    @lazy
    def _by_nonfaces(self) -> bool:
        return not (isinstance(self._problem, Faces) and self._problem.has_few_facets)

    @lazy
    def _sets(self) -> Sets:
        if isinstance(self._problem, Faces) and not self._by_nonfaces:
            return self._problem.facets
        return self._nonfaces()

    @lazy
    def _problem(self) -> RuleProblem:
        width = len(self._ground)
        if self._by_nonfaces:
            return Formula(width, map(Rule.clause, minimal_sets(self._sets)))
        return Faces(width, self._sets)

    @lazy
    def _f_vector(self) -> tuple[int, ...]:
        return tuple(filter(None, self.faces().count_by_size()))

    def _nonfaces(self) -> Sets:
        return Sets.of(rule.premise for rule in self._problem.rules())

    def _facets_for_join(self, other: "SimplicialComplex") -> tuple[Sets, Sets] | None:
        """In a join the facets multiply and the non-faces add up. None if the non-faces seem fewer."""
        with_facets = [side for side in (self, other) if not side._by_nonfaces]
        if len(with_facets) < 2 and all(len(side._sets) <= 2 for side in with_facets):
            return None
        room = max(tuning.FEW_FACETS, *(len(side._ground) ** 2 for side in (self, other)))
        ours, theirs = (
            Sets.of(islice(selection_of(side.facets()).members(), room + 1))
            if side._by_nonfaces
            else side._sets
            for side in (self, other)
        )
        no_growth = len(with_facets) == 2 and min(len(ours), len(theirs)) <= 1
        return (ours, theirs) if no_growth or len(ours) * len(theirs) <= room else None

    def _new_vertex(self, wanted: Label | None, stem: str) -> Label:
        if wanted is None:
            names = chain([stem], (f"{stem}{number}" for number in count(2)))
            return next(name for name in names if self._ground.find(name) is None)
        if self._ground.find(wanted) is not None:
            raise InputError(f"`{stem}`: expected a new vertex; found {quoted(wanted)}, which is one already")
        return wanted

    def _without(self, gone: set[int], sets: Iterable[Member]) -> Self:
        ground = Ground((label for x, label in enumerate(self.vertices) if x not in gone), "vertex")
        ranks = list(accumulate((x not in gone for x in range(len(self._ground))), initial=0))
        rest = Sets.of([ranks[x] for x in member if x not in gone] for member in sets)
        return self._of(SetList(self.name, ground, rest), self._by_nonfaces)

    def _facts(self) -> dict[str, Any]:
        numerator, power = self.hilbert_series()
        return {
            "vertices": len(self._ground),
            "labels": self._ground.names,
            "given_nonfaces" if self._by_nonfaces else "given_faces": len(self._sets),
            "dimension": self.dimension(),
            "pure": self.is_pure(),
            "f_vector": list(self._f_vector),
            "h_vector": list(self.h_vector()),
            "euler_characteristic": self.euler_characteristic(),
            "reduced_euler_characteristic": self.euler_characteristic(reduced=True),
            "hilbert_series": _series(numerator, power),
        }


def _members_of(problem: Problem) -> list[Member]:
    """A forced route is not followed, since it might need these very members."""
    with settings.applied(settings.current()._replace(route=None)):
        return list(Planner(problem, Query.everything(problem.width)).each())


def _series(numerator: tuple[int, ...], power: int) -> str:
    terms = [
        (
            f"{'-' if c < 0 else '+'} "
            f"{digits(abs(c)) if abs(c) > 1 or not k else ''}{'t' * bool(k)}{f'^{k}' * (k > 1)}"
        )
        for k, c in enumerate(numerator)
        if c
    ]
    return f"({' '.join(terms).removeprefix('+ ') or 0}) / (1 - t)^{power}"
