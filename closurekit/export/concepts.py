"""Concepts, one a line: extent, intent and support, and perhaps stability."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice, tee

from closurekit.core.ground import Ground
from closurekit.core.numbers import digits
from closurekit.engine.logic.contexts.incidence import Incidence
from closurekit.engine.logic.contexts.stability import Stabilities, Stability
from closurekit.export.members import spelled
from closurekit.export.output import SEPARATORS, Target, excel_mark, prepare, write_lines
from closurekit.formats.labels import to_cell

_WIDEST_COLUMN = 40  # so that one long extent does not push every intent off the screen
_PLACES, _SHOWN_PLACES = 15, 6  # of a stability: what a float holds, and what a reader takes in

Cells = tuple[str, ...]


def write_concepts(
    objects: Ground,
    attributes: Ground,
    context: Incidence,
    intents: Callable[[], Iterable[bytes]],
    stability: bool,
    target: Target,
    format: str | None,
) -> None:
    """The search for the intents begins only once the target is known to be writable."""
    format = prepare(target, format, ("csv", "tsv", "jsonl", "text"))
    style = {"jsonl": "jsonl", "text": "braces"}.get(format, "text")
    first, second, third = tee(context.extents(intents()), 3)
    rows = (
        (extent, intent, *numbers)
        for extent, intent, numbers in zip(
            _lines(spelled(objects, (extents for _, extents in first), style)),
            _lines(spelled(attributes, (part for part, _ in second), style)),
            _numbers(context, (part for part, _ in third), stability, format == "text"),
            strict=True,
        )
    )
    headings = ("extent", "intent", "support", *(("stability", "subsets") if stability else ()))
    if format in SEPARATORS:
        join = SEPARATORS[format].join
        header = excel_mark(target, objects.names + attributes.names) + join(headings) + "\n"
        write_lines(target, (join([to_cell(a), to_cell(b), *numbers]) for a, b, *numbers in rows), header)
    elif format == "jsonl":
        pattern = "{{" + ", ".join(f'"{name}": {{}}' for name in headings) + "}}"
        write_lines(target, (pattern.format(*row) for row in rows))
    elif getattr(target, "isatty", bool)():
        write_lines(target, _table(headings[:4], rows))
    else:
        write_lines(target, ("  ".join([f"{support:>6}", *more, a, b]) for a, b, support, *more in rows))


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


def _table(headings: Cells, rows: Iterator[Cells]) -> Iterator[str]:
    """The first rows decide how wide the columns are."""
    first = [headings, *islice(rows, 100)]
    width = min(_WIDEST_COLUMN, max(len(extent) for extent, *_ in first))
    for extent, intent, *numbers in chain(first, rows):
        aligned = (number.rjust(len(name)) for number, name in zip(numbers, headings[2:], strict=True))
        yield "  ".join([*aligned, extent.ljust(width), intent])
