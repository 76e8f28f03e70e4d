"""The columns of a table of association rules, of a base, and of dependencies."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from operator import attrgetter, truediv
from typing import Any

from closurekit.core.ground import Ground
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine.contexts.association import Batch
from closurekit.engine.contexts.incidence import packed
from closurekit.engine.contexts.measures import MEASURES, Counts, p_value
from closurekit.engine.selection import note_limit
from closurekit.engine.systems.dependencies import Dependency
from closurekit.export.tables.cells import INTEGERS, PLAIN, Labels, Ratios, Subsets
from closurekit.export.tables.table import Column, Table, chosen
from closurekit.export.tables.writing import FORMATS
from closurekit.formats import registry
from closurekit.formats.horn.records import kind_of

BASE_FORMATS = tuple(dict.fromkeys([*registry.HORN_WRITERS, *FORMATS]))
_PREMISE, _CONCLUSION = 0, 1  # places in the three numbers of a rule


def association_table(
    attributes: Ground, objects: int, batches: Iterable[Batch], names: Iterable[str] | None
) -> Table:
    """The default columns are the first seven. Their ratios are rounded, so the numbers of objects are there
    too."""
    sets = Subsets(attributes, as_words=names is None)

    def side(name: str, place: int) -> Column:
        return Column(name, sets, attrgetter("sets"), lambda batch: batch.rules[place::3])

    def counts(batch: Batch) -> Iterator[tuple[int, int, int]]:
        return zip(_both(batch), _supports(batch, _PREMISE), _supports(batch, _CONCLUSION), strict=True)

    def lifts(batch: Batch) -> list[float]:
        return [both * objects / (premise * conclusion) for both, premise, conclusion in counts(batch)]

    def measure(name: str, brief: str, value: Callable[[Counts], Any]) -> Column:
        of_counts = lru_cache(1 << 16)(lambda own: float(value(Counts(objects, *own))))
        return Column(name, Ratios(brief), lambda batch: list(map(of_counts, counts(batch))))

    columns = [
        side("premise", _PREMISE),
        side("conclusion", _CONCLUSION),
        Column("support", INTEGERS, _both),
        Column("confidence", Ratios(".4f"), _confidences),
        Column("lift", Ratios(".3f"), lifts),
        Column("premise_support", INTEGERS, lambda batch: _supports(batch, _PREMISE)),
        Column("conclusion_support", INTEGERS, lambda batch: _supports(batch, _CONCLUSION)),
    ]
    if names is None:
        return Table(columns, batches, text=_with_arrows)
    columns += [
        measure("leverage", ".4f", MEASURES["leverage"].exact),
        measure("conviction", ".3f", MEASURES["conviction"].exact),
        measure("p_value", ".2g", p_value),
    ]
    return Table(chosen(names, columns), batches)


def _both(batch: Batch) -> Sequence[int]:
    return batch.rules[2::3]


def _supports(batch: Batch, place: int) -> list[int]:
    return list(map(batch.supports.__getitem__, batch.rules[place::3]))


def _confidences(batch: Batch) -> list[float]:
    return list(map(truediv, _both(batch), _supports(batch, _PREMISE)))


def _with_arrows(table: Table) -> Iterator[str]:
    yield "support  confidence     lift  rule"
    for premise, conclusion, support, confidence, lift, *_ in table.records("terminal"):
        yield f"{support:>7}  {confidence:>10}  {lift:>7}  {premise} -> {conclusion}"


def base_table(
    ground: Ground,
    rules: Sequence[Rule],
    support_of: Callable[[Member], int] | None,
    names: Iterable[str] | None,
) -> Table:
    """By default it has all the columns."""
    columns = [
        Column("premise", Subsets(ground), lambda part: packed(rule.premise for rule in part)),
        Column("conclusion", Subsets(ground), lambda part: packed(rule.conclusion for rule in part)),
        Column("kind", PLAIN, lambda part: map(kind_of, part)),
    ]
    if support_of:
        columns.append(Column("support", INTEGERS, lambda part: [support_of(rule.premise) for rule in part]))
    elsewhere = {"support": "the base of a context"}
    return Table(columns if names is None else chosen(names, columns, elsewhere), [rules])


def dependency_table(
    columns: Ground, rows: int, found: Iterator[Dependency], names: Iterable[str] | None, limit: int | None
) -> Table:
    """The error is a share of so many rows."""

    def batches() -> Iterator[list[Dependency]]:
        yield list(islice(found, limit))
        if next(found, None) and limit is not None:
            note_limit(limit, "dependencies")

    offered = [
        Column("premise", Subsets(columns), lambda part: packed(own.premise for own in part)),
        Column("conclusion", Labels(columns), lambda part: [own.conclusion for own in part]),
        Column("error", Ratios(".4f"), lambda part: [own.rows_to_go / (rows or 1) for own in part]),
    ]
    return Table(offered if names is None else chosen(names, offered), batches())
