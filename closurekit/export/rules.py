"""The columns of a table of association rules, and of a base."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter, mul, truediv

from closurekit.core.ground import Ground
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine.contexts.association import Batch
from closurekit.engine.contexts.incidence import packed
from closurekit.export.tables.cells import INTEGERS, PLAIN, Ratios, Subsets
from closurekit.export.tables.table import Column, Table, chosen
from closurekit.export.tables.writing import FORMATS
from closurekit.formats import registry
from closurekit.formats.horn.records import kind_of

BASE_FORMATS = tuple(dict.fromkeys([*registry.HORN_WRITERS, *FORMATS]))
_PREMISE, _CONCLUSION = 0, 1  # places in the three numbers of a rule


def association_table(
    attributes: Ground, objects: int, batches: Iterable[Batch], names: Iterable[str] | None
) -> Table:
    """By default it has all the columns. The ratios are rounded, so the three numbers of objects are there
    too."""
    sets = Subsets(attributes, as_words=names is None)

    def side(name: str, place: int) -> Column:
        return Column(name, sets, attrgetter("sets"), lambda batch: batch.rules[place::3])

    def lifts(batch: Batch) -> list[float]:
        expected = map(mul, _supports(batch, _PREMISE), _supports(batch, _CONCLUSION))
        return [both * objects / product for both, product in zip(_both(batch), expected, strict=True)]

    columns = [
        side("premise", _PREMISE),
        side("conclusion", _CONCLUSION),
        Column("support", INTEGERS, _both),
        Column("confidence", Ratios(".4f"), _confidences),
        Column("lift", Ratios(".3f"), lifts),
        Column("premise_support", INTEGERS, lambda batch: _supports(batch, _PREMISE)),
        Column("conclusion_support", INTEGERS, lambda batch: _supports(batch, _CONCLUSION)),
    ]
    return (
        Table(columns, batches, text=_with_arrows)
        if names is None
        else Table(chosen(names, columns), batches)
    )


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
