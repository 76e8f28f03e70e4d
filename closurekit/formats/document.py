"""From a path or a stream to bytes and text: the one place that unpacks and decodes."""

import codecs
import copy
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, TYPE_CHECKING, Any, TypeVar

from closurekit.core import limits
from closurekit.core.errors import InputError, LimitError, in_file, note, quoted
from closurekit.core.files import FilePath
from closurekit.core.lazy import lazy
from closurekit.formats.containers.packing import BLOCK, blocks_of
from closurekit.formats.errors import at

if TYPE_CHECKING:
    from closurekit.formats.containers.parquet import Parquet

Readable = FilePath | IO[Any]
Header = bool | None
"""Whether the first line names the columns; None leaves that to the evidence."""

Failures = dict[int, InputError | LimitError]
"""The records that could not be read, by their places in the file."""
Part = TypeVar("Part")
Data = TypeVar("Data")

_LINE_END = re.compile(r"\r*\n|\r")
_SAMPLE_LINES = 300  # enough to show how a file is laid out
_WIDE_SAMPLE, _WIDE_LINES = 300_000, 10  # after so many characters, so many lines will do
_START = 50_000  # characters after the opening comments: enough for any signature
_PREAMBLE = re.compile(r"(?:[ \t]*+(?:(?:[#%!]|//|c\b)[^\r\n]*+)?(?:\r*\n|\r))*+")  # comments of any format
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Puts the file's name before the message of each InputError."""
    try:
        yield
    except InputError as error:
        if error.file is not None:
            raise
        raise in_file(name, str(error)) from None


def suffix_of(name: str) -> str:
    return os.path.splitext(name.lower().removesuffix(".gz"))[1].lstrip(".")


def stem_of(name: str) -> str:
    return os.path.splitext(os.path.basename(name).removesuffix(".gz"))[0]


def _preamble(text: str) -> int:
    found = _PREAMBLE.match(text)
    return found.end() if found else 0


def name_of(source: Readable) -> str:
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    name = os.fspath(name) if isinstance(name, str | os.PathLike) else "the stream"
    return "standard input" if name == "<stdin>" else name


@contextmanager
def opened(
    source: Readable, encoding: str | None = None, sheet: str | None = None, header: Header = None
) -> Iterator["Document"]:
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file; found {quoted(source)}")
    name = name_of(source)
    with naming(name), ExitStack() as stack:
        try:
            file = (
                stack.enter_context(open(source, "rb")) if isinstance(source, str | os.PathLike) else source
            )
        except OSError as error:
            raise InputError(f"cannot be read ({error.strerror})") from None
        if isinstance(file, io.TextIOBase):
            file, encoding = io.BytesIO(file.read().encode(errors="replace")), "utf-8"
        yield Document(name, file, encoding, sheet, None if header is None else bool(header))


