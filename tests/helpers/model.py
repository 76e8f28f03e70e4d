"""A family as plain Python sets, with each operation by its definition."""

from math import inf
from typing import NamedTuple

from helpers.families import first_of_class, generated_group
from helpers.oracle import maximal, minimal


class RefusedError(Exception):
    """The operation has no meaning here. The argument is a part of the message that closurekit must give."""


def image(member, permutation):
    return frozenset(permutation[x] for x in member)


def keeps(permutation, sets):
    return {image(member, permutation) for member in sets} == sets


def as_set(group):
    return {frozenset(permutation.items()) for permutation in group}


class Model(NamedTuple):
    """With a `group`, which is the list of all its permutations, `sets` holds every set of every class."""

    labels: list
    sets: set
    whole_is_maximal: bool = False
    group: list | None = None
    filter: tuple = (0, inf, frozenset(), frozenset())  # all that `where` has asked since the last other step

    @property
    def members(self):
        if not self.group:
            return self.sets
        return {first_of_class(member, self.group, self.labels) for member in self.sets}

    def saved(self):
        return Model(self.labels, self.members)

    def where(self, min_size=0, max_size=inf, including=(), excluding=()):
        least, most, inside, outside = self.filter
        least, most = max(least, min_size), min(most, max_size)
        inside, outside = inside.union(including), outside.union(excluding)
        is_void = inside & outside or max(least, len(inside)) > min(most, len(self.labels) - len(outside))
        if not is_void and any(
            image(fixed, g) != fixed for g in self.group or () for fixed in (inside, outside)
        ):
            raise RefusedError("splits its classes")
        passing = {x for x in self.sets if least <= len(x) <= most and inside <= x and not outside & x}
        return self._replace(sets=passing, filter=(least, most, inside, outside))

    def up_to(self, generators):
        if self.group and all(keeps(g, self.sets) and self._is_normalised_by(g) for g in generators):
            return self._with(self.sets, generated_group([*self.group, *generators], self.labels))
        if not all(keeps(g, self.members) for g in generators):
            raise RefusedError("not in the family")
        return self._with(self.members, generated_group(generators, self.labels))

    def maximal(self):
        spared = set() if self.whole_is_maximal else {frozenset(self.labels)}
        return self._with(maximal(self.sets - spared), self.group)

    def minimal(self):
        return self._with(minimal(self.sets), self.group)

    def worth(self, weights, least):
        """Of each set, so that more is better."""
        if any(weights[x] != weights[g[x]] for g in self.group or () for x in self.labels):
            raise RefusedError("no one weight")
        return {member: (-1 if least else 1) * sum(map(weights.get, member)) for member in self.sets}

    def all_best(self, weights, least=False, threshold=None):
        worth = self.worth(weights, least)
        needed = max(worth.values(), default=0) if threshold is None else -threshold if least else threshold
        return self._with({member for member in worth if worth[member] >= needed}, self.group)

    def __or__(self, other):
        both = self.whole_is_maximal and other.whole_is_maximal
        if self._has_the_group_of(other):
            return Model(self.labels, self.sets | other.sets, both, self.group)
        return Model(self.labels, self.members | other.members, both)

    def __and__(self, other):
        both = self.whole_is_maximal and other.whole_is_maximal
        if self._is_sifted_by(other):
            return Model(self.labels, self.sets & other.sets, both, self.group)
        if self.labels == other.labels and other._is_sifted_by(self):
            return Model(self.labels, self.sets & other.sets, both, other.group)
        return Model(self.labels, self.members & other.members, both)

    def __sub__(self, other):
        if self._is_sifted_by(other):
            return self._with(self.sets - other.sets, self.group)
        return self._with(self.members - other.members, None)

    def _with(self, sets, group):
        return Model(self.labels, sets, self.whole_is_maximal, group)

    def _has_the_group_of(self, other):
        return self.group and other.group and as_set(self.group) == as_set(other.group)

    def _is_sifted_by(self, other):
        if other.group:
            return self._has_the_group_of(other)
        return self.group and all(keeps(g, other.sets) for g in self.group)

    def _is_normalised_by(self, h):
        return as_set({h[x]: h[y] for x, y in g.items()} for g in self.group) == as_set(self.group)
