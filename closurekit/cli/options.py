"""How typed parameters become options.

A verb is a function. Its parameter `n: Annotated[int, Option(...)] = 1` is the option `--n`: a bool is a
flag, a Literal a choice, and a tuple may be repeated. A parameter without a default is an argument. One whose
type is a subclass of `Options` stands for all the options that the class declares in the same way.
"""

import inspect
import textwrap
from collections.abc import Mapping
from typing import Any, Literal, get_args, get_origin

import click

from closurekit.cli.help import SectionedOption

COUNT = click.IntRange(min=0)
READ, WRITTEN = click.Path(readable=False), click.Path(readable=False)
"""The types of the files that a command reads, and of those that it writes."""


_HELP_WIDTH = 50  # what a terminal of 80 columns has left beside the flags


class Option:
    """What a parameter's type does not say. The flags are by default its name; the settings are click's."""

    def __init__(self, help: str = "", metavar: str | None = None, *flags: str, **settings: Any) -> None:
        self.help, self.flags, self.settings = help, flags, {"metavar": metavar, **settings}


def family_option(meanings: Mapping[str, str]) -> Option:
    """The option --of, whose help has a line for each family. After \\b, click keeps the lines."""
    lines = (
        textwrap.fill(f"{name}: {meaning}", _HELP_WIDTH, subsequent_indent="  ")
        for name, meaning in meanings.items()
    )
    text = "\n".join(["\b", "The members; by default the first.", *lines])
    return Option(text, "FAMILY", type=click.Choice(list(meanings)))


class Options:
    """Options that go together. An instance holds their values."""

    section = "Options"  # their heading in the help
    beside: Mapping[str, Any]  # all the groups of options of the verb, by the names of its parameters

    def __init__(self, given: Mapping[str, object]) -> None:
        vars(self).update((parameter.name, given[parameter.name or ""]) for parameter in self.parameters())

    def check(self) -> None:
        """Refuses what cannot end well, before any work is done."""

    def finish(self) -> None:
        """Says what was given and not used, once the verb is done."""

    @classmethod
    def parameters(cls) -> list[click.Parameter]:
        """A subclass's declaration replaces that of its base."""
        found = {}
        for owner in reversed(cls.__mro__):
            for name, hint in inspect.get_annotations(owner).items():
                if hasattr(hint, "__metadata__"):  # it is Annotated
                    default = getattr(cls, name, inspect.Parameter.empty)
                    found[name] = parameter(name, hint, default, getattr(owner, "section", cls.section))
        return list(found.values())


def parameter(name: str, hint: object, default: object, section: str = Options.section) -> click.Parameter:
    kind, option = get_args(hint)
    repeats = get_origin(kind) is tuple
    if default is inspect.Parameter.empty:
        return click.Argument([name], nargs=-1 if repeats else 1, **option.settings)
    settings = {"default": default, "multiple": repeats, "help": option.help, **option.settings}
    if kind is bool:
        settings["is_flag"] = True
    elif choices := _choices(kind):
        settings["type"] = click.Choice(choices)
    made = SectionedOption([name, *(option.flags or ["--" + name.replace("_", "-")])], **settings)
    made.section = section
    return made


def _choices(kind: object) -> tuple[str, ...]:
    """Those of `Literal[...]`, and of `Literal[...] | None`."""
    literals = [part for part in (kind, *get_args(kind)) if get_origin(part) is Literal]
    return get_args(literals[0]) if literals else ()
