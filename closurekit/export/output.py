"""Where output goes, and in which format."""

import io
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import IO, Any

from closurekit.core.errors import InputError, in_file, listed, note, plural, quoted
from closurekit.core.files import FilePath, check_writable, replacing
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.progress import Meter
from closurekit.formats.document import suffix_of
from closurekit.formats.labels import guarded

Target = FilePath | IO[Any]
SEPARATORS = {"csv": ",", "tsv": "\t"}
_BY_SUFFIX = {"txt": "text", "ndjson": "jsonl", "cnf": "dimacs", "gv": "dot", "htm": "html"}
_BY_SUFFIX |= {"markdown": "md", "latex": "tex", "g": "gap"}


def path_of(target: Target) -> str | None:
    return os.fspath(target) if isinstance(target, str | os.PathLike) else None


def format_for(target: Target, given: str | None, offered: Sequence[str]) -> str:
    """The given format, or that of the file's extension, or else the first that is offered."""
    name = given or suffix_of(path_of(target) or "") or offered[0]
    name = _BY_SUFFIX.get(name, name)
    if name not in offered:
        message = f"expected one of the formats {listed(list(offered), len(offered))}; found {quoted(name)}"
        raise (
            InputError(message)
            if given
            else in_file(str(path_of(target)), f"{message}. Change the extension, or give `format`")
        )
    return name


def prepare(target: Target, given: str | None, offered: Sequence[str]) -> str:
    """As `format_for`, for a writer that works before it opens its file: a bad target is refused now."""
    format = format_for(target, given, offered)
    if (path := path_of(target)) is not None:
        check_writable(path)
    return format


@contextmanager
def binary(target: Target) -> Iterator[IO[Any]]:
    path = path_of(target)
    if path is None:
        assert not isinstance(target, str | os.PathLike)
        yield target
        return
    with replacing(path) as file:
        if not path.lower().endswith(".gz"):
            yield file
            return
        import gzip

        with gzip.GzipFile("", "wb", 3, file, mtime=0) as packed:
            yield packed  # type: ignore[misc]


def write_blocks(target: Target, blocks: Iterable[bytes]) -> None:
    """Each block is whole lines of UTF-8."""
    with binary(target) as file:
        write: Callable[[Any], object] = file.write
        for block in filter(None, blocks):
            write(block.decode() if isinstance(file, io.TextIOBase) else block)
            if path_of(target) is None:
                file.flush()


def blocks_of(lines: Iterable[str], one_by_one: bool = False) -> Iterator[bytes]:
    """They grow to a quarter of a megabyte, unless no line may wait for the next."""
    rest, count = iter(lines), 1
    while batch := list(islice(rest, count)):
        settings.check_time()
        yield (block := "\n".join([*batch, ""]).encode())
        count = 1 if one_by_one else min(2 * count, 1 + count * (1 << 18) // len(block))


def write_lines(target: Target, lines: Iterable[str], start: str = "", one_by_one: bool = False) -> None:
    """`start` comes before the lines, which are reported as progress."""
    blocks = reported(blocks_of(lines, one_by_one), lambda block: block.count(b"\n"))
    write_blocks(target, chain([start.encode()], blocks))


def reported(blocks: Iterable[bytes], count: Callable[[bytes], int]) -> Iterator[bytes]:
    """Tells the `progress` setting how many items the blocks so far have held."""
    meter, written = Meter(), 0
    for block in blocks:
        yield block
        if settings.current().progress:
            written += count(block)
            if meter.due():
                meter.report(0, written)


def excel_mark(target: Target, names: Iterable[str]) -> str:
    """Without a byte-order mark, Excel reads a CSV file in a legacy code page."""
    return "\ufeff" if path_of(target) is not None and not all(map(str.isascii, names)) else ""


def note_apostrophes(labels: Iterable[str]) -> None:
    """For CSV. Our readers take them off again, but those of other programs do not."""
    if changed := [label for label in dict.fromkeys(labels) if guarded(label) != label]:
        note(
            f"in CSV, an apostrophe keeps a spreadsheet from changing {plural(len(changed), 'label')}, such "
            f"as {quoted(changed[0])}. xlsx, Parquet and JSON have the labels unchanged, and in pandas "
            """.str.strip("'") takes it off"""
        )
