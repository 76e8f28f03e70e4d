"""Conceptual scales as users state them, and the attributes that they give when they are fitted to a
column."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from math import ceil, floor
from typing import TYPE_CHECKING, Any, NamedTuple

from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Ground, Label
from closurekit.core.numbers import exact
from closurekit.formats.context.values import Column, is_number
from closurekit.formats.data import Attribute, Bound, ScaleOption
from closurekit.formats.labels import from_cell, without_decimals

if TYPE_CHECKING:
    from fractions import Fraction

KINDS = ["nominal", "ordinal", "interordinal", "bins", "above", "below", "positive", "missing"]
_FOR_NUMBERS = ("bins", "above", "below", "positive")
# A number is short enough for a label with up to three decimals, or with up to six digits.
_SHORT = re.compile(r"[^.]*|[^.]*\.\d{0,3}|[-+]?[0.]*(?:\.?\d){1,6}(?:[eE].*)?")
_FEWEST_DIGITS = 3  # of a cut that is rounded, so that it stays near the data
_SLACK = 1000  # for the sake of a short label, a quantile may move by one row in so many


class Scale(NamedTuple):
    kind: str
    steps: list[str]  # cut points for numbers, the values in increasing order, or the number of bins


Scales = dict[Label | None, list[Scale]]


def parse_scales(option: str | Mapping[Label | None, str] | None) -> Scales:
    """The key None stands for all the columns that are not named. A plus joins the scales of one column."""
    texts = {None: option} if isinstance(option, str) else option or {}
    joint = rf"\+(?=(?:{'|'.join(KINDS)})(?:[:+]|$))"
    return {column: list(map(_parsed, re.split(joint, str(text)))) for column, text in texts.items()}


def _parsed(text: str) -> Scale:
    kind, _, steps = text.partition(":")
    if kind not in KINDS:
        raise InputError(f"expected one of the scales {listed(KINDS)}; found {quoted(kind)}")
    if kind == "bins" and not re.fullmatch(r" *[1-9]\d{0,8} *", steps):
        raise InputError(f"expected a number of bins, as in bins:4; found {quoted(text)}")
    if kind in ("above", "below") and not steps:
        raise InputError(f"expected thresholds or quantiles, as in {kind}:40,60 or {kind}:50%; found none")
    if kind in ("positive", "missing") and steps:
        raise InputError(f"expected the scale {kind} alone; found {quoted(text)}")
    return Scale(kind, [from_cell(step.strip()) for step in steps.split(",") if steps])


def of_chosen(option: ScaleOption, titles: Ground, data: Sequence[int]) -> ScaleOption:
    """Less the scales of those columns that are no data."""
    if not isinstance(option, Mapping):
        return option
    return {title: text for title, text in option.items() if title is None or titles.place(title) in data}


def suiting(column: Column, for_all: list[Scale]) -> list[Scale]:
    """As scales for all columns, those for numbers leave a column of words nominal."""
    if not any(map(_is_for_numbers, for_all)) or column.has_numbers:
        return for_all
    return [Scale("nominal", []), *(scale for scale in for_all if scale.kind == "missing")]


def _is_for_numbers(scale: Scale) -> bool:
    return scale.kind in _FOR_NUMBERS and all(is_number(step.removesuffix("%")) for step in scale.steps)


def size(column: Column, scale: Scale) -> int:
    """About the number of attributes."""
    if scale.kind in ("positive", "missing"):
        return 1
    if scale.kind == "bins":
        return min(len(column.holders), int(scale.steps[0]))
    return (len(scale.steps) or len(column.holders)) * (2 if scale.kind == "interordinal" else 1)


def fitted(column: Column, scales: Sequence[Scale], is_named: bool) -> list[Attribute]:
    """Without a scale, the column holds marks. Unless it `is_named`, it gets an attribute for missing values
    only if it has some."""
    if not scales:
        return [Attribute(column.title, column.title, "mark")]
    found = [attribute for scale in scales for attribute in _attributes(column, scale)]
    values = column.named_by(found)
    if any(scale.kind == "missing" for scale in scales) and (is_named or column.missing_cells(values)):
        found.append(Attribute(f"{column.title} is missing", column.title, "missing", order=values))
    return list({attribute.label: attribute for attribute in found}.values())


def _attributes(column: Column, scale: Scale) -> Iterator[Attribute]:
    title, (kind, steps) = column.title, scale
    if kind == "nominal" and not steps:
        for name in column.values:
            alias = f"{title}={int(name == 'True')}" if name in ("True", "False") else ""
            yield Attribute(f"{title}={name}", title, "value", name, alias=alias)
    elif kind == "positive":
        yield Attribute(title, title, "range", low=Bound("0", False))
    elif kind in ("above", "below"):
        yield from _thresholds(column, steps, kind == "above")
    elif kind != "missing":
        yield from _ranges(column, scale)


def _thresholds(column: Column, steps: list[str], above: bool) -> Iterator[Attribute]:
    numbers = [step for step in steps if is_number(step.removesuffix("%"))]
    order = () if numbers == steps and (column.has_numbers or not column.order) else tuple(column.order)
    values, cuts = _Values(column, order), list[str]()
    for step in steps:
        if step in order or (step in numbers and not order and not step.endswith("%")):
            cuts.append(step)
        elif step in numbers and step.endswith("%") and 0 < (share := exact(step[:-1]) / 100) < 1:
            cuts += [without_decimals(values.quantile(share, above))] if values.names else []
        else:
            expected = f"one of {listed(list(order))}" if order else "a number"
            raise InputError(
                f"column {quoted(column.title)}: expected {expected}, or a quantile between 0% and 100%; "
                f"found {quoted(step)}"
            )
    for cut in sorted(cuts, key=lambda text: column.rank(text, order)):
        label, bound = f"{column.title}{'>' if above else '<'}{cut}", Bound(cut, False)
        yield Attribute(
            label, column.title, "range", "", bound if above else None, None if above else bound, order
        )


def _ranges(column: Column, scale: Scale) -> Iterator[Attribute]:
    """Cuts that come from the data get short spellings. Each label has its long form as a second name, in
    which a whole number has no decimals."""
    title, (kind, steps) = column.title, scale
    steps = [] if kind == "bins" else steps or list(column.order)
    order = () if not steps or (scale.steps and all(map(is_number, steps))) else tuple(steps)
    values = _Values(column, order)
    if steps:
        names = at_most = at_least = sorted(
            dict.fromkeys(steps), key=lambda step: (column.rank(step, order), step)
        )
    else:
        places = values.gaps_into(int(scale.steps[0])) if kind == "bins" else range(len(values.names))
        names = [values.names[i] for i in places]
        at_most = [values.cut(i, i + 1) for i in places]
        at_least = [values.cut(i, i - 1) for i in places if kind == "interordinal"]

    names = list(map(without_decimals, names))

    def between(low: str | None, high: str | None) -> str:
        return (f"{low}<" if low else "") + str(title) + (f"<={high}" if high else "")

    if kind in ("nominal", "bins"):
        spans = zip(pairwise([None, *at_most, None]), pairwise([None, *names, None]), strict=True)
        for (low, high), long in spans:
            ends = Bound(low, False) if low else None, Bound(high, True) if high else None
            yield Attribute(between(low, high), title, "range", "", *ends, order, between(*long))
        return
    for cut, name in zip(at_most, names, strict=True):
        yield Attribute(
            f"{title}<={cut}", title, "range", "", None, Bound(cut, True), order, f"{title}<={name}"
        )
    for cut, name in zip(at_least, names, strict=True) if kind == "interordinal" else ():
        yield Attribute(
            f"{title}>={cut}", title, "range", "", Bound(cut, True), None, order, f"{title}>={name}"
        )


class _Values:
    """The distinct values of a column, in rising order. Gap i lies between the values i and i + 1."""

    def __init__(self, column: Column, order: Sequence[str]) -> None:
        self._column, self._is_numeric = column, not order
        cells: dict[Any, list[str]] = {}
        for rank, cell in zip(*column.ranked(order), strict=True):
            cells.setdefault(rank, []).append(cell)
        self._ranks, self.names = list(cells), [from_cell(own[-1]) for own in cells.values()]
        self._up_to = list(accumulate(sum(len(column.holders[x]) for x in own) for own in cells.values()))

    def gaps_into(self, bins: int) -> list[int]:
        """Those nearest to even shares. Equal values stay together, so there may be fewer bins."""
        from fractions import Fraction

        if not self.names or bins >= self._up_to[-1]:
            return list(range(len(self.names) - 1))
        *below, total = self._up_to
        gaps = set()
        for wanted in (Fraction(step * total, bins) for step in range(1, bins) if below):
            above = bisect_left(below, wanted)
            near = range(max(0, above - 1), min(above + 1, len(below)))
            gaps.add(min(near, key=lambda gap: abs(below[gap] - wanted)))
        return sorted(gaps)

    def quantile(self, share: "Fraction", above: bool) -> str:
        """A cut with the same rows above it, or below it, as the interpolated quantile of pandas and R. It
        may pass a few further rows."""
        rows = self._up_to[-1]
        position, slack = (rows - 1) * share, rows // _SLACK
        place = bisect_right(self._up_to, floor(position) if above else ceil(position))
        if above:
            return self.cut(place, bisect_right(self._up_to, self._up_to[place] + slack))
        staying = (self._up_to[place - 1] if place else 0) - slack
        return self.cut(place, bisect_left(self._up_to, staying) if staying > 0 else -1)

    def cut(self, start: int, limit: int) -> str:
        """A short number from the value `start` on, towards the value `limit` but short of that."""
        from decimal import ROUND_CEILING, ROUND_FLOOR, Context

        name, sign = self.names[start], 1 if limit > start else -1
        if not self._is_numeric or _SHORT.fullmatch(name):
            return name
        value = exact(name)
        for digits in range(_FEWEST_DIGITS, len(name)):
            rounding = Context(prec=digits, rounding=ROUND_CEILING if sign > 0 else ROUND_FLOOR)
            rounded = rounding.divide(value.numerator, value.denominator).normalize(rounding)
            text = f"{rounded:f}" if abs(rounded.adjusted()) < 16 else str(rounded)
            if (
                not 0 <= limit < len(self.names)
                or sign * self._column.number(text) < sign * self._ranks[limit]
            ):
                return text
        return name
