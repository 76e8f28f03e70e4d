"""The verbs of every kind. A kind may replace one, or drop it."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

import closurekit as ck
from closurekit.cli import lattices, terminal
from closurekit.cli.census import Row
from closurekit.cli.counting import Counting, explain_count
from closurekit.cli.estimates import Estimates
from closurekit.cli.inputs import Families, Records, Words, elements_in
from closurekit.cli.kind import FAMILIES, Asks, Verbs
from closurekit.cli.numbers import Counts, Facts, Found, Frequencies, Report, Totals, readable_total
from closurekit.cli.options import COUNT, READ, Option
from closurekit.cli.outputs import MemberParts, Members, Picture, RowParts, Rules
from closurekit.cli.weights import Products, WeightsFile, numbers_in
from closurekit.core.errors import InputError, note
from closurekit.core.numbers import Number
from closurekit.export.tables.cells import PLAIN

COMMON = Verbs()
BaseKind = Literal["canonical", "direct", "d-basis"]
_CHANCES = Option("A label and its chance a line, for each element.", "FILE", type=READ)
_THRESHOLD = Option("All members that weigh at least (with --least, at most) this.", "WEIGHT")


def _explain_weighted(question: str) -> Asks:
    return lambda family, given: family.explain(question, Products(given).of(family, given[FAMILIES]))


@COMMON.add("--by-size", asks=explain_count)
def count(given: Families[Any], how: Counting, out: Counts) -> None:
    """Count the members, exactly.

    With weights, a member counts as the product of its elements' weights.
    """
    if how.checkpoint:
        out.refuse_census(given, "--checkpoint")
    if how.by or how.by_size or out.plot:
        out.write_tallies(given, how.tally, how.by or "size")
    else:
        out.write_numbers(given, how.number)


@COMMON.add("--seconds 5")
def estimate(
    given: Families[Any],
    out: Estimates,
    seconds: Annotated[float, Option("How long to work on each record; by default 10.", "S")] = 10.0,
    seed: Annotated[int, Option("Another seed gives an independent estimate.", "N", type=COUNT)] = 0,
    by_size: Annotated[bool, Option("An estimate for each size.")] = False,
) -> None:
    """Estimate the number of members, where no count is in reach.

    It first tries briefly for the exact count. The lower bound holds with a proven chance of 99%, and there
    is a 95% interval only if the runs of the sampler justify one.
    """
    (out.write_sizes if by_size else out.write_totals)(given, seconds, seed)


@COMMON.add(asks=_explain_weighted("frequencies"))
def frequencies(given: Families[Any], how: Products, out: Frequencies) -> None:
    """Tell for each element how many members hold it, and which share.

    With weights, a member counts as the product of its elements' weights.
    """
    out.write(given, how.of(given.family(), given))


def _explain_probability(family: ck.Family, given: dict[str, Any]) -> str:
    return family.explain("probability", _chances(family, given["chance"], given["chances"]))


def _check_chances(chance: str | None, path: str | None) -> None:
    if (chance is None) == (path is None):
        raise InputError("expected either --chance P, for all the elements, or --chances FILE")


def _chances(family: ck.Family, chance: str | None, path: str | None) -> Any:
    _check_chances(chance, path)
    return chance if path is None else numbers_in(path, family)


@COMMON.add("--chance 0.9", asks=_explain_probability)
def probability(
    given: Families[Any],
    out: Totals,
    chance: Annotated[str | None, Option("The chance of each element, such as 0.9 or 1/3.", "P")] = None,
    chances: Annotated[str | None, _CHANCES] = None,
) -> None:
    """Find the exact probability that a random set is a member.

    Each element lies in the set independently, with its chance.
    """
    if out.is_census(given):  # or each record would fail in the same way
        _check_chances(chance, chances)

    def find(one: Families[Any]) -> Number:
        family = one.family()
        return family.probability(_chances(family, chance, chances))

    out.write_numbers(given, lambda one: Found(find(one)), "probability")


@COMMON.add("--max-size 3 -o small.csv", asks="members")
def list_(given: Families[Any], out: MemberParts) -> None:
    """List the members, one a line."""
    out.write(given.family())


@COMMON.add("-o rows.csv", asks="rows")
def compress(given: Families[Any], out: RowParts) -> None:
    """Write the members as disjoint wildcard rows.

    A cell is 0 (absent), 1 (present) or 2 (either). Of the cells n1 at least one is absent, and of the cells
    e1 at least one is present.
    """
    out.write(given.family())


@COMMON.add("-n 5 --seed 1", asks=_explain_weighted("sample"))
def sample(
    given: Families[Any],
    out: Members,
    how: Products,
    n: Annotated[int, Option("How many; by default 1.", "N", "-n", type=COUNT)] = 1,
    seed: Annotated[int, Option("By default 0, so that a run can be repeated.")] = 0,
) -> None:
    """Draw members independently: exactly uniformly, or in proportion to weight.

    A member weighs the product of its elements' weights.
    """
    out.write_sets(family := given.family(), family.sample(n, seed, how.of(family, given)))


def _explain_best(family: ck.Family, given: dict[str, Any]) -> str:
    weights = numbers_in(given["weights"], family) if given["weights"] else {}
    if given["all"] or given["threshold"] is not None:
        return family.all_best(weights, least=given["least"], threshold=given["threshold"]).explain("members")
    return family.explain("best" if given["top"] is None else "top", weights)


@COMMON.add("--max-size 4", asks=_explain_best)
def best(
    given: Families[Any],
    out: Members,
    weights: WeightsFile = None,
    least: Annotated[bool, Option("The least weight instead of the greatest.")] = False,
    all: Annotated[bool, Option("All the best members.")] = False,
    threshold: Annotated[str | None, _THRESHOLD] = None,
    top: Annotated[int | None, Option("The K best members, the best first.", "K", type=COUNT)] = None,
) -> None:
    """Find the members of greatest or least total weight."""
    family = given.family()
    weight = numbers_in(weights, family) if weights else {}
    if top is not None and (all or threshold is not None):
        raise InputError("--top gives a number of members, so it goes with neither --all nor --threshold")
    if top is not None:
        out.write_sets(family, family.top(top, weight, least=least))
    elif all or threshold is not None:
        out.write(family.all_best(weight, least=least, threshold=threshold))
    elif (member := family.best(weight, least=least)) is None:
        out.write_sets(family, [])
        note("there is no member")
    else:
        out.write_sets(family, [member])
        if out.on_terminal:
            note(f"its weight is {readable_total(sum(weight.get(label, 1) for label in member))}")


@COMMON.add(asks="maximal")
def maximal(given: Families[Any], out: Members) -> None:
    """List the maximal members.

    The whole ground set is left out, except among faces and among frequent intents.
    """
    out.write(given.family().maximal())


@COMMON.add("--min-size 1", asks="minimal")
def minimal(given: Families[Any], out: Members) -> None:
    """List the minimal members."""
    out.write(given.family().minimal())


@COMMON.add("{elements}")
def closure(given: Families[Any], elements: Annotated[Words, Option()], out: Members) -> None:
    """Find the least member that contains the ELEMENTS."""
    family = given.family()
    closed = family.closure(elements_in(elements, family))
    out.write_sets(family, [] if closed is None else [closed])
    if closed is None:
        terminal.say("there is none: no member contains these elements")


@COMMON.add()
def base(
    given: Families[Any],
    out: Rules,
    canonical: Annotated[
        bool, Option("The Duquenne-Guigues base, which has the fewest implications.")
    ] = False,
    kind: Annotated[BaseKind | None, Option("That, the proper premises, or fewer of those.")] = None,
) -> None:
    """Write the implications and clauses, which `horn` reads.

    The direct base and the D-basis have no negative clauses, so the ground set is among their models.
    """
    check_kind(canonical, kind)
    given.check_base()
    if kind in (None, "canonical"):
        formula = ck.HornFormula.from_family(given.family())
        out.write(formula.canonical_base() if canonical or kind else formula)
    else:
        system = ck.ClosureSystem.from_family(given.family())
        out.write(system.direct_base() if kind == "direct" else system.d_basis())


def check_kind(canonical: bool, kind: BaseKind | None) -> None:
    if canonical and kind not in (None, "canonical"):
        raise InputError(f"--canonical and --kind {kind} contradict each other")


def _explain_unfiltered(question: str) -> Asks:
    """For a verb whose filters select among its results."""
    return lambda _, given: given[FAMILIES].whole().explain(question)


LATTICE_VERBS = lattices.keys, lattices.irreducibles, lattices.structure
COMMON.add(asks=_explain_unfiltered("keys"))(lattices.keys)
COMMON.add(asks=_explain_unfiltered("irreducibles"))(lattices.irreducibles)
COMMON.add(asks="structure")(lattices.structure)


@COMMON.add()
def info(given: Records[Any], out: Facts) -> None:
    """Show what was read, and how it was understood."""
    given.heeds_weights = False

    def text(facts: Row) -> Iterator[str]:
        yield from [""] if facts.get("record", 1) > 1 else []
        yield from terminal.facts(facts)

    report = Report(None, lambda facts: [_flat(facts)], text, PLAIN)
    out.write(given, lambda one: {"name": one.name_of(one.only)} | one.only.info(), report)


def _flat(facts: Row) -> Row:
    """The facts of each operation get columns of their own. If there are several, those bear its number."""
    operations = facts.get("operations", [])
    flat = {key: value for key, value in facts.items() if key != "operations"}
    for number, operation in enumerate(operations, 1):
        suffix = f"_{number}" if len(operations) > 1 else ""
        flat |= {("operation" if key == "name" else key) + suffix: value for key, value in operation.items()}
    return flat


@COMMON.add("--max-size 3 -o diagram.svg", asks="members")
def draw(given: Families[Any], out: Picture) -> None:
    """Draw the Hasse diagram."""
    given.family().draw(out.target, format=out.format)
