"""The settings and guards under which every verb runs."""

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from typing import Annotated, Literal

import click

from closurekit import settings
from closurekit.adapters import presenting
from closurekit.cli import signals, terminal
from closurekit.cli.options import READ, WRITTEN, Option, Options
from closurekit.core.errors import InputError, Note
from closurekit.formats.document import Readable, name_of, naming

_ENGINE = Option(
    "The reference engine is the algorithm of Marcel Wild's paper "
    '"Compactly generating all satisfying truth assignments of a Horn formula", in Python.'
)
_THREADS = Option("By default, the cores that are available.", "N", type=click.IntRange(min=1))
_MEMORY = Option(
    "For caches, tables and diagrams: 500M, 4G or megabytes. Too little stops a search.", "AMOUNT"
)
_TIME_LIMIT = Option("Then stop, with exit status 3.", "SECONDS", type=click.FloatRange(min=0))


class Running(Options):
    section = "Running"
    engine: Annotated[Literal["auto", "native", "reference"], _ENGINE] = "auto"
    route: Annotated[str | None, Option("Force one of the routes that --explain names.", "NAME")] = None
    threads: Annotated[int | None, _THREADS] = None
    memory: Annotated[str | None, _MEMORY] = None
    time_limit: Annotated[float | None, _TIME_LIMIT] = None
    quiet: Annotated[bool, Option("No progress and no notes.", None, "-q", "--quiet")] = False

    @contextmanager
    def applied(self, source: Readable) -> Iterator[None]:
        if self.quiet:
            warnings.simplefilter("ignore", Note)
        _guard_inputs()
        if self.route is not None:
            presenting.check_route(self.route)
        memory = None if self.memory is None else _bytes(self.memory)
        with (
            terminal.session(self.quiet) as progress,
            settings(
                engine=self.engine,
                route=self.route,
                threads=self.threads,
                memory=memory,
                time_limit=self.time_limit,
                progress=progress,
            ),
            signals.alarm(self.time_limit),
            naming(name_of(source)),
        ):
            yield


def _bytes(text: str) -> int:
    if not (found := re.fullmatch(r"(\d{1,15}(?:\.\d+)?) ?([KMGT]?)(?:I?B)?", text.upper())):
        raise InputError(f'--memory: expected an amount such as 500M or 4G; found "{text}"')
    unit = found[2] or ("" if text.upper().endswith("B") else "M")
    return int(float(found[1]) * 1024 ** ["", *"KMGT"].index(unit))


def files_of(type: click.Path) -> list[str]:
    """Those that the running command reads, or those that it writes."""
    context = click.get_current_context()
    values = [context.params[option.name or ""] for option in context.command.params if option.type is type]
    return [path for value in values for path in (value if isinstance(value, tuple) else [value]) if path]


def _guard_inputs() -> None:
    inputs: list[str | int] = [0 if path == "-" else path for path in files_of(READ)]
    outputs = [path for path in files_of(WRITTEN) if path != "-"]
    if len(set(map(os.path.realpath, outputs))) < len(outputs):
        raise InputError("two outputs have the same name")
    for output, path in product(filter(os.path.isfile, outputs), filter(os.path.exists, inputs)):
        if os.path.samefile(path, output):
            raise InputError(f"{output} is an input, and would be overwritten; name another file")
