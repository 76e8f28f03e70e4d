"""Families that are defined by another family, their base."""

from collections.abc import Sequence

from closurekit.core.generation import compose
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.sets import Member, inverse
from closurekit.engine.problems.problem import Classes, Problem, Reduction, reduced
from closurekit.engine.problems.saved_rows import SavedRows
from closurekit.engine.symmetry.groups import Group


class Derived(Problem):
    def __init__(self, base: Problem) -> None:
        self.width, self.depth, self.base = base.width, base.depth, base


class Representatives(Derived):
    """The members of the base as single sets, whichever classes they stand for there."""

    def describe(self) -> str:
        return self.base.describe()

    def mathematics(self) -> object:
        return self.base.mathematics()

    def reduction(self, query: Query) -> Reduction:
        return Reduction(self.base, query)


class Extremes(Derived):
    """Of single sets. The extreme classes are the classes of the extreme sets."""

    def __init__(self, base: Problem, large: bool) -> None:
        super().__init__(base)
        self.large = large

    def describe(self) -> str:
        return f"the {'maximal' if self.large else 'minimal'} ones among {self.base.describe()}"

    def mathematics(self) -> object:
        return "maximal" if self.large else "minimal", self.base.mathematics()

    def reduction(self, query: Query) -> Reduction | None:
        base, own = reduced(self.base)
        if isinstance(base, Extremes):
            return Reduction(self.base, query, "no extreme member holds another")
        if own.least == own.most:
            return Reduction(self.base, query, "no set of one size holds another")
        return None

    def has_symmetry(self, permutation: Member) -> bool | None:
        return self.base.has_symmetry(permutation) or None


class Heaviest(Derived):
    """The members that weigh at least `threshold` or, if that is None, the most. If they stand for classes,
    the group must keep the weights."""

    def __init__(self, base: Problem, weights: Sequence[int], threshold: int | None) -> None:
        super().__init__(base)
        self.weights, self.threshold = weights, threshold

    def describe(self) -> str:
        return f"the best ones among {self.base.describe()}"

    def mathematics(self) -> object:
        return "heaviest", self.base.mathematics(), tuple(self.weights), self.threshold

    @lazy
    def classes(self) -> Classes | None:
        classes = self.base.classes
        return classes and classes.among(Heaviest(classes.base, self.weights, self.threshold))

    def has_symmetry(self, permutation: Member) -> bool | None:
        keeps_weights = Group(self.width, [permutation]).keeps_weights(self.weights)
        return (keeps_weights and self.base.has_symmetry(permutation)) or None


class GeneratingSets(Derived):
    """For each member of the base, a set above which it is the least member of `system`."""

    def __init__(self, base: Problem, system: Problem) -> None:
        super().__init__(base)
        self.system = system

    def describe(self) -> str:
        return f"generating sets of {self.base.describe()}"

    def mathematics(self) -> object:
        return "generating sets", self.base.mathematics()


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


class Renamed(Derived):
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

    @lazy
    def _plain(self) -> tuple[Problem | None, Query]:
        problem, own = reduced(self.base)
        return problem.renamed(self.image), own.renamed(self.image)


class Complements(Derived):
    def describe(self) -> str:
        return f"the complements of {self.base.describe()}"

    def mathematics(self) -> object:
        return "complements", self.base.mathematics()

    def has_symmetry(self, permutation: Member) -> bool | None:
        return self.base.has_symmetry(permutation)
