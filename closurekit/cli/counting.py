"""The ways to count: plainly, by a column, with weights, or twice."""

import sys
from typing import Annotated, Any, NoReturn

import closurekit as ck
from closurekit.cli.census import Row
from closurekit.cli.inputs import Families
from closurekit.cli.kind import FAMILIES
from closurekit.cli.numbers import Found, Tally
from closurekit.cli.options import READ, WRITTEN, Option
from closurekit.cli.outputs import Cluster
from closurekit.cli.running import files_of
from closurekit.cli.weights import Products
from closurekit.core.errors import InputError, note
from closurekit.core.numbers import Number

_CHECKPOINT = Option("Save the state here, and resume from it.", "FILE", type=WRITTEN)
_BY = Option("The number for each value of size, rank, blocks, support or class_size.", "COLUMN")
_VERIFY = Option("Count again, shuffled and by another route. Exit status 4 if the counts differ.")


class Counting(Products):
    by_size: Annotated[bool, Option("The table size,count.")] = False
    by: Annotated[str | None, _BY] = None
    checkpoint: Annotated[str | None, _CHECKPOINT] = None
    cluster: Cluster = None
    verify: Annotated[bool, _VERIFY] = False

    def check(self) -> None:
        super().check()
        if self.by_size and self.by not in (None, "size"):
            raise InputError(f"--by-size and --by {self.by} contradict each other")
        if self.by == "size":
            self.by, self.by_size = None, True
        if self.by and (self.checkpoint or self.cluster):
            raise InputError("--checkpoint and --cluster are for a plain count, or one by size")
        if self.verify and (self.by or self.checkpoint or self.cluster):
            raise InputError("--verify takes none of --by, --checkpoint and --cluster")
        self.beside["given"].wants_digest = self.verify

    def number(self, given: Families[Any]) -> Found[Number]:
        if self.verify:
            details = self._verified(given, by_size=False)
            return Found(details["count"], details)
        family = given.family()
        if not self.are_given(given):
            return Found(family.count(checkpoint=self.checkpoint, cluster=self.cluster))
        if self.checkpoint or self.cluster:
            self._refuse_weights()
        return Found(family.weighted_count(self.of(family, given) or {}))

    def tally(self, given: Families[Any]) -> Found[Tally]:
        if self.verify:
            details = self._verified(given, by_size=True)
            return Found(dict(enumerate(details["by_size"])), details)
        if self.are_given(given):
            self._refuse_weights()
        if self.by:
            return Found(given.family().count_by(self.by))
        counts = given.family().count_by_size(checkpoint=self.checkpoint, cluster=self.cluster)
        return Found(dict(enumerate(counts)))

    def _verified(self, given: Families[Any], by_size: bool) -> Row:
        """The count, with what a reader needs to judge it and to repeat it."""
        from closurekit.cli.digests import digest_of

        if self.are_given(given):
            self._refuse_weights()
        found, out = given.family().verify(by_size=by_size), self.beside["out"]
        others = [path for path in files_of(READ) if path not in (self.beside["given"].file, *out.more_files)]
        found |= {"arguments": sys.argv[1:], "input_sha256": given.digest}
        if digests := {path: digest for path in others if (digest := digest_of(path))}:
            found["other_sha256"] = digests
        if out.format != "jsonl":
            first, second = (
                " and ".join(found[key]) or "no route" for key in ("first_routes", "second_routes")
            )
            note(
                f"two counts agree, the first by {first} and the second by {second}: {found['independence']}"
            )
        return found

    def _refuse_weights(self) -> NoReturn:
        raise InputError(
            "a weighted count takes none of --by-size, --by, --plot, --checkpoint, --cluster and --verify"
            + ("" if self.weights else "; --unweighted ignores the file's weights")
        )


def explain_count(family: ck.Family, given: dict[str, Any]) -> str:
    if weights := Products(given).of(family, given[FAMILIES]):
        return family.explain("weighted_count", weights)
    if given["by"] not in (None, "size"):
        return family.explain("members")
    return family.explain("count_by_size" if given["by_size"] or given["by"] or given["plot"] else "count")
