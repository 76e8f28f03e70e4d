"""DIMACS: `p cnf` with clauses, or `p dnf` with terms. A comment `c label 3 "name"` labels a variable, and
`c 3 Radio`, as in feature models, gives it a second name.

With `c p show 1 2 0`, as in the model counting competition, or `c ind 1 2 0`, the models are projected.
Its `c p weight -2 0.4 0` gives the weight of a literal, and miniC2D's `c weights 0.6 0.4 1 1` those of all.
The competition of 2020 had the headers `p wcnf` and `p pcnf`, with lines `w -2 0.4 0` and `vp 1 2 0`.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from closurekit.core import limits
from closurekit.core.errors import InputError, plural, quoted
from closurekit.core.ground import Ground
from closurekit.core.numbers import fraction
from closurekit.core.rules import Rule
from closurekit.formats.data import Clauses
from closurekit.formats.document import Document
from closurekit.formats.errors import at, count_at
from closurekit.formats.labels import STRING, clean, distinct, from_word, to_string

_LITERALS = re.compile(r"(?:\s*+[-+]?[0-9]{1,18}(?!\S))*+\s*")
_WEIGHT = re.compile(r"c\s+p\s+weight\b(.*)")
_ALL_WEIGHTS = re.compile(r"c\s+weights((?:\s+[-+]?[\d.][-+\d.eE/]*)+)")
_NAME = re.compile(r"c\s+([0-9]+)\$?\s+(?!(?:variables|vars|clauses|literals|features|constraints)\b)(.+)")
_SHOWN = re.compile(r"(?:c\s+p\s+show\b|c\s+ind(?=[\s\d]+$)|vp\s)(.*)")
_MAXSAT = (
    "without lines such as w 1 0.4 0, p wcnf is MaxSAT's format, whose weights on clauses are not supported"
)


class _Header(NamedTuple):
    variables: int
    clauses: int
    negated: bool  # a DNF is kept as the negations of its terms
    is_weighted: bool
    is_projected: bool


def read(document: Document, _: bool) -> list[Clauses]:
    header: _Header | None = None
    rules: list[Rule] = []
    labels: dict[str, tuple[str, int]] = {}
    aliases: dict[str, str] = {}
    pending: list[int] = []
    shown: list[tuple[int, list[str]]] = []
    weights: list[tuple[int, list[str]]] = []
    weight_rows: list[tuple[int, list[str]]] = []
    plain_weights: list[tuple[int, list[str]]] = []
    number = 0
    for number, line in enumerate(map(str.strip, document.lines), 1):
        if weight := _WEIGHT.match(line):
            weights.append((number, weight[1].split()))
        if row := _ALL_WEIGHTS.fullmatch(line):
            weight_rows.append((number, row[1].split()))
        if projection := _SHOWN.match(line):
            shown.append((number, projection[1].split()))
            continue
        if named := re.fullmatch(rf"c label ([0-9]+) ({STRING})", line):
            labels[named[1]] = from_word(named[2]), number
        if named := _NAME.fullmatch(line):
            is_in_a_run = next(reversed(aliases), "") == str(int(named[1][:18]) - 1)
            if is_in_a_run or named[1] not in aliases:
                aliases.pop(named[1], None)
                aliases[named[1]] = clean(named[2])
        if factor := re.match(
            r"c MUST MULTIPLY BY (?!1\b(?![./*])|2\*\*0\b)(\S+)", line
        ):  # as Arjun writes it
            document.note(f"line {number} asks to multiply the count by {factor[1]}, which is not done")
        if line == "%":  # SATLIB's end mark
            break
        if not line or line[0] in "c#":
            continue
        if header is None:
            header = _header(line, number)
            continue
        if line.startswith("w") and header.is_weighted:
            plain_weights.append((number, [*line.split()[1:], "0"][: max(3, len(line.split()) - 1)]))
            continue
        if not _LITERALS.fullmatch(line):
            raise at(number, f"expected whole numbers, with 0 after each clause; found {quoted(line)}")
        for literal in map(int, line.split()):
            if abs(literal) > header.variables:
                if header.is_weighted and not plain_weights:
                    raise at(number, _MAXSAT)
                raise at(
                    number,
                    f"expected variables up to {header.variables}, as the header says; found {abs(literal)}",
                )
            if literal:
                pending.append(-literal if header.negated else literal)
            else:
                rules.append(
                    Rule.clause((-x - 1 for x in pending if x < 0), (x - 1 for x in pending if x > 0))
                )
                pending = []
    if header is None:
        raise InputError("expected a line such as p cnf 6 4; found none")
    if header.is_weighted and not (plain_weights or weights):
        raise InputError(_MAXSAT)
    if header.is_projected and not shown:
        raise InputError("the header has a third count, so expected the line c p show or vp; found none")
    if pending:
        raise at(number, "expected 0 at the end of the last clause; the file may be cut short")
    if len(rules) != header.clauses:
        raise at(
            number, f"expected {plural(header.clauses, 'clause')}, as the header says; found {len(rules):,}"
        )
    names = [labels.get(key, (key, 1)) for key in map(str, range(1, header.variables + 1))]
    ground = distinct([name for name, _ in names], (n for _, n in names), "element").with_aliases(aliases)
    clauses = Clauses(document.stem, ground, rules, negated=header.negated)
    if weights or weight_rows or plain_weights:
        from closurekit.formats.horn.literal_weights import one_by_one, read_weights

        weights += one_by_one(document, weight_rows, header.variables)
        found = read_weights(document, weights + plain_weights, header.variables, complete=not plain_weights)
        clauses = clauses._replace(weights=found)
    return [_projected(document, clauses, shown) if shown else clauses]


def _projected(document: Document, clauses: Clauses, shown: list[tuple[int, list[str]]]) -> Clauses:
    from closurekit.engine.formulas.projection import projected

    width = len(clauses.ground)
    variables = {count_at(word, number, "variables", width) for number, words in shown for word in words}
    kept = sorted(variable - 1 for variable in variables if variable)
    ground = Ground(clauses.ground.labels[x] for x in kept).with_aliases(clauses.ground.aliases)
    given = {x: weight for x, weight in (clauses.weights or {}).items() if weight != (1, 1)}
    if hidden := sorted(given.keys() - kept):
        raise at(
            shown[0][0], f"expected weights only on the variables that are shown; {hidden[0] + 1} has one"
        )
    document.note(f"line {shown[0][0]} projects the models to {len(kept):,} of the {width:,} variables")
    weights = {place: given[x] for place, x in enumerate(kept) if x in given} or None
    rules, gates = projected(clauses.rules, kept, clauses.negated)
    return clauses._replace(ground=ground, rules=rules, weights=weights, gates=gates)


def _header(line: str, number: int) -> _Header:
    """A third count is that of the shown variables."""
    found = re.fullmatch(r"p\s+(dnf|(?:w|p|wp|pw)?cnf)\s+(\S+)\s+(\S+)(\s+\d+)?", line)
    if not found:
        raise at(number, f"expected p cnf, or p dnf, and two counts; found {quoted(line)}")
    clauses = count_at(found[3], number, "clauses", limits.TABLE_CELLS)
    return _Header(
        count_at(found[2], number, "variables"), clauses, found[1] == "dnf", "w" in found[1], bool(found[4])
    )


def write(clauses: Clauses) -> Iterator[str]:
    units = [unit for rule in clauses.rules for unit in rule.units()]
    for number, name in enumerate(clauses.ground.names_to_write(), 1):
        if name != str(number):
            yield f"c label {number} {to_string(name)}"
        elif name in clauses.ground.aliases:
            yield f"c {number} {clauses.ground.aliases[name]}"
    yield f"p cnf {len(clauses.ground)} {len(units)}"
    for x, (present, absent) in (clauses.weights or {}).items():
        yield from (f"c p weight {x + 1} {fraction(present)} 0", f"c p weight {-x - 1} {fraction(absent)} 0")
    for unit in units:
        yield " ".join(map(str, [*(-x - 1 for x in unit.premise), *(x + 1 for x in unit.conclusion), 0]))
