"""What a format and a kind of input are, and how the format of a file is chosen among those of a kind."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from closurekit.core.errors import InputError, listed, quoted
from closurekit.formats.document import Document

Options = TypeVar("Options")
Data = TypeVar("Data")


class Format(NamedTuple, Generic[Options, Data]):
    """`reader` gives the function that reads the format. As a lambda, it imports nothing early."""

    name: str
    reader: Callable[[], Callable[[Document, Options], list[Data]]]
    synonyms: str = ""  # other names, with spaces between
    suffixes: str = ""  # the extensions that claim a file
    signature: str = ""  # a pattern for the start of a file, which claims it whatever its extension
    clues: str = ""  # words in lower case, one of which the signature needs; they save compiling it in vain
    description: str = ""  # of a file with the signature

    def marks(self, document: Document) -> bool:
        """Whether the file bears the signature."""
        possible = not self.clues or any(map(document.lowered.__contains__, self.clues.split()))
        return bool(self.signature and possible and re.match(self.signature, document.start))


Writers = Mapping[str, Callable[[Data], Iterable[str]]]


class Kind(NamedTuple, Generic[Options, Data]):
    """`guess` names the format of a file that no signature and no extension claims."""

    name: str
    formats: Sequence[Format[Options, Data]]
    guess: Callable[[Document, Options], str]
    check: Callable[[str, Options], None] | None = None  # refuses options that the format does not take
    lookalikes: str = ""  # formats of other kinds whose signature a file of this kind may bear
    own_suffixes: str = ""  # a file with such an extension is of no other kind

    def named(self, name: str) -> Format[Options, Data]:
        """The format with this name or synonym."""
        for format in self.formats:
            if name.lower() in (format.name, *format.synonyms.split()):
                return format
        names = listed([format.name for format in self.formats], most=len(self.formats))
        raise InputError(f"expected one of the formats {names}; found {quoted(name)}")

    def detect(
        self, document: Document, options: Options, kinds: Iterable["Kind[Any, Any]"]
    ) -> Format[Options, Data]:
        """By the content first and the name second. A signature of one of the other `kinds` is refused."""
        for format in self.formats:
            if format.marks(document):
                return format
        if document.suffix not in self.own_suffixes.split():
            self._refuse_others(document, kinds)
        claims = (format for format in self.formats if document.suffix in format.suffixes.split())
        return next(claims, None) or self.named(self.guess(document, options))

    def _refuse_others(self, document: Document, kinds: Iterable["Kind[Any, Any]"]) -> None:
        for kind in kinds:
            for format in kind.formats:
                if format.name not in self.lookalikes.split() and format.marks(document):
                    command = f"closurekit {kind.name} count {document.argument}"
                    raise InputError(f"this is {format.description}; try: {command}")
        for signature, message in _UNSUPPORTED.items():
            if re.match(signature, document.lowered.lstrip()):
                raise InputError(message)


_UNSUPPORTED = {
    r"scsc": "simpcomp's .scb format is not supported; print the facets with SCFacets and read those",
    r"%*matrixmarket": "Matrix Market files are not supported; list the edges, or save the matrix as CSV",
    r"conexp-clj simple": "this format is not supported; save the context in conexp-clj as :burmeister",
    r"(?:\*network.*\s+)?\*vertices ": "Pajek files are not supported; list the edges",
    r"(?:creator .*\s+)?graph\s*\[\s": "GML files are not supported; list the edges",
    r"\|\|.*\|\|\s*\n\|\|?[^|]|\|[_<>]\. |\{\| |\[cols=": "wiki markup is not supported; save it as CSV",
    r"<(?:!doctype html|html|table)\b": "HTML is not supported; save the table as CSV",
    r"<\?xml|<!--|<[a-z][\w:.-]*[\s>](?s:.*?)(?:</[a-z]|/>)": "this kind of XML is not supported: only "
    "UACalc's .ua, ConExp's .cex and VTK's .vtu are",
}
