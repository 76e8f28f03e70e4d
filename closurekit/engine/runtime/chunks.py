"""Rows in bulk: bytes in the layout of kernel/rows/row.hpp."""

from array import array
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING

from closurekit.core.card import Shape
from closurekit.core.sets import Member
from closurekit.core.wildcard_row import WildcardRow
from closurekit.engine import tuning
from closurekit.engine.runtime import native, settings

if TYPE_CHECKING:
    from closurekit.engine.kernel._portable import Stream

Chunks = Iterator[bytes]
Shapes = Iterator[tuple[Iterable[tuple[Shape, int]], float]]
"""Again and again: shapes of rows, each with a number of times, and the share of the search that is done. A
shape may come more than once in the same batch."""


def encode(rows: Iterable[WildcardRow]) -> Chunks:
    """The first chunks are short, so that a slow source shows its first rows at once."""
    words, length = array("I"), 1
    for ones, twos, n_bubbles, e_bubbles in rows:
        words.extend((len(ones), len(twos), len(n_bubbles) + len(e_bubbles), *ones, *twos))
        for kind, bubbles in enumerate((n_bubbles, e_bubbles)):
            for bubble in bubbles:
                words.extend((2 * len(bubble) + kind, *bubble))
        if len(words) >= length:
            settings.check_time()
            yield words.tobytes()
            words, length = array("I"), min(2 * length, tuning.ENCODED_WORDS)
    yield words.tobytes()


def of_members(members: Iterable[Member]) -> Chunks:
    return encode(map(WildcardRow, members))


def decode(chunks: Iterable[bytes]) -> Iterator[WildcardRow]:
    for chunk in chunks:
        words, at = array("I", chunk).tolist(), 0
        while at < len(words):
            middle = at + 3 + words[at]
            count, end = words[at + 2], middle + words[at + 1]
            ones, twos = tuple(sorted(words[at + 3 : middle])), tuple(sorted(words[middle:end]))
            bubbles: tuple[list[Member], list[Member]] = ([], [])
            for _ in range(count):
                start, end = end, end + 1 + words[end] // 2
                bubbles[words[start] % 2].append(tuple(sorted(words[start + 1 : end])))
            at = end
            yield WildcardRow(ones, twos, tuple(bubbles[0]), tuple(bubbles[1]))


def decode_members(chunks: Iterable[bytes]) -> Iterator[Member]:
    """For chunks that `expand` has made."""
    for chunk in chunks:
        words, at = tuple(array("I", chunk)), 0
        while at < len(words):
            start, at = at + 3, at + 3 + words[at]
            yield words[start:at]


def sizes(members: bytes) -> list[int]:
    """For a chunk that `expand` has made."""
    words, at, found = array("I", members), 0, []
    while at < len(words):
        found.append(words[at])
        at += 3 + words[at]
    return found


def count(chunk: bytes) -> int:
    return native.kernel.count_rows(chunk) if native.in_use() else sum(1 for _ in decode([chunk]))


def shapes_of(chunks: Iterable[bytes]) -> Shapes:
    for chunk in chunks:
        settings.check_time()
        yield _shapes(chunk), 0.0


def shapes_of_stream(stream: "Stream") -> Shapes:
    """For a stream that counts."""
    for chunk in native.drain(stream):
        words, longs = array("I", chunk), array("q", chunk)
        yield zip(map(Shape, words[::4], words[1::4]), longs[1::2], strict=True), stream.share_done()


def _shapes(chunk: bytes) -> Iterable[tuple[Shape, int]]:
    """The shapes of the rows, each with how many rows have it."""
    if not native.in_use():
        return Counter(row.shape() for row in decode([chunk])).items()
    return [
        (Shape(ones, twos, *(tuple(code // 2 for code in codes if code % 2 == e) for e in (0, 1))), times)
        for (ones, twos, *codes), times in native.kernel.row_shapes(chunk)
    ]


def expand(chunks: Iterable[bytes], width: int, least: int, most: int) -> Chunks:
    """The members of these sizes, each as a row of ones in increasing order."""
    if not native.in_use():
        yield from encode(
            WildcardRow(member) for row in decode(chunks) for member in row.members(least, most)
        )
        return
    for chunk in chunks:
        members = native.kernel.Members(chunk, least, most)
        while (taken := members.take(_lines_at_once(width)))[0]:
            settings.check_time()
            yield taken[1]


def joined(chunks: Iterable[bytes], most: int = tuning.CHUNK_CELLS) -> Chunks:
    """Short ones put together, up to about `most` bytes, for a reader with some work for each. The first
    still come at once."""
    waiting, length = bytearray(), 1
    for chunk in chunks:
        waiting += chunk
        if len(waiting) >= length:
            yield bytes(waiting)
            waiting, length = bytearray(), min(2 * len(waiting), most)
    yield bytes(waiting)


def narrow(chunks: Iterable[bytes], width: int) -> Chunks:
    """The same rows, in chunks that stay small when every cell is written out."""
    for chunk in chunks:
        if count(chunk) <= tuning.CHUNK_SLACK * _lines_at_once(width):
            yield chunk
            continue
        rows = decode([chunk])
        while part := list(islice(rows, _lines_at_once(width))):
            yield b"".join(encode(part))


def _lines_at_once(width: int) -> int:
    return 1 + tuning.CHUNK_CELLS // (width + 1)


def in_text(spell: Callable[[bytes], bytes], chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The text of each chunk, in order. Other threads spell the long ones while the next are being found."""
    if (helpers := settings.threads() - 1) == 0 or not native.in_use():
        yield from map(spell, chunks)
        return
    chunks = iter(chunks)
    for chunk in chunks:  # a short listing needs no threads, nor the time to import them
        yield spell(chunk)
        if len(chunk) >= tuning.LONG_CHUNK_BYTES:
            break
    else:
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    helpers = min(helpers, tuning.MOST_SPELLERS)
    with ThreadPoolExecutor(helpers) as pool:
        texts = deque[Future[bytes]]()
        for chunk in chunks:
            texts.append(pool.submit(spell, chunk))
            while len(texts) > (2 * helpers if len(chunk) >= tuning.LONG_CHUNK_BYTES else 0):
                yield texts.popleft().result()
        yield from (text.result() for text in texts)


def cells_text(chunk: bytes, width: int, separator: str) -> bytes:
    """A line a row, a cell an element."""
    if native.in_use():
        return native.kernel.write_cells(chunk, width, separator)
    return "".join(separator.join(row.symbols(width)) + "\n" for row in decode([chunk])).encode()


def speller(
    names: list[str], opening: str, separator: str, closing: str, empty: str
) -> Callable[[bytes], bytes]:
    """A function that writes a chunk of members as lists of names."""
    if native.in_use():
        return native.kernel.Spelling(names, opening, separator, closing, empty).write

    def spell(member: Member) -> str:
        return opening + separator.join(map(names.__getitem__, member)) + closing if member else empty

    return lambda chunk: "".join(map(spell, decode_members([chunk]))).encode()
