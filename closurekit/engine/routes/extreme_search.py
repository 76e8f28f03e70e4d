"""The maximal or minimal members of a family, as a family of their own."""

from collections.abc import Sequence

from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.problems.derived import Extremes
from closurekit.engine.routes.from_base import FromBase
from closurekit.engine.routes.route import FROM_ROWS, Bound, Cost, Estimate, PassedOn, Question
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks
from closurekit.engine.runtime.turns import logged_steps


class ExtremeSearch(FromBase[Extremes]):
    name = "extreme-search"
    questions = FROM_ROWS
    counts_steps = has_trial = True

    def estimate(self, question: Question, weights: Sequence[int]) -> Estimate | None:
        return Estimate(Cost.LIKELY, "it lists the extreme members of the family below")

    def passed_on(self, question: Question, weights: Sequence[int]) -> PassedOn | None:
        asked = Question.MAXIMAL if self.problem.large else Question.MINIMAL
        return PassedOn(self.problem.base, Query.everything(self.width), asked)

    def trial(self) -> object:
        with logged_steps(most=tuning.TRIAL_EXTREMES_STEPS):
            for _ in self.base.extremes(self.problem.large):
                settings.check_time(self.width)
        return None

    def rows(self, bound: Bound | None = None) -> Chunks:
        return chunks.of_members(filter(self.query.admits, self.base.extremes(self.problem.large)))

    def contains(self, member: Member) -> bool:
        beyond = Query.everything(self.width).beyond(member, self.problem.large)
        return self.base.contains(member) and self.ask(self.problem.base, beyond).is_empty()
