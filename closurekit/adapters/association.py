"""Association rules: implications that hold for most objects."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import repeat
from typing import TYPE_CHECKING, Any

from closurekit.core.errors import InputError, listed, note, quoted, whole_number
from closurekit.core.ground import Ground
from closurekit.core.numbers import threshold
from closurekit.core.query import Query
from closurekit.engine.contexts.association import (
    Batch,
    Wanted,
    all_rules,
    luxenburger_base,
    non_redundant_rules,
)
from closurekit.engine.contexts.best_rules import best_rules
from closurekit.engine.contexts.incidence import Incidence
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.contexts.measures import MEASURES, Counts, p_value
from closurekit.engine.plan.planner import Planner
from closurekit.engine.plan.questions import Members
from closurekit.engine.plan.requests import answer_for_user
from closurekit.engine.runtime.labels import frozensets, paused_collector, tuples
from closurekit.engine.selection import note_limit
from closurekit.family import Labels

if TYPE_CHECKING:
    import pandas as pd

    from closurekit.export.output import Target
    from closurekit.export.tables.table import Table

# A short table has these, beside the measure that has chosen its rules.
_SHOWN = ("premise", "conclusion", "support", "confidence", "lift")
_FRAME_BYTES = 400  # of a rule: seven cells, the arrays from which they are made, and about one new frozenset


@dataclass(slots=True, unsafe_hash=True)
class AssociationRule:
    """`support` objects have both the `premise` and the `conclusion`, which are disjoint."""

    premise: Labels
    conclusion: Labels
    support: int
    _premise_support: int = field(repr=False)
    _conclusion_support: int = field(repr=False)
    _objects: int = field(repr=False)

    @property
    def confidence(self) -> Fraction:
        """The share of the objects with the premise that have the conclusion too."""
        return Fraction(self.support, self._premise_support)

    @property
    def lift(self) -> Fraction:
        """The confidence, over the share of all objects that have the conclusion."""
        return Fraction(self.support * self._objects, self._premise_support * self._conclusion_support)

    @property
    def leverage(self) -> Fraction:
        """The share of all objects that have both sides, less the share that chance alone would give."""
        return Fraction(MEASURES["leverage"].exact(self._counts))

    @property
    def conviction(self) -> Fraction | float:
        """The exceptions that chance alone would give, over those that there are. Without any it is
        `math.inf`."""
        return MEASURES["conviction"].exact(self._counts)

    @property
    def p_value(self) -> float:
        """Of Fisher's exact test, one-sided. It is not corrected for the search that has found the rule."""
        return p_value(self._counts)

    @property
    def _counts(self) -> Counts:
        return Counts(self._objects, self.support, self._premise_support, self._conclusion_support)


