"""Hands the bytes of a file to Arrow."""

from typing import Any

from closurekit.core.errors import require


def arrow_source(data: bytes | memoryview) -> Any:
    """It reads from a copy that Arrow owns. Arrow's threads may let go of their source after a read has
    returned, and if that is an object of Python while Python shuts down, the process aborts."""
    arrow = require("pyarrow", "files")
    copy = arrow.allocate_buffer(len(data))
    memoryview(copy).cast("B")[:] = data
    return arrow.BufferReader(copy)
