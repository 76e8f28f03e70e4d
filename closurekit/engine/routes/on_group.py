"""What the routes for the subgroups of a group share."""

from collections.abc import Sequence

from closurekit.engine.problems.tables import Subalgebras
from closurekit.engine.routes.route import Route
from closurekit.engine.structure.semigroup import Semigroup


class OnGroup(Route[Subalgebras]):
    def splitting_order(self) -> Sequence[int]:
        """Fixing elements would only make them repeat their work on the whole group."""
        return ()

    @property
    def _group(self) -> Semigroup:
        assert self.problem.group
        return self.problem.group