class AssociationRules:
    """From `Context.association_rules()`. It is lazy: iterating streams the rules."""

    def __init__(
        self,
        attributes: Ground,
        context: Incidence,
        wanted: Wanted,
        basis: str,
        best: tuple[int, str] | None = None,
    ) -> None:
        if basis not in ("luxenburger", "non-redundant", "all"):
            raise InputError(f"`basis`: expected luxenburger, non-redundant or all; found {quoted(basis)}")
        if basis == "luxenburger" and (best or len(wanted.conclusion) < context.width):
            note(
                "the Luxenburger base lacks the rules without exceptions, and pads its premises, so it "
                'hides the best rules; give `basis="non-redundant"`'
            )
        self._attributes, self._context, self._wanted = attributes, context, wanted
        self._basis, self._best = basis, best

    def __iter__(self) -> Iterator[AssociationRule]:
        for batch in self._batches():
            sets, supports = _on_demand(tuples(self._attributes, batch.sets)), batch.supports.__getitem__
            premises, conclusions = batch.rules[::3], batch.rules[1::3]
            yield from map(
                AssociationRule,
                map(sets, premises),
                map(sets, conclusions),
                batch.rules[2::3],
                map(supports, premises),
                map(supports, conclusions),
                repeat(self._context.height),
            )

    def top(self, k: int, by: str = "lift") -> "AssociationRules":
        """The `k` best rules `by` "lift", "confidence", "support", "leverage", "conviction" or "p_value", the
        best first. Of equal ones, the more frequent comes first, and then the shorter.

        >>> import closurekit as ck
        >>> shop = ck.Context.from_baskets([["jam", "tea"], ["jam", "tea"], ["tea"], ["milk"]])
        >>> [(rule.premise, rule.lift) for rule in shop.association_rules(basis="non-redundant").top(1)]
        [(frozenset({'jam'}), Fraction(4, 3))]
        """
        if by not in MEASURES:
            raise InputError(f"`by`: expected one of {listed(list(MEASURES))}; found {quoted(by)}")
        if self._best:
            raise InputError("these are the best rules already; ask all the rules for others")
        best = whole_number(k, "k"), by
        return AssociationRules(self._attributes, self._context, self._wanted, self._basis, best)

    def count(self) -> int:
        """The number of rules.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> birds.association_rules(min_confidence=0.6).count()
        2
        """
        return sum(len(batch.rules) // 3 for batch in self._batches())

    def to_frame(self, *, limit: int | None = None) -> "pd.DataFrame":
        """With mlxtend's columns: antecedents and consequents, which are frozensets, and as floats their
        supports, support, confidence and lift. As there, a support is a share of the objects.

        >>> import closurekit as ck
        >>> birds = ck.Context({"dove": ["flies"], "duck": ["flies", "swims"], "seal": ["swims"]})
        >>> birds.association_rules(min_confidence=0.6).to_frame()["confidence"].round(2).tolist()
        [0.67, 0.67]
        """
        import numpy as np
        import pandas as pd

        labelled, supports, parts = list[Labels](), list[int](), [np.empty((0, 3), np.int64)]
        with paused_collector():
            for batch in self._fitting(limit):
                parts.append(np.asarray(batch.rules).reshape(-1, 3) + [len(labelled), len(labelled), 0])
                labelled += frozensets(self._attributes, batch.sets)
                supports += batch.supports
        premises, conclusions, both = np.concatenate(parts).T
        sets = np.fromiter(labelled, object, len(labelled))
        sizes = np.array(supports, float)
        first, second, objects = sizes[premises], sizes[conclusions], self._context.height
        columns = {
            "antecedents": pd.Series(sets[premises], dtype=object, copy=False),
            "consequents": pd.Series(sets[conclusions], dtype=object, copy=False),
            "antecedent support": first / objects,
            "consequent support": second / objects,
            "support": both / objects,
            "confidence": both / first,
            "lift": both * objects / (first * second),
        }
        return pd.DataFrame(columns, copy=False)

    def table(self, *columns: str, limit: int | None = None) -> "pd.DataFrame":
        """A DataFrame with these columns. By default they are `premise` and `conclusion`, which are
        frozensets; `support`, `premise_support` and `conclusion_support`, which are numbers of objects; and
        the floats `confidence` and `lift`. Further floats are `leverage`, `conviction` and `p_value`.

        >>> import closurekit as ck
        >>> ck.Context({1: ["a"], 2: ["a", "b"]}).association_rules().table("support", "confidence")
           support  confidence
        0        1         0.5
        """
        from closurekit.export.tables.writing import frame_of

        return frame_of(self._table(self._fitting(limit), columns or None))

    def write(
        self,
        target: "Target",
        *,
        format: str | None = None,
        limit: int | None = None,
        columns: Iterable[str] | None = None,
    ) -> None:
        """Writes the rules in a format of `Family.write`. The `columns` are those of `table`.

        >>> import sys, closurekit as ck
        >>> rules = ck.Context({1: ["a"], 2: ["a", "b"]}).association_rules()
        >>> rules.write(sys.stdout, format="text")
        support  confidence     lift  rule
              1      0.5000    1.000  {a} -> {b}
        """
        from closurekit.export.tables.writing import write_table

        write_table(self._table(self._limited(limit), columns), target, format)

    def __repr__(self) -> str:
        thresholds = f"support >= {self._wanted.support:,}, confidence >= {self._wanted.confidence}"
        return f"<AssociationRules: {self._basis}, {thresholds}>"

    def _repr_html_(self) -> str | None:
        from closurekit.export.tables.writing import first_rows

        names = dict.fromkeys([*_SHOWN, *(self._best[1:] if self._best else ())])
        return first_rows(lambda limit: self._table(self._limited(limit), names), repr(self))

    def _table(self, batches: Iterable[Batch], names: Iterable[str] | None) -> "Table":
        from closurekit.export.rules import association_table

        if names is None and self._best and self._best[1] not in _SHOWN:
            names = *_SHOWN, self._best[1]
        return association_table(self._attributes, self._context.height, batches, names)

    def _fitting(self, limit: int | None) -> Iterator[Batch]:
        """For a frame, which is refused before it is made if it would not fit into the memory."""
        from closurekit.export.free_space import FrameRoom

        room, batches = FrameRoom("rules"), deque[Batch]()
        for batch in self._limited(limit):  # as numbers, the rules take a small part of their frame
            room.take(_FRAME_BYTES * len(batch.rules) // 3)
            batches.append(batch)
        while batches:
            yield batches.popleft()

    def _batches(self) -> Iterator[Batch]:
        if self._best:
            return iter([best_rules(self._context, self._search, self._wanted, *self._best)])
        return self._search(self._wanted)

    def _search(self, wanted: Wanted) -> Iterator[Batch]:
        def intents(min_support: int, query: Query) -> Iterator[bytes]:
            return answer_for_user(Planner(Intents.of(self._context, min_support), query), Members())

        if self._basis == "all":
            return all_rules(self._context, wanted)
        if self._basis == "non-redundant":
            return non_redundant_rules(self._context, wanted)
        return luxenburger_base(self._context, wanted, intents)

    def _limited(self, limit: int | None) -> Iterator[Batch]:
        if limit is None:
            yield from self._batches()
            return
        left = 3 * whole_number(limit, "limit")
        for batch in self._batches():
            yield batch._replace(rules=batch.rules[:left])
            if (left := left - len(batch.rules)) < 0:
                note_limit(limit, "rules")
                return


def _on_demand(sets: list[tuple[Any, ...]]) -> Callable[[int], Labels]:
    """A set may be in thousands of rules, or in none."""
    return cache(lambda number: frozenset(sets[number]))


def lift_of(lift: object) -> Fraction:
    with suppress(InputError):
        if (ratio := threshold(lift)) >= 0:
            return ratio
    raise InputError(f"`min_lift`: expected a number from 0 on, such as 1.2; found {quoted(lift)}")
