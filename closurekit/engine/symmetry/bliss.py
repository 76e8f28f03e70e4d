"""The automorphisms of a coloured graph, from bliss in igraph.

bliss holds the interpreter, and looks at signals only when it has found a generator. So a large graph gets a
process of its own, which a time limit or Ctrl-C ends at once.
"""

import pickle
import sys
import time
from typing import Any

from closurekit.core.errors import LimitError
from closurekit.engine import tuning
from closurekit.engine.runtime import settings

Generators = list[list[int]]
_PROGRAM = f"""
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from {__name__} import _search
pickle.dump(_search(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
"""


def automorphisms(points: int, colours: list[int], edges: Any, directed: bool) -> Generators:
    """The images of the first vertices, the `points`. There is a colour for each vertex, and the edges are
    pairs in a list or an array."""
    graph = points, colours, edges, directed
    is_large = len(colours) > tuning.PROMPT_GRAPH and bool(sys.executable)
    found = _in_a_process(graph) if is_large else _search(*graph)
    settings.check_time()
    return found


def _search(points: int, colours: list[int], edges: Any, directed: bool) -> Generators:
    import igraph

    try:
        found = igraph.Graph(len(colours), edges, directed).automorphism_group(color=colours)
    except SystemError as error:  # igraph has gone on after the exception of a signal
        raise error.__cause__ or error from None
    return [images[:points] for images in found]


def _in_a_process(graph: tuple[object, ...]) -> Generators:
    from subprocess import DEVNULL, Popen
    from tempfile import TemporaryFile

    with TemporaryFile() as given, TemporaryFile() as found:
        pickle.dump(sys.path, given)
        pickle.dump(graph, given)
        given.seek(0)
        with Popen(
            [sys.executable, "-P", "-c", _PROGRAM], stdin=given, stdout=found, stderr=DEVNULL
        ) as process:
            try:
                while process.poll() is None:
                    time.sleep(tuning.TICK)
                    settings.check_time()
            finally:
                process.kill()
        if process.returncode:
            raise LimitError("the search for automorphisms was ended, probably for lack of memory")
        found.seek(0)
        generators: Generators = pickle.load(found)
    return generators
