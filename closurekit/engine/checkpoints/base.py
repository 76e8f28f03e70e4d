"""The search for a context's canonical base, in a file from which it resumes."""

import os

from closurekit.core.errors import note
from closurekit.core.files import FilePath, check_writable
from closurekit.core.rules import Rule
from closurekit.core.sets import Sets
from closurekit.engine.checkpoints import file
from closurekit.engine.contexts.intents import Intents
from closurekit.engine.contexts.pseudo_intents import State, frequent, searched_base


def resumed_base(problem: Intents, path: FilePath) -> list[Rule]:
    """The file is a checkpoint of version 2, whose question says that it is about a base."""
    question = file.digest([repr(("canonical base", problem.width, problem.mathematics())).encode()])

    def save(state: State) -> None:
        parts = {name: [sets.sizes.tolist(), sets.items.tolist()] for name, sets in state._asdict().items()}
        try:
            file.write(path, {"version": 2, "question": question, **parts})
        except OSError as error:
            note(f"the checkpoint cannot be written ({error.strerror}); the search goes on without it")

    check_writable(path)
    state = (
        _restored(path, question, len(frequent(problem.context, problem.min_support)))
        if os.path.exists(path)
        else None
    )
    return searched_base(problem.context, problem.min_support, state, save)


def _restored(path: FilePath, question: str, width: int) -> State:
    saved = file.read(path)
    if saved.get("question") != question:
        raise file.refusal(path, "this checkpoint belongs to another input, or to other options")
    try:
        state = State(*(Sets(*saved[name]) for name in State._fields))
        if len(state.found) % 2 or any(
            sum(x.sizes) != len(x.items) or max(x.items, default=-1) >= width for x in state
        ):
            raise ValueError
    except (ValueError, LookupError, TypeError, OverflowError):
        raise file.refusal(path, "this checkpoint is damaged") from None
    return state
