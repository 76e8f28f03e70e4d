"""What a person at a terminal sees: notes, progress, tables and bars."""

import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from closurekit.cli.flags import with_flags
from closurekit.core.errors import InputError, LimitError, Note, listed, printable
from closurekit.core.numbers import digits
from closurekit.core.progress import in_words

if TYPE_CHECKING:
    from closurekit import Progress


class _Display:
    """The progress line on stderr, which appears after the first second, and the notes that wait."""

    def __init__(self) -> None:
        self.bar: Any = None
        self.output_shown = False  # then the line would run into the output
        self.waiting: list[str] | None = None
        self.is_watched = False  # by a person who has not asked for quiet

    def update(self, state: "Progress") -> None:
        if state.seconds < 1 or self.output_shown:
            return
        if self.bar is None:
            from rich.console import Console
            from rich.progress import BarColumn
            from rich.progress import Progress as Bar

            self.bar = Bar(
                BarColumn(20),
                "{task.description}",
                console=Console(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
            )
            self.bar.add_task("", total=None)
            self.bar.start()
        total = 1 if state.share else None  # a bar without a total pulses
        self.bar.update(0, total=total, completed=state.share, description=in_words(state), refresh=True)

    def end(self) -> None:
        if self.bar is not None:
            self.bar.stop()
            self.bar = None


_display = _Display()


def begin_output(on_terminal: bool) -> None:
    """From now on, notes wait until the output is whole."""
    _display.waiting = _display.waiting or []
    if on_terminal:
        _display.end()
        _display.output_shown = True


@contextmanager
def session(quiet: bool) -> Iterator[Callable[["Progress"], None] | None]:
    """Gives the progress callback. Notes are shown, and they and errors name the running command's flags."""
    parameters, show_other = click.get_current_context().command.params, warnings.showwarning

    def show(message: Warning | str, *details: Any, **more: Any) -> None:
        text = f"note: {with_flags(str(message), parameters)}"
        if not isinstance(message, Note):
            show_other(message, *details, **more)
        elif _display.waiting is None:
            say(text)
        else:
            _display.waiting.append(text)

    warnings.showwarning = show
    _display.is_watched = sys.stderr.isatty() and not quiet
    try:
        yield _display.update if _display.is_watched else None
    except (InputError, LimitError) as error:
        error.args = (with_flags(str(error), parameters),)
        raise
    finally:
        warnings.showwarning = show_other
        _display.end()
        for text in _display.waiting or ():
            say(text)
        _display.waiting, _display.output_shown = None, False


@contextmanager
def reading(file: str, is_announced: bool) -> Iterator[list[Any]]:
    """Gives a list for the records of a file. A terminal hears what they are, and then the notes about
    them."""
    records, earlier = list[Any](), _display.waiting
    notes = _display.waiting = list[str]()
    try:
        yield records
        if _display.is_watched and is_announced:
            say(f"read {file} as {_summary(records)}")
    finally:
        _display.waiting = earlier
        for text in notes:
            say(text)


def _summary(records: list[Any]) -> str:
    from closurekit.formats.labels import to_word

    first, origin = records[0], dict(records[0]._origin)
    how = origin["format"] + (
        f" below a header in {origin['header']}" if origin.get("header", "none") != "none" else ""
    )
    several = f"{len(records):,} records, the first: " if len(records) > 1 else ""
    shown = listed([to_word(str(label)[:30]) for label in first.elements[:6]], 5)
    return f"{how}: {several}{repr(first)[1:-1]}; the labels are {shown}"


def say(message: str) -> None:
    _display.end()
    print(f"closurekit: {printable(message)}", file=sys.stderr)


def with_lower_bound(message: str, error: BaseException | None) -> str:
    """What a count had found before it was ended."""
    if found := getattr(error, "lower_bound", None):
        return f"{message}; there are at least {digits(found)} (a lower bound, not the count)"
    return message


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.rjust, row, widths)) for row in rows)


def with_bars(headings: Sequence[str], tally: Sequence[tuple[int, int]]) -> Iterator[str]:
    """Each value comes with its count. A long run of zeros shrinks to one line."""
    rows, bars, counts = [headings], [""], [count for _, count in tally]
    for k, (value, count) in enumerate(tally):
        if any(counts[max(0, k - 1) : k + 2]) or k in (0, len(counts) - 1):
            eighths = -(-count * 240 // max(1, *counts))
            rows.append((str(value), digits(count)))
            bars.append("█" * (eighths // 8) + " ▏▎▍▌▋▊▉"[eighths % 8])
        elif rows[-1][0] != "…":
            rows.append(("…", "0"))
            bars.append("")
    return (f"{line}  {bar}".rstrip() for line, bar in zip(aligned(rows), bars, strict=True))


def facts(found: dict[str, Any], indent: str = "") -> Iterator[str]:
    width = max(map(len, found))
    for key, value in found.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            for inner in value:
                yield f"{indent}{key.removesuffix('s'):{width}}  {inner['name']}"
                yield from facts({k: v for k, v in inner.items() if k != "name"}, indent + "  ")
        else:
            yield f"{indent}{key.replace('_', ' '):{width}}  {_fact(value)}"


def _fact(value: Any) -> str:
    from closurekit.formats.labels import to_word

    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return ", ".join(f"{count:,} in {to_word(name)}" for name, count in value.items())
    if not isinstance(value, list):
        return "none" if value is None else str(value)
    if all(isinstance(item, int) for item in value):
        return " ".join(map(str, value)) or "none"
    shown = " ".join(map(to_word, value[:12]))
    return f"{shown} ... ({len(value):,} in all)" if len(value) > 12 else shown
