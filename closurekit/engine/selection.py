"""A labelled family under a filter: what is counted, written and drawn."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from closurekit.core.card import Polynomial
from closurekit.core.errors import InputError, LimitError, note, whole_number, without_notes
from closurekit.core.files import FilePath
from closurekit.core.ground import Ground
from closurekit.core.numbers import digits
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.derived.families import Representatives
from closurekit.engine.formulas.truth_table import count_at_once
from closurekit.engine.plan.bids import Pace
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem, Restricted
from closurekit.engine.plan.questions import Answer, Count, Members, Question, Rows
from closurekit.engine.plan.requests import answer_for_user, check_forced_route
from closurekit.engine.runtime import chunks, progress, settings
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
                if classes.are_orbits
                else "isomorphic subalgebras need not share elements, so types can be filtered only by size"
            )
        return Restricted(self.problem, self.query)

    def part(self, query: Query) -> "Selection":
        """The members that pass any further filter. Of classes, it looks at their first sets."""
        return Selection(self.ground, Representatives(self.filtered()), query)

    def planner(self) -> Planner:
        family = self.filtered()
        return Planner(family.problem, family.query)

    def ask(self, question: Question[Answer]) -> Answer:
        return answer_for_user(self.planner(), question)

    def explain(self, question: Question[Any]) -> Iterator[tuple[str, str]]:
        from closurekit.engine.plan.explain import explanation

        planner = self.planner()
        check_forced_route(planner, question)
        return explanation(planner, question)

    def is_empty(self) -> bool:
        """A kept diagram tells at once, unless sizes are limited."""
        planner = self.planner()
        if not planner.is_void and not planner.query.limits_size and planner.kept_diagram(Count()):
            return not planner.total()
        return next(self.members(), None) is None

    @property
    def counts_by_listing(self) -> bool:
        """Whether a count takes as long as it would to write the members out."""
        outlook = self.planner().outlook(Count())
        return outlook is not None and outlook.pace is Pace.BY_LISTING

    def counts(self, by_size: bool, checkpoint: FilePath | None = None, cluster: object = None) -> Polynomial:
        """By size it has a term for each size. Otherwise only its sum means something."""
        if (
            checkpoint is None
            and cluster is None
            and (counts := count_at_once(self.problem, self.query, by_size))
        ):
            return counts
        planner = self.planner()
        with progress.reporting(self._small_sizes_in_words if by_size else None) as report:
            if planner.is_void or (checkpoint is None and cluster is None):
                counts = answer_for_user(planner, Count(by_size, report))
            else:
                from closurekit.engine.checkpoints.resuming import count_in_cubes

                check_forced_route(planner, Count(by_size))
                counts = count_in_cubes(self.filtered(), planner, by_size, report, checkpoint, cluster)
        return counts + [0] * (len(self.ground) + 1 - len(counts)) if by_size else counts

    def member_chunks(self, limit: int | None = None, noun: str = "members") -> Chunks:
        return _first(self.ask(Members()), limit, noun)

    def row_chunks(self, limit: int | None = None) -> Chunks:
        planner = self.planner()
        is_one_size = planner.query.limits_size and planner.query.least == planner.query.most
        check_forced_route(planner, Members() if is_one_size else Rows())
        return _first(planner.exact_rows(Rows()), limit, "rows")

    def members(self, limit: int | None = None) -> Iterator[Member]:
        return chunks.decode_members(self.member_chunks(limit))

    def small_sizes(self, seconds: float) -> Polynomial:
        """The counts of as many sizes, from 0 on, as end in this time."""
        counts = [0] * self.query.least
        with suppress(LimitError), settings.settings(time_limit=seconds), without_notes():
            while (most := len(counts) + len(counts) // tuning.SIZES_A_STEP) < self.query.most:
                found = self._replace(query=self.query.sized(0, most)).planner().ask(Count(by_size=True))
                counts = found + [0] * (most + 1 - len(found))
        return counts

    def _small_sizes_in_words(self, seconds: float) -> str | None:
        least = self.query.least
        counts = self.small_sizes(seconds)[least:]
        sizes, numbers = f"{least} to {least + len(counts) - 1}", " ".join(map(digits, counts))
        return f"the sizes {sizes} are counted exactly: {numbers}" if counts else None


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
