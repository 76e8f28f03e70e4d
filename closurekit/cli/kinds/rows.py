"""Members, from the rows or lists that closurekit saved."""

from typing import Any

from closurekit import Family, InputError
from closurekit.cli import verbs
from closurekit.cli.inputs import Records, Unions
from closurekit.cli.kind import Kind
from closurekit.formats.document import Readable


class SavedFiles(Records[Family]):
    def read(self, source: Readable, **how: Any) -> list[Family]:
        return [Family.read(source, **how)]

    def check(self) -> None:
        if self.record not in (None, "1"):
            raise InputError("saved rows are a single record")
        self.record = None


class SavedMembers(Unions[Family], SavedFiles):
    def family_of(self, record: Family) -> Family:
        return record


KIND = Kind("rows", __doc__, "paper-rows.csv", "3 4 5", SavedFiles, SavedMembers, verbs.COMMON)
del KIND.verbs["base"]
