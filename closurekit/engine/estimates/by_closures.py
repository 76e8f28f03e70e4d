"""Chen's stratified sampling in plain Python, for a family that the kernel has no space for. A stratum holds
the nodes of one level whose least members have one size."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from math import exp, log
from random import Random
from typing import NamedTuple

from closurekit.core.query import Query
from closurekit.core.rules import Closure, Rule
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.estimates.samplers import Leaves, Sampler
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.runtime import settings


class _Particle(NamedTuple):
    held: Member  # a closed set. Of the elements that are decided, it lacks all others
    log_weight: float


class ByClosures(Sampler):
    def __init__(self, problem: RuleProblem, query: Query) -> None:
        self._query = query
        self._choices: dict[int, list[Rule]] = {}  # the rules that are not Horn, by their last element
        self._close: Callable[[Member], Member | None] = problem.closure
        if not problem.can_close(query.including):
            self._close = partial(_closed_under, Closure(problem.rules()))
            for rule in problem.rules():
                if not rule.horn:
                    self._choices.setdefault(max(rule.premise + rule.conclusion), []).append(rule)

    def most_particles(self, memory: int) -> int:
        return memory // (tuning.PYTHON_PARTICLE_BYTES + 16 * self._query.width)

    def start(self, particles: int, seed: int, learns: bool, members: int) -> Callable[[], Leaves]:
        return partial(self._descend, particles, Random(seed), members)

    def _descend(self, most: int, random: Random, members: int) -> Leaves:
        started, root = time.monotonic(), self._allowed(self._query.including)
        particles = [] if root is None else [_Particle(root, 0)]
        for element in range(self._query.width):
            sons = [son for particle in settings.in_time(particles) for son in self._sons(particle, element)]
            particles = _thinned(sons, most, random)
        particles = [particle for particle in particles if len(particle.held) >= self._query.least]
        particles = _thinned(particles, members or most, random)
        found, log_weights = [x.held for x in particles], [x.log_weight for x in particles]
        return Leaves(log_weights, list(map(len, found)), found, self, time.monotonic() - started)

    def _sons(self, particle: _Particle, element: int) -> Iterator[_Particle]:
        sons = [particle.held]
        if element not in particle.held:
            place = sum(x < element for x in particle.held)
            larger = self._allowed((*particle.held[:place], element, *particle.held[place:]))
            if larger is not None and larger[place] == element:  # it has brought in no earlier element
                sons.append(larger)
        for son in sons:
            if all(rule.holds(set(son)) for rule in self._choices.get(element, ())):
                yield particle._replace(held=son)

    def _allowed(self, elements: Member) -> Member | None:
        closed = self._close(elements)
        if (
            closed is None
            or len(closed) > self._query.most
            or not {*closed}.isdisjoint(self._query.excluding)
        ):
            return None
        return closed


def _closed_under(closure: Closure, elements: Member) -> Member | None:
    closed = closure(elements)
    return None if closed is None else tuple(sorted(closed))


def _thinned(particles: list[_Particle], most: int, random: Random) -> list[_Particle]:
    """Each stratum gets an equal part of the places, and fills them by weight."""
    if len(particles) <= most:
        return particles
    strata: dict[int, list[_Particle]] = {}
    for particle in particles:
        strata.setdefault(len(particle.held), []).append(particle)
    kept, credit, places = [], random.random(), most / len(strata)
    for stratum in strata.values():
        top = max(particle.log_weight for particle in stratum)
        weights = [exp(max(particle.log_weight - top, -tuning.WIDEST_LOG_RATIO)) for particle in stratum]
        total = sum(weights)
        for particle, weight in zip(stratum, weights, strict=True):
            chance = min(1, places * weight / total)
            credit += chance
            if credit >= 1:
                credit -= 1
                kept.append(particle._replace(log_weight=particle.log_weight - log(chance)))
    return kept
