"""Which parts of a combination are better taken as rules than as lists of members."""

from closurekit.engine import tuning
from closurekit.engine.derived.combinations.combinations import Combination
from closurekit.engine.derived.saved_rows import SavedRows
from closurekit.engine.formulas.formula import Formula
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.problem import Lookup, Problem, reduced
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.turns import GaveUpError


def is_formula_like(part: Problem, family: Lookup) -> bool:
    """Whether it is made of rules that are quicker to use than its members."""
    problem, query = reduced(part)
    if isinstance(problem, Combination):
        return all(is_formula_like(inner, family) for inner in problem.parts)
    if isinstance(problem, SavedRows):
        return sum(map(chunks.count, problem.stored)) <= tuning.FEW_ROWS
    return isinstance(problem, Formula) or (
        isinstance(problem, RuleProblem) and problem.has_rules and not family(problem, query).one_by_one
    )


def proves_formula_like(part: Problem, family: Lookup) -> bool:
    """The same, once its rules have been looked for. It may search, so no bid may ask."""
    problem = reduced(part).problem
    if isinstance(problem, Combination):
        return all(proves_formula_like(inner, family) for inner in problem.parts)
    return is_formula_like(part, family) and (not isinstance(problem, RuleProblem) or problem.has_few_rules())


def check_rules(combination: Combination, family: Lookup) -> None:
    """Gives up if a bid has counted on rules that turn out to be too many."""
    if is_formula_like(combination, family) and not proves_formula_like(combination, family):
        raise GaveUpError("a part has too many implications")
