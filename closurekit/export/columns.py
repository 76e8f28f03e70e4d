"""The columns of a table of members. A batch is a chunk of them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Ground
from closurekit.core.pairs import PairGround
from closurekit.engine.derived.generating_sets import Generators
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.problem import Problem, reduced
from closurekit.engine.provenance import Provenance
from closurekit.engine.runtime import chunks
from closurekit.engine.selection import Selection
from closurekit.engine.systems.ranks import Ranks
from closurekit.export.free_space import members_for_frame, set_bytes
from closurekit.export.output import reported
from closurekit.export.tables.cells import EXACT, INTEGERS, Pairs, Subsets
from closurekit.export.tables.table import Column, Table, chosen
from closurekit.export.tables.writing import frame_of
from closurekit.formats.rows.layouts import GENERATORS_HEADER

if TYPE_CHECKING:
    import pandas as pd

_ELSEWHERE = {
    "generators": "the members of a closure system",
    "class_size": "classes, as `up_to` gives them",
    "blocks": "congruences",
    "support": "sets of a context's attributes",
}
_NUMBER_BYTES = 16  # of a number in a frame, and in the list from which that is made


def member_columns(family: Selection, provenance: Provenance) -> Iterator[Column]:
    """All that have a meaning. None works before its first cells are asked for."""
    ground = family.ground
    yield Column("members", Subsets(ground), bytes)
    yield Column("size", INTEGERS, chunks.sizes)
    if provenance.system and _may_close(provenance.system):
        yield Column("generators", _sets_of(ground), Generators(provenance.system, Planner).of_all)
    if classes := provenance.classes or family.problem.classes:
        is_bounded = classes.are_orbits and classes.group.is_small
        kind = INTEGERS if is_bounded else EXACT
        yield Column(
            "class_size", kind, lambda chunk: classes.class_sizes(list(chunks.decode_members([chunk])))
        )
    yield Column("rank", INTEGERS, Ranks(provenance.whole, family.query).of)
    if isinstance(ground, PairGround):
        yield Column(
            "blocks", INTEGERS, lambda chunk: list(map(ground.count_blocks, chunks.decode_members([chunk])))
        )
    if provenance.context:
        yield Column("support", INTEGERS, provenance.context.supports)


def _sets_of(ground: Ground, as_words: bool = False) -> Subsets:
    """The kind for any of its subsets, which need not be members."""
    return (Pairs if isinstance(ground, PairGround) else Subsets)(ground, as_words)


def named_columns(family: Selection, provenance: Provenance, names: Iterable[str] | None) -> list[Column]:
    """By default the size, that of the class if there is one, and the members."""
    offered = list(member_columns(family, provenance))
    if names is None:
        are_classes = any(column.name == "class_size" for column in offered)
        names = ["size", "class_size", "members"] if are_classes else ["size", "members"]
    return chosen(names, offered, _ELSEWHERE)


def generators_table(family: Selection, provenance: Provenance, limit: int | None) -> Table:
    """The layout of sets, for generating sets in place of the members."""
    size, generators = named_columns(family, provenance, ["size", "generators"])
    columns = [
        size._replace(name=GENERATORS_HEADER[0]),
        generators._replace(kind=_sets_of(family.ground, True)),
    ]
    return Table(columns, chunks.joined(family.member_chunks(limit)))


def member_frame(
    family: Selection, columns: list[Column], limit: int | None, noun: str = "members"
) -> "pd.DataFrame":
    """One that would not fit into the memory is refused before it is made. Generators are taken to be few."""

    def cost(size: int) -> int:
        return sum(
            _NUMBER_BYTES if column.kind.is_number else set_bytes(size if column.cells is bytes else 0)
            for column in columns
        )

    return frame_of(Table(columns, chunks.joined(list(members_for_frame(family, limit, cost, noun)))))


def tally(family: Selection, provenance: Provenance, name: str) -> dict[int, int]:
    """The number of members for each value of a column. Where the size tells the value, none is listed."""
    numbers = {own.name: own for own in member_columns(family, provenance) if own.kind.is_number}
    if not isinstance(name, str) or name not in numbers:
        hint = f", which is for {_ELSEWHERE[name]}" if name in ("class_size", "blocks", "support") else ""
        raise InputError(f"expected one of the columns {listed(list(numbers))}; found {quoted(name)}{hint}")
    if (shift := _size_of_value_0(family, provenance, name)) is not None:
        return {size - shift: count for size, count in enumerate(family.counts(by_size=True)) if count}
    times = Counter[Any]()
    for chunk in reported(chunks.joined(family.member_chunks()), chunks.count):
        times.update(numbers[name].cells(chunk))
    return dict(sorted(times.items()))


def _size_of_value_0(family: Selection, provenance: Provenance, name: str) -> int | None:
    """If the value of a column is the size less a constant, that constant."""
    if name == "rank":
        return Ranks(provenance.whole, family.query).size_of_rank_0
    return 0 if name == "size" else None


def _may_close(system: Problem) -> bool:
    """Unless its rules show that it is no closure system."""
    problem, _ = reduced(system)
    return not isinstance(problem, RuleProblem) or problem.can_close(tuple(range(min(1, problem.width))))
