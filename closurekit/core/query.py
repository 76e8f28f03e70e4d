"""Filters on a family."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from closurekit.core.rules import Rule
from closurekit.core.sets import Member, complement, image_of


class Query(NamedTuple):
    """The subsets of `width` elements with `least` to `most` of them, all of `including`, none of
    `excluding`."""

    width: int
    least: int
    most: int
    including: Member = ()
    excluding: Member = ()

    @classmethod
    def everything(cls, width: int) -> "Query":
        return cls(width, 0, width)

    @property
    def limits_size(self) -> bool:
        return self.least > 0 or self.most < self.width

    @property
    def is_everything(self) -> bool:
        return self.least <= 0 and self.most >= self.width and not (self.including or self.excluding)

    @property
    def impossible(self) -> bool:
        smallest, largest = (
            max(self.least, len(self.including)),
            min(self.most, self.width - len(self.excluding)),
        )
        return smallest > largest or not set(self.including).isdisjoint(self.excluding)

    def sized(self, least: int, most: int) -> "Query":
        return self._replace(least=min(max(self.least, least), self.width + 1), most=min(self.most, most))

    def fixing(self, including: Iterable[int] = (), excluding: Iterable[int] = ()) -> "Query":
        return self._replace(
            including=tuple(sorted({*self.including, *including})),
            excluding=tuple(sorted({*self.excluding, *excluding})),
        )

    def assuming(self, literals: Sequence[int]) -> "Query":
        """The literal 2v + 1 says that v is in the set, and 2v that it is not."""
        return self.fixing((x // 2 for x in literals if x % 2), (x // 2 for x in literals if not x % 2))

    def meet(self, other: "Query") -> "Query":
        return self.sized(other.least, other.most).fixing(other.including, other.excluding)

    def join(self, other: "Query") -> "Query":
        """The narrowest filter that admits all that either does."""
        return Query(
            self.width,
            min(self.least, other.least),
            max(self.most, other.most),
            tuple(sorted({*self.including} & {*other.including})),
            tuple(sorted({*self.excluding} & {*other.excluding})),
        )

    def without(self, other: "Query") -> Iterator["Query"]:
        """Disjoint filters for the sets that pass this one and fail the other. Some may be impossible."""
        if self.meet(other).impossible:
            yield self
            return
        yield self.sized(0, other.least - 1)
        yield self.sized(other.most + 1, self.width)
        rest = self.sized(other.least, other.most)
        for literal in [*(2 * x + 1 for x in other.including), *(2 * x for x in other.excluding)]:
            yield rest.assuming([literal ^ 1])
            rest = rest.assuming([literal])

    def beyond(self, member: Member, large: bool) -> "Query":
        """The proper supersets (`large`), or the proper subsets, of a set."""
        if large:
            return self.fixing(including=member).sized(len(member) + 1, self.width)
        return self.fixing(excluding=complement(member, self.width)).sized(0, len(member) - 1)

    def of_sizes_alone(self) -> "Query":
        return self._replace(including=(), excluding=())

    def of_complements(self) -> "Query":
        return Query(
            self.width, self.width - self.most, self.width - self.least, self.excluding, self.including
        )

    def renamed(self, image: Sequence[int]) -> "Query":
        return self._replace(
            including=image_of(self.including, image), excluding=image_of(self.excluding, image)
        )

    def clip(self, counts: list[int]) -> list[int]:
        """Counts by size, without those of unwanted sizes."""
        return [0] * self.least + counts[self.least : self.most + 1]

    def admits(self, member: Member) -> bool:
        chosen = set(member)
        return (
            self.least <= len(chosen) <= self.most
            and chosen.issuperset(self.including)
            and chosen.isdisjoint(self.excluding)
        )

    def rules(self) -> list[Rule]:
        """What the filter says about single elements."""
        held = [Rule((), self.including)] if self.including else []
        return held + [Rule.clause([x]) for x in self.excluding]
