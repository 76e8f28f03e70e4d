"""The sets of attributes that enough objects have."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, compress

from closurekit.core.query import Query
from closurekit.core.sets import Member, complement
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine.contexts.incidence import Incidence, packed
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.chunks import Chunks


def frequent_rows(context: Incidence, min_support: int, query: Query) -> Chunks:
    """By Eclat. All the members of a row have the same objects."""
    if not native.in_use():
        return chunks.encode(_eclat(context, min_support, query))
    request = native.request(query, counting=False)
    return native.drain(
        native.kernel.frequent_sets(context.in_kernel, min_support, request, settings.threads())
    )


def frequent_sets(context: Incidence, min_support: int, query: Query) -> Iterator[Member]:
    rows = frequent_rows(context, min_support, query)
    return chunks.decode_members(chunks.expand(rows, 0, query.least, query.most))


def _eclat(context: Incidence, min_support: int, query: Query) -> Iterator[WildcardRow]:
    stack = [(WildcardRow(query.including), complement(query.including + query.excluding, context.width))]
    while stack:
        settings.check_time()
        row, candidates = stack.pop()
        extent = context.extent(row.ones)
        if extent.count() < min_support or len(row.ones) > query.most:
            continue
        supports = {m: (extent & context.columns[m]).count() for m in candidates}
        twos = row.twos + tuple(m for m in candidates if supports[m] == extent.count())
        yield row._replace(twos=twos)
        later = tuple(m for m in candidates if min_support <= supports[m] < extent.count())
        stack += [(WildcardRow((*row.ones, m), twos), later[i + 1 :]) for i, m in enumerate(later)][::-1]


def negative_border(context: Incidence, min_support: int) -> Iterator[Member]:
    """The minimal infrequent sets."""

    def are_frequent(sets: list[Member]) -> Iterable[bool]:
        return (support >= min_support for support in context.supports(packed(sets)))

    judged = by_size(range(context.width), context.width, are_frequent)
    return (member for member, is_frequent in judged if not is_frequent)


def by_size(
    elements: Sequence[int], most: int, judge: Callable[[list[Member]], Iterable[bool]]
) -> Iterator[tuple[Member, bool]]:
    """Apriori, up to the size `most`: each set whose proper subsets have all passed, and whether it
    passes."""
    candidates = list[Member]([()])
    for size in range(most + 1):
        verdicts = list(settings.in_time(judge(candidates)))
        yield from zip(candidates, verdicts, strict=True)
        passed, lasts = list(compress(candidates, verdicts)), dict[Member, list[int]]()
        if not passed or size == most:
            return
        for member in filter(None, passed):
            lasts.setdefault(member[:-1], []).append(member[-1])
        known, candidates = set(passed), []
        for member in settings.in_time(passed):
            further = (m for m in lasts[member[:-1]] if m > member[-1]) if size else elements
            candidates += (x for m in further if known.issuperset(combinations(x := (*member, m), size)))
