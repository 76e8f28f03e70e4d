"""What all ways to sample a family have in common, and the kernel's particle filter as one of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets
from closurekit.engine import tuning
from closurekit.engine.runtime import native, settings

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import FilterPlan, Space


class Leaves(NamedTuple):
    """Where one descent has ended. The expected weight of the leaves of a size is the count of that size."""

    log_weights: list[float]
    sizes: list[int]
    members: list[Member]  # if they were asked for
    taught: "Sampler"  # the sampler with what it has learnt on the way
    seconds: float


class Sampler(ABC):
    """It descends the tree of a family's decisions with a bounded number of weighted nodes, its particles."""

    is_parallel = False

    @abstractmethod
    def most_particles(self, memory: int) -> int:
        """So many fit into these bytes."""

    @abstractmethod
    def start(self, particles: int, seed: int, learns: bool, members: int) -> Callable[[], Leaves]:
        """Gives a function that waits for the descent. It brings up to so many `members`."""


class KernelSampler(Sampler):
    is_parallel = True

    def __init__(self, plan: "FilterPlan") -> None:
        self._plan = plan

    def most_particles(self, memory: int) -> int:
        return memory // self._plan.particle_bytes

    def start(self, particles: int, seed: int, learns: bool, members: int) -> Callable[[], Leaves]:
        room = min(tuning.MOST_EXAMPLE_BYTES, _room_of_a_thread()) // (
            tuning.EXAMPLE_BYTES * max(1, self._plan.levels)
        )
        examples = (
            min(room, tuning.EXAMPLES_A_LEVEL)
            if learns and min(room, particles) >= tuning.FEWEST_TEACHERS
            else 0
        )
        job = self._plan.run(particles, seed, examples, members)
        job.wait(0)

        def finish() -> Leaves:
            log_weights, sizes, found, plan, seconds = native.finish(job)
            return Leaves(log_weights, sizes, list(Sets(*found)), KernelSampler(plan), seconds)

        return finish


def samplers_of(space: "Space", query: Query, by_size: bool) -> list[Sampler]:
    """One for each order of the elements that is worth a trial."""
    plans = native.finish(space.plans(query.least, query.most, by_size or query.limits_size))
    return list(map(KernelSampler, plans))


def descent_bytes() -> int:
    return min(tuning.DESCENT_BYTES, _room_of_a_thread())


def _room_of_a_thread() -> int:
    """It has so much once for its particles, and once for the examples that it learns from."""
    return settings.memory_share() // (2 * settings.threads())
