"""Concepts or itemsets, one a line: perhaps the extent, the attributes, the support, and perhaps the
stability."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, tee

from closurekit.core.ground import Ground
from closurekit.core.numbers import digits
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.contexts.stability import Stabilities, Stability
from closurekit.engine.runtime.chunks import joined
from closurekit.export.members import spelled
from closurekit.export.output import SEPARATORS, Target, excel_mark, prepare, write_lines
from closurekit.formats.labels import to_cell

_WIDEST_COLUMN = 40  # so that one long extent does not push every intent off the screen
_PLACES, _SHOWN_PLACES = 15, 6  # of a stability: what a float holds, and what a reader takes in

FORMATS = ("csv", "tsv", "jsonl", "text")
Cells = Sequence[str]


def write_concepts(
    objects: Ground | None,
    attributes: Ground,
    context: Incidence,
    intents: Callable[[], Iterable[bytes]],
    stability: bool,
    target: Target,
    format: str | None,
    noun: str = "intent",
) -> None:
    """Without `objects` there are no extents. The search begins only once the target is known to be
    writable."""
    format = prepare(target, format, FORMATS)
    style = {"jsonl": "jsonl", "text": "braces"}.get(format, "text")
    if objects is None:
        parts, names, sides, columns = joined(intents()), attributes.names, [noun], []
    else:
        first, second = tee(context.extents(intents()))
        parts, names, sides = (part for part, _ in first), objects.names + attributes.names, ["extent", noun]
        columns = [_lines(spelled(objects, (extents for _, extents in second), style))]
    for_sets, for_numbers = tee(parts)
    columns.append(_lines(spelled(attributes, for_sets, style)))
    rows = zip(
        zip(*columns, strict=True), _numbers(context, for_numbers, stability, format == "text"), strict=True
    )
    measures = ["support", *(("stability", "subsets") if stability else ())]
    if format in SEPARATORS:
        join = SEPARATORS[format].join
        header = excel_mark(target, names) + join(sides + measures) + "\n"
        write_lines(target, (join([*map(to_cell, sets), *numbers]) for sets, numbers in rows), header)
    elif format == "jsonl":
        pattern = "{{" + ", ".join(f'"{name}": {{}}' for name in sides + measures) + "}}"
        write_lines(target, (pattern.format(*sets, *numbers) for sets, numbers in rows))
    elif getattr(target, "isatty", bool)():
        write_lines(target, _table(sides, measures[:2], rows))
    else:
        write_lines(target, ("  ".join([f"{support:>6}", *more, *sets]) for sets, (support, *more) in rows))


def _lines(blocks: Iterable[bytes]) -> Iterator[str]:
    return chain.from_iterable(block.decode().split("\n")[:-1] for block in blocks)


def _numbers(context: Incidence, intents: Iterable[bytes], stability: bool, brief: bool) -> Iterator[Cells]:
    if not stability:
        yield from ((str(support),) for part in intents for support in context.supports(part))
        return
    for found in chain.from_iterable(map(Stabilities(context).of, intents)):
        if brief:
            yield str(found.support), _decimal(found, _SHOWN_PLACES)
        else:
            yield str(found.support), _decimal(found, _PLACES).rstrip("0").rstrip("."), digits(found.subsets)


def _decimal(stability: Stability, places: int) -> str:
    """Rounded down, so that only a wholly stable concept shows a 1."""
    whole, part = divmod(stability.subsets * 10**places >> stability.support, 10**places)
    return f"{whole}.{part:0{places}}"


def _table(sides: Cells, measures: Cells, rows: Iterator[tuple[Cells, Cells]]) -> Iterator[str]:
    """The first rows decide how wide the columns are."""
    first = [(sides, measures), *islice(rows, 100)]
    width = min(_WIDEST_COLUMN, max(len(sets[0]) for sets, _ in first))
    for (*extent, intent), numbers in chain(first, rows):
        aligned = (number.rjust(len(name)) for number, name in zip(numbers, measures, strict=True))
        yield "  ".join([*aligned, *(text.ljust(width) for text in extent), intent])
