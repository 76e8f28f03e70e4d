"""Single models of rules, from an incremental SAT solver: PySAT's MiniCard, which also takes size limits."""

from collections.abc import Iterable, Iterator, Sequence

from closurekit.core.query import Query
from closurekit.core.rules import Rule, literals_of
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.runtime import settings


class Solver:
    """Element x is variable x + 1."""

    def __init__(self, rules: Iterable[Rule], query: Query) -> None:
        from pysat.solvers import Minicard

        self._solver, self._variables, self._propagations = Minicard(), range(1, query.width + 1), 0
        for clause in settings.in_time(literals_of([*query.rules(), *rules])):
            self._solver.add_clause([(literal // 2 + 1) * (1 if literal % 2 else -1) for literal in clause])
        if query.most < query.width:
            self._solver.add_atmost(list(self._variables), query.most)
        if query.least > 0:
            self._solver.add_atmost([-variable for variable in self._variables], query.width - query.least)

    def has_model(self, including: Iterable[int] = (), excluding: Iterable[int] = ()) -> bool:
        return self._solve([*(x + 1 for x in including), *(-x - 1 for x in excluding)])

    def extremes(self, large: bool) -> Iterator[Member]:
        """The maximal or the minimal models. Each model that is met rules out all those that it beats, so the
        solver is used up."""
        wishes = [variable if large else -variable for variable in self._variables]
        model, granted = None, list[int]()
        while True:
            self._solver.set_phases(wishes)
            if self._solve(granted):
                model = self._solver.get_model() or []
                granted = [wish for wish, value in zip(wishes, model, strict=True) if wish == value]
                self._solver.add_clause(
                    [wish for wish, value in zip(wishes, model, strict=True) if wish != value]
                )
            elif model is None:
                return
            else:
                yield tuple(value - 1 for value in model if value > 0)
                model, granted = None, []

    def _solve(self, assumptions: Sequence[int]) -> bool:
        while True:
            self._solver.conf_budget(tuning.CONFLICTS_BETWEEN_CHECKS)
            # Otherwise PySAT would catch Ctrl-C itself, and turn it into an error of its own.
            verdict: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
            before, self._propagations = self._propagations, self._solver.accum_stats()["propagations"]
            settings.check_time(tuning.STEPS_PER_SOLVE + len(self._variables) + self._propagations - before)
            if verdict is not None:
                return verdict