class Document:
    """`head` is the first few megabytes. The rest is read once, by `data` or by `blocks`."""

    def __init__(
        self, name: str, file: IO[bytes], encoding: str | None, sheet: str | None, header: Header = None
    ) -> None:
        self.name, self.encoding, self.sheet, self.header = name, encoding, sheet, header
        self.suffix = suffix_of(name)
        self.kind, self.format, self.stated = "", "", False  # and whether the user named the format
        self.findings: dict[str, str] = {}  # such as the separator and the header
        self.failures: Failures | None = None  # a dict, if the other records are wanted in spite of those
        self.is_sample = False
        self.stem = stem_of(name)
        self._rest = blocks_of(file)
        self.head = b""
        while len(self.head) < BLOCK and (block := next(self._rest, None)) is not None:
            self.head += block
        if sheet is not None and self.container not in ("xlsx", "ods"):
            raise InputError("`sheet` is for workbooks, and this file is none")

    @property
    def argument(self) -> str:
        """How a command would name it."""
        return self.name if os.path.exists(self.name) else "-"

    @property
    def facts(self) -> dict[str, str]:
        """How the file was understood, for `info`."""
        if self.container:
            return {"format": self.container, "layout": self.format} | self.findings
        encoding = {} if self.is_binary else {"encoding": self.encoding or "utf-8"}
        return {"format": self.format} | encoding | self.findings

    @property
    def is_literal(self) -> bool:
        """Whether the user has asked for each line just as it stands."""
        return self.stated and self.format == "lines"

    def note(self, message: str) -> None:
        """Tells the user what was assumed about this file."""
        if not self.is_sample:
            note(f"{self.name}: {message}")

    def each_record(self, read: Callable[[Part], Iterable[Data]], parts: Iterable[Part]) -> list[Data]:
        """For a file whose parts stand on their own, so that a fault in one need not spoil the others."""
        records: list[Data] = []
        for part in parts:
            try:
                records += list(read(part))
            except (InputError, LimitError) as error:
                if self.failures is None:
                    raise
                self.failures[len(records) + len(self.failures)] = error
        if self.failures and not records:
            raise self.failures[0]
        return records

    @property
    def is_large(self) -> bool:
        """Whether there is more than the head."""
        return len(self.head) >= BLOCK

    @property
    def container(self) -> str | None:
        """The format of a typed source, which has `cells` of its own."""
        if self.head.startswith(b"PK\x03\x04"):
            return "ods" if b"vnd.oasis.opendocument" in self.head[:200] else "xlsx"
        return "parquet" if self.head.startswith(b"PAR1") and b"\0" in self.head else None

    @lazy
    def parquet(self) -> "Parquet":
        from closurekit.formats.containers.parquet import Parquet

        return Parquet(self.data)

    @lazy
    def cells(self) -> list[list[str]]:
        """The rows of a typed source. They need no separator, and none is a comment."""
        if self.container != "parquet":
            from closurekit.formats.containers import ods, workbook, xlsx

            return workbook.read_sheet(
                self.data, (ods if self.container == "ods" else xlsx).sheets_of, self.sheet
            )
        levels, titles = self.parquet.levels, self.parquet.titles
        top = titles if self.kind == "context" else [""] * levels + titles[levels:]
        rows = self.parquet.rows(_SAMPLE_LINES if self.is_sample else None)
        return rows if self.header is False else [top, *rows]

    @property
    def has_columns(self) -> bool:
        """Whether it is a typed source with more than one. A lone column of a sheet may be pasted text."""
        return self.container == "parquet" or bool(self.container and any(row[1:] for row in self.cells[:1]))

    @lazy
    def is_binary(self) -> bool:
        """Whether it has no text at all."""
        wide = self.head.startswith(tuple(_MARKS)) or self.encoding or self._evident_encoding()
        return b"\0" in self.head and not wide and not self.container

    def blocks(self) -> Iterator[bytes]:
        yield self.head
        yield from self._rest

    @lazy
    def data(self) -> bytes:
        blocks, size = [], 0
        for block in self.blocks():
            if (size := size + len(block)) > limits.FILE_BYTES:
                raise InputError(f"expected at most {limits.FILE_BYTES:,} bytes; found more")
            blocks.append(block)
        return b"".join(blocks)

    @lazy
    def raw_text(self) -> str:
        """With the file's own line ends, which a quoted cell must keep."""
        if self.container:  # for the formats that consist of lines
            from closurekit.formats.labels import csv_quoted

            return "".join(",".join(map(csv_quoted, row) if row[1:] else row) + "\n" for row in self.cells)
        if self.head.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("the old Excel format (.xls) is not supported; save it as .xlsx or CSV")
        if self.is_binary:
            raise InputError("expected text; found binary data")
        text = self._decoded().lstrip("\ufeff").removesuffix("\x1a")
        if text.startswith("```"):  # pasted with its Markdown fence
            text = re.sub(r"\A```\w*|```\s*\Z", "", text)
        if "\0" in text:
            raise InputError("expected text; found binary data")
        return text if "\n" in text or "\r" in text else re.sub("[\x85\u2028\u2029]", "\n", text)

    @lazy
    def text(self) -> str:
        return _LINE_END.sub("\n", self.raw_text) if "\r" in self.raw_text else self.raw_text

    @lazy
    def start(self) -> str:
        """Enough text to find a signature."""
        if self.is_binary or self.has_columns:
            return "" if self.container else self.head[:_START].decode("latin-1")
        text, end = self._opening
        return _LINE_END.sub("\n", text[: end + _START])

    @lazy
    def lowered(self) -> str:
        """`start` in lower case."""
        return self.start.lower()

    @lazy
    def sample(self) -> "Document":
        """The first lines as a file of their own, on which readings can be tried without any note."""
        if self.is_sample:
            return self
        sample = self._copy() if self.container else self.with_text(self._first_lines())
        sample.is_sample, sample.findings = True, {}
        if self.container in ("xlsx", "ods"):
            sample.cells = self.cells[:_SAMPLE_LINES]
        return sample

    def _first_lines(self) -> str:
        text, start = self._opening
        for count, line in enumerate(_LINE_END.finditer(text, start), 1):
            if count >= _SAMPLE_LINES or (count >= _WIDE_LINES and line.end() > start + _WIDE_SAMPLE):
                is_in_a_cell = text.count('"', start, line.end()) % 2
                if not is_in_a_cell or count >= 2 * _SAMPLE_LINES:
                    return text[: line.end()]
        return self.raw_text

    def with_text(self, text: str) -> "Document":
        """The same file, as if this were all its text."""
        other = self._copy()
        other.raw_text, other.data = text, text.encode(errors="replace")
        other.head, other.is_binary = other.data[: BLOCK - 1], False
        return other

    def _copy(self) -> "Document":
        other = copy.copy(self)
        for name in (
            "cells",
            "raw_text",
            "text",
            "lines",
            "start",
            "lowered",
            "sample",
            "_opening",
            "_is_plain",
        ):
            vars(other).pop(name, None)
        if self.container:
            other.data = self.data
        return other

    @lazy
    def _opening(self) -> tuple[str, int]:
        """Text that goes well beyond the opening comments, however many they are, and where those end."""
        text = self.head.decode("utf-8-sig", "replace") if self._is_plain else ""
        if _preamble(text) + _START > len(text):
            text = self.raw_text
        return text, _preamble(text)

    def found_header(self, line: int | None) -> None:
        self.findings["header"] = "none" if line is None else f"line {line}"

    @property
    def has_found_header(self) -> bool:
        return self.findings.get("header", "none") != "none"

    @lazy
    def utf8(self) -> bytes:
        return self.data if self._is_plain and self.data.isascii() else self.raw_text.encode(errors="replace")

    @lazy
    def _is_plain(self) -> bool:
        """A large file that starts in ASCII is judged by its head, so that it can still be streamed."""
        body = self.head.partition(b"\n")[2]
        return self.is_large and bool(body) and body.isascii() and b"\0" not in body and not self.container

    @lazy
    def lines(self) -> list[str]:
        lines = self.text.removesuffix("\n").split("\n") if self.text else []
        limits.check(max(map(len, lines), default=0), limits.LINE_LENGTH, "characters in a line")
        return lines

    def _decoded(self) -> str:
        encoding = next((name for mark, name in _MARKS.items() if self.head.startswith(mark)), self.encoding)
        encoding = encoding or self._evident_encoding()
        try:
            self.encoding = encoding or "utf-8"
            return self.data.decode(self.encoding)
        except LookupError:
            raise InputError(f"{quoted(encoding)} is no known text encoding") from None
        except UnicodeError as error:
            start = getattr(error, "start", 0)
        # Western text has its accented letters one or two at a time; other scripts have whole words of them.
        if encoding is None and not re.search(
            rb"[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{3}|[\xc2-\xdf][\x80-\xbf]", self.data
        ):
            self.note(
                "it is not UTF-8 and was read as Windows-1252; if its labels look wrong, give `encoding`"
            )
            self.encoding = "cp1252"
            return self.data.decode(self.encoding)
        found = f"expected {self.encoding} text; found the byte 0x{self.data[start]:02x}"
        raise at(
            self.data.count(b"\n", 0, start) + 1, f'{found}. Name the encoding, as in `encoding="cp1251"`'
        )

    def _evident_encoding(self) -> str | None:
        start = self.head[:4096]
        if declared := re.match(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""", start):
            return None if declared[1].lower().startswith(b"utf") else declared[1].decode()
        even, odd = start[::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) // 8 + 8 * min(even, odd):
            return "utf-16-le" if odd > even else "utf-16-be"
        return None
