"""Answers that need only the rows of a family, in one or two passes over them."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heappop, heappush, nsmallest
from itertools import accumulate
from itertools import count as numbers
from random import Random

from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine import tuning
from closurekit.engine.logic.transversals import antichain


def restricted(rows: Iterable[WildcardRow], query: Query) -> Iterator[WildcardRow]:
    if not query.including and not query.excluding:
        return iter(rows)
    return filter(None, (row.fix(query.including, query.excluding) for row in rows))


def size_of(row: WildcardRow, query: Query) -> int:
    """The number of its members that have a wanted size."""
    return (
        sum(row.shape().counts(query.most)[query.least :]) if query.limits_size else row.shape().cardinality()
    )


def sample(
    rows: Callable[[], Iterable[WildcardRow]], query: Query, count: int, random: Random
) -> list[Member]:
    """Draws ranks among all members, and finds their rows in a second pass."""
    total = sum(size_of(row, query) for row in rows())
    if not total:
        return []
    ranks = sorted(((random.randrange(total), place) for place in range(count)), reverse=True)
    members: list[Member] = [()] * count
    end = 0
    for row in rows():
        end += size_of(row, query)
        while ranks and ranks[-1][0] < end:
            members[ranks.pop()[1]] = draw_from(row, query, random)
    return members


def draw_from(row: WildcardRow, query: Query, random: Random) -> Member:
    """One of the row's members of a wanted size, uniformly: the bubbles cell by cell, then the twos at
    once."""
    while bubbles := row.n_bubbles + row.e_bubbles:
        cell = bubbles[0][:1]
        sons = [son for son in (row.fix(ones=cell), row.fix(zeros=cell)) if son]
        row = sons[pick([size_of(son, query) for son in sons], random)]
    size = query.least + pick(row.shape().counts(query.most)[query.least :], random)
    return tuple(sorted([*row.ones, *random.sample(row.twos, size - len(row.ones))]))


def pick(weights: Iterable[int], random: Random) -> int:
    """An index in exact proportion to its weight."""
    sums = list(accumulate(weights))
    return bisect_right(sums, random.randrange(sums[-1]))


def draw_among(
    samplers: Sequence[Callable[[int, Random], list[Member]]],
    weights: Sequence[int],
    count: int,
    random: Random,
) -> list[tuple[int, Member]]:
    """Draws, each with the number of its sampler, which is chosen in proportion to its weight."""
    choices = [pick(weights, random) for _ in range(count)] if any(weights) else []
    draws = {number: samplers[number](choices.count(number), random) for number in sorted(set(choices))}
    return [(number, draws[number].pop()) for number in choices]


def heaviest(
    rows: Iterable[WildcardRow], query: Query, weights: Sequence[int]
) -> Iterator[tuple[int, Member]]:
    """Of each row that has a member of a wanted size: the greatest weight, and that member."""
    return filter(None, (row.heaviest(weights, query.least, query.most) for row in rows))


def top(rows: Iterable[WildcardRow], query: Query, count: int, weights: Sequence[int]) -> list[Member]:
    """They lie in the rows with the heaviest members. A row that gives its best is split into the rest."""
    order = numbers()

    def ranked(rows: Iterable[WildcardRow]) -> Iterator[tuple[int, int, Member, WildcardRow]]:
        for row in rows:
            if best := row.heaviest(weights, query.least, query.most):
                yield -best[0], next(order), best[1], row

    waiting, members = nsmallest(count, ranked(rows)), list[Member]()
    while waiting and len(members) < count:
        _, _, member, row = heappop(waiting)
        members.append(member)
        for entry in ranked(row.without(member)):
            heappush(waiting, entry)
    return members


def extremes(rows: Iterable[WildcardRow], query: Query, large: bool) -> list[Member]:
    """The maximal or minimal members. Those of one row all have its greatest, or least, wanted size."""
    kept: list[Member] = []
    limit = tuning.FEW_EXTREMES
    for row in rows:
        least, most = max(row.least_size(), query.least), min(row.most_size(), query.most)
        if least <= most:
            kept += row.members(most, most) if large else row.members(least, least)
        if len(kept) > limit:
            kept = antichain(kept, large)
            limit = max(limit, tuning.GROWTH * len(kept))
    return antichain(kept, large)
