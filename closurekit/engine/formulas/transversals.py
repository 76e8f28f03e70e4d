"""Minimal transversals and maximal sets, which facets, non-faces and proper premises all come down to."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from closurekit.core.query import Query
from closurekit.core.sets import Member, Sets, mask_of
from closurekit.engine import tuning
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.turns import GaveUpError


def minimal_transversals(width: int, edges: Sets, wanted: Query | None = None) -> Iterator[Member]:
    """By Murakami and Uno's MMCS. Some may be smaller than is `wanted`."""
    query = wanted or Query.everything(width)
    if not native.in_use():
        return _search([set(edge) for edge in edges], query)
    return chunks.decode_members(chunks.expand(_in_kernel(edges, query), 0, 0, query.most))


def _in_kernel(edges: Sets, query: Query) -> Iterator[bytes]:
    memory, threads = max(settings.memory_limit(), tuning.LEAST_BRANCH_BYTES), settings.threads()
    request = native.request(query, counting=False)
    try:
        yield from native.drain(
            native.kernel.minimal_transversals(query.width, edges.packed(), request, memory, threads)
        )
    except native.kernel.TooLarge:
        raise GaveUpError("the search for minimal transversals needs more `memory`") from None


def _search(edges: list[set[int]], query: Query) -> Iterator[Member]:
    stack = [(frozenset(query.including), frozenset(query.excluding))]
    while stack:
        settings.check_time()
        chosen, barred = stack.pop()
        covers = [edge & chosen for edge in edges]
        if len(chosen) > query.most or len({min(cover) for cover in covers if len(cover) == 1}) < len(chosen):
            continue  # some vertex is alone in no edge
        open_edges = [edge - barred for edge, cover in zip(edges, covers, strict=True) if not cover]
        if not open_edges:
            yield tuple(sorted(chosen))
            continue
        shortest = min(open_edges, key=len)
        options = sorted(shortest)
        stack += reversed(
            [(chosen | {vertex}, barred.union(options[:i])) for i, vertex in enumerate(options)]
        )


def maximal_sets(width: int, sets: Sets) -> Sets:
    """The sets that lie in no other, once each."""
    if native.in_use():
        return Sets(*native.finish(native.kernel.maximal_sets(width, sets.packed())))
    return Sets.of(antichain(sets, large=True))


def minimal_sets(sets: Iterable[Member]) -> list[Member]:
    """The sets that contain no other, once each. Each kept set is filed under its rarest element."""
    given = dict.fromkeys(sets)
    if () in given or len(set(map(len, given))) < 2:
        return [()] if () in given else list(given)
    frequency = Counter(chain.from_iterable(given))
    filed: dict[int, list[Member]] = {}
    for member in sorted(given, key=len):
        settings.check_time()
        contains = set(member).issuperset
        if any(any(map(contains, filed.get(element, ()))) for element in member):
            del given[member]
        else:
            filed.setdefault(min(member, key=frequency.__getitem__), []).append(member)
    return list(given)


def antichain(sets: Iterable[Member], large: bool) -> list[Member]:
    """The maximal or the minimal ones among the sets, in their given order."""
    return _maximal_in_order(sets) if large else minimal_sets(sets)


def _maximal_in_order(sets: Iterable[Member]) -> list[Member]:
    """Each kept set is filed under all its elements, so a set is compared only with those of its rarest."""
    given = dict.fromkeys(sets)
    if len(given) > 1:
        given.pop((), None)
    filed = defaultdict[int, list[int]](list)
    for member in sorted(given, key=len, reverse=True):
        settings.check_time()
        mask = mask_of(member)
        rivals = min((filed[element] for element in member), key=len, default=[])
        if any(mask & rival == mask for rival in rivals):
            del given[member]
        else:
            for element in member:
                filed[element].append(mask)
    return list(given)
