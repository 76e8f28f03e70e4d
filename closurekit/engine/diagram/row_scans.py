"""Answers that need only the rows of a family, in one or two passes over them, in Python."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heappop, heappush, nsmallest
from itertools import count as numbers
from math import prod
from random import Random

from closurekit.core.chance import pick
from closurekit.core.numbers import Number, Weights
from closurekit.core.query import Query
from closurekit.core.sets import Member
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.runtime import settings


def size_of(row: WildcardRow, query: Query) -> int:
    """The number of its members that have a wanted size."""
    return (
        sum(row.shape().counts(query.most)[query.least :]) if query.limits_size else row.shape().cardinality()
    )


def total_weight(row: WildcardRow | None, query: Query, weights: Weights | None) -> Number:
    """That of its members of a wanted size. Without weights, their number."""
    settings.check_time()
    if row is None or weights is None:
        return 0 if row is None else size_of(row, query)
    if query.limits_size:
        return sum(row.weights_by_size(weights, query.most)[query.least :])
    return row.total_weight(weights)


def sums(rows: Iterable[WildcardRow], query: Query, weights: Weights, each: bool) -> list[Number]:
    """The weighted count and, with `each`, that of the members with each element."""
    totals: list[Number] = [0] * (1 + query.width if each else 1)
    for row in rows:
        totals[0] += (whole := total_weight(row, query, weights))
        for cell in row.ones if each else ():
            totals[1 + cell] += whole
        for cell in row.wildcards() if each else ():
            totals[1 + cell] += total_weight(row.fix(ones=[cell]), query, weights)
    return totals


def sample(
    rows: Callable[[], Iterable[WildcardRow]],
    query: Query,
    count: int,
    random: Random,
    weights: Weights | None,
) -> list[Member]:
    """Draws points on the weights of all members, laid end to end, and finds their rows in a second pass."""
    scale = prod(weight.denominator for weight in weights or ())
    total = int(scale * sum(total_weight(row, query, weights) for row in rows()))
    if not total:
        return []
    points = sorted(((random.randrange(total), place) for place in range(count)), reverse=True)
    members: list[Member] = [()] * count
    end: Number = 0
    for row in rows():
        end += scale * total_weight(row, query, weights)
        while points and points[-1][0] < end:
            members[points.pop()[1]] = draw_from(row, query, random, weights)
    return members


def draw_from(row: WildcardRow, query: Query, random: Random, weights: Weights | None = None) -> Member:
    """One of the row's members of a wanted size, cell by cell. Without weights, the twos come at once."""
    while cells := row.wildcards()[0 if weights else len(row.twos) :]:
        sons = [son for son in (row.fix(ones=cells[:1]), row.fix(zeros=cells[:1])) if son]
        row = sons[pick([total_weight(son, query, weights) for son in sons], random)]
    size = query.least + pick(row.shape().counts(query.most)[query.least :], random)
    return tuple(sorted([*row.ones, *random.sample(row.twos, size - len(row.ones))]))


def top(rows: Iterable[WildcardRow], query: Query, count: int, weights: Sequence[int]) -> list[Member]:
    """They lie in the rows with the heaviest members. A row that gives its best is split into the rest."""
    order = numbers()

    def ranked(rows: Iterable[WildcardRow]) -> Iterator[tuple[int, int, Member, WildcardRow]]:
        for row in rows:
            if best := row.heaviest(weights, query.least, query.most):
                yield -best[0], next(order), best[1], row

    waiting, members = nsmallest(count, ranked(rows)), list[Member]()
    while waiting and len(members) < count:
        settings.check_time()
        _, _, member, row = heappop(waiting)
        members.append(member)
        for entry in ranked(row.without(member)) if len(members) < count else ():
            heappush(waiting, entry)
    return members
