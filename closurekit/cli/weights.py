"""The weights that a verb works with: those of `--weights`, or else those that came with the input."""

from typing import Annotated, Any

from closurekit.adapters import presenting
from closurekit.cli.inputs import Families
from closurekit.cli.options import READ, Option, Options
from closurekit.core.errors import InputError, note
from closurekit.family import Family

WeightsFile = Annotated[
    str | None, Option("A label and a number a line. The default weight is 1.", "FILE", type=READ)
]


def numbers_in(path: str, family: Family) -> dict[Any, Any]:
    from closurekit.formats.document import opened
    from closurekit.formats.weights import read

    with opened(path) as file:
        return read(file, presenting.ground_of(family))


class Products(Options):
    """For the verbs in which a member weighs the product of its elements' weights."""

    weights: WeightsFile = None
    unweighted: Annotated[bool, Option("Ignore the weights of a weighted DIMACS file.")] = False

    def check(self) -> None:
        if self.weights and self.unweighted:
            raise InputError("--weights and --unweighted contradict each other")
        if self.unweighted:
            self.beside["given"].heeds_weights = False

    def are_given(self, given: Families[Any]) -> bool:
        return bool(self.weights or self._of_input(given))

    def of(self, family: Family, given: Families[Any]) -> dict[Any, Any] | None:
        if self.weights:
            return numbers_in(self.weights, family)
        if own := self._of_input(given):
            note("the file's weights apply; --unweighted ignores them")
        return own

    def _of_input(self, given: Families[Any]) -> dict[Any, Any] | None:
        own = given.take_weights()
        return None if self.unweighted else own
