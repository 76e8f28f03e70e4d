"""What readers return, and the options that they take. A file holds one or more records."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from closurekit.core import limits
from closurekit.core.ground import Ground, Label
from closurekit.core.operation import Operation
from closurekit.core.rules import Rule
from closurekit.core.sets import Sets
from closurekit.formats.columns import Columns

if TYPE_CHECKING:
    from closurekit.core.weights import LiteralWeights
    from closurekit.formats.cells import Cells


class CayleyTables(NamedTuple):
    name: str
    ground: Ground
    operations: list[Operation]


class Bound(NamedTuple):
    text: str  # a number, or a value in an order
    is_inside: bool


class Attribute(NamedTuple):
    """What a cell of a column must be, so that its row has the attribute."""

    label: Label
    column: Label
    test: Literal["mark", "value", "range", "missing"]
    value: str = ""
    low: Bound | None = None
    high: Bound | None = None
    order: tuple[str, ...] = ()  # of the values, unless they are numbers
    alias: str = ""  # a second name


class Scaling(NamedTuple):
    """How the columns of a table have become attributes."""

    attributes: Mapping[Label, Attribute]
    missing: Mapping[Label, int]  # the cells of each column
    left_out: tuple[Attribute, ...] = ()  # by a choice after the scaling


class CrossTable(NamedTuple):
    name: str
    objects: Ground
    attributes: Ground
    rows: Sets
    scaling: Scaling | None = None


class SetList(NamedTuple):
    name: str
    ground: Ground
    sets: Sets

    @classmethod
    def of(
        cls, name: str, sets: Sequence[Sequence[str]], noun: str = "vertex", ground: Ground | None = None
    ) -> "SetList":
        """Without a `ground`, the labels are those of the sets, in natural order."""
        ground = Ground.of_sets(sets, noun) if ground is None else ground
        limits.check(len(ground), limits.ELEMENTS, f"{noun} labels")
        return cls(name, ground, ground.pack(sets))


class Relation(NamedTuple):
    name: str
    ground: Ground
    pairs: list[tuple[int, int]]  # (lower, upper)


class Clauses(NamedTuple):
    """With `negated`, the sets that violate some rule are meant: a DNF, as the negations of its terms."""

    name: str
    ground: Ground
    rules: list[Rule]
    negated: bool = False
    supports: Sequence[int] | None = None  # of each rule, for writers
    weights: Mapping[int, "LiteralWeights"] | None = None
    gates: int = 0  # further elements of the rules, which are hidden and which the others determine


class ValueTable(NamedTuple):
    name: str
    ground: Ground
    columns: "list[Cells]"  # None is a missing value
    cells: Mapping[str, "Cells"] = {}  # of every column of the file, as they are written there


class Saved(NamedTuple):
    ground: Ground
    chunks: list[bytes]
    lines: Sequence[int]  # of each row


class AlgebraOptions(NamedTuple):
    partial: bool = False
    numbered_from: int | None = None
    cycles: bool = False


ScaleOption = str | Mapping[Label | None, str] | Scaling | None


class ContextOptions(NamedTuple):
    scale: ScaleOption = None
    names: bool = True
    columns: Sequence[str] = ()  # of a long table: the headings of its objects and of its attributes
    chosen: Columns = Columns()


class PosetOptions(NamedTuple):
    relations: Sequence[str] = ()  # those of an ontology that count; by default is_a


class SetOptions(NamedTuple):
    nonfaces: bool = False
    graph: bool = False  # whether the sets are the edges of a graph
