"""The members that are heavy enough: cut out of the diagram of their family, or out of its rows."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from closurekit.core.card import Polynomial
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, weight_of
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine import tuning
from closurekit.engine.diagrams.diagram import Diagram, weighing
from closurekit.engine.diagrams.pieces import Piece
from closurekit.engine.problems.derived import Heaviest
from closurekit.engine.routes.from_base import FromBase
from closurekit.engine.routes.route import (
    COUNTS,
    FROM_ROWS,
    Answers,
    Bound,
    Cost,
    Estimate,
    PassedOn,
    Question,
)
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.progress import Report, unheard
from closurekit.engine.runtime.turns import logged_steps


class HeavyMembers(FromBase[Heaviest]):
    questions = FROM_ROWS
    counts_steps = has_trial = True

    def contains(self, member: Member) -> bool:
        return (
            self.base.contains(member)
            and self.needed is not None
            and weight_of(member, self.problem.weights) >= self.needed
        )

    @lazy
    def needed(self) -> int | None:
        """None if there is no member."""
        if self.problem.threshold is not None:
            return self.problem.threshold
        best = self.base.best(self.problem.weights)
        return None if best is None else weight_of(best, self.problem.weights)

    @lazy
    def filtered(self) -> Answers:
        return self.ask(self.problem.base, self.query)


class WeightWindow(HeavyMembers):
    name = "weight-window"
    needs_kernel = True
    one_by_one = False

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if not native.can_add(self.problem.weights) or (maker := self.filtered.first_maker()) is None:
            return None
        # The order of the members must not depend on earlier questions, since draws may rest on it.
        if question in COUNTS and self.filtered.has_diagram:
            return Estimate(Cost.SETTLED, "an earlier question has left a diagram")
        wants_few_rows = question is Question.ROWS  # and its rows are single members
        cost = Cost.UNLIKELY if wants_few_rows or maker.cost > Cost.LIKELY else Cost.LIKELY
        return Estimate(cost, "in a diagram, it is known how much the rest of a member can weigh")

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn:
        return PassedOn(self.problem.base, self.query, Question.DIAGRAM)

    def trial(self) -> object:
        return self.filtered.diagram(own=True)

    def count(self, by_size: bool, report: Report = unheard) -> Polynomial:
        return Diagram(self.width, partial(self.pieces, own=False)).count(by_size)

    def pieces(self, own: bool = True) -> Iterable[Piece]:
        if (needed := self.needed) is None:
            return ()
        return (weighing(x, self.problem.weights, needed) for x in self.filtered.diagram(own).pieces())

    def rows(self, bound: Bound | None = None) -> Chunks:
        if (needed := self.needed) is None:
            return iter(())
        return chunks.of_members(self.filtered.diagram(own=True).reaching(self.problem.weights, needed))


class BranchAndBound(HeavyMembers):
    """Section 9.3 of the paper."""

    name = "branch-and-bound"
    _tried: list[bytes] | None = None  # all the rows, if the trial came to their end

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        if self.filtered.one_by_one:
            return Estimate(Cost.LAST_RESORT, "it would weigh every member, in Python")
        return Estimate(Cost.LIKELY, "it skips the rows that are too light, and splits the others")

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn:
        return PassedOn(self.problem.base, self.query, Question.ROWS, self.problem.weights)

    def trial(self) -> None:
        if (needed := self.needed) is not None:
            with logged_steps(most=min(tuning.TRIAL_STEPS, settings.table_bytes() // tuning.BYTES_PER_STEP)):
                self._tried = list(filter(None, self.filtered.rows(Bound(self.problem.weights, needed))))

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.encode(self._rows())

    def _rows(self) -> Iterator[WildcardRow]:
        if (needed := self.needed) is None:
            return
        base = self.filtered
        weights, least, most = self.problem.weights, base.query.least, base.query.most
        negated = [-weight for weight in weights]

        def verdict(row: WildcardRow) -> bool | None:
            settings.check_time(tuning.STEPS_PER_CELL * self.width)
            best, worst = row.heaviest(weights, least, most), row.heaviest(negated, least, most)
            if best is None or worst is None or best[0] < needed:
                return False
            return True if -worst[0] >= needed else None

        for row in chunks.decode(base.rows(Bound(weights, needed)) if self._tried is None else self._tried):
            for part in row.refine(verdict, lambda cell: abs(weights[cell])):
                yield from part.within_sizes(least, most)
