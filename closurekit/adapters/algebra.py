"""Finite algebras: a set with operations."""

import io
import os
import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import pairwise, product
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Self

from closurekit.adapters import semigroups, tabulation
from closurekit.adapters.reading import Record, read_records
from closurekit.adapters.set_labels import SetLabel
from closurekit.core import limits
from closurekit.core.errors import InputError, listed, plural, quoted, whole_number
from closurekit.core.generation import generated
from closurekit.core.ground import Ground, Label
from closurekit.core.operation import Operation
from closurekit.core.pairs import PairGround, Partition
from closurekit.engine.algebras import groups
from closurekit.engine.algebras.automorphisms import automorphism_generators
from closurekit.engine.algebras.congruences import Congruences
from closurekit.engine.algebras.induced import on_blocks, restricted
from closurekit.engine.algebras.semigroup import Semigroup, identity, semigroup_of
from closurekit.engine.algebras.semigroups import Ideals, Subgroups
from closurekit.engine.algebras.subalgebras import Subalgebras
from closurekit.engine.plan.problem import Problem
from closurekit.engine.runtime import settings
from closurekit.family import Family, Labels
from closurekit.formats import registry
from closurekit.formats.algebra import monoids
from closurekit.formats.data import AlgebraOptions, CayleyTables
from closurekit.formats.document import Readable

if TYPE_CHECKING:
    from closurekit.export.output import Target


