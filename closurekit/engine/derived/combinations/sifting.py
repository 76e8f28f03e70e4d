"""Unions, intersections and differences in which some part is listed, and its members tested against the
others."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from closurekit.core.card import Polynomial, add_to
from closurekit.core.lazy import lazy
from closurekit.core.sets import Member
from closurekit.engine.derived.combinations.combinations import Combination, Intersection, Union
from closurekit.engine.derived.combinations.formula_like import is_formula_like, proves_formula_like
from closurekit.engine.diagram.pieces import Piece, of_rows
from closurekit.engine.formulas.rule_problem import RuleProblem
from closurekit.engine.plan.answers import Answers
from closurekit.engine.plan.bids import Bid, Cost, Pace
from closurekit.engine.plan.makers import RowMaker
from closurekit.engine.plan.problem import Problem, reduced
from closurekit.engine.plan.questions import Count, MakeDiagram, Question, Rows
from closurekit.engine.runtime import chunks, settings
from closurekit.engine.runtime.chunks import Chunks


class Sifting(RowMaker[Combination]):
    pace = Pace.BY_LISTING

    def bid(self, question: Question[Any]) -> Bid | None:
        if not all(is_formula_like(part, self.family) for part in self._sources):
            return Bid(Cost.LIKELY, "some part is quicker to list than to turn into rules")
        if isinstance(question, Count) and not is_formula_like(self.problem, self.family):
            return Bid(Cost.UNLIKELY, "a subtracted part has to be listed, so the others may be small too")
        return Bid(Cost.LAST_RESORT, "it would list a whole part")

    def rows(self) -> Chunks:
        sifted = chunks.of_members(self._sifted())
        return chain(self._formulas.exact_rows(Rows()), sifted) if self._formulas else sifted

    def pieces(self) -> Iterable[Piece]:
        compressed = self._formulas.ask(MakeDiagram()).pieces() if self._formulas else ()
        return chain(compressed, of_rows(chunks.of_members(self._sifted())))

    def count(self, question: Count) -> Polynomial:
        total = question.from_rows(lambda: chunks.of_members(self._sifted()), self.query)
        add_to(total, self._formulas.ask(question) if self._formulas else [])
        return total

    @property
    def _sources(self) -> list[Problem]:
        """The parts that members can come from."""
        return self.problem.inside if isinstance(self.problem, Intersection) else self.problem.parts

    @lazy
    def _listed(self) -> list[Problem]:
        return [part for part in self._sources if not proves_formula_like(part, self.family)]

    @lazy
    def _formulas(self) -> Answers | None:
        """The rest of a union, which stays compressed."""
        if not isinstance(self.problem, Union) or not self._listed:
            return None
        return self.family(
            Union(self.width, [p for p in self.problem.parts if p not in self._listed]), self.query
        )

    def _sifted(self) -> Iterator[Member]:
        if isinstance(self.problem, Intersection):
            first = (self._listed or self.problem.inside)[0]
            tests = [
                (self._test(part), inside)
                for part, inside in self.problem.conditions()
                if (part, inside) != (first, True)
            ]
            for member in self.family(first, self.query).each():
                settings.check_time()
                if all(holds(member) == inside for holds, inside in tests):
                    yield member
            return
        listed = self._listed or self.problem.parts
        earlier = [self._test(part) for part in self.problem.parts if part not in listed]
        for number, part in enumerate(listed):
            if number:
                earlier.append(self._test(listed[number - 1]))
            for member in self.family(part, self.query).each():
                settings.check_time()
                if not any(holds(member) for holds in earlier):
                    yield member

    def _test(self, part: Problem) -> Callable[[Member], bool]:
        """A part whose members are worked out one by one is better remembered than asked."""
        answers = self.family(part, self.query)
        if isinstance(reduced(part).problem, RuleProblem) or is_formula_like(part, self.family):
            return answers.contains
        return set(answers.each()).__contains__
