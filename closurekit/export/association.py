"""Association rules, one a line."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from closurekit.core.ground import Ground
from closurekit.engine.contexts.association import Batch
from closurekit.engine.runtime import chunks
from closurekit.export.members import speller
from closurekit.export.output import SEPARATORS, Target, excel_mark, prepare, write_lines
from closurekit.formats.labels import to_cell


class _Line(NamedTuple):
    """The ratios are rounded, so the three numbers of objects are there too."""

    premise: str
    conclusion: str
    support: int
    confidence: float
    lift: float
    premise_support: int
    conclusion_support: int


def write_rules(
    attributes: Ground, objects: int, batches: Iterable[Batch], target: Target, format: str | None
) -> None:
    format = prepare(target, format, ("csv", "tsv", "jsonl", "text"))
    spell = speller(attributes, {"jsonl": "jsonl", "text": "braces"}.get(format, "text"))

    def spelling(batch: Batch) -> Callable[[int], str]:
        """A set may be in thousands of rules, or in none."""
        sets, cell = list(chunks.decode_members([batch.sets])), to_cell if format in SEPARATORS else str
        return cache(lambda number: cell(spell(sets[number])))

    def lines() -> Iterator[_Line]:
        for batch in batches:
            text, supports = spelling(batch), batch.supports
            for premise, conclusion, both in batch.triples():
                first, second = supports[premise], supports[conclusion]
                lift = both * objects / (first * second)
                yield _Line(text(premise), text(conclusion), both, both / first, lift, first, second)

    if format in SEPARATORS:
        header = excel_mark(target, attributes.names) + SEPARATORS[format].join(_Line._fields) + "\n"
        pattern = SEPARATORS[format].join("{}" for _ in _Line._fields)
    elif format == "jsonl":
        header, pattern = "", "{{" + ", ".join(f'"{name}": {{}}' for name in _Line._fields) + "}}"
    else:
        header, pattern = "support  confidence     lift  rule\n", "{2:>7}  {3:>10.4f}  {4:>7.3f}  {0} -> {1}"
    write_lines(target, (pattern.format(*line) for line in lines()), header)
