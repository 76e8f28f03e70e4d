"""Models, from implications and clauses (.horn or DIMACS)."""

from typing import Annotated, Any

from closurekit import Family, HornFormula
from closurekit.cli import verbs
from closurekit.cli.inputs import Names, Records, Unions, Words
from closurekit.cli.kind import Kind
from closurekit.cli.options import READ, Option
from closurekit.cli.outputs import Members, Output
from closurekit.formats.document import Readable


class Formulas(Records[HornFormula]):
    letters: Annotated[bool, Option("Each letter is a label, as in AB -> C.")] = False
    names: Names = False

    def read(self, source: Readable, **how: Any) -> list[HornFormula]:
        return HornFormula.read_all(source, **how, letters=self.letters, names=self.names)


class Models(Unions[HornFormula], Formulas):
    def family_of(self, record: HornFormula) -> Family:
        return record.models()

    def noun(self) -> str:
        return "models"


KIND = Kind("horn", __doc__, "paper.horn", "3 4 5", Formulas, Models, verbs.COMMON)
KIND.everyday = "count list frequencies sample best implies compress info"


@KIND.verbs.add("{elements}")
def closure(given: Models, elements: Annotated[Words, Option()], out: Members) -> None:
    """Find the least member that contains the ELEMENTS."""
    given.only.closure(())  # refuses a formula that is not Horn
    verbs.closure(given, elements, out)


@KIND.verbs.add()
def satisfiable(given: Formulas, out: Output) -> None:
    """Say whether there is a model."""
    out.write_lines(["yes" if given.only.is_satisfiable() else "no"])


@KIND.verbs.add('"1 2 3 -> false"')
def implies(given: Formulas, implication: Annotated[str, Option()], out: Output) -> None:
    """Say whether an IMPLICATION follows."""
    out.write_lines(["yes" if given.only.implies(implication) else "no"])


@KIND.verbs.add("paper.cnf")
def equivalent(given: Formulas, other: Annotated[str, Option(type=READ)], out: Output) -> None:
    """Say whether the OTHER file has the same models."""
    second = HornFormula.read(other, encoding=given.encoding, letters=given.letters, names=given.names)
    given.register(second, other)
    out.write_lines(["yes" if given.only.is_equivalent(second) else "no"])
