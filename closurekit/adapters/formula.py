"""Horn formulas, and general clauses beside them."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, Self

from closurekit.adapters.reading import Record, read_records
from closurekit.core.errors import InputError, note, plural, quoted
from closurekit.core.ground import Ground, Label
from closurekit.core.lazy import lazy
from closurekit.core.rules import Rule, merged
from closurekit.core.sets import Member
from closurekit.engine.derived.combinations.combinations import Intersection, Union
from closurekit.engine.formulas.entailment import entails, is_horn, require_horn
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.plan.problem import reductions
from closurekit.family import Family, Labels, selection_of
from closurekit.formats import horn, registry
from closurekit.formats.data import Clauses
from closurekit.formats.document import Readable
from closurekit.formats.labels import by_aliases

if TYPE_CHECKING:
    from fractions import Fraction

    import pandas as pd

    from closurekit.engine.formulas.projection import Projection
    from closurekit.export.output import Target
    from closurekit.export.tables.table import Table

Pairs = Iterable[tuple[Iterable[Label], Iterable[Label]]]


class HornFormula(Record):
    """Rules about the subsets of `elements`. A subset that obeys them all is a model.

    An implication (premise, conclusion) says that a set which contains the premise contains the conclusion
    too. A negative clause is a set that no model contains. A disjunction (premise, options) asks a set which
    contains the premise for at least one of the options, and is beyond Horn logic. `len` is the number of
    rules of all three kinds.

    >>> import closurekit as ck
    >>> ck.HornFormula(range(1, 7), [({1, 2, 3}, {5, 6}), ({3, 4, 5}, {6})], [{1, 3, 6}])
    <HornFormula: 6 elements, 3 rules>
    """

    _support_of: Callable[[Member], int] | None = None

    def __init__(
        self,
        elements: Iterable[Label],
        implications: Pairs = (),
        negative_clauses: Iterable[Iterable[Label]] = (),
        *,
        disjunctions: Pairs = (),
    ) -> None:
        ground = Ground(elements)
        rules = [Rule(*sides) for sides in _sides(ground, implications)]
        rules += [Rule.clause(ground.member(clause)) for clause in negative_clauses]
        self._clauses = Clauses(
            "", ground, rules + [Rule.clause(*sides) for sides in _sides(ground, disjunctions)]
        )

    @classmethod
    def from_dnf(cls, elements: Iterable[Label], terms: Pairs) -> Self:
        """A formula in disjunctive normal form, whose models satisfy at least one of the terms.

        A term (present, absent) holds for the sets with all of the first and none of the second.

        >>> import closurekit as ck
        >>> ck.HornFormula.from_dnf([1, 2, 3], [({1}, {2}), ({3}, set())]).models().count()
        5
        """
        ground = Ground(elements)
        return cls._of(
            Clauses("", ground, [Rule.clause(*sides) for sides in _sides(ground, terms)], negated=True)
        )

    @classmethod
    def from_family(cls, family: Family) -> Self:
        """The implications and clauses whose models are the family. It must have no limit on the size.

        >>> import closurekit as ck
        >>> ck.HornFormula.from_family(ck.SimplicialComplex([[1, 2], [2, 3]]).faces()).negative_clauses
        [frozenset({1, 3})]
        """
        ground, source, query = selection_of(family)
        steps = reductions(source, query)
        while not source.has_rules and (step := next(steps, None)):
            source, query = step.problem, step.query
        if isinstance(source, Intersection) and (step := source.joined(query)):
            source, query = step.problem, step.query
        if query.limits_size:
            raise InputError("limits on the size are not implications; ask for the base without them")
        return cls._of(Clauses("", ground, [*query.rules(), *source.rules()]))

    @classmethod
    def read_all(
        cls,
        source: Readable,
        *,
        format: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        header: bool | None = None,
        letters: bool = False,
        names: bool = False,
    ) -> list[Self]:
        """The formula of a file, as a list of one.

        `format` is horn, dimacs, jsonl or csv. It and the `encoding` are detected unless they are given.
        `sheet` names one of a workbook's sheets. With `letters`, AB -> C means A B -> C. With `names`, the
        labels are the names that DIMACS comments such as `c 2 Radio` give; either finds an element in any
        case.

        >>> import io, closurekit as ck
        >>> ck.HornFormula.read_all(io.StringIO("a b -> c\\nb c -> false"))
        [<HornFormula: 3 elements, 2 rules>]
        """
        found = read_records(registry.HORN, letters, cls._of, source, format, encoding, sheet, header)
        for formula in found if names else ():
            formula._clauses = formula._clauses._replace(ground=by_aliases(formula._clauses.ground, note))
        return found

    @classmethod
    def _of(cls, clauses: Clauses, support_of: Callable[[Member], int] | None = None) -> Self:
        formula = cls.__new__(cls)
        formula.name, formula._clauses, formula._support_of = clauses.name, clauses, support_of
        return formula

    @property
    def elements(self) -> tuple[Any, ...]:
        """The ground set, in its order."""
        return self._clauses.ground.labels

    @property
    def implications(self) -> list[tuple[Labels, Labels]]:
        """The pairs (premise, conclusion)."""
        return [self._labelled(rule) for rule in self._rules if not rule.choice]

    @property
    def negative_clauses(self) -> list[Labels]:
        """The sets that no model may contain."""
        return [self._labelled(rule)[0] for rule in self._rules if rule.negative]

    @property
    def disjunctions(self) -> list[tuple[Labels, Labels]]:
        """The pairs (premise, options) that are beyond Horn logic."""
        return [self._labelled(rule) for rule in self._rules if not rule.horn]

    @property
    def weights(self) -> "dict[Any, tuple[int | Fraction, int | Fraction]] | None":
        """The pairs (present, absent) of a weighted DIMACS file, for `Family.weighted_count`; otherwise None.

        >>> import io, closurekit as ck
        >>> lines = ["p cnf 2 1", "c p weight 1 3 0", "c p weight -1 2 0", "1 2 0"]
        >>> formula = ck.HornFormula.read(io.StringIO("\\n".join(lines)))
        >>> formula.weights, formula.models().weighted_count(formula.weights)
        ({'1': (3, 2)}, 8)
        """
        given = self._clauses.weights
        return {self.elements[x]: (pair.present, pair.absent) for x, pair in given.items()} if given else None

    @property
    def supports(self) -> list[int] | None:
        """For the base of a context, how many objects have the premise of each implication; otherwise None.

        >>> import closurekit as ck
        >>> ck.Context({"duck": ["flies", "swims"], "dove": ["flies"]}).canonical_base().supports
        [2]
        """
        return None if self._support_of is None else [self._support_of(rule.premise) for rule in self._rules]

    def __len__(self) -> int:
        return len(self._clauses.rules)

    def models(self) -> Family:
        """The family of the sets that obey every rule.

        >>> import closurekit as ck
        >>> sorted(map(sorted, ck.HornFormula([1, 2], [({1}, {2})]).models()))
        [[], [1, 2], [2]]
        """
        ground, rules = self._clauses.ground, self._clauses.rules
        if self._clauses.gates:
            return self._family(ground, self._projection, "models")
        if not self._clauses.negated:
            return self._family(ground, Formula(len(ground), rules), "models")
        return self._family(ground, Union.of_violations(len(ground), rules), "models")

    def is_satisfiable(self) -> bool:
        """Whether there is a model.

        >>> import closurekit as ck
        >>> ck.HornFormula([1, 2], [(set(), {1}), ({1}, {2})], negative_clauses=[{1, 2}]).is_satisfiable()
        False
        """
        return not (self.models().is_empty() if self._clauses.negated else self._entails(Rule.clause(())))

    def closure(self, labels: Iterable[Label]) -> Labels | None:
        """The least model that contains the elements, or None if there is none.

        It takes linear time, and the formula must have no disjunctions.

        >>> import closurekit as ck
        >>> formula = ck.HornFormula([1, 2, 3], [({1}, {2})], negative_clauses=[{2, 3}])
        >>> formula.closure({1}), formula.closure({1, 3})
        (frozenset({1, 2}), None)
        """
        require_horn(self._rules, "a closure")
        return self.models().closure(labels)

    def implies(self, premise: Iterable[Label] | str, conclusion: Iterable[Label] | None = None) -> bool:
        """Whether all models obey a rule.

        The rule is an implication, a negative clause if there is no `conclusion`, or a line of .horn text.

        >>> import closurekit as ck
        >>> formula = ck.HornFormula([1, 2, 3], [({1}, {2}), ({2}, {3})])
        >>> formula.implies({1}, {3}), formula.implies("3 -> 1")
        (True, False)
        """
        ground = self._clauses.ground
        if isinstance(premise, str) and conclusion is None:
            return self._entails(horn.text.parse(premise).rule(ground))
        return self._entails(
            Rule(ground.member(premise), ground.member(conclusion or ()), conclusion is None)
        )

    def is_equivalent(self, other: "HornFormula") -> bool:
        """Whether each implies the other. An element that only one of them knows is free in the other.

        >>> import closurekit as ck
        >>> apart = ck.HornFormula([1, 2, 3], [({1}, {2}), ({1, 2}, {3})])
        >>> apart.is_equivalent(ck.HornFormula([1, 2, 3], [({1}, {2, 3})]))
        True
        """
        ground, image = self._clauses.ground.joined(other._clauses.ground)
        mine, theirs = self._rules, [rule.renamed(image) for rule in other._rules]
        return all(
            entails(len(ground), known, *claimed) for known, claimed in ((mine, theirs), (theirs, mine))
        )

    def canonical_base(self) -> Self:
        """The Duquenne-Guigues base: a formula with the same models and the fewest implications.

        >>> import closurekit as ck
        >>> ck.HornFormula([1, 2, 3], [({1}, {2}), ({1, 2}, {3})]).canonical_base().implications
        [(frozenset({1}), frozenset({2, 3}))]
        """
        from closurekit.engine.formulas.canonical_base import canonical_base

        require_horn(self._rules, "a canonical base")
        return self._of(
            self._clauses._replace(
                rules=canonical_base(len(self.elements), list(merged(self._rules))), gates=0
            )
        )

    def automorphisms(self) -> list[dict[Any, Any]]:
        """Generators, for `Family.up_to`, of the permutations of the elements that map models to models.
        Beyond Horn logic, they are those that keep the clauses or terms as given.

        >>> HornFormula([1, 2, 3], [({1}, {3}), ({2}, {3})]).automorphisms()
        [{1: 2, 2: 1}]
        """
        from closurekit.engine.symmetry import of_sets

        is_canonical = not self._clauses.negated and is_horn(self._rules)
        rules = self._clauses.rules if self._clauses.negated else self._rules
        rules = self.canonical_base()._rules if is_canonical else rules
        clauses = dict.fromkeys((unit.premise, unit.conclusion) for rule in rules for unit in rule.units())
        return of_sets.automorphisms_of_pairs(self._clauses.ground, clauses)

    def to_frame(self, *columns: str) -> "pd.DataFrame":
        """A row for each rule. The columns are by default all: `premise` and `conclusion`, which are
        frozensets, `kind`, and for the base of a context `support`.

        >>> import closurekit as ck
        >>> ck.Context({1: ["a"], 2: ["a", "b"]}).canonical_base().to_frame("kind", "support")
                  kind  support
        0  implication        2
        """
        from closurekit.export.tables.writing import frame_of

        return frame_of(self._table(columns or None, None))

    def write(
        self,
        target: "Target",
        *,
        format: str | None = None,
        limit: int | None = None,
        columns: Iterable[str] | None = None,
    ) -> None:
        """Writes the rules, or the first `limit` of them, to a path or an open file.

        The `format` is by default that of the file's extension. With horn (or text), dimacs, jsonl and csv,
        the formula reads back whole. The other formats of `Family.write`, or `columns`, give the table of
        `to_frame`.

        >>> import sys, closurekit as ck
        >>> ck.HornFormula([1, 2, 3], [({1}, {2})], negative_clauses=[{2, 3}]).write(sys.stdout)
        elements: 1 2 3
        1 -> 2
        2 3 -> false
        """
        from closurekit.adapters.writing import write_record
        from closurekit.engine.selection import note_limit
        from closurekit.export.output import format_for
        from closurekit.export.rules import BASE_FORMATS
        from closurekit.export.tables.writing import FORMATS, write_table

        format = format_for(target, format, FORMATS if columns is not None else BASE_FORMATS)
        if self.weights and format != "dimacs":
            note("the weights are not written, since only DIMACS holds them")
        if columns is None and format in registry.HORN_WRITERS:
            clauses = self._clauses._replace(rules=self._rules[:limit], supports=self.supports, gates=0)
            write_record(registry.HORN_WRITERS, clauses, clauses.ground.names, target, format)
        else:
            write_table(self._table(columns, limit), target, format)
        if limit is not None and limit < len(self._rules):
            note_limit(limit, "rules")

    def __repr__(self) -> str:
        return (
            f"<HornFormula: {plural(len(self.elements), 'element')}, "
            f"{plural(len(self), 'term' if self._clauses.negated else 'rule')}>"
        )

    def _repr_html_(self) -> str | None:
        from closurekit.export.tables.writing import first_rows

        return first_rows(lambda limit: self._table(None, limit), repr(self))

    def _table(self, names: Iterable[str] | None, limit: int | None) -> "Table":
        from closurekit.export.rules import base_table

        return base_table(self._clauses.ground, self._rules[:limit], self._support_of, names)

    @property
    def _rules(self) -> list[Rule]:
        if self._clauses.negated:
            raise InputError("this formula is a DNF: it has terms, and no implications or clauses")
        return list(self._projection.rules()) if self._clauses.gates else self._clauses.rules

    @lazy
    def _projection(self) -> "Projection":
        from closurekit.engine.formulas.projection import Projection

        width = len(self.elements)
        return Projection(width, Formula(width + self._clauses.gates, self._clauses.rules))

    def _labelled(self, rule: Rule) -> tuple[Labels, Labels]:
        return self._clauses.ground.subset(rule.premise), self._clauses.ground.subset(rule.conclusion)

    def _entails(self, rule: Rule) -> bool:
        gates = self._clauses.gates
        return entails(len(self.elements) + gates, self._clauses.rules if gates else self._rules, rule)

    def _facts(self) -> dict[str, Any]:
        facts = {"elements": len(self.elements), "labels": self._clauses.ground.names}
        if self.weights:
            facts["weighted_elements"] = len(self.weights)
        if self._clauses.negated:
            return facts | {"terms": len(self)}
        if self._clauses.gates:
            return facts | {"hidden_gates": self._clauses.gates, "clauses": len(self)}
        counts = {
            key: len(getattr(self, key)) for key in ("implications", "negative_clauses", "disjunctions")
        }
        return facts | counts | {"horn": is_horn(self._rules)}


def _sides(ground: Ground, pairs: Pairs) -> Iterator[tuple[Member, Member]]:
    for pair in pairs:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"expected a pair of sets, such as ({{1, 2}}, {{3}}); found {quoted(pair)}")
        yield ground.member(pair[0]), ground.member(pair[1])
