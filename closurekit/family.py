"""The lazy set of sets that every adapter returns."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from closurekit.core import limits
from closurekit.core.errors import (
    InputError,
    LimitError,
    in_file,
    listed,
    plural,
    quoted,
    seconds_of,
    whole_number,
)
from closurekit.core.files import FilePath
from closurekit.core.ground import Ground, Label
from closurekit.core.lazy import Forgetful, lazy
from closurekit.core.pairs import PairGround
from closurekit.core.query import Query
from closurekit.core.row import Row
from closurekit.core.sets import Member
from closurekit.engine import operations
from closurekit.engine.derived.extremes.least_member import LeastMember
from closurekit.engine.derived.heaviest.heaviest import Heaviest
from closurekit.engine.derived.saved_rows import SavedRows
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem
from closurekit.engine.plan.questions import (
    Best,
    Sample,
    Top,
)
from closurekit.engine.provenance import (
    Combine,
    Provenance,
    combination,
    difference,
    named_classes,
    unfiltered,
)
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.labels import frozensets
from closurekit.engine.selection import Selection

if TYPE_CHECKING:
    from fractions import Fraction

    import pandas as pd

    from closurekit.core.estimate import Estimate
    from closurekit.export.output import Target
    from closurekit.formats.document import Readable

Labels = frozenset[Any]


class Family(Forgetful):
    """A set of subsets, the members, of a ground set. Making or filtering a family computes nothing.

    Families come from methods such as `Algebra.subalgebras()`, or from `Family.read`. Iterating gives the
    members as frozensets, and `in` tests a set without a search. There is no `len`, which would overflow: use
    `count()`. Families on the same ground set combine with `|`, `&` and `-`.

    Many of the examples here use the five sets that meet both {1, 2} and {2, 3}.

    >>> import closurekit as ck
    >>> covers = ck.Hypergraph([[1, 2], [2, 3]]).transversals()
    >>> sorted(map(sorted, covers))
    [[1, 2], [1, 2, 3], [1, 3], [2], [2, 3]]
    >>> {1, 3} in covers
    True
    """

    _origin: tuple[tuple[str, str], ...] = ()  # how its file was understood

    def __init__(self, selection: Selection, provenance: Provenance) -> None:
        self._selection, self._provenance, self._noun = selection, provenance, provenance.noun
        self._ground, self._problem, self._query = selection

    @staticmethod
    def read(
        source: "Readable",
        *,
        format: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        header: bool | None = None,
    ) -> "Family":
        """The family that `write`, `write_rows` or `write_parts` saved. Rows that overlap are refused.

        >>> import io, closurekit as ck
        >>> ck.Family.read(io.StringIO("a,b,c\\nn1,n1,2\\n1,1,1\\n")).count()
        7
        """
        from closurekit.engine.derived.overlap import overlap
        from closurekit.formats import document, manifest, saved

        if isinstance(source, str | os.PathLike) and os.path.isdir(source):
            found, facts = manifest.read(os.fspath(source)), {"format": "parts"}
        else:
            with document.opened(source, encoding, sheet, header) as file:
                found, facts = saved.read(file, format), file.facts
        if pair := overlap(len(found.ground), found.chunks):
            first, second = sorted(found.lines[number] for number in pair)
            raise in_file(
                document.name_of(source),
                f"line {second}: expected disjoint rows; it shares a member with line {first}",
            )
        family = family_of(found.ground, SavedRows(len(found.ground), found.chunks), "members")
        family._origin = tuple(facts.items())
        return family

    @property
    def elements(self) -> tuple[Any, ...]:
        """The ground set, in its order."""
        return self._ground.labels

    def where(
        self,
        *,
        size: int | None = None,
        min_size: int | None = None,
        max_size: int | None = None,
        including: Iterable[Label] = (),
        excluding: Iterable[Label] = (),
    ) -> "Family":
        """The members of these sizes that hold all of `including` and none of `excluding`.

        A filter steers the search, so the members that it leaves out need not be made.

        >>> import closurekit as ck
        >>> subsets = ck.HornFormula(range(100)).models()
        >>> subsets.where(size=3, including=[0], excluding=[1]).count()
        4753
        """
        query = self._query.fixing(self._ground.member(including), self._ground.member(excluding))
        if size is not None:
            query = query.sized(whole_number(size, "size"), whole_number(size, "size"))
        if min_size is not None:
            query = query.sized(whole_number(min_size, "min_size"), query.most)
        if max_size is not None:
            query = query.sized(0, whole_number(max_size, "max_size"))
        return Family(self._selection._replace(query=query), self._provenance)

    def union(self, *others: "Family") -> "Family":
        """The sets that lie in at least one of the families, which must have the same ground set. `a | b` is
        `a.union(b)`.

        >>> import closurekit as ck
        >>> subsets = ck.HornFormula([1, 2, 3]).models()
        >>> subsets.where(including=[1]).union(subsets.where(including=[2])).count()
        6
        """
        return self._combined(operations.union, others)

    def intersection(self, *others: "Family") -> "Family":
        """The sets that lie in all the families, which must have the same ground set. `a & b` is
        `a.intersection(b)`.

        >>> import closurekit as ck
        >>> path = ck.Hypergraph([[1, 2], [2, 3]])
        >>> sorted(map(sorted, path.transversals().intersection(path.independent_sets())))
        [[1, 3], [2]]
        """
        family = self
        for other in others:
            family = family._combined(lambda both: operations.intersection(both[0], both[1]), [other])
        return family

    def difference(self, *others: "Family") -> "Family":
        """The members that the other families lack, which must have the same ground set. `a - b` is
        `a.difference(b)`.

        >>> import closurekit as ck
        >>> path = ck.Hypergraph([[1, 2], [2, 3]])
        >>> sorted(map(sorted, path.independent_sets().difference(path.transversals())))
        [[], [1], [3]]
        """
        family = self
        for selection in _selections(others):
            family = family._made(*difference(family._selection, family._provenance, selection))
        return family

    def __or__(self, other: "Family") -> "Family":
        return self.union(other) if isinstance(other, Family) else NotImplemented

    def __and__(self, other: "Family") -> "Family":
        return self.intersection(other) if isinstance(other, Family) else NotImplemented

    def __sub__(self, other: "Family") -> "Family":
        return self.difference(other) if isinstance(other, Family) else NotImplemented

    def up_to(self, permutations: Iterable[Mapping[Any, Any]] | str) -> "Family":
        """One member of each class under the group that the permutations generate.

        A permutation maps labels to their images, and fixes those that it leaves out. It must map each member
        to a member. Classes keep their group under filters, `all_best`, `maximal` and `minimal`, and when
        they are combined with classes under the same group. There are six necklaces of four beads in two
        colours:

        >>> import closurekit as ck
        >>> ck.HornFormula(range(4)).models().up_to([{0: 1, 1: 2, 2: 3, 3: 0}]).count()
        6

        In place of permutations there may be a name. "automorphisms" are those of the object that the family
        comes from. In an algebra, "conjugacy" is by the units of its product, and "isomorphism" gives one
        subalgebra of each type.

        >>> subsemigroups = ck.Algebra.full_transformation_monoid(3).subalgebras()
        >>> subsemigroups.up_to("conjugacy").count(), subsemigroups.up_to("isomorphism").count()
        (283, 267)
        """
        if isinstance(permutations, str) and permutations == "automorphisms":
            whole = self._derived(self._provenance.whole, self._noun)
            permutations = (self._provenance.automorphisms or whole.automorphisms)()
        if isinstance(permutations, str):
            return self._derived(*named_classes(self._selection, self._provenance, permutations))
        permutations = list(permutations)
        if not all(isinstance(permutation, Mapping) for permutation in permutations):
            raise InputError(
                "expected a list of mappings from labels to their images, such as [{1: 2, 2: 1}]"
            )
        generators = [self._ground.permutation(permutation) for permutation in permutations]
        return self._derived(operations.up_to(self._selection, generators), f"classes of {self._noun}")

    def automorphisms(self) -> list[dict[Any, Any]]:
        """Generators, for `up_to`, of all permutations that map members to members. It lists the members, so
        where the family comes from an object with `automorphisms` of its own, those are far quicker.

        >>> import closurekit as ck
        >>> ck.Hypergraph([[1, 2], [2, 3]]).transversals().automorphisms()
        [{1: 3, 3: 1}]
        """
        from closurekit.engine.symmetry import of_sets

        members = list(islice(self._selection.members(), limits.LISTED_MEMBERS + 1))
        if len(members) > limits.LISTED_MEMBERS:
            raise LimitError(
                f"automorphisms are found for up to {limits.LISTED_MEMBERS:,} members; name the permutations"
            )
        return of_sets.automorphisms(self._ground, members)

    def explain(self, question: str = "count", weights: Mapping[Any, Any] | None = None) -> str:
        """What was understood, how it is reduced, and which method, or route, goes first and why. It also
        names the routes that take over if that one gives up. It does no search.

        The questions are count, count_by_size, members, rows, sample, best, top, maximal, minimal,
        frequencies, weighted_count and probability. The route may depend on the `weights`, which for a
        probability are its chances. The questions keys, irreducibles and structure are about the
        `ClosureSystem` of the family.

        >>> import closurekit as ck
        >>> print(ck.Hypergraph([[1, 2], [2, 3]]).transversals().explain("sample"))  # doctest: +ELLIPSIS
        family    transversals on 3 elements
        question  sample
        ...
        """
        from closurekit.engine.explaining import explanations

        known = explanations(self._selection, weights, lambda large: self._extremes(large)._selection)
        if question not in known:
            names = listed(list(known), len(known))
            raise InputError(f"`question`: expected one of {names}; found {quoted(question)}")
        lines = [("family", repr(self).removeprefix("<Family of ")[:-1]), ("question", question)]
        lines += known[question]()
        return "\n".join(f"{heading:9} {text}" for heading, text in lines)

    def count(self, *, checkpoint: FilePath | None = None, cluster: object = None) -> int:
        """The exact number of members.

        A long count is saved in the file `checkpoint`, and resumes from it. `cluster` shares the work among
        Dask's workers: it is "local", a scheduler's address or a `Client`.

        >>> import closurekit as ck
        >>> ck.Algebra.full_transformation_monoid(3).subalgebras().count()
        1299
        """
        return sum(self._selection.counts(False, checkpoint, cluster))

    def count_by_size(self, *, checkpoint: FilePath | None = None, cluster: object = None) -> list[int]:
        """How many members have 0, 1, 2, ... elements, up to the size of the ground set. The options are
        those of `count`.

        >>> import closurekit as ck
        >>> ck.Hypergraph([[1, 2], [2, 3]]).transversals().count_by_size()
        [0, 1, 3, 1]
        """
        return self._selection.counts(True, checkpoint, cluster)

    def count_by(self, column: str) -> dict[int, int]:
        """The number of members for each value that a column of `table` takes, in the order of the values.

        By "rank", the extents of a polytope's vertices and facets give its face numbers. This is a square:

        >>> import closurekit as ck
        >>> square = ck.Context({1: ["a", "b"], 2: ["b", "c"], 3: ["c", "d"], 4: ["d", "a"]})
        >>> square.extents().count_by("rank")
        {0: 1, 1: 4, 2: 4, 3: 1}
        """
        from closurekit.export.columns import tally

        return tally(self._selection, self._provenance, column)

    def verify(self, *, by_size: bool = False, route: str | None = None) -> dict[str, Any]:
        """Counts twice, the second time on shuffled elements and by another route if one can finish, or by
        the given `route`. If the counts differ, it raises `DisagreementError`.

        The result has the `count`, the counts `by_size` if they are asked for, the `first_routes` and the
        `second_routes`, their `independence` in words, and the `version` of closurekit.

        >>> import closurekit as ck
        >>> checked = ck.Algebra.full_transformation_monoid(3).subalgebras().verify()
        >>> checked["count"], checked["independence"]
        (1299, 'different routes, on shuffled elements')
        """
        from closurekit import __version__
        from closurekit.engine.verifying.verifying import verified

        found = verified(self._selection, by_size, route)
        counts = found.first.counts
        return {
            "count": sum(counts),
            **({"by_size": counts} if by_size else {}),
            "first_routes": found.first.routes,
            "second_routes": found.second.routes,
            "independence": found.independence,
            "version": __version__,
        }

    def estimate(self, seconds: float = 10, seed: int = 0) -> "Estimate":
        """About how many members there are, after about so many `seconds` on all threads.

        It first tries briefly for the exact count, and then samples. The result may differ from call to call
        even with the same `seed`, since the work fills the time.

        >>> import closurekit as ck
        >>> monotone = ck.Poset.boolean_lattice(8).down_sets().estimate(seconds=1)
        >>> monotone.is_exact, monotone.at_least > 10**20
        (False, True)
        """
        return self._estimates(False, seconds, seed)[0]

    def estimate_by_size(self, seconds: float = 10, seed: int = 0) -> "list[Estimate]":
        """An `estimate` for each size from 0 to that of the ground set, all within the `seconds`. Small sizes
        are counted exactly, and the others get no interval; for that, filter by the size.

        >>> import closurekit as ck
        >>> ck.Hypergraph([[1, 2], [2, 3]]).transversals().estimate_by_size()[2]
        <Estimate: exactly 3>
        """
        return self._estimates(True, seconds, seed)

    def is_empty(self) -> bool:
        """Whether there is no member. An empty family is also false in an `if`.

        >>> import closurekit as ck
        >>> ck.Hypergraph([[1, 2], [3, 4]]).transversals().where(size=1).is_empty()
        True
        """
        return self._selection.is_empty()

    def __bool__(self) -> bool:
        return not self.is_empty()

    def __iter__(self) -> Iterator[Labels]:
        return chain.from_iterable(frozensets(self._ground, x) for x in self._selection.member_chunks())

    def __contains__(self, labels: Iterable[Label]) -> bool:
        planner = self._membership
        try:
            member = self._ground.member(labels)
        except InputError:
            return False
        return planner.contains(member)

    def rows(self) -> Iterator[Row]:
        """Disjoint wildcard rows, each a `Row`, that together hold exactly the members.

        >>> import closurekit as ck
        >>> list(ck.Hypergraph([[1, 2, 3]], vertices=[1, 2, 3, 4]).independent_sets().rows())
        [<Row n1 n1 n1 2>]
        """
        return (Row(self._ground, cells) for cells in chunks.decode(self._selection.row_chunks()))

    def frequencies(self, weights: Mapping[Any, Any] | None = None) -> "dict[Any, int | Fraction]":
        """For each element, how many members hold it or, with the `weights` of `weighted_count`, how much
        they weigh together.

        >>> import closurekit as ck
        >>> ck.Hypergraph([[1, 2], [2, 3]]).transversals().frequencies()
        {1: 3, 2: 4, 3: 3}
        """
        from closurekit.engine import weighing

        return dict(zip(self.elements, weighing.Shares.of(self._selection, weights).parts, strict=True))

    def weighted_count(self, weights: Mapping[Any, Any]) -> "int | Fraction":
        """The exact total weight of the members, where a member weighs the product of its elements' weights.

        `weights` maps labels to numbers of either sign, and an element that it leaves out weighs 1. A float
        stands for the decimal that it prints as. A pair (present, absent) in place of a number also gives a
        factor to the members that lack the element.

        >>> import closurekit as ck
        >>> ck.Hypergraph([[1, 2], [2, 3]]).transversals().weighted_count({2: 0.1})
        Fraction(7, 5)
        """
        from closurekit.engine import weighing

        return weighing.weighted_count(self._selection, weights)

    def probability(self, chances: object) -> "Fraction":
        """The exact probability that a random set is a member, if each element lies in it independently.

        `chances` is one number for all the elements, or maps each label to its own.

        >>> import closurekit as ck
        >>> ck.Hypergraph([[1, 2], [2, 3]]).transversals().probability(0.9)
        Fraction(981, 1000)
        """
        from fractions import Fraction

        from closurekit.engine import weighing

        return Fraction(self.weighted_count(weighing.weights_of_chances(self._selection, chances)))

    def sample(
        self, n: int = 1, seed: int | None = None, weights: Mapping[Any, Any] | None = None
    ) -> list[Labels]:
        """`n` independent draws, so a member may come twice. They are exactly uniform or, with the `weights`
        of `weighted_count`, exactly in proportion to weight. The same `seed` gives the same draws on one
        version and engine, with the same `memory`.

        >>> import closurekit as ck
        >>> covers = ck.Hypergraph([[1, 2], [2, 3]]).transversals()
        >>> [member in covers for member in covers.sample(3, seed=1)]
        [True, True, True]
        >>> covers.sample(weights={2: 0})
        [frozenset({1, 3})]
        """
        from random import Random

        random = Random(seed if seed is None or isinstance(seed, int) else whole_number(seed, "seed"))
        n = whole_number(n, "n")
        if weights is None:
            members = self._selection.ask(Sample(n, random)) if n else []
        else:
            from closurekit.engine import weighing

            members = weighing.sample(self._selection, weights, n, random)
        if n and not members:
            raise InputError(f"there is no member {'' if weights is None else 'of positive weight '}to draw")
        return list(map(self._ground.subset, members))

    def best(self, weights: Mapping[Any, Any] | None = None, *, least: bool = False) -> Labels | None:
        """A member of greatest (or `least`) total weight, or None if the family is empty.

        `weights` maps labels to numbers of either sign, which are added exactly. An element that it leaves
        out weighs 1. Which of several best members comes may depend on the family's earlier questions.

        >>> import closurekit as ck
        >>> covers = ck.Hypergraph([[1, 2], [2, 3]]).transversals()
        >>> covers.best(least=True), covers.best({2: 5}, least=True)
        (frozenset({2}), frozenset({1, 3}))
        """
        whole, _ = self._weighed(weights, least)
        return self._labels(next(iter(self._selection.ask(Best(whole))), None))

    def top(self, k: int, weights: Mapping[Any, Any] | None = None, *, least: bool = False) -> list[Labels]:
        """The `k` best members, the best first, or all if there are fewer. The weights are those of `best`.

        >>> import closurekit as ck
        >>> ck.Hypergraph([[1, 2], [2, 3]]).transversals().top(2, {1: 3, 2: 2}, least=True)
        [frozenset({2}), frozenset({2, 3})]
        """
        whole, _ = self._weighed(weights, least)
        return list(map(self._ground.subset, self._selection.ask(Top(whole, whole_number(k, "k")))))

    def all_best(
        self, weights: Mapping[Any, Any] | None = None, *, least: bool = False, threshold: object = None
    ) -> "Family":
        """The family of all the best members. The weights are those of `best`.

        With a `threshold`, it has all the members that weigh at least so much or, with `least`, at most so
        much.

        >>> import closurekit as ck
        >>> covers = ck.Hypergraph([[1, 2], [2, 3]]).transversals()
        >>> covers.all_best(least=True).count(), covers.all_best(least=True, threshold=2).count()
        (1, 4)
        """
        heaviest = Heaviest(self._selection.filtered(), *self._weighed(weights, least, threshold))
        return self._derived(heaviest, f"best {self._noun}")

    def maximal(self) -> "Family":
        """The family of the maximal members other than the whole ground set.

        Among faces, and among frequent intents, the whole ground set may be maximal too.

        >>> import closurekit as ck
        >>> sorted(map(sorted, ck.Algebra.integers_mod(6).subgroups().maximal()))
        [[0, 2, 4], [0, 3]]
        """
        return self._extremes(large=True)

    def minimal(self) -> "Family":
        """The family of the members that contain no other member.

        >>> import closurekit as ck
        >>> sorted(map(sorted, ck.Hypergraph([[1, 2], [2, 3]]).transversals().minimal()))
        [[1, 3], [2]]
        """
        return self._extremes(large=False)

    def closure(self, labels: Iterable[Label]) -> Labels | None:
        """The least member that contains these elements, or None if no member does.

        >>> import closurekit as ck
        >>> ck.Algebra.integers_mod(6).subgroups().closure([4])
        frozenset({0, 2, 4})
        """
        if self._problem.classes:
            raise InputError("classes of members have no closure; ask for it without the group")
        least_member = LeastMember(self._selection.filtered(), Planner)
        return self._labels(least_member.closure(self._ground.member(labels)))

    def generating_sets(self) -> "Family":
        """For each member, one set whose `closure` it is and that has no element to spare.

        >>> import closurekit as ck
        >>> sorted(map(sorted, ck.HornFormula([1, 2], [({1}, {2})]).models().generating_sets()))
        [[], [1], [2]]
        """
        return generating_sets_in(operations.all_sets(self._selection), self)

    def table(self, *columns: str, limit: int | None = None) -> "pd.DataFrame":
        """A DataFrame with a row for each member or class, or for the first `limit` of them.

        The columns are `members` and `generators`, which hold frozensets; `size`; `class_size`, after
        `up_to`; `rank`, the length of the longest chain of members below it; `blocks`, of a congruence; and
        `support`, of a set of attributes. Ranks and generators are those in the family before any filter,
        `up_to`, `maximal`, `minimal` or `all_best`. By default there are size, class_size and members.

        >>> import closurekit as ck
        >>> ck.Algebra.symmetric_group(3).subgroups().up_to("conjugacy").table("size", "class_size")
           size  class_size
        0     1           1
        ...
        """
        from closurekit.export.columns import member_frame, named_columns

        chosen = named_columns(self._selection, self._provenance, columns or None)
        return member_frame(self._selection, chosen, limit)

    def to_frame(self, *, limit: int | None = None) -> "pd.DataFrame":
        """The 0/1 matrix as a DataFrame of `uint8`, with a row for each member and a column for each element.

        `limit` keeps only so many members. A matrix that would take more than half the memory raises
        `LimitError`.

        >>> import closurekit as ck
        >>> ck.Hypergraph([["a", "b"], ["b", "c"]]).transversals().minimal().where(size=2).to_frame()
           a  b  c
        0  1  0  1
        """
        from closurekit.export import free_space, matrix

        found = free_space.members_for_frame(self._selection, limit, lambda _: len(self._ground))
        return next(matrix.frames_of(self._ground, found, None))

    def to_frames(self, height: int = 100_000) -> Iterator["pd.DataFrame"]:
        """The matrix of `to_frame` in frames of `height` members, for a family that is too large for the
        memory.

        >>> import closurekit as ck
        >>> [frame.shape for frame in ck.Hypergraph([[1, 2], [2, 3]]).transversals().to_frames(3)]
        [(3, 3), (2, 3)]
        """
        from closurekit.export.matrix import frames_of

        return frames_of(self._ground, self._selection.member_chunks(), whole_number(height, "height", 1))

    def to_csv(
        self,
        target: "Target",
        *,
        layout: str = "matrix",
        limit: int | None = None,
        columns: Iterable[str] | None = None,
    ) -> None:
        """Writes the members as CSV, whatever the name of the target. The options are those of `write`.

        >>> import sys, closurekit as ck
        >>> ck.Algebra.integers_mod(4).subgroups().where(size=2).to_csv(sys.stdout)
        0,1,2,3
        1,0,1,0
        """
        self.write(target, format="csv", layout=layout, limit=limit, columns=columns)

    def write(
        self,
        target: "Target",
        *,
        format: str | None = None,
        layout: str = "matrix",
        limit: int | None = None,
        columns: Iterable[str] | None = None,
    ) -> None:
        """Writes the members, or the first `limit` of them, to a path or an open file.

        The `format` is text, csv, tsv, jsonl, parquet, xlsx, md or tex, and by default that of the file's
        extension. The `columns` are those of `table`. Without them, the `layout` of a table is "matrix" (0
        and 1 under the labels), "sets" (the columns size and members) or "long" (member and element).
        Markdown and LaTeX have the smallest members first, and the default columns in place of a matrix.

        >>> import sys, closurekit as ck
        >>> pairs = ck.Algebra.integers_mod(4).subgroups().where(size=2)
        >>> pairs.write(sys.stdout, format="csv", columns=["members", "generators", "rank"])
        members,generators,rank
        "{0; 2}","{2}",1
        """
        from closurekit.export.members import write_family

        write_family(self._selection, self._provenance, target, format, layout, columns, limit)

    def write_rows(self, target: "Target", *, format: str | None = None, limit: int | None = None) -> None:
        """Writes the wildcard rows, or the first `limit` of them, in a format of `write`.

        >>> import sys, closurekit as ck
        >>> ck.Hypergraph([["a", "b"]]).independent_sets().write_rows(sys.stdout, format="csv")
        a,b
        n1,n1
        """
        from closurekit.export import output, rows
        from closurekit.export.tables.writing import FORMATS

        format = output.prepare(target, format, FORMATS)
        rows.write_rows(self._ground, self._selection.row_chunks(limit), target, format)

    def write_parts(
        self,
        folder: FilePath,
        *,
        cluster: object,
        rows: bool = False,
        format: str = "csv",
        layout: str = "matrix",
        part_size: int = 1_000_000,
    ) -> None:
        """Has Dask's workers write the members, or the `rows`, as files of at most `part_size` lines each.

        The folder must be new or empty, and all workers must see it. `cluster` is as for `count`.

        >>> import closurekit as ck
        >>> with ck.settings(threads=1):
        ...     ck.HornFormula(range(3)).models().write_parts("parts", cluster="local", part_size=4)
        >>> ck.Family.read("parts").count()
        8
        """
        from closurekit.export import members, output, parts
        from closurekit.export.rows import PART_FORMATS

        format = output.format_for(folder, format, PART_FORMATS if rows else members.PART_FORMATS)
        members.checked_format(folder, format, "matrix" if rows else layout)
        export = parts.Export(
            self._selection,
            os.path.abspath(folder),
            rows,
            format,
            layout,
            whole_number(part_size, "part_size", 1),
        )
        parts.write_parts(export, cluster)

    def draw(self, target: "Target", *, format: str | None = None, labels: str = "auto") -> None:
        """Draws the members, ordered by inclusion, as a Hasse diagram in svg, png, pdf, dot, tex or html.

        The `labels` are "elements" or "generators". By default, long subalgebras and ideals get generators.
        After `up_to`, a node is a class, and the order is containment up to the group.

        >>> import closurekit as ck
        >>> ck.Algebra.symmetric_group(3).subgroups().draw("subgroups.svg")
        """
        from closurekit.draw.families import hasse_of_family
        from closurekit.draw.picture import draw

        draw(
            lambda: hasse_of_family(self._selection, self._noun, labels, self._provenance.name),
            target,
            format,
        )

    def plot(
        self,
        target: "Target",
        *,
        format: str | None = None,
        of: str = "sizes",
        weights: Mapping[Any, Any] | None = None,
    ) -> None:
        """Draws a bar chart `of` the "sizes", or of the "frequencies" with their `weights`, in png, svg or
        pdf. It needs the `draw` extra.

        >>> import closurekit as ck
        >>> ck.Algebra.symmetric_group(3).subgroups().plot("sizes.svg")
        >>> ck.Algebra.symmetric_group(3).subgroups().plot("shares.svg", of="frequencies")
        """
        from closurekit.draw import chart

        if of not in ("sizes", "frequencies"):
            raise InputError(f"`of`: expected sizes or frequencies; found {quoted(of)}")
        if of == "frequencies":
            from closurekit.engine.weighing import Shares

            chart.plot_shares(lambda: Shares.of(self._selection, weights), target, format, self._noun)
        elif weights is None:
            chart.plot(lambda: dict(enumerate(self.count_by_size())), target, format, self._noun)
        else:
            raise InputError('`weights` are for a chart of frequencies; give `of="frequencies"`')

    def info(self) -> dict[str, Any]:
        """The ground set, and how many wildcard rows hold the members. It makes all the rows to count them.

        >>> import closurekit as ck
        >>> ck.Hypergraph([["a", "b"]]).independent_sets().info()
        {'elements': 2, 'labels': ['a', 'b'], 'rows': 1}
        """
        rows = sum(map(chunks.count, self._selection.row_chunks()))
        return {"elements": len(self._ground), "labels": self._ground.names, "rows": rows}

    def __repr__(self) -> str:
        query, parts = self._query, [f"{self._noun} on {plural(len(self._ground), 'element')}"]
        if query.limits_size:
            parts.append(f"size {query.least} to {query.most}")
        for word, fixed in (("with", query.including), ("without", query.excluding)):
            if fixed:
                parts.append(f"{word} {quoted(' '.join(self._ground.names[x] for x in fixed))}")
        return f"<Family of {', '.join(parts)}>"

    def _repr_html_(self) -> str | None:
        from closurekit.export.columns import named_columns
        from closurekit.export.tables.table import Table
        from closurekit.export.tables.writing import first_rows

        def table(limit: int) -> Table:
            return Table(
                named_columns(self._selection, self._provenance, None), self._selection.member_chunks(limit)
            )

        return first_rows(table, repr(self))

    @lazy
    def _membership(self) -> Planner:
        return self._selection.planner()

    def _estimates(self, by_size: bool, seconds: float, seed: int) -> "list[Estimate]":
        from closurekit.engine.estimates.estimating import estimates

        return estimates(self._selection, by_size, seconds_of(seconds, "seconds"), whole_number(seed, "seed"))

    def _labels(self, member: Member | None) -> Labels | None:
        return None if member is None else self._ground.subset(member)

    def _made(self, problem: Problem, provenance: Provenance) -> "Family":
        return Family(unfiltered(self._selection, problem), provenance)

    def _derived(self, problem: Problem, noun: str) -> "Family":
        return self._made(problem, self._provenance._replace(noun=noun))

    def _combined(self, combine: Combine, others: Sequence["Family"]) -> "Family":
        selections, provenances = _selections([self, *others]), [x._provenance for x in (self, *others)]
        return self._made(*combination(combine, selections, provenances))

    def _weighed(
        self, weights: Mapping[Any, Any] | None, least: bool, threshold: object = None
    ) -> tuple[list[int], int | None]:
        from closurekit.engine.weighing import whole_sums

        return whole_sums(self._selection, weights, least, threshold)

    def _extremes(self, large: bool) -> "Family":
        self._selection.filtered()  # refuses a filter that splits classes
        compared = self._selection
        if large and not self._provenance.whole_is_maximal:
            compared = compared._replace(query=self._query.sized(0, len(self._ground) - 1))
        noun = f"{'maximal' if large else 'minimal'} {self._noun}"
        return self._derived(operations.extremes(compared, large), noun)


def family_of(ground: Ground, problem: Problem, noun: str, **known: Any) -> Family:
    """What else is `known` are fields of its `Provenance`."""
    provenance = Provenance(noun, problem, known.pop("system", problem), **known)
    return Family(Selection(ground, problem, Query.everything(len(ground))), provenance)


def selection_of(family: Family) -> Selection:
    return family._selection


def provenance_of(family: Family) -> Provenance:
    return family._provenance


def generating_sets_in(system: Problem, family: Family) -> Family:
    """For each member of the family, a set whose closure in the `system`, which has all the members, it
    is."""
    from closurekit.engine.derived.generating_sets import GeneratingSets

    sets, ground = GeneratingSets(family._selection.filtered(), system), family._ground
    ground = Ground(ground.names, "pair") if isinstance(ground, PairGround) else ground
    return family_of(ground, sets, "generating sets", system=None, context=family._provenance.context)


def _selections(families: Sequence[Family]) -> list[Selection]:
    if odd := [quoted(family) for family in families if not isinstance(family, Family)]:
        raise InputError(f"expected families; found {odd[0]}")
    return list(map(selection_of, families))


def some_of(family: Family, members: Iterable[Member]) -> Family:
    """Given members in their order, repeats included, so that they can be written like the whole family."""
    provenance = family._provenance._replace(classes=family._problem.classes)
    return family._made(SavedRows.of_members(len(family._ground), members), provenance)
