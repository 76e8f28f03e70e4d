"""A formula on some of its elements, the shown ones. If those determine the hidden ones, as the inputs of a
circuit determine its gates, each member stands for one model, and the rules need no resolution."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence

from closurekit.core.errors import LimitError, TimeLimitError, plural
from closurekit.core.lazy import lazy
from closurekit.core.query import Query
from closurekit.core.rules import Rule
from closurekit.core.sets import Member
from closurekit.engine import tuning
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.resolution import resolved
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.formulas.solver import Solver


class Projection(RuleProblem):
    """The first `width` elements of the `whole` are shown, and determine the others."""

    def __init__(self, width: int, whole: Formula) -> None:
        self.width, self.whole = width, whole

    def describe(self) -> str:
        return f"{self.whole.describe()}, without {plural(self.whole.width - self.width, 'hidden gate')}"

    def make_rules(self) -> Iterable[Rule]:
        return resolved(self.whole.rules(), range(self.width))

    def obstacle_to_rules(self) -> str:
        return "resolution on the hidden elements may give very many rules"

    def mathematics(self) -> object:
        """That of the resolved formula, where there is one, since checkpoints of such counts rest on it."""
        try:
            return Formula(self.width, self.rules()).mathematics()
        except TimeLimitError:
            raise
        except LimitError:
            return "projection", self.width, self.whole.mathematics()

    def contains(self, member: Member) -> bool:
        return self._solver.has_model(member, set(range(self.width)).difference(member))

    def can_close(self, member: Member) -> bool:
        return self.whole.can_close(member)

    def closure(self, member: Member) -> Member | None:
        closed = self.whole.closure(member)
        return None if closed is None else tuple(x for x in closed if x < self.width)

    def renamed(self, image: Member) -> "Projection":
        return Projection(self.width, self.whole.renamed((*image, *range(self.width, self.whole.width))))

    @lazy
    def _solver(self) -> Solver:
        return Solver(self.whole.rules(), Query.everything(self.whole.width))


def projected(rules: Sequence[Rule], shown: Sequence[int], negated: bool) -> tuple[list[Rule], int]:
    """Rules in which the shown elements are numbered first, and the number of hidden gates that follow. With
    `negated`, the rules are the negated terms of a DNF."""
    few = tuning.FEW_RESOLVENTS + len(rules)
    try:
        return resolved(rules, shown, negated, few), 0
    except TimeLimitError:
        raise
    except LimitError:
        hidden = sorted({x for rule in rules for x in rule.premise + rule.conclusion}.difference(shown))
    image = [0] * (1 + max([*shown, *hidden]))
    for place, element in enumerate([*shown, *hidden]):
        image[element] = place
    units = [unit.renamed(image) for rule in rules for unit in rule.units()]
    width = len(shown) + len(hidden)
    if _are_determined(units, width, _without_gates(units, set(range(len(shown), width)))):
        return units, len(hidden)
    return resolved(rules, shown), 0


def _without_gates(clauses: list[Rule], hidden: set[int]) -> set[int]:
    """Those that remain when gates are taken away. An element is a gate if its clauses on known elements
    never leave it both values. That is a small question, where Padoa's is one about the whole formula."""
    holding, neighbours = defaultdict[int, list[Rule]](list), defaultdict[int, set[int]](set)
    for clause in clauses:
        own = hidden.intersection(clause.premise + clause.conclusion)
        for element in own:
            holding[element].append(clause)
            neighbours[element] |= own
    waiting = deque(sorted(hidden))
    while waiting:
        if (element := waiting.popleft()) not in hidden:
            continue
        known = [x for x in holding[element] if hidden.intersection(x.premise + x.conclusion) == {element}]
        if known and not _is_free(element, known):
            hidden.remove(element)
            waiting += sorted(neighbours[element] & hidden)
    return hidden


def _is_free(element: int, clauses: list[Rule]) -> bool:
    """Whether some values of the other elements satisfy the clauses without it."""
    numbers: dict[int, int] = {}

    def others(side: Member) -> list[int]:
        return [numbers.setdefault(x, len(numbers)) for x in side if x != element]

    rests = [
        Rule.clause(others(x.premise), others(x.conclusion))
        for x in clauses
        if not set(x.premise) & set(x.conclusion)
    ]
    return Solver(rests, Query.everything(len(numbers))).has_model()


def _are_determined(clauses: list[Rule], width: int, hidden: set[int]) -> bool:
    """Padoa's method: no two models may agree on all other elements, and differ on one of these."""
    if not hidden:
        return True
    image = [x + width if x in hidden else x for x in range(width)]
    solver = Solver([*clauses, *(clause.renamed(image) for clause in clauses)], Query.everything(2 * width))
    return not any(solver.has_model([x], [image[x]]) for x in sorted(hidden))
