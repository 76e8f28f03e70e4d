"""The verbs of every kind. A kind may replace one, or drop it."""

import json
from typing import Annotated, Any

import closurekit as ck
from closurekit.cli import terminal
from closurekit.cli.inputs import Families, Records, Words, elements_in
from closurekit.cli.kind import Verbs
from closurekit.cli.numbers import Counts, Json
from closurekit.cli.options import COUNT, READ, WRITTEN, Option, Options
from closurekit.cli.outputs import Cluster, MemberParts, Members, Output, Picture, RowParts, Rules
from closurekit.core.errors import InputError, note
from closurekit.family import selection_of

COMMON = Verbs()
_CHECKPOINT = Option("Save the state here, and resume from it.", "FILE", type=WRITTEN)
_WEIGHTS = Option("A label and a number a line. The default weight is 1.", "FILE", type=READ)
_THRESHOLD = Option("All members that weigh at least (with --least, at most) this.", "WEIGHT")


class Counting(Options):
    by_size: Annotated[bool, Option("The table size,count.")] = False
    checkpoint: Annotated[str | None, _CHECKPOINT] = None
    cluster: Cluster = None


def explain_count(family: ck.Family, given: dict[str, Any]) -> str:
    return family.explain("count_by_size" if given["by_size"] or given["plot"] else "count")


@COMMON.add("--by-size", asks=explain_count)
def count(given: Families[Any], how: Counting, out: Counts) -> None:
    """Count the members, exactly."""
    if how.checkpoint and (records := len(given.records)) > 1:
        raise InputError(f"--checkpoint is for one record, and there are {records}; choose one with --record")
    if how.by_size or out.plot:
        out.write_tables(given, lambda f: f.count_by_size(checkpoint=how.checkpoint, cluster=how.cluster))
    else:
        out.write_counts(given, lambda f: f.count(checkpoint=how.checkpoint, cluster=how.cluster))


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


@COMMON.add("-n 5 --seed 1", asks="sample")
def sample(
    given: Families[Any],
    out: Members,
    n: Annotated[int, Option("How many; by default 1.", "N", "-n", type=COUNT)] = 1,
    seed: Annotated[int, Option("By default 0, so that a run can be repeated.")] = 0,
) -> None:
    """Draw members independently and exactly uniformly."""
    out.write_sets(family := given.family(), family.sample(n, seed))


def _weights_in(path: str | None, family: ck.Family) -> dict[Any, Any]:
    from closurekit.formats.document import opened
    from closurekit.formats.weights import read

    if not path:
        return {}
    with opened(path) as file:
        return read(file, selection_of(family).ground)


def _explain_best(family: ck.Family, given: dict[str, Any]) -> str:
    weights = _weights_in(given["weights"], family)
    if given["all"] or given["threshold"] is not None:
        return family.all_best(weights, least=given["least"], threshold=given["threshold"]).explain("members")
    return family.explain("best" if given["top"] is None else "top", weights)


@COMMON.add("--max-size 4", asks=_explain_best)
def best(
    given: Families[Any],
    out: Members,
    weights: Annotated[str | None, _WEIGHTS] = None,
    least: Annotated[bool, Option("The least weight instead of the greatest.")] = False,
    all: Annotated[bool, Option("All the best members.")] = False,
    threshold: Annotated[str | None, _THRESHOLD] = None,
    top: Annotated[int | None, Option("The K best members, the best first.", "K", type=COUNT)] = None,
) -> None:
    """Find the members of greatest or least total weight."""
    family = given.family()
    weight = _weights_in(weights, family)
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
            note(f"its weight is {sum(weight.get(label, 1) for label in member)}")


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
) -> None:
    """Write the implications and clauses, which `horn` reads."""
    formula = ck.HornFormula.from_family(given.family())
    out.write(formula.canonical_base() if canonical else formula)


@COMMON.add()
def info(given: Records[Any], out: Output, as_json: Json = False) -> None:
    """Show what was read, and how it was understood."""
    found = [{"name": given.name_of(record)} | record.info() for record in given.records]
    if as_json or (out.path or "").endswith((".json", ".jsonl")):
        out.write_lines(json.dumps(facts, ensure_ascii=False) for facts in found)
    else:
        out.write_lines(["\n\n".join("\n".join(terminal.facts(facts)) for facts in found)])


@COMMON.add("--max-size 3 -o diagram.svg", asks="members")
def draw(given: Families[Any], out: Picture) -> None:
    """Draw the Hasse diagram."""
    given.family().draw(out.target, format=out.format)
