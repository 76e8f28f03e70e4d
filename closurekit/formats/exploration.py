"""An attribute exploration in a file: where it started, and every answer since.
docs/contributors/stored-files.md has the layout. Labels are stored as text."""

import json
import os
from typing import Any, NamedTuple

from closurekit.core.errors import InputError, in_file, quoted
from closurekit.core.files import FilePath, replacing
from closurekit.core.ground import Ground, Label
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.formats.data import CrossTable

FORMAT, VERSION = "closurekit exploration", 1


class Counterexample(NamedTuple):
    name: Label
    attributes: Member


class Answer(NamedTuple):
    question: Rule
    counterexample: Counterexample | None = None  # None if the implication was accepted


def write(path: FilePath, start: CrossTable, background: list[Rule], answers: list[Answer]) -> None:
    names = start.attributes.names_to_write()

    def rule(given: Rule) -> dict[str, object]:
        conclusion = None if given.negative else [names[m] for m in given.conclusion]
        return {"premise": [names[m] for m in given.premise], "conclusion": conclusion}

    state = {
        "format": FORMAT,
        "version": VERSION,
        **_start(start),
        "background": list(map(rule, background)),
        "answers": [
            rule(question) | {"counterexample": found and _object(str(found.name), found.attributes, names)}
            for question, found in answers
        ],
    }
    with replacing(path) as file:
        file.write(json.dumps(state, ensure_ascii=False).encode() + b"\n")
        file.flush()
        os.fsync(file.fileno())


def read(path: FilePath, start: CrossTable) -> tuple[list[Rule], list[Answer]]:
    """The background and the answers of an exploration that began with this context."""
    try:
        with open(path, "rb") as file:
            state = json.load(file)
        if state["format"] != FORMAT:
            raise ValueError
        version, saved_start = state["version"], {key: state.get(key) for key in ("attributes", "objects")}
    except OSError as error:
        raise refusal(path, f"cannot be read ({error.strerror})") from None
    except (ValueError, LookupError, TypeError, RecursionError):
        raise refusal(path, "this is not a saved exploration, or a damaged one") from None
    if version != VERSION:
        raise refusal(path, f"expected an exploration of version {VERSION}; found version {quoted(version)}")
    if saved_start != _start(start):
        raise refusal(path, "this exploration began with another context")
    ground = Ground(start.attributes.names)
    try:
        return [_rule(x, ground) for x in state["background"]], [_answer(x, ground) for x in state["answers"]]
    except (ValueError, LookupError, TypeError):
        raise refusal(path, "this exploration is damaged") from None


def refusal(path: FilePath, reason: str) -> InputError:
    return in_file(
        os.fspath(path), f"{reason}; it was left as it is, so remove it or name another `checkpoint`"
    )


def _object(name: str, attributes: Member, names: list[str]) -> dict[str, object]:
    return {"name": name, "attributes": [names[m] for m in attributes]}


def _start(table: CrossTable) -> dict[str, object]:
    names, objects = table.attributes.names_to_write(), table.objects.names_to_write()
    rows = [_object(name, row, names) for name, row in zip(objects, table.rows, strict=True)]
    return {"attributes": names, "objects": rows}


def _rule(record: Any, ground: Ground) -> Rule:
    premise, conclusion = ground.member(record["premise"]), record["conclusion"]
    return Rule.clause(premise) if conclusion is None else Rule(premise, ground.member(conclusion))


def _answer(record: Any, ground: Ground) -> Answer:
    question, found = _rule(record, ground), record["counterexample"]
    if question.negative:
        raise ValueError
    if found is None:
        return Answer(question)
    return Answer(question, Counterexample(found["name"], ground.member(found["attributes"])))
