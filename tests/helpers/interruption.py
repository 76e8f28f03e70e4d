"""Leaving a checkpoint unfinished."""

from contextlib import contextmanager, suppress
from unittest.mock import patch

from closurekit.engine import tuning
from closurekit.engine.runtime.partial_count import PartialCount


@contextmanager
def interrupted():
    """A count with a checkpoint splits its work, finishes one piece, and is then stopped as by Ctrl-C."""
    finish = PartialCount.finish

    def split_and_stop(count, saving=False):
        if not saving:
            return finish(count)
        for seconds in (0, None):
            if count.cubes:
                count.work(seconds)
        raise KeyboardInterrupt

    with (
        patch.object(tuning, "REPORT_SECONDS", 0),
        patch.object(PartialCount, "finish", split_and_stop),
        suppress(KeyboardInterrupt),
    ):
        yield
