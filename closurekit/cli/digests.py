"""The SHA-256 of an input, as `sha256sum` would print it."""

import hashlib
import io
import os
from contextlib import suppress
from pathlib import Path

from closurekit.formats.document import Readable, name_of


def digest_of(path: str) -> str | None:
    """A folder counts as its files end to end, by name. None for a pipe, which can be read only once."""
    files = sorted(filter(Path.is_file, Path(path).iterdir() if os.path.isdir(path) else [Path(path)]))
    hashed = hashlib.sha256()
    for file in files:
        with file.open("rb") as data:
            hashlib.file_digest(data, lambda: hashed)
    return hashed.hexdigest() if files else None


def with_digest(source: Readable) -> tuple[Readable, str | None]:
    """A pipe is read now, and gives way to its bytes. What cannot be read is left for the reader to
    refuse."""
    with suppress(OSError):
        if isinstance(source, str) and (digest := digest_of(source)):
            return source, digest
        data = Path(source).read_bytes() if isinstance(source, str | os.PathLike) else source.read()
        assert isinstance(data, bytes)
        kept = io.BytesIO(data)
        kept.name = name_of(source)
        return kept, hashlib.sha256(data).hexdigest()
    return source, None
