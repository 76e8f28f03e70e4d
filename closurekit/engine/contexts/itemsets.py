"""The sets of attributes that enough objects have."""

from collections.abc import Iterator
from itertools import combinations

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
    """The minimal infrequent sets: the candidates of Apriori that fail."""
    candidates, size = list[Member]([()]), 0
    while candidates:
        supports = context.supports(packed(candidates))
        yield from (x for x, support in zip(candidates, supports, strict=True) if support < min_support)
        lasts: dict[Member, list[int]] = {}
        frequent = [x for x, support in zip(candidates, supports, strict=True) if support >= min_support]
        for member in filter(None, frequent):
            lasts.setdefault(member[:-1], []).append(member[-1])
        known, candidates = set(frequent), []
        for member in settings.in_time(frequent):
            further = (m for m in lasts[member[:-1]] if m > member[-1]) if size else range(context.width)
            candidates += (x for m in further if known.issuperset(combinations(x := (*member, m), size)))
        size += 1
