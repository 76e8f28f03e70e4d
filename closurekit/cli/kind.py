"""A kind of input as a group of click commands, one for each of its verbs."""

import inspect
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, NamedTuple, TypeVar, get_origin

import click

from closurekit.cli.help import SectionedCommand, WithExample
from closurekit.cli.inputs import Families, Records
from closurekit.cli.options import Option, Options, parameter
from closurekit.cli.running import Running
from closurekit.core.errors import InputError
from closurekit.family import Family
from closurekit.formats.registry import FORMATS

Function = TypeVar("Function", bound=Callable[..., None])
_Explain = Annotated[bool, Option("Say which route would answer, and why, without doing the work.")]


FAMILIES = "families"
Asks = str | Callable[[Family, dict[str, Any]], str] | None
"""The question that a verb asks of its `Families`, as `Family.explain` names it. Where that depends on the
options, a function of the family and the options gives the explanation. Among those, the key
`FAMILIES` has the input."""


class Verb(NamedTuple):
    function: Callable[..., None]
    example: str  # the words after FILE
    asks: Asks

    def explanation(self, family: Family, given: dict[str, Any]) -> str:
        return self.asks(family, given) if callable(self.asks) else family.explain(str(self.asks))


class Verbs(dict[str, Verb]):
    def add(self, example: str = "", asks: Asks = None) -> Callable[[Function], Function]:
        """Makes a verb of a function. Its docstring is the help, and `list_` is named `list`."""

        def added(function: Function) -> Function:
            self[function.__name__.rstrip("_")] = Verb(function, example, asks)
            return function

        return added


class Kind(WithExample, click.Group):
    """`example` is a bundled dataset, and `elements` are some of its elements. A verb that asks for `Records`
    or `Families` gets this kind's subclass, and `own` may replace other options."""

    everyday = "count list sample best info"  # the verbs that its help shows first

    def __init__(
        self,
        name: str,
        summary: str,
        example: str,
        elements: str,
        records: type[Records[Any]],
        families: type[Families[Any]],
        verbs: Verbs,
        own: Mapping[type[Options], type[Options]] = {},
    ) -> None:
        lines = f"closurekit example {example} -o {example}\nclosurekit {name} count {example}"
        super().__init__(name, help=summary, epilog=lines, subcommand_metavar="VERB FILE")
        self.example, self.elements, self.verbs = example, elements, Verbs(verbs)
        self._own: dict[type[Options], type[Options]] = {Records: records, Families: families, **own}

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.verbs)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        first = self.everyday.split()
        others = [name for name in self.verbs if name not in first]
        for heading, names in ("Everyday verbs", first), ("Other verbs", others):
            texts = (inspect.getdoc(self.verbs[name].function) or "" for name in names)
            sentences = (" ".join(re.split(r"(?<=\.)\s", text)[0].split()) for text in texts)
            with formatter.section(heading):
                formatter.write_dl(list(zip(names, sentences, strict=True)))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """A command is made only when it is used, which keeps start-up short."""
        if (verb := self.verbs.get(cmd_name)) is None:
            return None
        groups = dict(self._groups(verb))
        parameters: dict[str | None, click.Parameter] = {}
        for name, own in inspect.signature(verb.function).parameters.items():
            for found in (
                groups[name].parameters()
                if name in groups
                else [parameter(name, own.annotation, own.default)]
            ):
                parameters.setdefault(found.name, found)
        if verb.asks:
            parameters["explain"] = parameter("explain", _Explain, False, Running.section)
        parameters["from_format"].metavar = "|".join(FORMATS[str(self.name)])
        example = (
            f"closurekit {self.name} {cmd_name} {self.example} {verb.example.format(elements=self.elements)}"
        )
        return SectionedCommand(
            cmd_name,
            params=[*parameters.values(), *Running.parameters()],
            help=inspect.getdoc(verb.function),
            epilog=example.strip(),
            callback=lambda **given: self._run(verb, given),
        )

    def _groups(self, verb: Verb) -> Iterator[tuple[str, type[Options]]]:
        for name, hint in inspect.get_annotations(verb.function).items():
            for group in (hint, get_origin(hint)):
                if isinstance(group, type) and issubclass(group, Options):
                    yield name, self._own.get(group, group)

    def _run(self, verb: Verb, given: dict[str, Any]) -> None:
        groups = {name: group(given) for name, group in self._groups(verb)}
        values = given | groups
        with Running(given).applied(Records(given).source):
            if verb.asks and given["explain"]:
                families = next(group for group in groups.values() if isinstance(group, Families))
                families.check()
                if given.get("more_files"):
                    raise InputError("--explain is for one file")
                click.echo(
                    families.explanation(
                        lambda family: verb.explanation(family, given | {FAMILIES: families})
                    )
                )
                return
            for group in groups.values():
                group.beside = groups
                group.check()
            verb.function(**{name: values[name] for name in inspect.signature(verb.function).parameters})
            for group in groups.values():
                group.finish()
