"""The ground set: labels in a fixed order, and the one rule for when two labels are the same.

Equal values are one label, as in any Python set: 1 and 1.0. Labels from files are text, so a label that has
no equal is the one that is spelled like it: 1 and 1.0 find "1", and "1" finds them. A ground set may hold
both 1 and "1", and then each finds only itself. A missing value (None, NaN, pandas' NA or NaT) is no label.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from itertools import chain, filterfalse
from typing import Any, cast

from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member, Sets

Label = Hashable


class Ground:
    aliases: Mapping[Label, str] = {}
    """Second names, by which the elements are found too."""

    def __init__(self, labels: Iterable[Label], noun: str = "element") -> None:
        if not isinstance(labels, Iterable):
            raise InputError(f"expected the {noun} labels, such as range(3); found {quoted(labels)}")
        self.labels = tuple(labels)
        self.noun = noun
        if not isinstance(labels, range) and len(self.places) < len(self.labels):
            twice = next(label for i, label in enumerate(self.labels) if self.places[label] != i)
            raise InputError(f"expected distinct {noun} labels; found {quoted(twice)} twice")
        if not isinstance(labels, range) and (gaps := _missing_among(self.labels)):
            raise InputError(f"expected {noun} labels; found the missing value {gaps[0]}")

    @lazy
    def places(self) -> dict[Label, int]:
        try:
            return dict(zip(self.labels, range(len(self.labels)), strict=True))
        except TypeError as error:
            raise InputError(f"expected hashable {self.noun} labels; found an {error}") from None

    @classmethod
    def of_sets(cls, sets: Iterable[Iterable[Label]], noun: str = "element") -> "Ground":
        """The labels that occur in the sets, in natural order."""
        try:
            labels = dict.fromkeys(chain.from_iterable(sets))
            for gap in _missing_among(labels):
                del labels[gap]
            return cls(in_natural_order(labels), noun)
        except TypeError as error:
            raise InputError(f"expected sets of hashable labels ({error})") from None

    def with_aliases(self, aliases: Mapping[Any, str]) -> "Ground":
        ground = Ground(self.labels, self.noun)
        ground.aliases = {label: aliases[label] for label in self.labels if aliases.get(label)}
        return ground

    def __len__(self) -> int:
        return len(self.labels)

    def find(self, label: Label) -> int | None:
        """The place of the same label, if there is one.

        >>> [Ground(["a", "1"]).find(label) for label in (1, 1.0, "b")]
        [1, 1, None]
        """
        try:
            return self.places[label]
        except (KeyError, TypeError):
            spelled = self._places_by_spelling
            return next((spelled[text] for text in _spellings(label) if text in spelled), None)

    def matches_in(self, other: "Ground") -> list[int | None]:
        """For each element its place in `other`, or None. No place is given twice, and equals come first.

        >>> Ground(["1", 1, 2]).matches_in(Ground(["2", 1.0]))
        [None, 1, 0]
        """
        image = list(map(other.places.get, self.labels))
        taken = set(image)
        if None in taken:
            for guesses in map(other._places_by_name.get, self.names), map(other.find, self.labels):
                for element, place in enumerate(guesses):
                    if image[element] is None and place not in taken:
                        image[element] = place
                        taken.add(place)
        return image

    def image_in(self, other: "Ground") -> Member:
        """For each element its place in `other`, which must have the same labels.

        >>> Ground([1, 2]).image_in(Ground(["2", "1"]))
        (1, 0)
        """
        matches = self.matches_in(other)
        image = tuple(place for place in matches if place is not None)
        if len(image) < len(self):
            odd = self.labels[matches.index(None)]
        elif len(image) < len(other):
            odd = other.labels[min(set(range(len(other))).difference(image))]
        else:
            return image
        raise InputError(f"expected the same ground set on both sides; only one has the {self.noun} {odd!r}")

    def joined(self, other: "Ground") -> tuple["Ground", Member]:
        """These labels and then those that only `other` has, with the new place of each element of `other`.

        >>> both, image = Ground([1, 2]).joined(Ground(["3", "1"]))
        >>> both.labels, image
        ((1, 2, '3'), (2, 0))
        """
        labels, image = list(self.labels), []
        for label, place in zip(other.labels, other.matches_in(self), strict=True):
            if place is None:
                place = len(labels)
                labels.append(label)
            image.append(place)
        return Ground(labels, self.noun), tuple(image)

    def place(self, label: Label) -> int:
        """As `find`, with an error that names the nearest labels."""
        if (place := self.find(label)) is not None:
            return place
        import difflib

        if len(twins := [str(x) for x, alias in self.aliases.items() if alias == label]) > 1:
            raise InputError(f"{quoted(label)} is the name of several {self.noun}s: {listed(twins)}")
        names = [*self.aliases.values(), *self.names][:100_000]
        near = [name for name in names if name.casefold() == str(label).casefold()]
        near = near or difflib.get_close_matches(str(label), names, cutoff=0.5)
        hint = (
            f"the nearest: {listed([quoted(name) for name in near])}"
            if near
            else f"there are: {listed(self.names[:9]) or 'none'}"
        )
        raise InputError(f"{quoted(label)} is no {self.noun}; {hint}")

    def member(self, labels: Iterable[Label]) -> Member:
        if isinstance(labels, str) or not isinstance(labels, Iterable):
            raise InputError(
                f"expected a collection of {self.noun} labels, such as [{labels!r}]; found {labels!r} alone"
            )
        given = list(labels_of(labels))
        try:
            return tuple(sorted(set(map(self.places.__getitem__, given))))
        except (KeyError, TypeError):  # slower, but it knows other spellings, and names what is unknown
            return tuple(sorted(set(map(self.place, given))))

    def pack(self, sets: Sequence[Sequence[Label]]) -> Sets:
        """Missing values, with which tables pad their short rows, are left out."""
        try:
            return Sets(map(len, sets), map(self.places.__getitem__, chain.from_iterable(sets)))
        except (KeyError, TypeError):
            return Sets.of(self.member(filterfalse(is_missing, labels)) for labels in sets)

    def subset(self, member: Iterable[int]) -> frozenset[Any]:
        return frozenset(map(self.labels.__getitem__, member))

    def permutation(self, mapping: Mapping[Any, Any]) -> Member:
        """Labels that the mapping leaves out are fixed."""
        images = list(range(len(self)))
        for label, image in mapping.items():
            images[self.place(label)] = self.place(image)
        if len(set(images)) < len(images):
            raise InputError(f"expected a permutation; found two {self.noun}s with the same image")
        return tuple(images)

    @lazy
    def names(self) -> list[str]:
        return [str(label) for label in self.labels]

    def names_to_write(self) -> list[str]:
        """The labels as text, from which a reader can tell them apart."""
        if len(self._places_by_name) < len(self):
            twice = next(name for i, name in enumerate(self.names) if self._places_by_name[name] != i)
            raise InputError(f"two {self.noun} labels would both be written as {quoted(twice)}")
        if bad := next(filter(re.compile("[\0\ud800-\udfff]").search, self.names), None):
            raise InputError(f"the label {quoted(bad)} holds a character that text files cannot")
        return self.names

    @lazy
    def _places_by_name(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    @lazy
    def _places_by_spelling(self) -> dict[str, int]:
        others = {text: i for i, label in enumerate(self.labels) for text in _spellings(label)}
        times = Counter(self.aliases.values())
        second = {alias: self.places[label] for label, alias in self.aliases.items() if times[alias] == 1}
        return second | others | self._places_by_name


def is_missing(value: Any) -> bool:
    """Whether it is None, NaN, or pandas' NA or NaT.

    >>> is_missing(float("nan")), is_missing("nan")
    (True, False)
    """
    try:
        return value is None or (isinstance(value, Hashable) and bool(value != value))
    except TypeError:  # NA is neither equal nor unequal to itself
        return True


def _missing_among(labels: Collection[Label]) -> list[Label]:
    return [] if set(map(type, labels)) <= {str, int, tuple} else list(filter(is_missing, labels))


def _spellings(label: Any) -> list[str]:
    """Its own text, and for a whole number such as 1.0 also "1"."""
    if is_missing(label):
        return []
    text = unicodedata.normalize("NFC", str(label))
    whole = not isinstance(label, str) and re.fullmatch(r"-?\d+\.0+", text)
    return [text, text.partition(".")[0]] if whole else [text]


def labels_of(collection: Any) -> Iterable[Label]:
    """What a collection holds. A mapping, or a Boolean Series, holds the keys that are not marked absent.

    >>> labels_of({"flies": True, "swims": False})
    ['flies']
    """
    if type(collection) in (list, tuple, set, frozenset):
        return cast(Iterable[Label], collection)
    if hasattr(collection, "tolist"):
        values: list[Label] = collection.tolist()
        if {type(value) for value in values if not is_missing(value)} != {bool}:
            return values
        if not hasattr(collection, "items"):
            raise InputError("expected labels; found a Boolean mask. Give the labels that it marks")
    elif not isinstance(collection, Mapping) or all(mark is None for mark in collection.values()):
        return cast(Iterable[Label], collection)
    for label, mark in collection.items():
        if isinstance(mark, str):
            raise InputError(f"expected True or False for {quoted(label)}; found the text {quoted(mark)}")
    return [label for label, mark in collection.items() if not is_missing(mark) and mark != 0]


def in_natural_order(labels: Iterable[Any]) -> list[Any]:
    """Numbers by value, and v2 before v10. The order does not depend on how Python hashes the labels."""
    labels = list(labels)
    if set(map(type, labels)) != {str}:
        try:
            if not any(issubclass(kind, frozenset) for kind in set(map(type, labels))):
                return sorted(labels)
        except TypeError:
            pass
    elif all(map(str.isdigit, labels)):
        return sorted(sorted(labels), key=len)

    def key(label: Any) -> tuple[list[tuple[int, str]], str]:
        parts = re.split(r"(\d+)", str(label))
        return [(len(part) * (i % 2), part) for i, part in enumerate(parts)], repr(label)

    return sorted(labels, key=key)
