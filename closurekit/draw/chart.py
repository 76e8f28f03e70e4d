"""Bar charts: the distribution of sizes, and the frequencies of the elements."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from math import log10
from typing import TYPE_CHECKING, Any

from closurekit.core.errors import InputError, printable, require
from closurekit.core.numbers import brief
from closurekit.export.output import Target, binary, prepare

if TYPE_CHECKING:
    from closurekit.engine.weighing import Shares

_BLUE = "#3b6bb5"
_GREATEST_SHARE = 10**100  # negative weights can give any share, and the chart computes with floats
_MOST_LABELS = 60  # that fit under the chart, upright; lying flat, so many characters do
_LONGEST_LABEL = 24  # characters; longer ones would leave the bars no room


def plot(
    count: Callable[[], Mapping[int, int]],
    target: Target,
    format: str | None,
    noun: str,
    column: str = "size",
) -> None:
    """`count` gives the number of members for each value of the column. It runs only once the picture is
    known to be possible."""
    with _chart(target, format) as axes:
        _draw_counts(axes, count(), noun, column)


def plot_shares(find: Callable[[], "Shares"], target: Target, format: str | None, noun: str) -> None:
    """The most frequent element comes first."""
    with _chart(target, format) as axes:
        from fractions import Fraction

        names, parts, whole, are_weights = find()
        if not whole or not all(-_GREATEST_SHARE < Fraction(part, whole) < _GREATEST_SHARE for part in parts):
            raise InputError(
                "the members weigh nothing in all, or next to it, so there are no shares to draw"
            )
        order = sorted(range(len(names)), key=lambda x: -parts[x] / whole)
        is_labelled = len(names) <= _MOST_LABELS
        places = range(1, len(names) + 1)
        shares = [float(parts[x] / whole) for x in order]
        axes.bar(places, shares, 0.8 if is_labelled else 1, color=_BLUE, linewidth=0, antialiased=False)
        if is_labelled:
            labels = [
                name if len(name) <= _LONGEST_LABEL else name[:_LONGEST_LABEL] + "…"
                for name in (printable(names[x]) for x in order)
            ]
            is_crowded = len(labels) * max(map(len, labels), default=0) > _MOST_LABELS
            axes.set_xticks(places, labels, rotation=90 if is_crowded else 0, fontsize=8, parse_math=False)
        axes.yaxis.set_major_formatter(require("matplotlib.ticker", "draw").PercentFormatter(1))
        axes.set(xlabel="element" if is_labelled else f"the {len(names):,} elements, the most frequent first")
        axes.set(ylabel=f"share of the {'weight' if are_weights else noun}")
        axes.set(title=f"weighted {noun}" if are_weights else f"{brief(int(whole))} {noun}")


def _draw_counts(axes: Any, counts: Mapping[int, int], noun: str, column: str) -> None:
    """The bars of a log scale are exponents, which fit a float however large the counts are."""
    ticker = require("matplotlib.ticker", "draw")
    bars = {place: number for place, number in counts.items() if number}
    logarithmic = bool(bars) and max(bars.values()) > min(10**15, 300 * min(bars.values()))
    heights = [log10(number) if logarithmic else number for number in bars.values()]
    floor = -0.04 * max(heights) if logarithmic else 0
    axes.bar(
        list(bars),
        [height - floor for height in heights],
        0.8 if len(bars) < 80 else 1,
        floor,
        color=_BLUE,
        linewidth=0,
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(ticker.MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter((lambda y, _: f"$10^{{{int(y)}}}$") if logarithmic else "{x:,.0f}")
    axes.set(xlabel=column.replace("_", " "), ylabel=f"{noun} (log scale)" if logarithmic else noun)
    axes.set(title=f"{brief(sum(bars.values()))} {noun}")


@contextmanager
def _chart(target: Target, format: str | None) -> Iterator[Any]:
    """Gives the axes to draw on, and then writes the picture."""
    format = prepare(target, format, ("png", "svg", "pdf"))
    figure = require("matplotlib.figure", "draw").Figure(figsize=(7, 4), dpi=130, layout="constrained")
    yield (axes := figure.subplots())
    axes.set(axisbelow=True)
    axes.grid(axis="y", color="#dddddd")
    axes.spines[["top", "right"]].set_visible(False)
    undated = {"png": None, "svg": {"Date": None}, "pdf": {"CreationDate": None}}[format]
    with binary(target) as file, require("matplotlib", "draw").rc_context({"svg.hashsalt": "closurekit"}):
        figure.savefig(file, format=format, metadata=undated)
