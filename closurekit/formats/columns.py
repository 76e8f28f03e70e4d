"""Which columns of a table name its objects, and which are data."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from closurekit.core.errors import InputError, quoted
from closurekit.core.ground import Ground, Label
from closurekit.formats.errors import ExplainedError

Headings = str | Iterable[Label] | None
"""A text is one heading, or several with commas between."""


class NoSuchColumnError(ExplainedError):
    """In `keep` or `drop`. The name may be that of an attribute."""

    def __init__(self, message: str, titles: Ground) -> None:
        super().__init__(message)
        self.titles = titles

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        return InputError, (str(self),)


class Columns(NamedTuple):
    objects: Sequence[Label] = ()
    keep: Sequence[Label] | None = None
    drop: Sequence[Label] = ()

    @classmethod
    def of(cls, objects: Headings, keep: Headings, drop: Headings) -> "Columns":
        return cls(_listed(objects), None if keep is None else _listed(keep), _listed(drop))

    @property
    def are_given(self) -> bool:
        return bool(self.objects or self.drop) or self.keep is not None

    def mention(self, title: str) -> bool:
        return any(title in (x, *_parts(x)) for x in (*self.objects, *(self.keep or ()), *self.drop))

    def places(self, titles: Ground) -> tuple[list[int], list[int]]:
        """Those of the objects' names, and in the table's order those of the data."""

        def found(headings: Sequence[Label]) -> list[int]:
            return list(dict.fromkeys(map(titles.place, each_name(headings, titles))))

        keys = found(self.objects)
        try:
            dropped, kept = found(self.drop), range(len(titles)) if self.keep is None else found(self.keep)
        except InputError as error:
            raise NoSuchColumnError(str(error), titles) from None
        if self.keep is not None and (both := set(kept).intersection(keys + dropped)):
            raise InputError(
                f"the column {quoted(titles.names[min(both)])} is in `keep`, and also is no data"
            )
        return keys, sorted(set(kept).difference(keys, dropped))


def each_name(headings: Iterable[Label], known: Ground) -> list[Label]:
    """A text that is no known name stands for those between its commas."""
    return [name for x in headings for name in (_parts(x) if known.find(x) is None else [x])]


def _listed(headings: Headings) -> list[Label]:
    if headings is None:
        return []
    return [headings] if isinstance(headings, str) or not isinstance(headings, Iterable) else list(headings)


def _parts(heading: Label) -> Sequence[Label]:
    return [part.strip() for part in heading.split(",")] if isinstance(heading, str) else [heading]
