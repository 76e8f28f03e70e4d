"""What the command shows beyond the exported methods. Through this, it needs to know nothing of the
engine."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, Any

from closurekit.core.ground import Ground, Label
from closurekit.engine import tuning
from closurekit.engine.plan.catalogue import check_name
from closurekit.engine.runtime import chunks, native, settings
from closurekit.engine.runtime.turns import logged_steps
from closurekit.engine.selection import note_limit
from closurekit.family import Family, generating_sets_in, provenance_of, selection_of, some_of

if TYPE_CHECKING:
    from closurekit.adapters.closure_system import ClosureSystem
    from closurekit.adapters.context import Context
    from closurekit.engine.weighing import Shares
    from closurekit.export.output import Target
    from closurekit.export.tables.table import Table


def engine_in_use() -> str:
    return native.describe()


def check_route(name: str) -> None:
    check_name(name)


def ground_of(family: Family) -> Ground:
    """Its labels, with their spellings and second names."""
    return selection_of(family).ground


def shares_of(family: Family, weights: Mapping[Any, Any] | None) -> "Shares":
    from closurekit.engine.weighing import Shares

    return Shares.of(selection_of(family), weights)


def moebius_if_quick(system: "ClosureSystem") -> int | None:
    with logged_steps(most=tuning.MOEBIUS_STEPS):
        return system.moebius()
    return None


@contextmanager
def untimed() -> Iterator[Callable[[], AbstractContextManager[None]]]:
    """Lifts the time limit, so that finished answers can be written. Gives a way to work under it again."""
    limited = settings.current()

    @contextmanager
    def timed() -> Iterator[None]:
        with settings.applied(limited):
            settings.check_time()
            yield

    with settings.applied(limited._replace(deadline=None)):
        yield timed


def some_members(family: Family, sets: Iterable[Iterable[Label]]) -> Family:
    return some_of(family, map(ground_of(family).member, sets))


def as_members_of(found: Family, family: Family) -> Family:
    """With the ranks and generators that they have in the family."""
    return Family(selection_of(found)._replace(ground=ground_of(family)), provenance_of(family))


def with_supports(family: Family, context: "Context") -> Family:
    return Family(
        selection_of(family), provenance_of(family)._replace(context=context._on(ground_of(family)))
    )


def generating_sets(family: Family) -> Family:
    """In the family before any filter or difference."""
    return generating_sets_in(provenance_of(family).system or selection_of(family).problem, family)


def write_in_braces(family: Family, target: "Target", limit: int | None) -> None:
    from closurekit.export.output import write_blocks
    from closurekit.export.spelling import spelled

    write_blocks(target, spelled(ground_of(family), selection_of(family).member_chunks(limit), "braces"))


def write_with_sizes(family: Family, target: "Target", format: str, limit: int | None) -> None:
    """Its generating sets, each beside the size of the member that it generates."""
    from closurekit.export.columns import generators_table
    from closurekit.export.tables.writing import write_table

    write_table(generators_table(selection_of(family), provenance_of(family), limit), target, format)


def write_itemsets(family: Family, target: "Target", format: str, limit: int | None) -> None:
    """Each beside its support."""
    from closurekit.export.concepts import itemset_columns, with_numbers_first
    from closurekit.export.tables.table import Table
    from closurekit.export.tables.writing import write_table

    context = provenance_of(family).context
    assert context
    table = Table(
        itemset_columns(ground_of(family), context), chunks.joined(selection_of(family).member_chunks(limit))
    )
    write_table(with_numbers_first(table, getattr(target, "isatty", bool)()), target, format)


def dependencies(
    system: "ClosureSystem",
    max_premise: int | None,
    max_error: str,
    names: list[str] | None,
    limit: int | None,
) -> "Table":
    return system._dependencies(max_premise, max_error, names, limit)


def violations(
    system: "ClosureSystem",
    premise: list[str],
    conclusion: list[str],
    names: list[str] | None,
    limit: int | None,
) -> "Table":
    """Of a table that comes from a file. Each row comes after its number."""
    from closurekit.export.tables.cells import INTEGERS, PLAIN
    from closurekit.export.tables.table import Table, chosen

    data = system._rows("a violation")
    places = data.clashing_rows(premise, conclusion)
    if limit is not None and limit < len(places):
        note_limit(limit, "rows")
    titles = list(map(str, data.source))
    cells: list[list[Any]] = [[place + 1 for place in places[:limit]]]
    assert isinstance(data.source, dict)
    cells += ([None if x == "" else x for x in column.at(places[:limit])] for column in data.source.values())
    kinds = [
        ("row" + "_" * sum(x.rstrip("_") == "row" for x in titles), INTEGERS),
        *((x, PLAIN) for x in titles),
    ]
    table = Table.of_columns(kinds, [cells], labels=titles)
    return table._replace(columns=chosen(names, table.columns)) if names else table


def are_different_classes(family: Family, others: Family) -> bool | None:
    """Both are classes of the same sets, and each of the first is a union of the others. None if their
    numbers take long to find."""
    with logged_steps(most=tuning.HINT_STEPS):
        return family.count() != others.count()
    return None


def write_with_arrows(context: "Context", target: "Target", format: str | None) -> None:
    from closurekit.export.arrows import write_arrows

    write_arrows(context._table, target, format)