class Algebra(Record):
    """A finite set with operations, such as a semigroup, a group, a ring or a lattice.

    `operations` is one operation, or a mapping from names to operations. Each is a table (nested lists, an
    array, a DataFrame, a mapping from arguments to values), a callable on the `elements`, or a single element
    for a constant. In a table the row is the left factor, and the entries are elements: by default 0, 1, 2
    and so on. With `partial`, None is undefined.

    >>> import closurekit as ck
    >>> ck.Algebra([[0, 0, 0], [0, 1, 2], [0, 2, 1]]).subalgebras().count()
    6
    """

    def __init__(
        self, operations: Any, elements: Iterable[Label] | None = None, *, partial: bool = False
    ) -> None:
        self._ground, self._operations = tabulation.tabulate(operations, elements, partial)

    @classmethod
    def read_all(
        cls,
        source: Readable,
        *,
        format: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        header: bool | None = None,
        partial: bool = False,
        numbered_from: int | None = None,
        cycles: bool = False,
    ) -> list[Self]:
        """Each algebra of a file. `partial` takes a blank for undefined, and `numbered_from` is the first
        element of a table that names none. In an algebra that maps generate, `cycles` names the permutations
        as in (1,2)(3,4). In place of a path there may be GAP's name of a standard monoid.

        >>> Algebra.read("SymmetricGroup(3)", cycles=True).elements
        ('()', '(2,3)', '(1,2)', '(1,2,3)', '(1,3,2)', '(1,3)')
        >>> import io, closurekit as ck
        >>> [algebra.elements for algebra in ck.Algebra.read_all(io.StringIO("*,a,b\\na,a,b\\nb,b,a"))]
        [('a', 'b')]
        """
        if isinstance(source, str) and re.fullmatch(r"[A-Z]\w+\(.*\)", source) and not os.path.exists(source):
            call, source = source, io.BytesIO(source.encode(errors="replace"))
            source.name = call
        options = AlgebraOptions(partial, numbered_from, cycles)
        return read_records(registry.ALGEBRA, options, cls._of, source, format, encoding, sheet, header)

    @classmethod
    def from_generators(
        cls,
        generators: Iterable[Label],
        product: Callable[[Any, Any], Label] | Mapping[str, Any],
        *,
        limit: int = limits.GENERATED_ELEMENTS,
    ) -> Self:
        """The semigroup that they generate under an associative product. Past `limit` elements, LimitError.

        >>> Algebra.from_generators([2], lambda a, b: a * b % 12).elements
        (2, 4, 8)

        In place of the product, a mapping may name any operations: functions of any arity, and constants.

        >>> Algebra.from_generators([4], {"+": lambda a, b: (a + b) % 6, "one": 1}).elements
        (4, 1, 2, 5, 0, 3)
        """
        if isinstance(product, Mapping):
            return cls(product, tabulation.generated_under(generators, product.values(), limit))

        def product_in_time(left: Label, right: Label) -> Label:
            settings.check_time()
            return product(left, right)

        elements, table = generated(generators, product_in_time, limit)
        semigroups.spot_check(elements, table, product_in_time)
        table.generators = None  # only the whole test shows that the table is associative
        return cls._of(CayleyTables("", Ground(elements), [table]))

    @classmethod
    def from_presentation(
        cls,
        alphabet: Iterable[str],
        relations: Iterable[tuple[Iterable[str], Iterable[str]]],
        *,
        limit: int = limits.GENERATED_ELEMENTS,
    ) -> Self:
        """The finite monoid with these generators and relations. It needs the `semigroups` extra.

        A relation is a pair of words, each a string of letters or a list of generators, and "" is the
        identity. An element is named by its first word in shortlex order, and the identity is "1". A monoid
        that is infinite, or has more than `limit` elements, raises LimitError.

        >>> Algebra.from_presentation("ab", [("aaa", ""), ("bb", ""), ("abab", "")]).elements
        ('1', 'a', 'b', 'aa', 'ab', 'ba')
        """
        from closurekit.adapters.presentations import monoid_of

        return cls._of(monoid_of(alphabet, relations, whole_number(limit, "limit", 1)))

    @classmethod
    def full_transformation_monoid(cls, n: int) -> Self:
        """T_n. A map is named by its images, such as "213", and the left factor is applied first.

        >>> Algebra.full_transformation_monoid(2).elements
        ('11', '12', '21', '22')
        """
        return cls._of(monoids.maps("T", n, total=True, injective=False))

    @classmethod
    def partial_transformation_monoid(cls, n: int) -> Self:
        """PT_n. In a name such as "2-1" the dash is an undefined image.

        >>> Algebra.partial_transformation_monoid(1).elements
        ('1', '-')
        """
        return cls._of(monoids.maps("PT", n, total=False, injective=False))

    @classmethod
    def symmetric_inverse_monoid(cls, n: int) -> Self:
        """I_n, the injective partial maps. They are named as in `partial_transformation_monoid`.

        >>> Algebra.symmetric_inverse_monoid(2).elements
        ('12', '1-', '21', '2-', '-1', '-2', '--')
        """
        return cls._of(monoids.maps("I", n, total=False, injective=True))

    @classmethod
    def symmetric_group(cls, n: int) -> Self:
        """S_n. A permutation is named by its images, and the left factor is applied first.

        >>> Algebra.symmetric_group(3).elements
        ('123', '132', '213', '231', '312', '321')
        """
        return cls._of(monoids.maps("S", n, total=True, injective=True))

    @classmethod
    def partition_monoid(cls, n: int) -> Self:
        """P_n, the partitions of n upper and n lower points. In a product the left factor is on top.

        A name such as "ab.bc" gives each point the letter of its block, the upper points first.

        >>> Algebra.partition_monoid(1).elements
        ('a.a', 'a.b')
        """
        return cls._of(monoids.partition_monoid(n))

    @classmethod
    def brauer_monoid(cls, n: int) -> Self:
        """B_n, the elements of `partition_monoid` whose blocks are pairs.

        >>> Algebra.brauer_monoid(2).elements
        ('aa.bb', 'ab.ab', 'ab.ba')
        """
        return cls._of(monoids.brauer_monoid(n))

    @classmethod
    def temperley_lieb_monoid(cls, n: int) -> Self:
        """TL_n or the Jones monoid: the elements of `brauer_monoid` that can be drawn without a crossing.

        >>> Algebra.temperley_lieb_monoid(3).elements
        ('aab.bcc', 'aab.ccb', 'abb.acc', 'abb.cca', 'abc.abc')
        """
        return cls._of(monoids.temperley_lieb_monoid(n))

    @classmethod
    def integers_mod(cls, n: int, operations: str = "+") -> Self:
        """Z_n under "+", under "*", or under both: "+*".

        >>> Algebra.integers_mod(12).subgroups().count()
        6
        """
        if not set(operations) <= {"+", "*"}:
            raise InputError(f'expected the operations "+", "*" or "+*"; found {quoted(operations)}')
        return cls._of(monoids.residues(n, operations)._replace(name="", ground=Ground(range(n))))

    def direct_product(self, *others: "Algebra") -> Self:
        """Its elements are tuples. The operations of the factors are paired in their order.

        >>> Algebra.integers_mod(2).direct_product(Algebra.integers_mod(2)).elements
        ((0, 0), (0, 1), (1, 0), (1, 1))
        """
        factors: list[Algebra] = [self, *others]
        if len({tuple(operation.arity for operation in factor._operations) for factor in factors}) > 1:
            raise InputError("the factors must have operations of the same arities, in the same order")
        tables = [
            tabulation.product_of(tables)
            for tables in zip(*(factor._operations for factor in factors), strict=True)
        ]
        return self._of(CayleyTables("", Ground(product(*(factor.elements for factor in factors))), tables))

    def reduct(self, *names: str) -> Self:
        """The same elements with only these operations.

        >>> Algebra.integers_mod(6, "+*").reduct("*").operations
        ('*',)
        """
        known = Ground(dict.fromkeys(self.operations), "operation")
        wanted = known.subset(known.member(names))
        reduct = self._of(
            CayleyTables(self.name, self._ground, [op for op in self._operations if op.name in wanted])
        )
        reduct._origin = self._origin
        return reduct

    def subalgebra(self, labels: Iterable[Label]) -> Self:
        """The subalgebra that these elements generate, as an algebra of its own.

        >>> Algebra.integers_mod(6).subalgebra([2]).elements
        (0, 2, 4)
        """
        member = Subalgebras(len(self._ground), self._operations).closure(self._ground.member(labels)) or ()
        ground = Ground(self.elements[x] for x in member).with_aliases(self._ground.aliases)
        return self._of(CayleyTables("", ground, [restricted(own, member) for own in self._operations]))

    def quotient(self, congruence: Iterable[Iterable[Label]]) -> Self:
        """By a two-sided congruence, given by pairs or by its classes. Its elements are the classes, as
        frozensets.

        >>> Algebra.integers_mod(6).quotient([(0, 3), (1, 4), (2, 5)]).elements
        ({0,3}, {1,4}, {2,5})
        """
        problem, partition = self._congruences("both"), Partition(len(self._ground))
        for related in map(self._ground.member, congruence):
            for a, b in pairwise(related):
                partition.unite(a, b)
        blocks = partition.blocks()
        least = problem.generated_by(pair for block in blocks for pair in pairwise(block))
        for x, leader in enumerate(least.leaders()):
            if not partition.relates(leader, x):
                forced = " and ".join(quoted(self.elements[y]) for y in (leader, x))
                raise InputError(
                    f"expected a two-sided congruence; one that holds these pairs also relates {forced}. "
                    "congruences().closure(pairs) is the least such"
                )
        ground = Ground(SetLabel(self._ground.subset(block)) for block in blocks)
        return self._of(CayleyTables("", ground, [on_blocks(own, blocks) for own in self._operations]))

    def operation(self, name: str | None = None) -> Callable[..., Any]:
        """The operation as a function on labels, which gives None where it is undefined. The name may go if
        there is only one.

        >>> Algebra.symmetric_group(3).operation()("213", "231")
        '321'
        """
        if name is None and len(self._operations) != 1:
            raise InputError(
                f"expected the name of one of the operations: {listed(list(self.operations)) or 'none'}"
            )
        chosen = self._operations[0] if name is None else self.reduct(name)._operations[0]
        return partial(_value, chosen, self._ground)

    def is_isomorphic(self, other: "Algebra") -> bool:
        """Operations are paired by their names if both have the same ones, and otherwise in their order.

        >>> two, three, six = map(Algebra.integers_mod, (2, 3, 6))
        >>> six.is_isomorphic(two.direct_product(three))
        True
        """
        from closurekit.engine.algebras.isomorphism import are_isomorphic

        if not isinstance(other, Algebra):
            raise InputError(f"expected an Algebra; found {quoted(other)}")
        ours, theirs = self._operations, other._operations
        if sorted(self.operations) == sorted(other.operations):
            ours, theirs = (sorted(side, key=attrgetter("name")) for side in (ours, theirs))
        if [own.arity for own in ours] != [own.arity for own in theirs]:
            raise InputError(
                "the algebras must have operations of the same arities; choose some with `reduct`"
            )
        return len(self._ground) == len(other._ground) and are_isomorphic(len(self._ground), ours, theirs)

    @property
    def elements(self) -> tuple[Any, ...]:
        """The labels, in their order."""
        return self._ground.labels

    @property
    def operations(self) -> tuple[str, ...]:
        """The names of the operations, in their order."""
        return tuple(operation.name for operation in self._operations)

    def subalgebras(self) -> Family:
        """The subsets that are closed under all operations: for one product, the subsemigroups.

        >>> Algebra.full_transformation_monoid(3).subalgebras().count()
        1299
        """
        return self._family(self._ground, Subalgebras(len(self._ground), self._operations), "subalgebras")

    def submonoids(self) -> Family:
        """The subsemigroups that hold the identity of the whole table.

        >>> Algebra.full_transformation_monoid(3).submonoids().count()
        699
        """
        table = self._product("submonoids")
        if (one := identity(table)) is None:
            raise InputError("submonoids need an identity, and this table has none")
        operations = [*self._operations, Operation.of("1", table.order, 0, [one])]
        return self._family(self._ground, Subalgebras(table.order, operations), "submonoids")

    def subgroups(self) -> Family:
        """Of a group, or the groups inside a semigroup, whatever their identity.

        >>> Algebra.symmetric_group(4).subgroups().count()
        30
        """
        table = self._product("subgroups")
        if (semigroup := semigroup_of(table)) is None and table.order:
            raise InputError(
                "subgroups need a total and associative product; `info` shows why this one is not"
            )
        if semigroup and semigroup.is_group:
            return self._family(self._ground, groups.all_subgroups(semigroup, self._operations), "subgroups")
        return self._family(self._ground, Subgroups(table, self._operations), "subgroups")

    def normal_subgroups(self) -> Family:
        """The subgroups of a group that conjugation keeps.

        >>> sorted(map(len, Algebra.symmetric_group(4).normal_subgroups()))
        [1, 4, 12, 24]
        """
        group = semigroup_of(self._product("normal subgroups"))
        if group is None or not group.is_group:
            raise InputError("normal subgroups need a group; `info` shows why this table is not one")
        return self._family(
            self._ground, groups.normal_subgroups(group, self._operations), "normal subgroups"
        )

    def ideals(self, side: str = "both") -> Family:
        """A "left" ideal I has S * I within I, and a "right" one I * S. Other operations must keep it too.
        For a ring, see `ring_ideals`.

        >>> Algebra.full_transformation_monoid(3).ideals("left").count()
        19
        """
        noun = _sided("ideals", side)
        advice = ". A ring has ring_ideals() and --of ring-ideals" if len(self._products()) == 2 else ""
        return self._family(
            self._ground, Ideals(self._product("ideals", advice), side, self._operations), noun
        )

    def ring_ideals(self, side: str = "both") -> Family:
        """The additive subgroups I of a ring R with R * I within I ("left"), I * R ("right"), or both.

        The two binary operations may come in either order, and any other operation is ignored. The product
        need not be associative, so a Lie ring will do.

        >>> sorted(map(sorted, Algebra.integers_mod(6, "+*").ring_ideals()))
        [[0], [0, 1, 2, 3, 4, 5], [0, 2, 4], [0, 3]]
        """
        noun = _sided("ring ideals", side)
        return self._family(self._ground, groups.ring_ideals(*self._ring(), side), noun)

    def congruences(self, side: str = "both") -> Family:
        """Each is the set of its pairs (a, b) with a before b; `partition` gives its classes.

        A "right" congruence relates a * c and b * c whenever it relates a and b, and a "left" one c * a and
        c * b. Other operations must respect it too.

        >>> monoid = Algebra.full_transformation_monoid(3)
        >>> [monoid.congruences(side).count() for side in ("both", "left", "right")]
        [7, 120, 287]
        """
        noun = _sided("congruences", side)
        if side != "both":
            self._product(noun)
        pairs = PairGround(self._ground)
        problem = self._congruences(side)
        limits.check(len(pairs), limits.TABLE_CELLS // 2, "pairs of elements")
        return self._family(pairs, problem, noun)

    def partition(self, congruence: Iterable[tuple[Label, Label]]) -> list[Labels]:
        """The classes of the least equivalence relation that holds these pairs.

        >>> list(map(sorted, Algebra.integers_mod(4).partition([(0, 2)])))
        [[0, 2], [1], [3]]
        """
        pairs = PairGround(self._ground)
        return list(map(self._ground.subset, pairs.blocks(pairs.member(congruence))))

    def automorphisms(self) -> list[dict[Any, Any]]:
        """Generators of the automorphism group, as `Family.up_to` takes them. Fixed elements are left out.

        >>> Algebra.integers_mod(4).automorphisms()
        [{1: 3, 3: 1}]
        """
        labels = self.elements
        found = automorphism_generators(len(labels), self._operations)
        return [{labels[x]: labels[y] for x, y in enumerate(images) if x != y} for images in found]

    def write(self, target: "Target", *, format: str | None = None) -> None:
        """Writes the tables as csv or tsv, which hold only binary operations, as json, or as gap, a file
        for GAP's `Read`. A partial algebra reads back with `partial`.

        >>> import sys
        >>> Algebra.integers_mod(2).write(sys.stdout)
        +,0,1
        0,0,1
        1,1,0
        """
        from closurekit.adapters.writing import write_record

        tables = CayleyTables(self.name, self._ground, self._operations)
        write_record(registry.ALGEBRA_WRITERS, tables, self._ground.names, target, format)

    def __repr__(self) -> str:
        return (
            f"<Algebra: {plural(len(self._ground), 'element')}, operations "
            f"{listed(list(self.operations)) or 'none'}>"
        )

    @classmethod
    def _of(cls, tables: CayleyTables) -> Self:
        algebra = cls.__new__(cls)
        algebra.name, algebra._ground, algebra._operations = tables
        return algebra

    def _family(self, ground: Ground, problem: Problem, noun: str, **known: Any) -> Family:
        return super()._family(ground, problem, noun, operations=self._operations, **known)

    def _congruences(self, side: str) -> Congruences:
        if any(operation.partial for operation in self._operations):
            raise InputError("congruences need total operations, and this table has undefined entries")
        return Congruences(len(self._ground), self._operations, side)

    def _products(self) -> list[Operation]:
        return [operation for operation in self._operations if operation.arity == 2]

    def _product(self, what: str, advice: str = "") -> Operation:
        if len(binary := self._products()) != 1:
            names = listed([operation.name for operation in binary])
            found = f"{names}; choose one with --ops" if binary else "none"
            raise InputError(f"{what} need exactly one binary operation; found {found}{advice}")
        return binary[0]

    def _ring(self) -> tuple[Semigroup, Operation]:
        """The additive group and the product."""
        binary = self._products()
        names = listed([operation.name for operation in binary]) or "none"
        if len(binary) != 2:
            raise InputError(f"ring ideals need two binary operations, a sum and a product; found {names}")
        for plus, times in (binary, binary[::-1]):
            if (group := semigroup_of(plus)) and group.is_group and group.is_commutative:
                if not semigroups.distributes(times, group):
                    raise InputError(
                        f"ring ideals need a ring; {times.name} does not distribute over {plus.name}"
                    )
                return group, times
        raise InputError(f"ring ideals need a ring; neither of {names} makes an abelian group")

    def _facts(self) -> dict[str, Any]:
        names = self._ground.names
        described: list[Mapping[str, Any]] = [
            semigroups.describe(operation, names) for operation in self._operations
        ]
        return {"elements": len(names), "labels": names, "operations": described}


def _value(operation: Operation, ground: Ground, *arguments: Label) -> Label:
    if len(arguments) != operation.arity:
        raise InputError(
            f"{operation.name} takes {plural(operation.arity, 'argument')}; found {len(arguments)}"
        )
    value = operation(*map(ground.place, arguments))
    return ground.labels[value] if value < len(ground) else None


def _sided(noun: str, side: str) -> str:
    if side not in ("both", "left", "right"):
        raise InputError(f"`side`: expected both, left or right; found {quoted(side)}")
    return noun if side == "both" else f"{side} {noun}"
