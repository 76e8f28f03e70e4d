"""Families that are defined by another family, their base."""

from abc import abstractmethod
from collections.abc import Sequence

from closurekit.core.generation import compose
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, complement, image_of, inverse
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.derived.saved_rows import SavedRows
from closurekit.engine.plan.problem import Lookup, Membership, Problem, Reduction, reduced


class Derived(Problem):
    is_derived = True

    def __init__(self, base: Problem) -> None:
        self.width, self.depth, self.base = base.width, base.depth, base

    def splitting_order(self) -> Sequence[int]:
        return ()


class Representatives(Derived):
    """The members of the base as single sets, whichever classes they stand for there."""

    def describe(self) -> str:
        return self.base.describe()

    def mathematics(self) -> object:
        return self.base.mathematics()

    def reduction(self, query: Query) -> Reduction:
        return Reduction(self.base, query)


class Nonfaces(Derived):
    """The minimal non-faces of a complex, which are its rules."""

    def describe(self) -> str:
        return f"the minimal sets that are not among {self.base.describe()}"

    def mathematics(self) -> object:
        return "non-faces", self.base.mathematics()

    def reduction(self, query: Query) -> Reduction:
        return Reduction(
            SavedRows.of_members(self.width, (rule.premise for rule in self.base.rules())), query
        )


class Relabelled(Derived):
    """Each member stands for one of the base, element by element."""

    reverses_inclusion = False

    @abstractmethod
    def from_base(self, member: Member) -> Member: ...

    @abstractmethod
    def to_base(self, member: Member) -> Member: ...

    @abstractmethod
    def row_from_base(self, row: WildcardRow) -> WildcardRow: ...

    @abstractmethod
    def filter_on_base(self, query: Query) -> Query: ...

    def membership(self, family: Lookup) -> Membership:
        base = family(self.base, Query.everything(self.width))
        return lambda member: base.contains(self.to_base(member))

    def splitting_order(self) -> Sequence[int]:
        return range(self.width)


class Renamed(Relabelled):
    """Element x of the base is called image[x]."""

    def __init__(self, base: Problem, image: Member) -> None:
        super().__init__(base)
        self.image = image

    def describe(self) -> str:
        return self.base.describe()

    def mathematics(self) -> object:
        return "renamed", self.base.mathematics(), self.image

    def reduction(self, query: Query) -> Reduction | None:
        plain, own = self._plain
        return None if plain is None else Reduction(plain, own.meet(query))

    def has_symmetry(self, permutation: Member) -> bool | None:
        return self.base.has_symmetry(compose(compose(self.image, permutation), inverse(self.image)))

    def from_base(self, member: Member) -> Member:
        return image_of(member, self.image)

    def to_base(self, member: Member) -> Member:
        return image_of(member, inverse(self.image))

    def row_from_base(self, row: WildcardRow) -> WildcardRow:
        return row.renamed(self.image)

    def filter_on_base(self, query: Query) -> Query:
        return query.renamed(inverse(self.image))

    @lazy
    def _plain(self) -> tuple[Problem | None, Query]:
        problem, own = reduced(self.base)
        return problem.renamed(self.image), own.renamed(self.image)


class Complements(Relabelled):
    reverses_inclusion = True

    def describe(self) -> str:
        return f"the complements of {self.base.describe()}"

    def mathematics(self) -> object:
        return "complements", self.base.mathematics()

    def has_symmetry(self, permutation: Member) -> bool | None:
        return self.base.has_symmetry(permutation)

    def from_base(self, member: Member) -> Member:
        return complement(member, self.width)

    def to_base(self, member: Member) -> Member:
        return complement(member, self.width)

    def row_from_base(self, row: WildcardRow) -> WildcardRow:
        zeros = complement([*row.ones, *row.wildcards()], self.width)
        return WildcardRow(zeros, row.twos, row.e_bubbles, row.n_bubbles)

    def filter_on_base(self, query: Query) -> Query:
        return query.of_complements()
