"""Closure systems, however they are given, and the theory of their lattices."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, Self

from closurekit.adapters.context import Context, minimal_generators
from closurekit.adapters.formula import HornFormula
from closurekit.adapters.poset import Poset
from closurekit.adapters.reading import Record, read_records
from closurekit.core.errors import InputError, listed, plural, quoted, whole_number
from closurekit.core.ground import Ground, Label
from closurekit.core.lazy import Forgetful, lazy
from closurekit.core.numbers import share_of
from closurekit.core.pairs import PairGround
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine.contexts import premises
from closurekit.engine.derived.saved_rows import SavedRows
from closurekit.engine.systems import theory
from closurekit.engine.systems.families import system_of
from closurekit.engine.systems.functions import CheckedFunction, OfFunction
from closurekit.engine.systems.lattices import standard_context
from closurekit.engine.systems.system import OfContext, System
from closurekit.family import Family, Labels, family_of, selection_of
from closurekit.formats import registry
from closurekit.formats.columns import Columns, Headings
from closurekit.formats.data import Clauses, CrossTable, ValueTable
from closurekit.formats.document import Readable
from closurekit.formats.labels import to_word

if TYPE_CHECKING:
    from fractions import Fraction

    import pandas as pd

    from closurekit.adapters.data_table import DataTable
    from closurekit.export.output import Target
    from closurekit.export.tables.table import Table

LAWS = {
    "distributive": "x ∧ (y ∨ z) is not (x ∧ y) ∨ (x ∧ z)",
    "modular": "x lies in z, but x ∨ (y ∧ z) is not (x ∨ y) ∧ z",
    "semimodular": "x covers x ∧ y, but z lies between y and x ∨ y",
    "join_semidistributive": "x ∨ y is x ∨ z, but x ∨ (y ∧ z) is less",
    "meet_semidistributive": "x ∧ y is x ∧ z, but x ∧ (y ∨ z) is more",
    "atomistic": "x is no join of atoms",
    "convex_geometry": "the closed set x has the same closure with y as with z",
    "matroid": "the closure of the closed set x with y holds z, but that of x with z lacks y",
}
"""What the witness against each law shows."""
_SHOWN = 12  # elements of a set in a message: about a line


class ClosureSystem(Record, Forgetful):
    """Sets of `elements`, the closed sets, among which are the ground set and all their intersections.

    `close` takes a frozenset and returns the labels of its closure. It is called as seldom as possible, and
    only from the thread that asks. If its answers show that it is not extensive, monotone or idempotent, the
    question ends in `InputError`. The closed sets, ordered by inclusion, are a lattice.

    >>> intervals = ClosureSystem(range(4), lambda s: range(min(s), max(s) + 1) if s else ())
    >>> intervals.closed_sets().count(), intervals.is_convex_geometry()
    (11, True)
    """

    _data: "DataTable | None" = None  # if it comes from a table

    def __init__(self, elements: Iterable[Label], close: Callable[[Labels], Iterable[Label]]) -> None:
        if not callable(close):
            raise InputError(f"expected a function from a set to its closure; found {quoted(close)}")
        ground = Ground(elements)
        function = CheckedFunction(len(ground), _OnNumbers(ground, close), partial(shown, ground))
        self._ground = ground
        self._system: System = OfFunction(function)

    @classmethod
    def from_family(cls, family: Family) -> Self:
        """The members, which must be closed under intersection, and the ground set.

        That is known of subalgebras, intents, faces and Horn models. Other families are listed to check it.

        >>> import closurekit as ck
        >>> ck.ClosureSystem.from_family(ck.Algebra.symmetric_group(3).subgroups()).moebius()
        3
        """
        if not isinstance(family, Family):
            raise InputError(f"expected a family, such as `algebra.subalgebras()`; found {quoted(family)}")
        ground, problem, _ = selection = selection_of(family)
        if problem.classes:
            raise InputError("classes of members are no closure system; ask without the group")
        ground = Ground(ground.names, "pair") if isinstance(ground, PairGround) else ground
        return cls._of(ground, system_of(selection.filtered(), partial(shown, ground)))

    @classmethod
    def from_lattice(cls, poset: Poset) -> Self:
        """Each element of a lattice stands for the set of the join-irreducibles below it.

        >>> import closurekit as ck
        >>> ck.ClosureSystem.from_lattice(ck.Poset([1, 2, 3, 4, 6, 12], lambda a, b: b % a == 0)).elements
        (2, 3, 4)
        """
        if not isinstance(poset, Poset):
            raise InputError(f"expected a Poset; found {quoted(poset)}")
        irreducibles, context = standard_context(poset._order, poset._ground.names)
        ground = Ground(poset.elements[x] for x in irreducibles)
        return cls._of(ground, OfContext(len(ground), context), poset.name)

    @classmethod
    def from_table(
        cls,
        frame: "pd.DataFrame",
        *,
        missing: str = "equal",
        objects: Headings = None,
        keep: Headings = None,
        drop: Headings = None,
    ) -> Self:
        """The closure of some columns is all those that depend functionally on them. The index is ignored.
        The table may also be one of polars or Arrow.

        The `missing` values of a column are all "equal", or all "distinct". Repeated rows count once, with a
        note. Columns are chosen as in `Context.from_frame`, and those of the `objects` take no part.

        >>> import pandas as pd
        >>> table = pd.DataFrame({"town": ["Ulm", "Bonn", "Graz"], "country": ["DE", "DE", "AT"]})
        >>> ClosureSystem.from_table(table).canonical_base().implications
        [(frozenset({'town'}), frozenset({'country'}))]
        """
        from closurekit.adapters.data_table import DataTable

        return cls._of_table(DataTable.of_frame(frame, Columns.of(objects, keep, drop), missing))

    @classmethod
    def read_all(
        cls,
        source: Readable,
        *,
        format: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        header: bool | None = None,
        missing: str = "equal",
        objects: Headings = None,
        keep: Headings = None,
        drop: Headings = None,
    ) -> list[Self]:
        """As `from_table`, for a table in CSV, Excel or Parquet, as a list of one. A blank cell is missing.

        >>> import io
        >>> ClosureSystem.read_all(io.StringIO("town,country\\nUlm,DE\\nBonn,DE"))
        [<ClosureSystem on 2 columns>]
        """
        make = partial(cls._of_values, missing=missing)
        options = Columns.of(objects, keep, drop)
        return read_records(registry.TABLE, options, make, source, format, encoding, sheet, header)

    @property
    def elements(self) -> tuple[Any, ...]:
        """The ground set, in its order."""
        return self._ground.labels

    def closure(self, labels: Iterable[Label]) -> Labels:
        """The least closed set that holds these elements.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> sorted(chain.closure([1]))
        [0, 1]
        """
        return self._ground.subset(self._system.closure(self._ground.member(labels)))

    def closed_sets(self) -> Family:
        """All of them. For a function or a table, this first finds the meet-irreducibles.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.closed_sets().count_by_size()
        [1, 3, 0, 1]
        """
        return family_of(self._ground, self._system.closed_sets, "closed sets", name=self.name)

    def meet_irreducibles(self) -> Family:
        """The closed sets that are no intersection of larger ones. There may be exponentially many.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> list(map(sorted, chain.meet_irreducibles()))
        [[0, 1], [0], []]
        """
        return self._listing(self._system.meet_irreducibles.objects, "meet-irreducibles")

    def join_irreducibles(self) -> Family:
        """The closed sets that are no join of smaller ones. Each is the closure of one element.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> list(map(sorted, chain.join_irreducibles()))
        [[0], [0, 1], [0, 1, 2]]
        """
        return self._listing(self._system.join_irreducibles(), "join-irreducibles")

    def minimal_keys(self) -> Family:
        """The minimal sets whose closure is the ground set: of a table, the candidate keys.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.minimal_keys().count()
        3
        """
        return self.minimal_generators(self.elements)

    def minimal_generators(self, closed: Iterable[Label]) -> Family:
        """The minimal sets whose closure is this closed set.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> list(chain.minimal_generators([0, 1]))
        [frozenset({1})]
        """
        upper = self._closed(closed)
        return minimal_generators(self._ground, upper, self._system.coatoms(self._system.closure(()), upper))

    def canonical_base(self) -> HornFormula:
        """The Duquenne-Guigues base, which has the fewest implications.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> len(diamond.canonical_base())
        3
        """
        return self._formula(self._system.canonical_base())

    def direct_base(self) -> HornFormula:
        """For each element, all the minimal sets that imply it: of a table, all minimal dependencies.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> len(chain.direct_base())
        2
        """
        return self._formula(premises.short_first(premises.proper_premises(self._system.context)))

    def d_basis(self) -> HornFormula:
        """The part of the direct base that is enough when one pass takes the implications in their order.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> len(chain.d_basis())
        2
        """
        return self._formula(premises.short_first(premises.d_basis(self._system.context)))

    def dependencies(
        self, max_premise: int | None = None, max_error: "float | str | Fraction" = 0
    ) -> "pd.DataFrame":
        """The functional dependencies with minimal premises, the smallest first, as a DataFrame.

        Its `premise` is a frozenset of at most `max_premise` columns, and its `conclusion` one column. The
        `error` is the least share of the rows that must go for the dependency to hold, and is at most
        `max_error`.

        >>> import pandas as pd
        >>> towns = ["Ulm", "Ulm", "Ulmm", "Bonn", "Bonn"]
        >>> system = ClosureSystem.from_table(pd.DataFrame({"zip": [1, 1, 1, 2, 2], "town": towns}))
        >>> system.dependencies(max_error=0.2).values.tolist()
        [[frozenset({'zip'}), 'town', 0.2], [frozenset({'town'}), 'zip', 0.0]]
        """
        from closurekit.export.tables.writing import frame_of

        return frame_of(self._dependencies(max_premise, max_error, None))

    def violations(
        self, premise: Iterable[Label] | Label, conclusion: Iterable[Label] | Label
    ) -> "pd.DataFrame":
        """The table's rows that agree with another on the premise and differ from it on the conclusion.

        They have their own index and all their columns. Those that clash stand together, the rarest values
        first.

        >>> import pandas as pd
        >>> table = pd.DataFrame({"zip": [1, 1, 1, 2], "town": ["Ulm", "Ulm", "Ulmm", "Bonn"], "n": range(4)})
        >>> ClosureSystem.from_table(table).violations(["zip"], ["town"])
           zip  town  n
        2    1  Ulmm  2
        0    1   Ulm  0
        1    1   Ulm  1
        """
        return self._rows("a violation").violations(premise, conclusion)

    def automorphisms(self) -> list[dict[Any, Any]]:
        """Generators, for `Family.up_to`, of the permutations of the elements that map closed sets to closed
        sets.

        >>> ClosureSystem("abc", lambda s: s | {"c"}).automorphisms()
        [{'a': 'b', 'b': 'a'}]
        """
        from closurekit.engine.symmetry import of_sets

        return of_sets.automorphisms(self._ground, self._system.meet_irreducibles.objects)

    def to_context(self) -> Context:
        """The context whose intents are the closed sets. Its objects 0, 1, 2, ... are the meet-irreducibles.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> chain.to_context()
        <Context: 3 objects, 3 attributes>
        """
        rows = self._system.meet_irreducibles.objects
        grounds = Ground(range(len(rows)), "object"), Ground(self.elements, "attribute")
        return Context._of(CrossTable(self.name, *grounds, rows))

    def restricted(self, labels: Iterable[Label]) -> Self:
        """The closure system of the intersections of the closed sets with these elements.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.restricted(["a", "b"]).closed_sets().count()
        4
        """
        kept = self._ground.member(labels)
        ground = Ground((self.elements[x] for x in kept), self._ground.noun)
        return self._of(ground, self._system.restricted(kept), self.name)

    def moebius(self, lower: Iterable[Label] | None = None, upper: Iterable[Label] | None = None) -> int:
        """The Möbius function of two closed sets: by default, of the least and the greatest.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.moebius()
        2
        """
        bottom = self._system.closure(()) if lower is None else self._closed(lower)
        return theory.moebius(self._system, bottom, self._closed(self.elements if upper is None else upper))

    def is_distributive(self) -> bool:
        """Whether meets distribute over joins.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> chain.is_distributive()
        True
        """
        return self.witness("distributive") is None

    def is_modular(self) -> bool:
        """Whether no sublattice is a pentagon.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.is_modular()
        True
        """
        return self.witness("modular") is None

    def is_semimodular(self) -> bool:
        """Whether x ∨ y covers y whenever x covers x ∧ y.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.is_semimodular()
        True
        """
        return self.witness("semimodular") is None

    def is_join_semidistributive(self) -> bool:
        """Whether x ∨ y = x ∨ z implies that x ∨ (y ∧ z) is the same.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.is_join_semidistributive()
        False
        """
        return self.witness("join_semidistributive") is None

    def is_meet_semidistributive(self) -> bool:
        """Whether x ∧ y = x ∧ z implies that x ∧ (y ∨ z) is the same.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.is_meet_semidistributive()
        False
        """
        return self.witness("meet_semidistributive") is None

    def is_atomistic(self) -> bool:
        """Whether each closed set is a join of atoms.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> chain.is_atomistic()
        False
        """
        return self.witness("atomistic") is None

    def is_convex_geometry(self) -> bool:
        """Whether the empty set is closed, and the anti-exchange property holds.

        >>> chain = ClosureSystem(range(3), lambda s: range(max(s, default=-1) + 1))
        >>> chain.is_convex_geometry()
        True
        """
        return self.witness("convex_geometry") is None

    def is_matroid(self) -> bool:
        """Whether the exchange property holds, so that the closed sets are the flats of a matroid.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.is_matroid()
        True
        """
        return self.witness("matroid") is None

    def witness(self, law: str) -> tuple[Labels, ...] | None:
        """The sets x, y and z that show a law to fail, or None if it holds. The manual says what they show.

        The `law` is the name of a method without `is_`.

        >>> diamond = ClosureSystem("abc", lambda s: {*"abc"} if len(s) > 1 else s)
        >>> diamond.witness("distributive")
        (frozenset({'a'}), frozenset({'b'}), frozenset({'c'}))
        """
        if law not in LAWS:
            raise InputError(f"`law`: expected one of {listed(list(LAWS))}; found {quoted(law)}")
        sets = self._laws.witness(law)
        return None if sets is None else tuple(map(self._ground.subset, sets))

    def write(self, target: "Target", *, format: str | None = None) -> None:
        """Writes, as csv or tsv, an Armstrong table: one with exactly these functional dependencies. Below a
        row of zeros, each row agrees with that on one meet-irreducible.

        >>> import sys
        >>> ClosureSystem("ab", lambda s: {*"ab"} if "a" in s else s).write(sys.stdout)
        a,b
        0,0
        1,0
        2,2
        """
        from closurekit.adapters.writing import write_record
        from closurekit.formats.cells import Cells

        rows = [set(range(len(self._ground))), *map(set, self._system.meet_irreducibles.objects)]
        columns = [
            Cells.of(0 if x in row else i for i, row in enumerate(rows)) for x in range(len(self._ground))
        ]
        write_record(
            registry.TABLE_WRITERS,
            ValueTable(self.name, self._ground, columns),
            self._ground.names,
            target,
            format,
        )

    def __repr__(self) -> str:
        return f"<ClosureSystem on {plural(len(self._ground), self._ground.noun)}>"

    @classmethod
    def _of(cls, ground: Ground, system: System, name: str = "") -> Self:
        made = cls.__new__(cls)
        made.name, made._ground, made._system = name, ground, system
        return made

    @classmethod
    def _of_values(cls, table: ValueTable, missing: str) -> Self:
        from closurekit.adapters.data_table import DataTable

        return cls._of_table(DataTable.of_values(table, missing), table.name)

    @classmethod
    def _of_table(cls, table: "DataTable", name: str = "") -> Self:
        made = cls._of(table.ground, OfContext(len(table.ground), table.coded.context), name)
        made._data = table
        return made

    def _rows(self, purpose: str) -> "DataTable":
        if self._data is None:
            raise InputError(f"{purpose} needs rows, and this closure system does not come from a table")
        return self._data

    def _dependencies(
        self,
        max_premise: int | None,
        max_error: object,
        names: Iterable[str] | None,
        limit: int | None = None,
    ) -> "Table":
        """Without any error or bound, the direct base is far quicker than a search size by size."""
        from closurekit.engine.systems.dependencies import Dependency, nearly_holding
        from closurekit.export.rules import dependency_table

        width, share = len(self._ground), share_of(max_error, "max_error")
        most = width if max_premise is None else min(width, whole_number(max_premise, "max_premise"))
        rows = self._rows("`max_error`").coded.height if share else 0

        def found() -> Iterator[Dependency]:
            if self._data and (int(share * rows) or most < width - 1):
                yield from nearly_holding(width, self._data.coded.rows_to_go, most, int(share * rows))
                return
            rules = sorted(premises.proper_premises(self._system.context), key=lambda x: (len(x.premise), x))
            units = (Dependency(rule.premise, x, 0) for rule in rules for x in rule.conclusion)
            yield from (own for own in units if len(own.premise) <= most)

        return dependency_table(self._ground, rows, found(), names, limit)

    @lazy
    def _laws(self) -> theory.Laws:
        return theory.Laws(self._system)

    def _closed(self, labels: Iterable[Label]) -> Member:
        member = self._ground.member(labels)
        if len(member) < len(self._ground) and (closed := self._system.closure(member)) != member:
            both = f"{shown(self._ground, member)}, whose closure is {shown(self._ground, closed)}"
            raise InputError(f"expected a closed set; found {both}")
        return member

    def _listing(self, sets: Iterable[Member], noun: str) -> Family:
        return family_of(self._ground, SavedRows.of_members(len(self._ground), sets), noun, system=None)

    def _formula(self, rules: list[Rule]) -> HornFormula:
        return HornFormula._of(Clauses(self.name, self._ground, rules))

    def _facts(self) -> dict[str, Any]:
        facts = {f"{self._ground.noun}s": len(self._ground), "labels": self._ground.names}
        if self._data:
            facts |= {"rows": self._data.coded.height, "repeated_rows": self._data.repeated_rows}
        return facts


class _OnNumbers:
    """A function on sets of labels, as one on sets of element numbers."""

    def __init__(self, ground: Ground, close: Callable[[Labels], Iterable[Label]]) -> None:
        self._ground, self._close = ground, close
        self._numbers: dict[Labels, Member] = {}  # many sets have the same closure

    def __call__(self, member: Member) -> Member:
        closed = self._close(self._ground.subset(member))
        try:
            if not isinstance(closed, set | frozenset):
                return self._ground.member(closed)
            closed = frozenset(closed)
            if closed not in self._numbers:
                self._numbers[closed] = self._ground.member(closed)
            return self._numbers[closed]
        except InputError as error:
            raise InputError(f"the closure of {shown(self._ground, member)}: {error}") from None


def shown(ground: Ground, member: Member) -> str:
    more = f", ... ({len(member):,} in all)" if len(member) > _SHOWN else ""
    return f"{{{', '.join(to_word(ground.names[x]) for x in member[:_SHOWN])}{more}}}"
