"""The entry point, and how each failure ends the process."""

import errno
import gc
import importlib
import io
import os
import sys
import warnings
from contextlib import suppress
from typing import NoReturn

import click

from closurekit import __version__
from closurekit.cli import kinds, signals, terminal
from closurekit.cli.help import WithExample
from closurekit.core.errors import (
    DisagreementError,
    InputError,
    LimitError,
    MissingExtraError,
    Note,
    is_lack_of_memory,
    listed,
    quoted,
)

_EVERYDAY_VERBS = "count", "estimate", "list", "info", "draw", "compress", "sample", "fvector"


class _Kinds(WithExample, click.Group):
    """Only the kind in use is imported, which keeps start-up short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*_kind_names(), *self.commands]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _kind_names():
            return self.commands.get(cmd_name)
        kind: click.Command = importlib.import_module(f"{kinds.__name__}.{cmd_name}").KIND
        return kind


def _kind_names() -> list[str]:
    files = os.listdir(os.path.dirname(kinds.__file__))
    return sorted(name.removesuffix(".py") for name in files if name.endswith(".py") and name[0].isalpha())


def _show_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        from closurekit.adapters import presenting

        click.echo(f"closurekit {__version__} ({presenting.engine_in_use()})")
        context.exit()


@click.group(
    cls=_Kinds,
    epilog="closurekit example T3.csv -o T3.csv\nclosurekit algebra count T3.csv",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    subcommand_metavar="KIND VERB FILE",
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the engine.",
)
def command() -> None:
    """Count, list, sample and draw subalgebras, concepts, faces and models."""


@command.command(cls=WithExample, epilog="closurekit example T3.csv -o T3.csv")
@click.argument("name", required=False)
@click.option("-o", "--output", metavar="FILE", help="Write to this file instead of stdout.")
def example(name: str | None, output: str | None) -> None:
    """Write out a bundled dataset, or list them all."""
    from pathlib import Path

    from closurekit.export.output import write_blocks

    package = Path(__file__).parents[1]
    folder = package / "datasets" if (package / "datasets").is_dir() else package.parent / "datasets"
    paths = sorted(path for path in folder.iterdir() if path.is_file() and path.suffix != ".md")
    if name is None:
        click.echo("\n".join(path.name for path in paths))
    elif found := [path for path in paths if name in (path.name, path.stem)]:
        write_blocks(output or sys.stdout.buffer, [found[0].read_bytes()])
    else:
        raise InputError(
            f"expected one of the datasets {listed([path.name for path in paths], 99)}; found {quoted(name)}"
        )


def _fail(message: str, status: int, error: BaseException | None = None) -> NoReturn:
    terminal.say("; ".join([terminal.with_lower_bound(message, error), *getattr(error, "__notes__", ())]))
    sys.exit(status)


def _fail_for_lack_of_memory() -> NoReturn:
    """A library that is half loaded may crash when Python shuts down, so that is left out."""
    terminal.say("out of memory")
    with suppress(OSError):
        sys.stdout.flush()
    os._exit(3)


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to one an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    os.environ.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # nothing here uses it, and each thread reserves memory
    sys.set_int_max_str_digits(0)
    gc.set_threshold(200_000, 50, 100)  # a large input is millions of lists, and none is in a cycle
    signals.install()
    warnings.simplefilter("default", Note)
    try:
        if "_CLOSUREKIT_COMPLETE" in os.environ:
            command.main(prog_name="closurekit")
        if sys.argv[1:2] and sys.argv[1] in _EVERYDAY_VERBS:
            raise InputError(f"expected KIND before the verb: one of {listed(_kind_names())}")
        with command.make_context("closurekit", sys.argv[1:]) as context:
            command.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as done:
        sys.exit(done.exit_code)
    except click.ClickException as error:
        error.show()
        sys.exit(2)
    except (InputError, MissingExtraError) as error:
        _fail(str(error), 2)
    except LimitError as error:
        _fail(str(error), 3, error)
    except DisagreementError as error:
        _fail(str(error), 4)
    except KeyboardInterrupt as error:
        _fail("interrupted", 130, error)
    except OSError as error:
        if _is_closed_pipe(error):
            os._exit(0)
        if error.errno == errno.ENOMEM:
            _fail_for_lack_of_memory()
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # the flush at exit would fail again
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        _fail(f"{error.filename or 'the output'}: cannot be written ({error.strerror})", 3 if full else 2)
    except Exception as error:
        if not is_lack_of_memory(error):
            raise
        _fail_for_lack_of_memory()
