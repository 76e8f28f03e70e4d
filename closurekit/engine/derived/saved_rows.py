"""Families whose definition lists them."""

from abc import abstractmethod
from collections.abc import Iterable

from closurekit.core.errors import plural
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.plan.problem import Lookup, Membership, Problem
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.chunks import Chunks


class Listed(Problem):
    @abstractmethod
    def rows(self, query: Query, family: Lookup) -> Chunks:
        """Disjoint rows of the members that pass the filter, and perhaps of some with other sizes."""


class SavedRows(Listed):
    """Its disjoint rows are simply given."""

    def __init__(self, width: int, stored: list[bytes]) -> None:
        self.width, self.stored = width, stored

    @classmethod
    def of_members(cls, width: int, members: Iterable[Member]) -> "SavedRows":
        return cls(width, list(chunks.of_members(members)))

    def describe(self) -> str:
        return f"the members of {plural(sum(map(chunks.count, self.stored)), 'given row')}"

    def mathematics(self) -> object:
        return "rows", sorted(" ".join(row.symbols(self.width)) for row in chunks.decode(self.stored))

    def rows(self, query: Query, family: Lookup) -> Chunks:
        if not query.including and not query.excluding:
            return iter(self.stored)
        rows = (row.fix(query.including, query.excluding) for row in chunks.decode(self.stored))
        return chunks.encode(filter(None, rows))

    def membership(self, family: Lookup) -> Membership:
        return lambda member: any(row.holds(member) for row in chunks.decode(self.stored))

    def renamed(self, image: Member) -> "SavedRows":
        return SavedRows(
            self.width, list(chunks.encode(row.renamed(image) for row in chunks.decode(self.stored)))
        )
