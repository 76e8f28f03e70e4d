"""Chunks of members as sets and tuples of labels."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from closurekit.core.ground import Ground
from closurekit.engine.runtime import chunks, native


def frozensets(ground: Ground, chunk: bytes) -> Iterator[frozenset[Any]]:
    """Each is made when it is asked for, since a chunk of them would outgrow the processor's cache. A ground
    set that makes its labels only on demand is left to do so."""
    if type(ground).subset is Ground.subset:
        return map(frozenset, tuples(ground, chunk))
    return map(ground.subset, chunks.decode_members([chunk]))


def tuples(ground: Ground, chunk: bytes) -> list[tuple[Any, ...]]:
    if native.in_use():
        return native.kernel.label_tuples(chunk, ground.labels)
    return [tuple(map(ground.labels.__getitem__, member)) for member in chunks.decode_members([chunk])]


@contextmanager
def paused_collector() -> Iterator[None]:
    """While millions of sets are kept, the search for cycles among them would take most of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
