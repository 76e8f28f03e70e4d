"""The public surface as data. Run this file to print that of the installed package, for a new release."""

import inspect
import json

import click

import closurekit as ck
from closurekit.cli.main import command

_OBJECT_PROTOCOL = {"__iter__", "__contains__", "__len__", "__bool__", "__or__", "__and__", "__sub__"}


def parameters(function):
    """Name, kind and default of each parameter."""
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def members(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("closurekit")]
    names = {name for base in own for name in vars(base) if name[0] != "_" or name in _OBJECT_PROTOCOL}
    found = {name: getattr(cls, name) for name in sorted(names)}
    if hasattr(cls, "read_all"):  # users call these constructors, and no others
        found["__init__"] = cls.__init__
    return {name: parameters(value) if callable(value) else None for name, value in found.items()}


def library():
    found = {}
    for name in ck.__all__:
        value = getattr(ck, name)
        if inspect.isclass(value):
            found |= {f"{name}.{member}": shape for member, shape in members(value).items()}
            found |= {f"{name} is {b.__name__}": None for b in value.__mro__ if b.__module__ == "builtins"}
        elif inspect.ismodule(value):
            found |= {f"{name}.{member}": parameters(getattr(value, member)) for member in value.__all__}
        else:
            found[name] = parameters(value)
    return found


def commands(group=command, path="closurekit"):
    """For each command, one line of words for each thing that a user may rely on."""
    facts = []
    arguments = [p for p in group.params if isinstance(p, click.Argument)]
    facts += [f"argument {i} takes {p.nargs}" for i, p in enumerate(arguments)]
    for option in (p for p in group.params if isinstance(p, click.Option)):
        facts += [name if option.is_flag else f"{name} VALUE" for name in option.opts]
        name = option.opts[-1]
        facts += [f"{name} {choice}" for choice in getattr(option.type, "choices", ())]
        if name in ("--from", "--format", "--up-to") and option.metavar:
            facts += [f"{name} {format}" for format in option.metavar.split("|")]
        if option.multiple:
            facts.append(f"{name} repeats")
        if not option.is_flag and isinstance(option.default, str | int):
            facts.append(f"{name} by default {option.default}")
    found = {path: facts}
    context = click.Context(group)
    for name in group.list_commands(context) if isinstance(group, click.Group) else ():
        found |= commands(group.get_command(context, name), f"{path} {name}")
    return found


if __name__ == "__main__":
    entries = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in (library() | commands()).items())
    print("{\n" + ",\n".join(entries) + "\n}")
