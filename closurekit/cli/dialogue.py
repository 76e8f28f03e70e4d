"""Attribute exploration as a dialogue: questions on stderr, and answers from stdin."""

import locale
import sys
from collections.abc import Iterable
from contextlib import suppress

from closurekit import Exploration, settings
from closurekit.cli.inputs import elements_in
from closurekit.core.errors import InputError, LimitError, plural, printable
from closurekit.core.numbers import brief
from closurekit.formats.labels import clean

_COUNTING_SECONDS = 0.8  # for the undecided sets: nobody should wait for a figure that is only a guide


def conduct(exploration: Exploration, checkpoint: str) -> None:
    """Returns at the end of the exploration. Leaving before it is an interruption."""
    _tell(f"Each answer is saved in {checkpoint}. So far: {_tally(exploration)}.")
    try:
        with settings(progress=lambda _: None):  # a progress line would write over the prompts
            while True:
                try:
                    if not _ask_once(exploration):
                        break
                except InputError as error:
                    _tell(f"Not taken: {error}.")
    except KeyboardInterrupt:
        _tell(f"\nNot finished. The same command goes on from {checkpoint}.")
        raise
    _tell(f"\nThe exploration is complete: {_tally(exploration)}.")


def _ask_once(exploration: Exploration) -> bool:
    """False if nothing is left to ask. A person may still take back the last answer then."""
    if (question := exploration.question) is None:
        if not sys.stdin.isatty() or _read("\nNo question is left. [f]inish or [u]ndo? ")[:1].lower() != "u":
            return False
        exploration.undo()
        return True
    premise, conclusion = (_listed(exploration, side) for side in question)
    objects = f"every object with {premise}" if premise else "every object"
    _tell(f"\nDoes {objects} have {conclusion}?{_undecided(exploration)}")
    match _read("[y]es, [n]o, [u]ndo or [q]uit? ").lower():
        case "y" | "yes":
            exploration.accept()
        case "n" | "no":
            _take_counterexample(exploration, question[0])
        case "u" | "undo":
            exploration.undo()
        case "q" | "quit":
            raise KeyboardInterrupt
        case _:
            raise InputError("expected y, n, u or q")
    return True


def _take_counterexample(exploration: Exploration, premise: frozenset[str]) -> None:
    if not (name := _read("The name of a counterexample, or nothing to go back: ")):
        return
    others = _listed(exploration, set(exploration.context.attributes) - premise)
    has = f"It has {_listed(exploration, premise)}. " if premise else ""
    given = _read(f"{has}Which of {others} does it have? ")
    attributes = elements_in((given,), exploration.context.intents()) if given else []
    exploration.reject(name, [*premise, *attributes])


def _undecided(exploration: Exploration) -> str:
    with suppress(LimitError), settings(time_limit=_COUNTING_SECONDS):
        count = exploration.undecided()
        return f"  ({brief(count)} {'set' if count == 1 else 'sets'} of attributes undecided)"
    return ""


def _tally(exploration: Exploration) -> str:
    objects = plural(len(exploration.context.objects), "object")
    return f"{plural(len(exploration.base), 'implication')}, {objects}"


def _listed(exploration: Exploration, attributes: Iterable[str]) -> str:
    return ", ".join(name for name in exploration.context.attributes if name in attributes)


def _tell(text: str, end: str = "\n") -> None:
    print(
        "\n" * text.startswith("\n") + printable(text.removeprefix("\n")),
        end=end,
        file=sys.stderr,
        flush=True,
    )


def _read(prompt: str) -> str:
    _tell(prompt, end="")
    if not (line := sys.stdin.buffer.readline()):
        raise KeyboardInterrupt
    answer = clean(_decoded(line))
    if not sys.stdin.isatty():
        _tell(answer)
    return answer


def _decoded(line: bytes) -> str:
    """A pipe on Windows may bring a byte-order mark, or the system's code page."""
    try:
        return line.decode("utf-8-sig")
    except UnicodeDecodeError:
        return line.decode(locale.getencoding(), errors="replace")
