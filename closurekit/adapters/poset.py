"""Finite posets, and the families of subsets that their order defines."""

from collections.abc import Callable, Iterable, Mapping
from itertools import combinations
from typing import TYPE_CHECKING, Any, Self

from closurekit.adapters import graphs, orders
from closurekit.adapters.reading import Record, read_records
from closurekit.adapters.set_labels import SetLabel
from closurekit.adapters.transfer import ComparablePairs, transfer_rules
from closurekit.core import limits
from closurekit.core.errors import InputError, note, plural, quoted, whole_number
from closurekit.core.ground import Ground, Label
from closurekit.core.rules import Rule
from closurekit.core.sets import Member, Sets, complement
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.posets.chains import Antichains, Chains
from closurekit.engine.posets.order import Order
from closurekit.family import Family, selection_of
from closurekit.formats import registry
from closurekit.formats.data import PosetOptions, Relation
from closurekit.formats.document import Readable
from closurekit.formats.labels import by_aliases

if TYPE_CHECKING:
    from closurekit.adapters.algebra import Algebra
    from closurekit.adapters.complex import SimplicialComplex
    from closurekit.export.output import Target

Pairs = Iterable[tuple[Label, Label]]


class Poset(Record):
    """The least order on the elements in which a <= b for each pair (a, b). The covers are enough.

    `pairs` may also be a function that says whether a <= b. A cycle is refused.

    >>> Poset("abc", [("a", "b"), ("a", "c")])
    <Poset: 3 elements, 2 covers>
    >>> Poset(range(1, 7), lambda a, b: b % a == 0).down_sets().count()
    17
    """

    _conjugations: tuple[Member, ...] = ()

    def __init__(self, elements: Iterable[Label], pairs: Pairs | Callable[[Any, Any], object]) -> None:
        self._ground = Ground(elements)
        self._order = orders.order_of(self._ground, orders.numbered_pairs(self._ground, pairs))

    @classmethod
    def from_graph(cls, graph: Any) -> Self:
        """From a NetworkX DiGraph, an adjacency matrix or a list of pairs. An edge leads from the lower
        element to the upper.

        >>> Poset.from_graph([(1, 2), (2, 3), (1, 3)]).covers
        [(1, 2), (2, 3)]
        """
        if matrix := graphs.square_matrix(graph, None):
            return cls._of_relation(matrix)
        if not graphs.is_networkx(graph):
            pairs = orders.checked_pairs(graph)
            return cls(Ground.of_sets(pairs).labels, pairs)
        if not graph.is_directed():
            raise InputError("expected a directed graph; an undirected edge does not say which end is lower")
        return cls(graph.nodes, graph.edges())

    @classmethod
    def from_matrix(cls, matrix: Any, elements: Iterable[Label] | None = None) -> Self:
        """From a square 0/1 matrix, in which a 1 says that the row's element is at most the column's.

        The elements are by default the labels of a DataFrame, or else 0, 1, 2, ...

        >>> Poset.from_matrix([[1, 1], [0, 1]], "ab").covers
        [('a', 'b')]
        """
        return cls._of_relation(graphs.relation_of_matrix(matrix, elements))

    @classmethod
    def from_family(cls, family: Family) -> Self:
        """The members of a small family, as frozensets, under inclusion.

        Of two classes under a group, one lies below the other if some of their members do.

        >>> Poset.from_family(Poset.chain(2).down_sets()).covers
        [({}, {0}), ({0}, {0,1})]
        """
        if not isinstance(family, Family):
            raise InputError(f"expected a Family; found {quoted(family)}")
        members, order = orders.by_inclusion(selection := selection_of(family))
        return cls._of(Ground(SetLabel(selection.ground.subset(member)) for member in members), order)

    @classmethod
    def chain(cls, n: int) -> Self:
        """The n elements 0 < 1 < ... < n - 1.

        >>> Poset.chain(3).covers
        [(0, 1), (1, 2)]
        """
        limits.check(whole_number(n, "n"), limits.ELEMENTS, "elements")
        return cls(range(n), ((x - 1, x) for x in range(1, n)))

    @classmethod
    def boolean_lattice(cls, n: int) -> Self:
        """The subsets of 1, ..., n, as frozensets, under inclusion.

        >>> Poset.boolean_lattice(2).elements
        ({}, {1}, {2}, {1,2})
        """
        limits.check(whole_number(n, "n"), orders.LARGEST_BOOLEAN_RANK, "atoms")
        sets = [SetLabel(atoms) for size in range(n + 1) for atoms in combinations(range(1, n + 1), size)]
        return cls(sets, ((upper - {atom}, upper) for upper in sets for atom in upper))

    @classmethod
    def divisor_lattice(cls, n: int) -> Self:
        """The divisors of n, under divisibility.

        >>> Poset.divisor_lattice(12).elements
        (1, 2, 3, 4, 6, 12)
        """
        primes = orders.prime_factors(whole_number(n, "n", 1))
        divisors = {1}
        for prime in primes:
            divisors |= {prime * divisor for divisor in divisors}
            limits.check(len(divisors), limits.ELEMENTS, "elements")
        return cls(sorted(divisors), ((d // p, d) for p in set(primes) for d in divisors if d % p == 0))

    @classmethod
    def partition_lattice(cls, n: int) -> Self:
        """The partitions of 1, ..., n, as frozensets of blocks. The finer one is the lower.

        >>> Poset.partition_lattice(2).covers
        [({{1},{2}}, {{1,2}})]
        """
        limits.check(whole_number(n, "n"), orders.LARGEST_PARTITIONED_SET, "points to partition")
        partitions = [SetLabel(SetLabel([point]) for point in range(1, n + 1))]
        known, covers = set(partitions), []
        for finer in partitions:
            for first, second in combinations(sorted(finer, key=min), 2):
                coarser = SetLabel(finer - {first, second} | {SetLabel(first | second)})
                covers.append((finer, coarser))
                if coarser not in known:
                    known.add(coarser)
                    partitions.append(coarser)
        return cls(partitions, covers)

    @classmethod
    def subgroup_lattice(cls, group: "Algebra") -> Self:
        """The subgroups of a group, as frozensets. Its `transfer_systems` are closed under conjugation.

        >>> import closurekit as ck
        >>> Poset.subgroup_lattice(ck.Algebra.symmetric_group(3)).transfer_systems().count()
        9
        """
        conjugations = orders.conjugations_of(group)
        lattice = cls.from_family(group.subgroups())
        lattice.name = group.name
        places = lattice._ground.places
        images = [[frozenset(map(g.get, subgroup)) for subgroup in lattice.elements] for g in conjugations]
        if not all(subgroup in places for row in images for subgroup in row):
            raise InputError("conjugation does not keep the further operations of this group; leave them out")
        lattice._conjugations = tuple(tuple(places[subgroup] for subgroup in row) for row in images)
        return lattice

    @classmethod
    def read_all(
        cls,
        source: Readable,
        *,
        format: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        header: bool | None = None,
        relations: str | Iterable[str] = (),
        names: bool = False,
    ) -> list[Self]:
        """Each poset of a file of pairs, of a 0/1 matrix, of a graph in DOT or of an ontology.

        Of an ontology only is_a counts, or else the given `relations`. With `names`, the labels are the names
        of its terms in place of their ids; either finds an element in any case.

        >>> import io, closurekit as ck
        >>> ck.Poset.read_all(io.StringIO("a < b < c\\na < d"))
        [<Poset: 4 elements, 3 covers>]
        """
        options = PosetOptions(relations.split(",") if isinstance(relations, str) else list(relations))
        found = read_records(
            registry.POSET, options, cls._of_relation, source, format, encoding, sheet, header
        )
        for poset in found if names else ():
            poset._ground = by_aliases(poset._ground, note)
        return found

    @property
    def elements(self) -> tuple[Any, ...]:
        """The labels, in their given order."""
        return self._ground.labels

    @property
    def covers(self) -> list[tuple[Any, Any]]:
        """The pairs (a, b) with a < b and nothing between them."""
        return [(self.elements[a], self.elements[b]) for a, b in sorted(self._order.covers())]

    def is_at_most(self, a: Label, b: Label) -> bool:
        """Whether a <= b.

        >>> Poset.divisor_lattice(12).is_at_most(2, 12)
        True
        """
        lower, upper = self._ground.place(a), self._ground.place(b)
        return lower == upper or lower in self._order.below(upper)

    def dual(self) -> Self:
        """The same elements in the opposite order.

        >>> Poset.chain(2).dual().covers
        [(1, 0)]
        """
        return self._of(self._ground, self._order.dual, self.name)

    def proper_part(self) -> Self:
        """Without its least and its greatest element, as far as it has them.

        >>> Poset.boolean_lattice(3).proper_part().order_complex().f_vector()
        (1, 6, 6)
        """
        ends = (
            [x for x, covered in enumerate(own.lower) if not covered]
            for own in (self._order, self._order.dual)
        )
        gone = {extremes[0] for extremes in ends if len(extremes) == 1}
        places = {x: place for place, x in enumerate(complement(gone, len(self._ground)))}
        ground = Ground((self.elements[x] for x in places), self._ground.noun).with_aliases(
            self._ground.aliases
        )
        covers = [(places[x], places[y]) for x, y in self._order.covers() if x in places and y in places]
        return self._of_relation(Relation(self.name, ground, covers))

    def product(self, *others: "Poset") -> Self:
        """The tuples with an element of each poset, compared place by place.

        >>> Poset.chain(2).product(Poset.chain(2), Poset.chain(2)).down_sets().count()
        20
        """
        factors: list[Poset] = [self, *others]
        if odd := [quoted(factor) for factor in factors if not isinstance(factor, Poset)]:
            raise InputError(f"expected posets; found {odd[0]}")
        return self._of(*orders.product([(factor._ground, factor._order) for factor in factors]))

    def down_sets(self) -> Family:
        """The order ideals: the sets that hold all that lies below each of their elements.

        >>> Poset.boolean_lattice(4).down_sets().count()
        168
        """
        return self._models(self._order.down_set_rules(), "down-sets")

    def up_sets(self) -> Family:
        """The order filters: the sets that hold all that lies above each of their elements.

        >>> sorted(map(sorted, Poset.chain(2).up_sets()))
        [[], [0, 1], [1]]
        """
        return self._models(self._order.dual.down_set_rules(), "up-sets")

    def antichains(self) -> Family:
        """The sets in which no two elements are comparable.

        >>> len(Poset.boolean_lattice(4).antichains().best())
        6
        """
        return self._family(self._ground, Antichains(self._order), "antichains", whole_is_maximal=True)

    def chains(self) -> Family:
        """The sets in which every two elements are comparable.

        >>> Poset.boolean_lattice(4).chains().maximal().count()
        24
        """
        return self._family(self._ground, Chains(self._order), "chains", whole_is_maximal=True)

    def convex_sets(self) -> Family:
        """The sets that hold all that lies between two of their elements.

        >>> Poset.chain(4).convex_sets().count_by_size()
        [1, 4, 3, 2, 1]
        """
        return self._models(orders.convexity_rules(self._order), "convex sets")

    def completion(self) -> Family:
        """The Dedekind-MacNeille completion. A cut is given by its lower half, which is an intersection of
        principal down-sets.

        >>> sorted(map(sorted, Poset("ab", []).completion()))
        [[], ['a'], ['a', 'b'], ['b']]
        """
        principal = Sets.of(sorted({x, *self._order.below(x)}) for x in range(len(self._ground)))
        return self._family(self._ground, Intents(len(self._ground), principal), "cuts")

    def transfer_systems(self, *, invariant_under: Iterable[Mapping[Any, Any]] | None = None) -> Family:
        """Of a lattice: the transitive sets of pairs (a, b), a < b, that are closed under restriction. That
        is, with (a, b) and any c < b they hold (a ∧ c, c), unless those two are equal.

        `invariant_under` names automorphisms that must map each system to itself. By default there are none,
        but for a `subgroup_lattice` they are the conjugations.

        >>> [Poset.chain(n).transfer_systems().count() for n in range(1, 6)]
        [1, 2, 5, 14, 42]
        """
        symmetries = (
            self._conjugations
            if invariant_under is None
            else orders.checked_automorphisms(self._ground, self._order, invariant_under)
        )
        pairs = ComparablePairs(self._ground, self._order)
        return self._family(pairs, Formula(len(pairs), transfer_rules(pairs, symmetries)), "transfer systems")

    def order_complex(self) -> "SimplicialComplex":
        """The complex whose faces are the chains.

        >>> Poset.boolean_lattice(2).order_complex().f_vector()
        (1, 4, 5, 2)
        """
        from closurekit.adapters.complex import SimplicialComplex

        return SimplicialComplex._of_problem(self.name, Ground(self.elements, "vertex"), Chains(self._order))

    def automorphisms(self) -> list[dict[Any, Any]]:
        """Generators of the automorphism group, as mappings for `Family.up_to`.

        >>> cube = Poset.boolean_lattice(3)
        >>> cube.down_sets().up_to(cube.automorphisms()).count()
        10
        """
        from closurekit.engine.symmetry import bliss

        labels = self.elements
        found = bliss.automorphisms(len(labels), [0] * len(labels), list(self._order.covers()), directed=True)
        return [dict(zip(labels, map(labels.__getitem__, images), strict=True)) for images in found]

    def draw(self, target: "Target", *, format: str | None = None) -> None:
        """Draws the Hasse diagram, as svg, png, pdf, dot, tex or html.

        >>> import closurekit as ck
        >>> ck.Poset.divisor_lattice(6).draw("divisors.svg")
        """
        from closurekit.draw.hasse import labelled_hasse, title_of
        from closurekit.draw.picture import draw

        title = title_of(self.name, len(self._ground), "elements")
        draw(lambda: labelled_hasse(title, self._ground.names, self._order.covers()), target, format)

    def write(self, target: "Target", *, format: str | None = None) -> None:
        """Writes the covers: as text, with one a line below the elements, or as a matrix in csv or tsv.

        >>> import sys, closurekit as ck
        >>> ck.Poset.chain(3).write(sys.stdout)
        elements: 0 1 2
        0 1
        1 2
        """
        from closurekit.adapters.writing import write_record

        covers = Relation(self.name, self._ground, sorted(self._order.covers()))
        write_record(registry.POSET_WRITERS, covers, self._ground.names, target, format)

    def __repr__(self) -> str:
        covers = sum(map(len, self._order.lower))
        return f"<Poset: {plural(len(self._ground), 'element')}, {plural(covers, 'cover')}>"

    @classmethod
    def _of(cls, ground: Ground, order: Order, name: str = "") -> Self:
        poset = cls.__new__(cls)
        poset.name, poset._ground, poset._order = name, ground, order
        return poset

    @classmethod
    def _of_relation(cls, relation: Relation) -> Self:
        return cls._of(relation.ground, orders.order_of(relation.ground, relation.pairs), relation.name)

    def _models(self, rules: Iterable[Rule], noun: str) -> Family:
        return self._family(self._ground, Formula(len(self._ground), rules), noun)

    def _facts(self) -> dict[str, Any]:
        order = self._order
        return {
            "elements": order.width,
            "labels": self._ground.names,
            "covers": sum(map(len, order.lower)),
            "minimal_elements": order.lower.count(()),
            "maximal_elements": order.dual.lower.count(()),
            "longest_chain": order.height(),
        }
