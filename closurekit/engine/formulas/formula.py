"""The models of given rules."""

from collections import Counter
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from closurekit.core.errors import plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule, merged
from closurekit.core.sets import Member
from closurekit.engine.formulas.entailment import is_horn
from closurekit.engine.formulas.rule_problem import RuleProblem


class Formula(RuleProblem):
    def __init__(self, width: int, rules: Iterable[Rule]) -> None:
        self.width, self._given = width, list(rules)

    def make_rules(self) -> Iterable[Rule]:
        return self._given

    def describe(self) -> str:
        kinds = Counter(
            "negative clause" if rule.negative else "disjunction" if rule.choice else "implication"
            for rule in self._given
        )
        return f"the models of {' and '.join(plural(n, kind) for kind, n in kinds.items()) or 'no rule'}"

    def mathematics(self) -> object:
        return "formula", sorted({tuple(unit) for rule in merged(self._given) for unit in rule.units()})

    def renamed(self, image: Member) -> "Formula":
        return Formula(self.width, (rule.renamed(image) for rule in self._given))

    @lazy
    def is_graded(self) -> bool:
        """Clauses of one sign hold between any two members, and an order can be climbed from below."""
        sorter = TopologicalSorter[int]()
        for rule in self._given:
            if rule.premise and rule.conclusion:
                if len(rule.premise) > 1 or (rule.choice and len(rule.conclusion) > 1):
                    return False
                sorter.add(rule.premise[0], *rule.conclusion)
        try:
            sorter.prepare()
        except CycleError:
            return False
        return True

    def can_close(self, member: Member) -> bool:
        return self._is_horn

    def edges(self, query: Query, large: bool) -> list[Member] | None:
        """The hypergraph whose minimal transversals are the minimal members or, if `large`, the complements
        of the maximal ones. A size limit on the far side then only sifts them. None if there is no such."""
        rules = [*query.rules(), *self._given]
        if large and query.most == self.width - 1:
            if not any(rule.negative for rule in rules):
                rules.append(Rule.clause(range(self.width)))
        elif query.most < self.width if large else query.least:
            return None
        units = [unit for rule in rules for unit in rule.units()]
        if any(unit.conclusion if large else unit.premise for unit in units):
            return None
        return [unit.premise if large else unit.conclusion for unit in units]

    @lazy
    def _is_horn(self) -> bool:
        return is_horn(self._given)
