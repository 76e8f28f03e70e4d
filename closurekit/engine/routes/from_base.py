"""What the routes share that list a family which another one, its base, defines."""

from collections.abc import Sequence

from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.engine.problems.derived import Derived
from closurekit.engine.routes.route import Answers, Given, Route


class FromBase(Route[Given]):
    delegates = one_by_one = True

    @lazy
    def base(self) -> Answers:
        assert isinstance(self.problem, Derived)
        return self.ask(self.problem.base, Query.everything(self.width))

    def splitting_order(self) -> Sequence[int]:
        return ()
