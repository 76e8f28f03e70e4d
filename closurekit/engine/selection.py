"""A labelled family under a filter: what is counted, written and drawn."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from closurekit.core.card import Polynomial
from closurekit.core.errors import InputError, note, whole_number
from closurekit.core.files import FilePath
from closurekit.core.ground import Ground
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine.planner import Planner
from closurekit.engine.problems.derived import Representatives
from closurekit.engine.problems.problem import Problem, Restricted
from closurekit.engine.runtime import chunks, progress
from closurekit.engine.runtime.chunks import Chunks


class Selection(NamedTuple):
    ground: Ground
    problem: Problem
    query: Query

    def filtered(self) -> Restricted:
        """The family as a problem of its own. A filter must not depend on who represents a class."""
        if (classes := self.problem.classes) and not classes.group.keeps_filter(self.query):
            raise InputError(
                "the group moves the elements that members must hold or lack, so the filter splits its "
                "classes; filter by whole orbits of elements, or by size"
            )
        return Restricted(self.problem, self.query)

    def part(self, query: Query) -> "Selection":
        """The members that pass any further filter. Of classes, it looks at their first sets."""
        return Selection(self.ground, Representatives(self.filtered()), query)

    def planner(self) -> Planner:
        family = self.filtered()
        return Planner(family.problem, family.query, insist=True)

    def counts(self, by_size: bool, checkpoint: FilePath | None = None, cluster: object = None) -> Polynomial:
        """By size it has a term for each size. Otherwise only its sum means something."""
        planner = self.planner()
        with progress.reporting() as report:
            if planner.query.impossible or (checkpoint is None and cluster is None):
                counts = planner.count(by_size, report)
            else:
                from closurekit.engine.checkpoints.resuming import count_in_cubes

                counts = count_in_cubes(self.filtered(), planner, by_size, report, checkpoint, cluster)
        return counts + [0] * (len(self.ground) + 1 - len(counts)) if by_size else counts

    def member_chunks(self, limit: int | None = None, noun: str = "members") -> Chunks:
        return _first(self.planner().members(), limit, noun)

    def row_chunks(self, limit: int | None = None) -> Chunks:
        return _first(self.planner().exact_rows(), limit, "rows")

    def members(self, limit: int | None = None) -> Iterator[Member]:
        return chunks.decode_members(self.member_chunks(limit))


def _first(found: Iterable[bytes], limit: int | None, noun: str) -> Chunks:
    if limit is None:
        yield from found
        return
    left = whole_number(limit, "limit")
    for chunk in found:
        if (count := chunks.count(chunk)) > left:
            yield from chunks.encode(islice(chunks.decode([chunk]), left))
            note_limit(limit, noun)
            return
        left -= count
        yield chunk


def note_limit(limit: int, noun: str) -> None:
    note(f"stopped at the limit of {limit:,}; there are more {noun}")
